//! Lower bounds on passes, in the plain count or on a machine.

mod chains;
mod moves;

use crate::machine::profile::{Added, Machine, Profile, machine_passes};
use crate::machine::{Instruction, Op, Program};
use crate::schedule::graph::Graph;
use std::ops::Range;

/// With the transfers as they are.
pub(super) fn for_any_order(program: &Program, range: Range<usize>, lead: Option<Machine>) -> usize {
    chains::passes_needed(&Graph::of(program, range), program.source(), lead)
}

/// Transfers may be replaced, so the rest is counted without them, and they by what the loops need.
pub(super) fn for_any_route(program: &Program, counted: Option<Profile>) -> usize {
    let lead = counted.map(|profile| profile.machine);
    let stays = |instruction: &&Instruction| match instruction.op {
        Op::Xfer { .. } => false,
        // No machine's export has these.
        Op::BareMiss(..) => lead.is_none(),
        op => !op.is_implied(),
    };
    let graph = Graph::of_listed(program.iter().filter(stays).collect());
    let releases = counted.filter(|profile| profile.machine == Machine::Shima).map_or(0, |profile| {
        machine_passes(program, &profile).iter().filter(|pass| pass.added == Some(Added::ReleaseHook)).count()
    });
    chains::passes_needed(&graph, program.source(), lead) + moves::passes_needed(program, lead) + releases
}
