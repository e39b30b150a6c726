//! Reroutes each run of transfers where that saves passes, or spares the yarn at no cost in passes.

use super::runs::{Run, Span, runs};
use super::walk::Walk;
use crate::kernel::{Proof, Route, Step};
use crate::machine::{Instruction, Op, Program, Racking};
use crate::schedule::keep::{FREE_STRETCH, Pins};
use crate::schedule::optimize::goal::Goal;
use crate::schedule::optimize::meter::Meter;
use crate::schedule::optimize::planner::Limits;
use std::ops::Range;

/// A run is judged with this many of the instructions after it, since it leaves carriers and carriage for them.
const LOOK_AHEAD: usize = 128;

pub(in crate::schedule::optimize) struct Rerouting<'a> {
    pub goal: Goal,
    pub pins: &'a Pins,
    pub limits: Limits,
    /// How far each of the goal's guards may rise.
    pub slack: Vec<isize>,
}

/// What one version of a run comes to.
struct Outcome {
    /// Passes, roughness, transfers.
    rank: (usize, bool, usize),
    guards: Vec<usize>,
    /// Where the run ends.
    meter: Meter,
}

impl Rerouting<'_> {
    /// `None` if nothing is gained.
    pub fn apply(
        mut self,
        proof: &Proof,
        range: Range<usize>,
        progress: &mut dyn FnMut(f32),
    ) -> Option<Proof> {
        let (program, source) = (proof.program(), proof.program().source());
        // At one racking, cancelling and reordering have done all that can be done.
        (program.uses_sliders() || program.iter().any(|own| own.racking != Racking::ZERO)).then_some(())?;
        let mut all = runs(program, range, self.pins, Span::Narrow);
        all.retain(|run| self.may_gain(run));
        let guarded = self.goal.guarded().iter().map(|profile| profile.machine);
        let (mut walk, mut meter) = (Walk::new(program), Meter::new(source, self.goal.lead(), guarded));
        let (mut routes, mut position) = (Vec::new(), 0);
        for (run, done) in all.iter().zip(0..) {
            progress(done as f32 / all.len() as f32);
            meter.run(program.range(position..run.window.start), source);
            position = run.window.start;
            if let Some((route, after)) = self.best_route(program, run, &mut walk, &meter) {
                (meter, position) = (after, run.window.end);
                routes.push(route);
            }
        }
        (!routes.is_empty()).then(|| proof.apply(Step::Reroute { routes }).ok())?
    }

    fn may_gain(&self, run: &Run) -> bool {
        let length = run.plan.length(self.limits.is_one_way);
        length > 2 || length == 2 && (run.moves_stack || run.stretch > FREE_STRETCH)
    }

    fn best_route(
        &mut self,
        program: &Program,
        run: &Run,
        walk: &mut Walk,
        meter: &Meter,
    ) -> Option<(Route, Meter)> {
        let planned = walk.improvements(run, self.limits);
        planned.found.first()?;
        let outcome = |instructions: &[Instruction], is_gentle: bool| {
            let mut meter = meter.clone();
            meter.run(instructions.iter(), program.source());
            let mut ahead = meter.clone();
            ahead.run(program.range(run.window.end..run.window.end + LOOK_AHEAD), program.source());
            let transfers = instructions.iter().filter(|own| matches!(own.op, Op::Xfer { .. })).count();
            Outcome { rank: (ahead.passes(), !is_gentle, transfers), guards: ahead.guards().collect(), meter }
        };
        let old = outcome(&Vec::from_iter(program.range(run.window.clone()).copied()), planned.was_gentle);
        let rises = |new: &Outcome| -> Vec<isize> {
            new.guards.iter().zip(&old.guards).map(|(&new, &old)| new as isize - old as isize).collect()
        };
        let versions = planned.found.iter().flat_map(|found| [(found, false), (found, true)]);
        let outcomes = versions.filter_map(|(found, is_reversed)| {
            let route = walk.route(run, &found.plan, is_reversed)?;
            let new = outcome(&route.instructions(program, &mut program.next_id()).ok()?, found.is_gentle);
            let is_guarded = rises(&new).iter().zip(&self.slack).all(|(rise, slack)| rise <= slack);
            (is_guarded && new.rank < old.rank).then_some((route, new))
        });
        let (route, new) = outcomes.min_by_key(|(_, new)| (new.rank, new.guards.iter().sum::<usize>()))?;
        self.slack.iter_mut().zip(rises(&new)).for_each(|(slack, rise)| *slack -= rise);
        Some((route, new.meter))
    }
}
