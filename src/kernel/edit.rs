//! What the rules have in common: the edit that a local one proposes, and how each checks its arguments.

use super::refusal::{Condition, Refusal};
use crate::machine::{Id, Instruction, Op, Program, Racking};
use std::ops::Range;

/// What a local rule proposes: other instructions for one stretch of the program.
pub struct Edit<'a> {
    pub window: Range<usize>,
    /// Not a list, since a window can be the whole of a large program.
    pub replacement: Box<dyn Iterator<Item = Instruction> + 'a>,
}

impl<'a> Edit<'a> {
    pub fn new(window: Range<usize>, replacement: impl IntoIterator<Item = Instruction> + 'a) -> Edit<'a> {
        Edit { window, replacement: Box::new(replacement.into_iter()) }
    }

    /// Changes the instructions at some positions of `window`, which are in rising order. `None` removes one.
    pub fn at(
        program: &'a Program,
        window: Range<usize>,
        changes: Vec<(usize, Option<Instruction>)>,
    ) -> Edit<'a> {
        let mut changes = changes.into_iter().peekable();
        let all = program.range(window.clone()).zip(window.start..);
        Edit::new(
            window,
            all.filter_map(move |(&old, position)| {
                changes.next_if(|(at, _)| *at == position).map_or(Some(old), |(_, new)| new)
            }),
        )
    }
}

pub fn require(holds: bool, condition: Condition, about: &[Instruction]) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::of(condition, about.iter().copied())) }
}

pub fn instruction_at(program: &Program, position: usize) -> Result<Instruction, Refusal> {
    program.get(position).copied().ok_or_else(|| Refusal::of(Condition::BadArguments, []))
}

/// The stretch from the first of `positions` to `after` instructions past the last.
pub fn window_of(program: &Program, positions: &[usize], after: usize) -> Result<Range<usize>, Refusal> {
    match (positions.first(), positions.last()) {
        (Some(&first), Some(&last)) if last < program.len() && positions.is_sorted_by(|a, b| a < b) => {
            Ok(first..program.len().min(last + 1 + after))
        }
        _ => Err(Refusal::of(Condition::BadArguments, [])),
    }
}

/// Makes the instructions that a rule adds. They take their settings and line from `model`.
pub fn maker(program: &Program, model: Instruction) -> impl FnMut(Op, Racking) -> Instruction + use<> {
    let Id(mut next) = program.next_id();
    move |op, racking| {
        next += 1;
        Instruction { id: Id(next - 1), op, racking, ..model }
    }
}
