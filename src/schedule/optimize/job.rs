//! One run of the optimizer: the programs that it starts from, what it tries on each, and the best that comes of it.

use super::bound;
use super::goal::{Goal, Standing};
use super::reorder::Reordering;
use super::routes::{Rerouting, fit_within, limits_for};
use super::search::Budget;
use crate::kernel::Proof;
use crate::machine::{Program, stretch};
use crate::schedule::keep::{FREE_STRETCH, Pins};
use crate::schedule::tidy::{Scope, slide_tucks, tidy_within};
use crate::tangle::floating_tucks;
use std::ops::Range;

pub fn optimize(proof: &Proof, range: Range<usize>, progress: &mut dyn FnMut(f32)) -> Proof {
    optimize_for(proof, range, Goal::AnyMachine, progress)
}

/// Gives the same result every time. It first reroutes what the goal's machine cannot do, and from there on never
/// adds to the goal's passes.
pub fn optimize_for(proof: &Proof, range: Range<usize>, goal: Goal, progress: &mut dyn FnMut(f32)) -> Proof {
    let mut job = Job::on(proof.program(), range, goal);
    let limits = limits_for(proof.program(), goal);
    let fitted = match goal {
        Goal::Machine(profile) => fit_within(proof, job.range(proof), &profile, FREE_STRETCH),
        _ => proof.clone(),
    };
    let input = goal.judge(fitted.program());
    let mut best = Best { proof: fitted, standing: input.clone(), input };
    let mut stage = |share: Range<f32>, done: f32| progress(share.start + done * (share.end - share.start));
    job.reorder(&mut best, &mut |done| stage(0.0..0.5, done));
    if goal == Goal::Lesson {
        return best.proof;
    }
    let rerouting = Rerouting { goal, pins: &job.pins, limits, slack: best.slack(&best.standing) };
    let Some(rerouted) =
        rerouting.apply(&best.proof, job.range(&best.proof), &mut |done| stage(0.5..0.8, done))
    else {
        return best.proof;
    };
    job.pins.settle_drops(rerouted.program().iter());
    // Stretch that rerouting took away must not come back.
    job.stretch_limit = job.stretch_limit.min(stretch(rerouted.program().iter()).max(FREE_STRETCH));
    let mut again = Best { standing: goal.judge(rerouted.program()), proof: rerouted, input: best.input };
    job.reorder(&mut again, &mut |done| stage(0.8..1.0, done));
    let is_no_slower = again.standing.cost.passes <= best.standing.cost.passes;
    if is_no_slower && again.admits(&job, &again.proof, &again.standing) { again.proof } else { best.proof }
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

struct Best {
    input: Standing,
    proof: Proof,
    standing: Standing,
}

impl Best {
    /// How far each guard may rise from this standing, or must fall.
    fn slack(&self, standing: &Standing) -> Vec<isize> {
        let both = self.input.guards.iter().zip(&standing.guards);
        both.map(|(&limit, &own)| limit as isize - own as isize).collect()
    }

    fn admits(&self, job: &Job, candidate: &Proof, standing: &Standing) -> bool {
        standing.is_guarded_by(&self.input) && !job.overstretches(candidate)
    }

    fn offer(&mut self, job: &Job, candidate: &Proof) -> Standing {
        let standing = job.goal.judge(candidate.program());
        if standing.cost < self.standing.cost && self.admits(job, candidate, &standing) {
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
    budget: Budget,
    stretch_limit: i32,
}

impl Job {
    fn on(program: &Program, range: Range<usize>, goal: Goal) -> Job {
        Job {
            start: range.start.min(program.len()),
            after: program.len().saturating_sub(range.end),
            goal,
            pins: Pins::among(program.iter(), program.source()),
            budget: Budget::for_instructions(program.len()),
            stretch_limit: stretch(program.iter()).max(FREE_STRETCH),
        }
    }

    /// Cancels and reorders.
    fn reorder(&self, best: &mut Best, progress: &mut dyn FnMut(f32)) {
        let (given, as_given) = (best.proof.step_count(), best.standing.clone());
        let starts = self.starting_points(&best.proof);
        for (index, start) in starts.iter().enumerate() {
            let mut progress = |done: f32| progress((index as f32 + done) / starts.len() as f32);
            let standing =
                if start.step_count() == given { as_given.clone() } else { best.offer(self, start) };
            if self.budget.is_spent() && best.standing.cost.passes < as_given.cost.passes {
                continue;
            }
            let fewest = bound::for_any_order(start.program(), self.range(start), self.goal.lead());
            // A later start has more transfers, so it is worth a search only if it could have fewer passes.
            if fewest < best.standing.cost.passes || index == 0 && !best.admits(self, start, &standing) {
                let Job { goal, ref pins, ref budget, stretch_limit, .. } = *self;
                let reordering =
                    Reordering { goal, pins, budget, stretch_limit, slack: best.slack(&standing) };
                if let Ok(reordered) = reordering.apply(start, self.range(start), &mut progress)
                    && reordered.step_count() > start.step_count()
                {
                    best.offer(self, &reordered);
                }
            }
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
