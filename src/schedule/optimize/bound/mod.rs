//! Lower bounds on passes, in the plain count or on a machine.

mod chains;
mod kicks;
mod moves;

use crate::machine::profile::{Added, Machine, Profile, machine_passes};
use crate::machine::{Id, Instruction, Op, Program};
use crate::schedule::graph::Graph;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// With the transfers as they are.
pub(super) fn for_any_order(program: &Program, range: Range<usize>, lead: Option<Machine>) -> usize {
    let needed =
        chains::passes_needed(&Graph::of(program, range), program.source(), lead, &FxHashMap::default());
    needed.with_carriers + needed.without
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
    let (mut graph, moves) =
        (Graph::of_listed(program.iter().filter(stays).collect()), moves::needed(program, lead));
    let mut awaited: FxHashMap<Id, Option<u32>> = moves.waits.values().map(|&id| (id, None)).collect();
    let mut waits = FxHashMap::default();
    graph.constrain(|node, instruction, earlier| {
        let maker = moves.waits.get(&instruction.id).and_then(|maker| awaited[maker]);
        earlier.extend(maker);
        waits.extend(maker.map(|maker| (node, maker)));
        awaited.entry(instruction.id).and_modify(|own| *own = Some(node));
    });
    let work = chains::passes_needed(&graph, program.source(), lead, &waits);
    let kicks = lead.map_or(0, |machine| kicks::needed(&graph, machine, work.with_carriers));
    let releases = counted.filter(|profile| profile.machine == Machine::Shima).map_or(0, |profile| {
        machine_passes(program, &profile).iter().filter(|pass| pass.added == Some(Added::ReleaseHook)).count()
    });
    work.with_carriers + work.without + kicks + moves.passes + releases
}
