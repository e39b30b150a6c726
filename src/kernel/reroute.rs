//! Reroute. Transfers and misses make no fence, so any others will do that weave the same braid to the same state.

use super::braid::{Braid, Strand};
use super::{Condition, Edit, Refusal, instruction_at, require};
use crate::knitout::MAX_NEEDLE;
use crate::machine::{Bed, Carrier, Direction, Id, Instruction, Needle, Op, Program, Racking, State};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Other moves for the instructions `start..end`. Either list may be empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub start: usize,
    pub end: usize,
    /// The position of the instruction whose settings and line the new ones take.
    pub like: usize,
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Move {
    /// The instruction at this offset from `start`, with its identity, settings and comments.
    Keep(usize),
    /// From, to. It has the racking that aligns them.
    Xfer(Needle, Needle),
    Miss {
        carrier: Carrier,
        direction: Direction,
        column: i32,
        racking: Racking,
        written: Option<Bed>,
    },
}

/// The routes are in rising order, and do not overlap. Each is checked by itself.
pub(super) fn reroute<'a>(program: &'a Program, routes: &[Route]) -> Result<Edit<'a>, Refusal> {
    let start = routes.first().ok_or_else(|| Refusal::of(Condition::BadArguments, []))?.start;
    require(start <= program.len(), Condition::BadArguments, &[])?;
    let (mut state, mut position, mut next_id) = (program.state_at(start), start, program.next_id());
    let mut parts = Vec::with_capacity(routes.len());
    for route in routes {
        require(position <= route.start, Condition::BadArguments, &[])?;
        let new = route.instructions(program, &mut next_id)?;
        program.range(position..route.start).for_each(|instruction| state.advance(instruction));
        let old = program.listed(route.start..route.end);
        same_braid(&state, &old, &new)?;
        old.iter().for_each(|instruction| state.advance(instruction));
        parts.push(program.range(position..route.start).copied().chain(new));
        position = route.end;
    }
    Ok(Edit::new(start..position, parts.into_iter().flatten()))
}

impl Route {
    /// What it puts in the program. Nothing is checked but its arguments.
    pub fn instructions(&self, program: &Program, next_id: &mut Id) -> Result<Vec<Instruction>, Refusal> {
        require(self.start <= self.end && self.end <= program.len(), Condition::BadArguments, &[])?;
        let mut unused: Vec<_> = program.range(self.start..self.end).map(Some).collect();
        let model = instruction_at(program, self.like)?;
        let mut make = |op, racking| {
            next_id.0 += 1;
            Instruction { id: Id(next_id.0 - 1), op, racking, ..model }
        };
        let is_in_range = |needle: Needle| (-MAX_NEEDLE..=MAX_NEEDLE).contains(&needle.index);
        let instruction = |&step: &Move| match step {
            Move::Keep(offset) => unused.get_mut(offset)?.take().copied(),
            Move::Xfer(from, to) => (is_in_range(from) && is_in_range(to))
                .then(|| make(Op::Xfer { from, to }, Racking::whole(from.aligning(to)))),
            Move::Miss { carrier, direction, column, racking, written } => {
                Some(make(Op::Miss { direction, column, carrier, written }, racking))
            }
        };
        let all: Option<Vec<Instruction>> = self.moves.iter().map(instruction).collect();
        all.ok_or_else(|| Refusal::of(Condition::BadArguments, []))
    }
}

/// Reroute's condition, for two stretches that start from `state`. It costs nothing for loops that neither touches:
/// those are over or under everything that they cross, in both.
pub fn same_braid(state: &State, old: &[&Instruction], new: &[Instruction]) -> Result<(), Refusal> {
    let mut touched = Vec::new();
    for &instruction in old.iter().copied().chain(new) {
        match instruction.op {
            Op::Xfer { from, to } => touched.extend([from.hook(), from.slider(), to.hook(), to.slider()]),
            Op::Miss { .. } => {}
            _ => return Err(Refusal::of(Condition::NotABraid, [instruction])),
        }
    }
    let start = state.only(touched);
    let (before, after) = (weave(&start, old.iter().copied())?, weave(&start, new)?);
    let first = old.iter().find(|it| matches!(it.op, Op::Xfer { .. })).or(old.first()).map(|&&it| it);
    let refusal = |condition| Refusal::of(condition, first);
    if before.state != after.state {
        return Err(refusal(Condition::EndStateDiffers));
    }
    let (was, is) =
        before.coordinates().zip(after.coordinates()).ok_or_else(|| refusal(Condition::TooTangled))?;
    match was.iter().zip(&is).position(|(was, is)| was != is) {
        None => Ok(()),
        Some(at) => {
            Err(refusal(Condition::CrossesOtherwise(culprits(&before, &after, at.min(was.len() - 2)))))
        }
    }
}

fn weave<'a>(start: &State, moves: impl IntoIterator<Item = &'a Instruction>) -> Result<Braid, Refusal> {
    let mut braid = Braid::starting(start.clone());
    for instruction in moves {
        braid.run(instruction).map_err(|fault| Refusal::of(Condition::Invalid(fault), [*instruction]))?;
    }
    braid.finish();
    Ok(braid)
}

/// For the refusal only: two strands that wind round each other otherwise. Where it takes a third strand to show the
/// difference, they are the two that end at `at`, the first place whose coordinates differ.
fn culprits(before: &Braid, after: &Braid, at: usize) -> [Strand; 2] {
    let mut surplus = FxHashMap::<[Strand; 2], i32>::default();
    for (braid, side) in [(before, 1), (after, -1)] {
        for crossing in &braid.crossings {
            let ([left, right], sign) = (crossing.strands, if crossing.left_is_over { side } else { -side });
            [[left, right], [right, left]]
                .into_iter()
                .for_each(|pair| *surplus.entry(pair).or_default() += sign);
        }
    }
    let pairs = before.crossings.iter().chain(&after.crossings).map(|crossing| crossing.strands);
    // Two loops come first: a carrier can often be sent another way, and they cannot.
    let has_yarn = |pair: &[Strand; 2]| pair.iter().any(|strand| matches!(strand, Strand::Yarn(_)));
    pairs
        .filter(|pair| surplus[pair] != 0)
        .min_by_key(has_yarn)
        .unwrap_or([before.strand(at), before.strand(at + 1)])
}
