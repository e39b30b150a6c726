//! One reading of a program, in which its runs are planned from first to last.

use super::runs::Run;
use crate::kernel::Route;
use crate::machine::profile::Machine;
use crate::machine::{Program, StretchGauge};
use crate::schedule::keep::FREE_STRETCH;
use crate::schedule::optimize::goal::Goal;
use crate::schedule::optimize::planner::{Limits, Plan, Planned, Planner, Site};
use crate::schedule::router::{Router, Transfer};

/// With no machine, the beds rack no farther than the program has them.
pub(in crate::schedule::optimize) fn limits_for(program: &Program, goal: Goal) -> Limits {
    let (least_racking, most_racking) = match goal {
        Goal::Machine(profile) => {
            let most = i32::try_from(profile.racking).unwrap_or(i32::MAX);
            (-most, most)
        }
        _ => program
            .iter()
            .map(|own| own.racking.floor())
            .fold((0, 0), |(low, high), own| (own.min(low), own.max(high))),
    };
    Limits {
        least_racking,
        most_racking,
        stretch: FREE_STRETCH,
        has_sliders: !matches!(goal, Goal::Machine(profile) if !profile.has_sliders),
        is_one_way: goal.lead() == Some(Machine::Kniterate),
    }
}

pub(super) struct Walk<'a> {
    program: &'a Program,
    router: Router<'a>,
    pub planner: Planner,
    gauge: StretchGauge,
    position: usize,
}

impl<'a> Walk<'a> {
    pub fn new(program: &'a Program) -> Walk<'a> {
        Walk {
            program,
            router: Router::new(program),
            planner: Planner::new(),
            gauge: StretchGauge::default(),
            position: 0,
        }
    }

    /// A run may always do again what it does now: `limits` are widened to hold it.
    pub fn improvements(&mut self, run: &Run, mut limits: Limits) -> Planned {
        for racking in run.plan.rackings() {
            limits.least_racking = limits.least_racking.min(racking);
            limits.most_racking = limits.most_racking.max(racking);
        }
        self.plans(run, Limits { has_sliders: true, stretch: limits.stretch.max(run.stretch), ..limits })
    }

    pub fn plans(&mut self, run: &Run, limits: Limits) -> Planned {
        self.program.range(self.position..run.window.start).for_each(|own| _ = self.gauge.follow(own));
        self.position = run.window.start;
        let site = Site { state: self.router.state_at(self.position), gauge: &self.gauge };
        self.planner.plans(site, &run.plan, limits)
    }

    /// `None` if the kernel would refuse it. A pass goes from left to right unless `is_reversed`.
    pub fn route(&mut self, run: &Run, plan: &Plan, is_reversed: bool) -> Option<Route> {
        let mut passes = plan.0.clone();
        passes.iter_mut().filter(|_| is_reversed).for_each(|pass| pass.reverse());
        let transfers: Vec<Transfer> = passes.concat();
        self.router.route(run.window.clone(), &transfers).ok()
    }
}
