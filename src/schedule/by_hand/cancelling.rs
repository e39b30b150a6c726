//! Transfers that Squish can take out, once Swaps have brought each to its partner.

use super::hops::is_wall;
use crate::kernel::Proof;
use crate::machine::{Dependencies, Id, Instruction, Op, Program};
use crate::schedule::tidy::squish_pairs;
use crate::schedule::{Rejection, reorder};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancellation {
    /// It moves no loop, or else `back` undoes it.
    pub there: Id,
    pub back: Option<Id>,
}

/// By the position of each transfer that would go.
pub fn cancellations(program: &Program) -> FxHashMap<usize, Cancellation> {
    let (mut state, mut dependencies) = (program.state_at(0), Dependencies::default());
    // The transfers that nothing has yet depended on, each with whether its loops went to an empty needle.
    let mut waiting: FxHashMap<usize, (&Instruction, bool)> = FxHashMap::default();
    let mut found = FxHashMap::default();
    for (position, instruction) in program.iter().enumerate() {
        dependencies.add(instruction, |earlier| {
            let Some((there, was_free)) = waiting.remove(&(earlier as usize)) else { return };
            if matches!(there.op, Op::Xfer { from, to } if instruction.op == Op::Xfer { from: to, to: from })
            {
                let pair = Cancellation { there: there.id, back: Some(instruction.id) };
                found.insert(earlier as usize, pair);
                found.extend(was_free.then_some((position, pair)));
            }
        });
        match instruction.op {
            _ if is_wall(instruction) => waiting.clear(),
            _ if found.contains_key(&position) => {}
            Op::Xfer { from, .. } if state.is_empty(from) => {
                found.insert(position, Cancellation { there: instruction.id, back: None });
            }
            Op::Xfer { to, .. } => _ = waiting.insert(position, (instruction, state.is_empty(to))),
            _ => {}
        }
        state.advance(instruction);
    }
    found
}

/// Those whose transfers have gone meanwhile are passed over.
pub fn cancel(proof: &Proof, all: &[Cancellation]) -> Result<Proof, Rejection> {
    let program = proof.program();
    let places = |it: &Cancellation| {
        Some((program.position(it.there)?, program.position(it.back.unwrap_or(it.there))?))
    };
    let waits_for: FxHashMap<usize, usize> = all.iter().filter_map(places).collect();
    let (Some(&start), Some(&last)) = (waits_for.keys().min(), waits_for.values().max()) else {
        return Ok(proof.clone());
    };
    let mut order: Vec<u32> = (0..=(last - start) as u32).collect();
    let position = |offset: u32| start + offset as usize;
    order.sort_by_key(|&offset| waits_for.get(&position(offset)).copied().unwrap_or(position(offset)));
    let firsts = order.iter().zip(start..).filter(|&(&offset, _)| waits_for.contains_key(&position(offset)));
    squish_pairs(&reorder(proof, start, &order)?, &firsts.map(|(_, at)| at).collect::<Vec<_>>())
}
