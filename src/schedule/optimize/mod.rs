//! Fewest passes, then fewest transfers. The search is trusted with nothing: its result is kernel steps.

mod bound;
mod done;
mod plan;
mod problem;
mod search;

use super::keep::FREE_STRETCH;
use super::tidy::{Scope, slide_tucks, tidy_within};
use super::{Rejection, apply, reorder};
use crate::kernel::{Proof, Step};
use crate::machine::{Break, Instruction, Mark, Op, Program, passes_through, stats, stretch};
use crate::tangle::floating_tucks;
use problem::{Nodes, Problem};
use std::ops::Range;

/// Never gives more passes than it got, and gives the same result every time.
pub fn optimize(proof: &Proof, range: Range<usize>, progress: &mut dyn FnMut(f32)) -> Proof {
    optimize_with_bound(proof, range, progress).0
}

/// With the whole program for `range`, also gives its [`lower_bound`].
pub fn optimize_with_bound(
    proof: &Proof,
    range: Range<usize>,
    progress: &mut dyn FnMut(f32),
) -> (Proof, usize) {
    let job = Job::on(proof.program(), range);
    let starts = job.starting_points(proof);
    let (mut best, mut bound) = (proof.clone(), usize::MAX);
    for (index, start) in starts.iter().enumerate() {
        let mut progress = |done: f32| progress((index as f32 + done) / starts.len() as f32);
        let nodes = Nodes::of(start.program(), job.range(start));
        let fewest = bound::passes_needed(&nodes);
        bound = bound.min(fewest);
        // A later start has more transfers, so it is worth a search only if it could have fewer passes.
        if index > 0 && fewest >= stats(best.program()).passes {
            continue;
        }
        let can_improve = fewest < stats(start.program()).passes || job.overstretches(start);
        let scheduled = can_improve.then(|| job.schedule(start, nodes, &mut progress).ok());
        for candidate in std::iter::once(start.clone()).chain(scheduled.flatten()) {
            if cost(candidate.program()) < cost(best.program()) && !job.overstretches(&candidate) {
                best = candidate;
            }
        }
    }
    (best, bound)
}

/// No reordering has fewer passes, even once the needless transfers are gone.
pub fn lower_bound(program: &Program) -> usize {
    let job = Job::on(program, 0..program.len());
    let starts = job.starting_points(&Proof::start(program.clone()));
    let fewest = |start: &Proof| bound::passes_needed(&Nodes::of(start.program(), job.range(start)));
    starts.iter().map(fewest).min().unwrap_or(0)
}

fn cost(program: &Program) -> (usize, usize, usize) {
    let stats = stats(program);
    (stats.passes, stats.xfers, stats.misses)
}

/// The part of the program to work on: from `start`, leaving the last `after` instructions alone.
struct Job {
    start: usize,
    after: usize,
    /// On stretch.
    limit: i32,
}

impl Job {
    fn on(program: &Program, range: Range<usize>) -> Job {
        Job {
            start: range.start.min(program.len()),
            after: program.len().saturating_sub(range.end),
            limit: stretch(program.iter()).max(FREE_STRETCH),
        }
    }

    fn overstretches(&self, proof: &Proof) -> bool {
        stretch(proof.program().iter()) > self.limit
    }

    fn range(&self, proof: &Proof) -> Range<usize> {
        self.start..(proof.program().len() - self.after).max(self.start)
    }

    /// The program with more and with fewer of its transfers removed, fewest transfers first. Removing one
    /// can cost a pass, by parking a carrier elsewhere or by leaving a loop to be stretched.
    fn starting_points(&self, proof: &Proof) -> Vec<Proof> {
        let mut tidied = tidy_within(proof, self.range(proof), Scope::Everything);
        let mut starts = Vec::new();
        if tidied.step_count() > proof.step_count() && self.overstretches(&tidied) {
            starts.push(tidied);
            tidied = tidy_within(proof, self.range(proof), Scope::AtOneRacking);
        }
        starts.extend(self.with_slides(&tidied));
        let exported =
            |proof: &Proof| proof.program().iter().filter(|instruction| !instruction.op.is_implied()).count();
        let has_removed_lines = exported(&tidied) < exported(proof);
        starts.push(tidied);
        starts.extend(has_removed_lines.then(|| proof.clone()));
        starts
    }

    /// A tuck that nothing enters stays on its bed, since the comparison could not confirm its Slide.
    fn with_slides(&self, proof: &Proof) -> Option<Proof> {
        let floating = std::cell::LazyCell::new(|| floating_tucks(proof.program()));
        let slid = slide_tucks(proof, self.range(proof), |tuck| floating.contains(&tuck.id)).ok()?;
        (slid.step_count() > proof.step_count())
            .then(|| tidy_within(&slid, self.range(&slid), Scope::AtOneRacking))
    }

    fn schedule(
        &self,
        start: &Proof,
        nodes: Nodes,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Proof, Rejection> {
        let (proof, range) = (&self.release_between_passes(start)?, self.range(start));
        let is_as_given = proof.step_count() == start.step_count();
        let nodes = if is_as_given { nodes } else { Nodes::of(proof.program(), range.clone()) };
        let plan = search::best_plan(Problem::new(nodes, self.limit), progress);
        let order: Vec<u32> = plan.iter().map(|&(offset, _)| offset).collect();
        let reordered = reorder(proof, range.start, &order)?;
        let placed = plan.iter().zip(reordered.program().range(range.clone())).zip(range.start..);
        let changed = placed.filter(|((plan, instruction), _)| plan.1 != instruction.racking);
        let rackings: Vec<_> = changed.map(|((plan, _), position)| (position, plan.1)).collect();
        if rackings.is_empty() { Ok(reordered) } else { apply(&reordered, Step::Rerack { rackings }) }
    }

    /// A `releasehook` that splits a pass waits for the end of that pass.
    fn release_between_passes(&self, proof: &Proof) -> Result<Proof, Rejection> {
        let (program, range) = (proof.program(), self.range(proof));
        let is_release = |instruction: &Instruction| matches!(instruction.op, Op::Mark(Mark::ReleaseHook(_)));
        let releases = program.iter().zip(0..).filter(|(instruction, _)| is_release(instruction));
        let Some((_, last)) = releases.last() else { return Ok(proof.clone()) };
        let mut order: Vec<u32> = (0..range.len() as u32).collect();
        for pair in
            passes_through(program, last).windows(2).filter(|pair| pair[1].reason == Break::Interrupted)
        {
            let window = pair[0].end.max(range.start)..pair[1].end.min(range.end);
            let mut others = program
                .range(window.clone())
                .zip(window.start..)
                .filter(|(instruction, _)| instruction.reach().is_none());
            if let (Some((_, at)), None) = (others.next().filter(|(mark, _)| is_release(mark)), others.next())
            {
                order[at - range.start..window.end - range.start].rotate_left(1);
            }
        }
        reorder(proof, range.start, &order)
    }
}
