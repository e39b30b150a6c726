//! Rules 2 and 3, Merge and Squish, in both directions.

use super::{Condition, Edit, Refusal, instruction_at, maker, require, window_of};
use crate::knitout::MAX_NEEDLE;
use crate::machine::{Carrier, Direction, Fault, Instruction, Needle, Op, Program, Racking, State};

/// `miss + n y; miss - n y` becomes nothing. The misses may nest, and then cancel from the inside out.
pub(super) fn merge<'a>(program: &'a Program, misses: &[usize]) -> Result<Edit<'a>, Refusal> {
    let window = window_of(program, misses, 0)?;
    let mut open = Vec::<Instruction>::new();
    let mut listed = misses.iter().peekable();
    for (&instruction, position) in program.range(window.clone()).zip(window.start..) {
        if listed.next_if_eq(&&position).is_none() {
            if let Some(&miss) = open.last() {
                return Err(Refusal::of(Condition::NotOppositeMisses, [miss, instruction]));
            }
        } else if open.pop_if(|earlier| are_opposite_misses(earlier, &instruction)).is_none() {
            open.push(instruction);
        }
    }
    require(open.is_empty(), Condition::NotOppositeMisses, &open[..open.len().min(2)])?;
    Ok(Edit::at(program, window, removing(misses)))
}

fn are_opposite_misses(first: &Instruction, second: &Instruction) -> bool {
    match (first.op, second.op) {
        (
            Op::Miss { direction, column, carrier, .. },
            Op::Miss { direction: back, column: again, carrier: same, .. },
        ) => (direction.reversed(), column, carrier) == (back, again, same),
        _ => false,
    }
}

pub(super) fn unmerge(
    program: &Program,
    before: usize,
    carrier: Carrier,
    direction: Direction,
) -> Result<Edit<'_>, Refusal> {
    let model = neighbour(program, before)?;
    let Some(gap) = program.state_at(before).carrier(carrier).map(|active| active.gap) else {
        return Err(Refusal::of(Condition::Invalid(Fault::NotIn(carrier)), [model]));
    };
    let there = Op::miss_from(gap, direction, carrier);
    let back = Op::miss_from(gap + direction.sign(), direction.reversed(), carrier);
    let mut make = maker(program, model);
    Ok(Edit::new(before..before, vec![make(there, model.racking), make(back, model.racking)]))
}

/// `in; miss` becomes `in` one gap on, and `miss; out` becomes `out` one gap back. The yarn's end slides along
/// its own rail, and takes its fence with it.
pub(super) fn trim(program: &Program, position: usize) -> Result<Edit<'_>, Refusal> {
    let miss = instruction_at(program, position)?;
    let refusal = || Refusal::of(Condition::NotAYarnsEnd, [miss]);
    let Op::Miss { direction, column, carrier, .. } = miss.op else { return Err(refusal()) };
    let trimmed = |at: usize| {
        let end = program.get(at).filter(|end| end.op.carriers() == [carrier])?;
        let op = match end.op {
            Op::In { hook, .. } if at < position => Op::In { direction, column, carrier, hook },
            Op::Out { hook, .. } if at > position => {
                Op::Out { direction: direction.reversed(), column, carrier, hook }
            }
            _ => return None,
        };
        Some(Edit::new(at.min(position)..at.max(position) + 1, vec![Instruction { op, ..*end }]))
    };
    position.checked_sub(1).and_then(trimmed).or_else(|| trimmed(position + 1)).ok_or_else(refusal)
}

/// `xfer a b; xfer b a` becomes `xfer b a`, and a transfer from an empty needle becomes nothing.
pub(super) fn squish<'a>(program: &'a Program, xfers: &[usize]) -> Result<Edit<'a>, Refusal> {
    let window = window_of(program, xfers, 1)?;
    let mut state = program.state_at(window.start);
    let mut listed = xfers.iter().peekable();
    for (&instruction, position) in program.range(window.clone()).zip(window.start..) {
        if listed.next_if_eq(&&position).is_some() {
            require_needless(instruction, program.get(position + 1), &state)?;
        } else {
            state.advance(&instruction);
        }
    }
    Ok(Edit::at(program, window, removing(xfers)))
}

pub(super) fn unsquish(
    program: &Program,
    before: usize,
    from: Needle,
    to: Needle,
) -> Result<Edit<'_>, Refusal> {
    let is_in_range = |needle: Needle| (-MAX_NEEDLE..=MAX_NEEDLE).contains(&needle.index);
    require(is_in_range(from) && is_in_range(to), Condition::BadArguments, &[])?;
    let xfer =
        maker(program, neighbour(program, before)?)(Op::Xfer { from, to }, Racking::whole(from.aligning(to)));
    let next = program.get(before);
    require_needless(xfer, next, &program.state_at(before))?;
    let replacement: Vec<Instruction> = std::iter::once(xfer).chain(next.copied()).collect();
    Ok(Edit::new(before..before + replacement.len() - 1, replacement))
}

fn removing(positions: &[usize]) -> Vec<(usize, Option<Instruction>)> {
    positions.iter().map(|&position| (position, None)).collect()
}

fn require_needless(xfer: Instruction, next: Option<&Instruction>, state: &State) -> Result<(), Refusal> {
    let Op::Xfer { from, to } = xfer.op else { return Err(Refusal::of(Condition::NotATransfer, [xfer])) };
    let is_undone = next.is_some_and(|next| next.op == Op::Xfer { from: to, to: from });
    require(is_undone || state.is_empty(from), Condition::TransferIsNeeded, &[xfer])
}

/// The instruction that an insertion at `position` stands next to.
fn neighbour(program: &Program, position: usize) -> Result<Instruction, Refusal> {
    instruction_at(program, if position == program.len() { position.saturating_sub(1) } else { position })
}
