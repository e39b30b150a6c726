//! A beam search over whole passes.
//!
//! A pass takes all that it can, so a plan that has done everything another has, in no more passes, replaces
//! it. That leaves few plans, and on row-by-row work the beam holds all that matter.

use super::classes::Role;
use super::plan::Plan;
use super::problem::{Order, Problem};
use crate::machine::Op;
use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

const BEAM_WIDTH: usize = 8;
const CHOICES_PER_PLAN: usize = 8;
/// The effort that looking ahead may take, at the start and for each node done, in items copied. Past it the
/// search is greedy, which keeps its time linear where passes are short and the bed is wide.
const EFFORT_AT_START: usize = 4_000_000;
const EFFORT_PER_NODE: usize = 256;
/// Doing a node costs about as much as copying this many items.
const EFFORT_OF_A_NODE: usize = 16;
/// And so does looking at four ready ones.
const EFFORT_OF_A_LOOK: usize = EFFORT_OF_A_NODE / 4;
/// Of those that take all the effort they may. Most take a small part of it.
const SEARCHES_AFFORDED: usize = 4;
/// How often the search starts again, with the order fixed where it could not keep the stretch limit.
const MAX_ATTEMPTS: usize = 6;

/// What is left for all the searches of one run of the optimizer. Once it is spent, no more are begun than must be.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    pub fn for_instructions(count: usize) -> Budget {
        Budget(Cell::new(SEARCHES_AFFORDED * (EFFORT_AT_START + EFFORT_PER_NODE * count)))
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

struct Entry {
    plan: Plan,
    /// An index into the history.
    latest: Option<usize>,
    /// Passes since it last held transfers back. Such a plan looks worse than its rival until that one is stuck.
    patience: u8,
}

/// The nodes in their new order.
pub(super) fn best_plan(mut problem: Problem, budget: &Budget, progress: &mut dyn FnMut(f32)) -> Order {
    let mut attempt = 1;
    loop {
        let (nodes, stuck) =
            search(&problem, budget, &mut |done| progress(if attempt == 1 { done } else { 1.0 }));
        let cuts = problem.cuts.len();
        fix_order(&mut problem, &stuck, attempt as u32);
        if problem.cuts.len() == cuts && stuck.is_empty() || attempt == MAX_ATTEMPTS {
            return with_late_ins(&problem, nodes);
        }
        attempt += 1;
    }
}

/// Also gives the stretches of nodes where every plan had to break the stretch limit.
fn search(problem: &Problem, budget: &Budget, progress: &mut dyn FnMut(f32)) -> (Order, Vec<Range<u32>>) {
    let mut history: Vec<(Option<usize>, Order)> = Vec::new();
    let mut stuck = Vec::new();
    let mut beam = vec![Entry { plan: Plan::new(problem), latest: None, patience: 0 }];
    let (total, mut reported) = (problem.graph.node_count(), 0);
    let mut effort = 0;
    let finished = loop {
        for entry in beam.iter_mut().filter(|entry| !entry.plan.log.is_empty()) {
            history.push((entry.latest, std::mem::take(&mut entry.plan.log)));
            entry.latest = Some(history.len() - 1);
        }
        let fewest = beam.iter().map(|entry| entry.plan.cost()).min().unwrap_or(0);
        if let Some(entry) = beam.iter().find(|entry| entry.plan.is_finished() && entry.plan.cost() == fewest)
        {
            break entry.latest;
        }
        if beam[0].plan.done_count > reported + total / 100 {
            reported = beam[0].plan.done_count;
            progress(reported as f32 / total as f32);
        }
        let is_greedy = effort > EFFORT_AT_START + EFFORT_PER_NODE * beam[0].plan.done_count as usize;
        let (due, mut next): (Vec<Entry>, Vec<Entry>) =
            beam.into_iter().partition(|entry| entry.plan.cost() == fewest);
        let mut last_resort = None;
        for entry in due {
            let (mut safe, harmful) = entry.plan.choices(problem, is_greedy);
            effort += EFFORT_OF_A_LOOK * entry.plan.ready_count() * usize::from(!is_greedy);
            safe.truncate(CHOICES_PER_PLAN);
            if is_greedy {
                let urgent =
                    safe.iter().copied().min_by_key(|choice| Reverse(problem.heights[choice.first as usize]));
                safe = Vec::from_iter(urgent);
            }
            effort += entry.plan.size() * safe.len().saturating_sub(1);
            if safe.is_empty() && last_resort.is_none() {
                last_resort = harmful.first().map(|&choice| (entry, choice));
                continue;
            }
            let copies = std::iter::repeat_n(entry.plan, safe.len());
            for (mut plan, choice) in copies.zip(safe) {
                plan.make_pass(problem, choice);
                effort += EFFORT_OF_A_NODE * plan.log.len();
                let patience = if choice.holds_back() { 3 } else { entry.patience.saturating_sub(1) };
                next.push(Entry { plan, latest: entry.latest, patience });
            }
        }
        if let Some((mut entry, choice)) = last_resort.filter(|_| next.is_empty()) {
            stuck.push(entry.plan.frontier());
            entry.plan.make_pass(problem, choice);
            next.push(entry);
        }
        beam =
            if next.len() > 1 { prune(problem, next, if is_greedy { 1 } else { BEAM_WIDTH }) } else { next };
    };
    budget.0.set(budget.0.get().saturating_sub(effort));
    let logs: Vec<usize> = std::iter::successors(finished, |&at| history[at].0).collect();
    let mut order = Vec::with_capacity(total as usize);
    logs.into_iter().rev().for_each(|at| order.extend_from_slice(&history[at].1));
    (order, stuck)
}

