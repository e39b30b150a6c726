//! A schedule under way: what is done, what is ready, and the passes that could come next.

use super::classes::{Role, as_line};
use super::done::Done;
use super::meter::Meter;
use super::problem::{Order, Problem};
use crate::machine::{Instruction, Racking};
use smallvec::SmallVec;
use std::collections::BTreeSet;
use std::ops::Bound;

/// How many ready nodes of one kind are looked at for a way to open its pass.
const OPENERS: usize = 32;
/// In passes. It is enough to make a search avoid losing one wherever it can.
const COST_OF_A_LOST_ADVANCE: usize = 16;

/// Ready work, in groups that could share a pass: its class, the racking that it needs, and its node.
type Ready = (u32, Option<Racking>, u32);

/// One pass to try.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Choice {
    class: u32,
    racking: Racking,
    /// It may need a miss or a kick before it; the rest of the pass may not.
    pub first: u32,
    /// Nodes from here on are left for later.
    horizon: u32,
}

impl Choice {
    pub fn holds_back(&self) -> bool {
        self.horizon != u32::MAX
    }
}

/// What comes of starting a pass with one node. Nodes that agree in it make the same pass.
#[derive(Clone, Copy, PartialEq)]
struct Opening {
    needs_miss: bool,
    kicked: u64,
    joins: bool,
}

#[derive(Clone)]
pub(super) struct Plan {
    done: Done,
    pub done_count: u32,
    /// An index into the problem's cuts: the next one to reach.
    pub cut: usize,
    ready: BTreeSet<Ready>,
    /// Nodes that have just become ready.
    freed: Vec<u32>,
    /// Work and interruptions that the open pass has made ready.
    fresh: Vec<u32>,
    pub meter: Meter,
    /// What has been done since the log was last taken.
    pub log: Order,
}

impl Plan {
    pub fn new(problem: &Problem) -> Plan {
        let (done, ready, freed, fresh, log) = Default::default();
        let mut plan =
            Plan { done, done_count: 0, cut: 0, ready, freed, fresh, meter: problem.start.clone(), log };
        (0..problem.cuts[0]).rev().for_each(|node| plan.free(problem, node));
        plan.release(problem);
        plan.end_pass(problem);
        plan
    }

    /// In passes.
    pub fn cost(&self) -> u32 {
        (self.meter.passes() + COST_OF_A_LOST_ADVANCE * self.meter.lost_advances()) as u32
    }

    pub fn is_finished(&self) -> bool {
        self.ready.is_empty()
    }

    pub fn ready_count(&self) -> usize {
        self.ready.len()
    }

    /// About how many items a copy of it has.
    pub fn size(&self) -> usize {
        self.ready.len() + self.done.size() + self.meter.gauge.as_ref().map_or(0, |gauge| gauge.size())
    }

    /// From the first node that is not done to the last that is.
    pub fn frontier(&self) -> std::ops::Range<u32> {
        let first = self.groups().map(|(.., node)| node).min().unwrap_or(self.done_count);
        first..self.done.end().max(first + 1)
    }

    pub fn includes(&self, other: &Plan) -> bool {
        self.done_count >= other.done_count && self.done.includes(&other.done)
    }

    /// An estimate of the passes still to come.
    pub fn height(&self, problem: &Problem) -> u32 {
        self.ready.iter().map(|&(.., node)| problem.heights[node as usize]).max().unwrap_or(0)
    }

    /// The first of each group of ready work.
    fn groups(&self) -> impl Iterator<Item = Ready> {
        std::iter::successors(self.ready.first().copied(), |&(class, racking, _)| {
            self.ready.range((Bound::Excluded((class, racking, u32::MAX)), Bound::Unbounded)).next().copied()
        })
    }

    fn group(&self, class: u32, racking: Option<Racking>) -> impl DoubleEndedIterator<Item = u32> {
        self.ready.range((class, racking, 0)..=(class, racking, u32::MAX)).map(|&(.., node)| node)
    }

    /// The passes that could come next, earliest first, and apart from them those that would stretch the yarn
    /// too far.
    pub fn choices(&self, problem: &Problem, is_hurried: bool) -> (Vec<Choice>, Vec<Choice>) {
        let (gauge, current) = (self.meter.gauge.as_ref(), self.meter.racking);
        let is_safe = |racking: Racking| {
            racking == current || gauge.is_none_or(|gauge| gauge.stretch_at(racking) <= problem.stretch_limit)
        };
        let mut found: Vec<(Choice, Opening)> = Vec::new();
        for (class, fixed, _) in self.groups() {
            let others = found.iter().rposition(|(other, _)| other.class != class).map_or(0, |at| at + 1);
            // On a machine it matters where a pass starts, since a carrier or the open pass may be in the way.
            let openers = if problem.lead.is_some() && !is_hurried { usize::MAX } else { OPENERS };
            for node in self.group(class, fixed).take(openers) {
                let instruction = problem.graph.first(node);
                let racking = fixed.unwrap_or_else(|| {
                    let liked =
                        [problem.row_rackings[node as usize], Some(instruction.racking), Some(current)];
                    let liked: SmallVec<[Racking; 3]> =
                        liked.into_iter().flatten().filter(|&racking| is_safe(racking)).collect();
                    let without_miss = liked.iter().find(|&&racking| !self.needs_miss(instruction, racking));
                    *without_miss.or(liked.first()).unwrap_or(&current)
                });
                let opening = as_line(problem.graph, node, racking, |line| Opening {
                    needs_miss: self.meter.writer.needs_miss(line.instruction),
                    kicked: self.meter.in_the_way(line),
                    joins: problem.lead.is_some() && self.meter.has_room_for(line),
                });
                match found[others..]
                    .iter_mut()
                    .find(|(other, own)| (other.racking, *own) == (racking, opening))
                {
                    Some((other, _)) => other.first = other.first.min(node),
                    None => found.push((Choice { class, racking, first: node, horizon: u32::MAX }, opening)),
                }
            }
        }
        found.sort_by_key(|(choice, _)| choice.first);
        let (mut safe, harmful): (Vec<Choice>, Vec<Choice>) =
            found.into_iter().map(|(choice, _)| choice).partition(|c| is_safe(c.racking));
        safe.extend(safe.first().and_then(|&earliest| self.held_back(problem, earliest)));
        (safe, harmful)
    }

