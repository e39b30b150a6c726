//! What a whole program costs on a machine: the passes of its export for that machine.

use super::Profile;
use super::carriage::{Carriage, Estimate, MachinePass};
use super::handling::lines_for;
use crate::machine::{Program, stretch};
use serde::Serialize;

/// What `stats` reports beside the plain totals, on the command line and in the page.
#[derive(Clone, Copy, Serialize)]
pub struct OnMachines {
    pub stretch: i32,
    pub shima: Estimate,
    pub kniterate: Estimate,
}

impl OnMachines {
    pub fn of(program: &Program) -> OnMachines {
        let [shima, kniterate] = [Profile::SHIMA, Profile::KNITERATE].map(|own| estimate(program, &own));
        OnMachines { stretch: stretch(program.iter()), shima, kniterate }
    }
}

pub fn estimate(program: &Program, profile: &Profile) -> Estimate {
    carriage_after(program, profile).total()
}

/// Every pass that the machine makes, in order. There are as many as [`estimate`] counts.
pub fn machine_passes(program: &Program, profile: &Profile) -> Vec<MachinePass> {
    run(Carriage::listing(profile.machine), program, profile).into_list()
}

pub fn carriage_after(program: &Program, profile: &Profile) -> Carriage {
    run(Carriage::new(profile.machine), program, profile)
}

fn run(mut carriage: Carriage, program: &Program, profile: &Profile) -> Carriage {
    lines_for(program, profile, |line| carriage.follow(program.source(), &line));
    carriage
}
