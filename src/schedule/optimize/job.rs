//! One run of the optimizer: the programs that it starts from, what it tries on each, and the best that comes of it.

use super::bound;
use super::goal::{Goal, Standing};
use super::reorder::Reordering;
use crate::kernel::Proof;
use crate::machine::{Program, stretch};
use crate::schedule::keep::{FREE_STRETCH, Pins};
use crate::schedule::tidy::{Scope, slide_tucks, tidy_within};
use crate::tangle::floating_tucks;
use std::ops::Range;

pub fn optimize(proof: &Proof, range: Range<usize>, progress: &mut dyn FnMut(f32)) -> Proof {
    optimize_for(proof, range, Goal::AnyMachine, progress)
}

/// Never gives more of the goal's passes than it got, and gives the same result every time.
pub fn optimize_for(proof: &Proof, range: Range<usize>, goal: Goal, progress: &mut dyn FnMut(f32)) -> Proof {
    let job = Job::on(proof.program(), range, goal);
    let input = goal.judge(proof.program());
    let starts = job.starting_points(proof);
    let mut best = Best { job: &job, proof: proof.clone(), standing: input.clone(), input };
    for (index, start) in starts.iter().enumerate() {
        let mut progress = |done: f32| progress((index as f32 + done) / starts.len() as f32);
        let standing =
            if start.step_count() == proof.step_count() { best.input.clone() } else { best.offer(start) };
        let fewest = bound::for_any_order(start.program(), job.range(start), goal.lead());
        // A later start has more transfers, so it is worth a search only if it could have fewer passes.
        if fewest < best.standing.cost.passes || index == 0 && !best.admits(start, &standing) {
            let slack = best.input.guards.iter().zip(&standing.guards);
            let slack = slack.map(|(&limit, &own)| limit as isize - own as isize).collect();
            let reordering = Reordering { goal, pins: &job.pins, stretch_limit: job.stretch_limit, slack };
            if let Ok(reordered) = reordering.apply(start, job.range(start), &mut progress)
                && reordered.step_count() > start.step_count()
            {
                best.offer(&reordered);
            }
        }
    }
    best.proof
}

pub fn lower_bound(program: &Program) -> usize {
    lower_bound_for(program, Goal::AnyMachine)
}

/// Nothing that the optimizer may do for this goal gives fewer of its passes.
pub fn lower_bound_for(program: &Program, goal: Goal) -> usize {
    let job = Job::on(program, 0..program.len(), goal);
    let fewest = |start: &Proof| match goal {
        Goal::Lesson => bound::for_any_order(start.program(), job.range(start), None),
        _ => bound::for_any_route(start.program(), goal.counted()),
    };
    job.starting_points(&Proof::start(program.clone())).iter().map(fewest).min().unwrap_or(0)
}

struct Best<'a> {
    job: &'a Job,
    input: Standing,
    proof: Proof,
    standing: Standing,
}

impl Best<'_> {
    fn admits(&self, candidate: &Proof, standing: &Standing) -> bool {
        standing.is_guarded_by(&self.input) && !self.job.overstretches(candidate)
    }

    fn offer(&mut self, candidate: &Proof) -> Standing {
        let standing = self.job.goal.judge(candidate.program());
        if standing.cost < self.standing.cost && self.admits(candidate, &standing) {
            (self.proof, self.standing) = (candidate.clone(), standing.clone());
        }
        standing
    }
}

/// The part of the program to work on: from `start`, leaving the last `after` instructions alone.
struct Job {
    start: usize,
    after: usize,
    goal: Goal,
    pins: Pins,
    stretch_limit: i32,
}

impl Job {
    fn on(program: &Program, range: Range<usize>, goal: Goal) -> Job {
        Job {
            start: range.start.min(program.len()),
            after: program.len().saturating_sub(range.end),
            goal,
            pins: Pins::among(program.iter(), program.source()),
            stretch_limit: stretch(program.iter()).max(FREE_STRETCH),
        }
    }

    fn overstretches(&self, proof: &Proof) -> bool {
        stretch(proof.program().iter()) > self.stretch_limit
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
        let slid = slide_tucks(proof, self.range(proof), |own| {
            self.pins.keeps(own.id) || floating.contains(&own.id)
        })
        .ok()?;
        (slid.step_count() > proof.step_count())
            .then(|| tidy_within(&slid, self.range(&slid), Scope::AtOneRacking))
    }
}
