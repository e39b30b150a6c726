//! Puts a stretch of a program in a better order, and gives its stitches the rackings that suit their passes.

use super::goal::Goal;
use super::meter::Meter;
use super::problem::{Nodes, Order, Problem};
use super::search::{Budget, best_plan};
use super::splice::splice;
use crate::kernel::{Proof, Step};
use crate::machine::profile::Machine;
use crate::machine::{Break, Cam, Instruction, Mark, Op, passes_through};
use crate::schedule::keep::Pins;
use crate::schedule::{Rejection, apply, reorder};
use std::ops::Range;

/// In passes. A search that is held this near the given order can be spliced with it row by row.
const WINDOW: usize = 12;

pub(super) struct Reordering<'a> {
    pub goal: Goal,
    pub pins: &'a Pins,
    pub budget: &'a Budget,
    pub stretch_limit: i32,
    /// How far each of the goal's guards may rise, or must fall, from those of the program that is reordered.
    pub slack: Vec<isize>,
}

impl Reordering<'_> {
    pub fn apply(
        &self,
        start: &Proof,
        range: Range<usize>,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Proof, Rejection> {
        let proof = release_between_passes(start, range.clone())?;
        let plan = self.best_order(&Nodes::of(proof.program(), range.clone(), self.pins), progress);
        let order: Vec<u32> = plan.iter().map(|&(offset, _)| offset).collect();
        let reordered = reorder(&proof, range.start, &order)?;
        let placed = plan.iter().zip(reordered.program().range(range.clone())).zip(range.start..);
        let changed = placed.filter(|((plan, instruction), _)| plan.1 != instruction.racking);
        let rackings: Vec<_> = changed.map(|((plan, _), position)| (position, plan.1)).collect();
        if rackings.is_empty() { Ok(reordered) } else { apply(&reordered, Step::Rerack { rackings }) }
    }

    /// The ways to search, each by one count and with or without windows. A later one is tried only while the
    /// one before fell short somewhere.
    fn searches(&self) -> Vec<(Option<Machine>, bool)> {
        match self.goal.lead() {
            _ if self.goal == Goal::Lesson => vec![(None, false)],
            None => {
                vec![(None, false), (Some(Machine::Shima), false), (None, true), (Some(Machine::Shima), true)]
            }
            lead => vec![(lead, false), (None, false), (lead, true)],
        }
    }

    /// The offset and racking of each instruction.
    fn best_order(&self, nodes: &Nodes, progress: &mut dyn FnMut(f32)) -> Order {
        let guarded = self.goal.guarded().iter().map(|profile| profile.machine);
        let start = nodes.wound_up(Meter::new(nodes.source(), self.goal.lead(), guarded));
        let mut best = nodes.as_given();
        let mut as_given = start.clone();
        best.iter()
            .for_each(|&(node, racking)| _ = as_given.run_node(&nodes.graph, node, racking, nodes.source()));
        let limits: Vec<usize> = as_given
            .guards()
            .zip(&self.slack)
            .map(|(own, &slack)| own.saturating_add_signed(slack))
            .collect();
        let searches = self.searches();
        for (index, &(lead, has_windows)) in searches.iter().enumerate() {
            let mut problem = Problem::new(nodes, lead, self.stretch_limit);
            if has_windows {
                problem.cut_into_windows(WINDOW);
            }
            let found = best_plan(problem, self.budget, &mut |done| {
                progress((index as f32 + done) / searches.len() as f32)
            });
            let spliced = splice(nodes, &start, &limits, best, found);
            best = spliced.order;
            if !spliced.is_mixed || self.budget.is_spent() {
                break;
            }
        }
        let offsets = |(node, racking)| nodes.graph.offsets(node).map(move |offset| (offset, racking));
        best.into_iter().flat_map(offsets).collect()
    }
}

/// A `releasehook` that splits a pass waits for the end of that pass, unless it is a pass of drops.
fn release_between_passes(proof: &Proof, range: Range<usize>) -> Result<Proof, Rejection> {
    let program = proof.program();
    let is_release = |instruction: &Instruction| matches!(instruction.op, Op::Mark(Mark::ReleaseHook(_)));
    let releases = program.iter().zip(0..).filter(|(instruction, _)| is_release(instruction));
    let Some((_, last)) = releases.last() else { return Ok(proof.clone()) };
    let mut order: Vec<u32> = (0..range.len() as u32).collect();
    for pair in passes_through(program, last).windows(2) {
        if pair[1].reason != Break::Interrupted || pair[1].kind.cam == Cam::Drop {
            continue;
        }
        let window = pair[0].end.max(range.start)..pair[1].end.min(range.end);
        let mut others = program
            .range(window.clone())
            .zip(window.start..)
            .filter(|(instruction, _)| instruction.reach().is_none());
        if let (Some((_, at)), None) = (others.next().filter(|(mark, _)| is_release(mark)), others.next()) {
            order[at - range.start..window.end - range.start].rotate_left(1);
        }
    }
    reorder(proof, range.start, &order)
}