    /// Transfers made early can leave loops where the next racking would stretch them. This is the same pass
    /// with only those that the input made before it racked.
    fn held_back(&self, problem: &Problem, choice: Choice) -> Option<Choice> {
        self.meter.gauge.as_ref().filter(|_| problem.direction(choice.class).is_none())?;
        let last = self.group(choice.class, Some(choice.racking)).next_back()?;
        let racks_away = |&node: &u32| {
            !self.done.has(node) && problem.fixed_racking(node).is_some_and(|own| own != choice.racking)
        };
        (choice.first..last).find(racks_away).map(|horizon| Choice { horizon, ..choice })
    }

    /// Makes the pass as full as it can be.
    pub fn make_pass(&mut self, problem: &Problem, choice: Choice) {
        self.ready.remove(&(choice.class, problem.fixed_racking(choice.first), choice.first));
        self.execute(problem, choice.first, choice.racking);
        let groups = [None, Some(choice.racking)]
            .map(|racking| self.group(choice.class, racking).take_while(|&node| node < choice.horizon));
        let mut waiting: Vec<u32> = groups.into_iter().flatten().collect();
        waiting.sort_unstable();
        for node in waiting {
            if self.joins(problem, node, choice) {
                self.ready.remove(&(choice.class, problem.fixed_racking(node), node));
                self.execute(problem, node, choice.racking);
            }
        }
        let mut left = Vec::new();
        while let Some(node) = self.fresh.pop() {
            if self.joins(problem, node, choice) {
                self.execute(problem, node, choice.racking)
            } else {
                left.push(node)
            }
        }
        self.fresh = left;
        self.end_pass(problem);
    }

    fn end_pass(&mut self, problem: &Problem) {
        while let Some(node) = self.fresh.pop() {
            match problem.classes.roles[node as usize] {
                Role::Work(class) => _ = self.ready.insert((class, problem.fixed_racking(node), node)),
                _ => self.execute(problem, node, self.meter.racking),
            }
        }
        self.done.trim();
    }

    fn joins(&self, problem: &Problem, node: u32, choice: Choice) -> bool {
        problem.classes.roles[node as usize] == Role::Work(choice.class)
            && node < choice.horizon
            && problem.fixed_racking(node).is_none_or(|own| own == choice.racking)
            && as_line(problem.graph, node, choice.racking, |line| self.meter.has_room_for(line))
    }

    fn needs_miss(&self, instruction: &Instruction, racking: Racking) -> bool {
        self.meter.writer.needs_miss(&Instruction { racking, ..*instruction })
    }

    fn execute(&mut self, problem: &Problem, node: u32, racking: Racking) {
        self.record(problem, node, racking);
        self.release(problem);
    }

    /// Does the freed nodes that cost nothing.
    fn release(&mut self, problem: &Problem) {
        loop {
            while let Some(node) = self.freed.pop() {
                match problem.classes.roles[node as usize] {
                    Role::Free => self.record(problem, node, self.meter.racking),
                    _ => self.fresh.push(node),
                }
            }
            let reached = problem.cuts[self.cut];
            if self.done_count < reached || self.cut + 1 == problem.cuts.len() {
                return;
            }
            self.cut += 1;
            (reached..problem.cuts[self.cut]).rev().for_each(|node| self.free(problem, node));
        }
    }

    fn record(&mut self, problem: &Problem, node: u32, racking: Racking) {
        let racking = self.meter.run_node(problem.graph, node, racking, problem.source);
        self.log.push((node, racking));
        self.done.insert(node);
        self.done_count += 1;
        let cut = problem.cuts[self.cut];
        for &next in problem.later.of(node).iter().take_while(|&&next| next < cut) {
            self.free(problem, next);
        }
    }

    /// Takes the node if it has nothing left to wait for.
    fn free(&mut self, problem: &Problem, node: u32) {
        if problem.graph.earlier.of(node).iter().all(|&earlier| self.done.has(earlier)) {
            self.freed.push(node);
        }
    }
}
