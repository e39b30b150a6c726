//! What the optimizer aims at, and how it judges a result.

use crate::machine::profile::{Machine, Profile, carriage_after, estimate};
use crate::machine::{Program, stats};
use crate::schedule::keep::Rollers;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    /// The plain count, by the means that a learner has: reordering and cancelling.
    Lesson,
    /// The plain count, but slower on neither machine.
    AnyMachine,
    /// That machine's passes. A custom machine has only limits, so it gets the plain count.
    Machine(Profile),
}

impl Goal {
    pub fn of(machine: Option<Profile>) -> Goal {
        machine.map_or(Goal::AnyMachine, Goal::Machine)
    }

    pub fn machine(self) -> Option<Profile> {
        if let Goal::Machine(profile) = self { Some(profile) } else { None }
    }

    /// The machine whose passes are counted, unless they are the plain ones.
    pub fn counted(self) -> Option<Profile> {
        self.machine().filter(|profile| profile.machine != Machine::Custom)
    }

    pub fn passes(self, program: &Program) -> usize {
        self.counted().map_or_else(|| stats(program).passes, |profile| estimate(program, &profile).passes)
    }

    /// What the lower bound holds for, in words that follow "lower bound: 12 passes".
    pub fn bound_assumes(self) -> &'static str {
        match self {
            Goal::Lesson => "for any order of these instructions",
            _ => "for any order and any transfer routes, with each stitch on its needle",
        }
    }

    pub(super) fn lead(self) -> Option<Machine> {
        self.counted().map(|profile| profile.machine)
    }

    /// The machines that are not counted, but on which a result must not be slower.
    pub(super) fn guarded(self) -> &'static [Profile] {
        if self == Goal::Lesson || self.counted().is_some() {
            &[]
        } else {
            &[Profile::SHIMA, Profile::KNITERATE]
        }
    }

    pub(super) fn judge(self, program: &Program) -> Standing {
        let (plain, carriage) = (stats(program), self.counted().map(|own| carriage_after(program, &own)));
        let (passes, travel) =
            carriage.map_or((plain.passes, 0), |carriage| (carriage.total().passes, carriage.travel()));
        let guarded = self.guarded().iter().map(|profile| estimate(program, profile).passes);
        Standing {
            cost: Cost { passes, transfers: plain.xfers, travel, plain: plain.passes, misses: plain.misses },
            guards: guarded.chain([Rollers::lost_in(program)]).collect(),
        }
    }
}

/// In the order in which they matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub passes: usize,
    transfers: usize,
    travel: u64,
    plain: usize,
    misses: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Standing {
    pub cost: Cost,
    /// Figures that must not rise: the passes on each guarded machine, and then the roller advances that are lost.
    pub guards: Vec<usize>,
}

impl Standing {
    pub fn is_guarded_by(&self, limits: &Standing) -> bool {
        self.guards.iter().zip(&limits.guards).all(|(own, limit)| own <= limit)
    }
}