fn prune(problem: &Problem, entries: Vec<Entry>, width: usize) -> Vec<Entry> {
    let rank = |plan: &Plan| {
        (plan.cost() + plan.height(problem), Reverse(plan.cut), Reverse(plan.done_count), plan.meter.travel())
    };
    let mut ranked: Vec<_> = entries.into_iter().map(|entry| (rank(&entry.plan), entry)).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let mut kept: Vec<Entry> = Vec::new();
    for (_, entry) in ranked {
        let replaces = |other: &Entry| {
            let is_waiting = entry.patience > 0 && other.plan.done_count > entry.plan.done_count;
            let is_rival = (other.plan.cost(), other.plan.done_count)
                == (entry.plan.cost(), entry.plan.done_count)
                && !other.plan.meter.stands_like(&entry.plan.meter);
            other.plan.cost() <= entry.plan.cost()
                && !is_waiting
                && !is_rival
                && other.plan.includes(&entry.plan)
        };
        if kept.len() < width && !kept.iter().any(replaces) {
            kept.push(entry);
        }
    }
    kept
}

/// Cuts at each change of racking near where the search was stuck, and farther around it with each attempt.
fn fix_order(problem: &mut Problem, stuck: &[Range<u32>], attempt: u32) {
    let count = problem.graph.node_count();
    for range in stuck {
        let margin = (range.len() as u32).saturating_mul(attempt - 1);
        let mut racking = None;
        for node in range.start.saturating_sub(margin)..range.end.saturating_add(margin).min(count) {
            let (instruction, role) = (problem.graph.first(node), problem.classes.roles[node as usize]);
            let own = problem
                .fixed_racking(node)
                .or((attempt > 1 && matches!(role, Role::Work(_))).then_some(instruction.racking));
            if own.is_some() && std::mem::replace(&mut racking, own) != own {
                problem.cuts.push(node);
            }
        }
    }
    problem.cuts.sort_unstable();
    problem.cuts.dedup();
}

/// The search brings a carrier in as soon as it may. It reads better just before it is needed.
fn with_late_ins(problem: &Problem, mut nodes: Order) -> Order {
    let mut places = vec![0; nodes.len()];
    nodes.iter().zip(0..).for_each(|(&(node, _), place)| places[node as usize] = place);
    for node in (0..problem.graph.node_count()).rev() {
        if matches!(problem.graph.first(node).op, Op::In { hook: false, .. }) {
            let cut = problem.cuts[problem.cuts.partition_point(|&cut| cut <= node)];
            let needed = problem.later.of(node).iter().map(|&next| places[next as usize]).min();
            places[node as usize] = needed.filter(|&place| place < cut).unwrap_or(places[node as usize]);
        }
    }
    nodes.sort_by_key(|&(node, _)| (places[node as usize], node));
    nodes
}
