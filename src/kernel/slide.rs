//! Rule 4. A tuck forms between the beds, so it may land on either if a transfer then joins the two stacks.

use super::{Condition, Edit, Refusal, instruction_at, require, window_of};
use crate::machine::{Instruction, Op, Program, StitchKind};

/// `tuck a; xfer a b` becomes `tuck b; xfer a b`, and the other way round.
pub(super) fn slide<'a>(program: &'a Program, tucks: &[usize]) -> Result<Edit<'a>, Refusal> {
    let window = window_of(program, tucks, 1)?;
    let mut changes = Vec::with_capacity(tucks.len());
    for &position in tucks {
        changes.push((position, Some(slid(instruction_at(program, position)?, program.get(position + 1))?)));
    }
    Ok(Edit::at(program, window, changes))
}

fn slid(tuck: Instruction, next: Option<&Instruction>) -> Result<Instruction, Refusal> {
    let mut stitch = match tuck.op {
        Op::Stitch(stitch) if stitch.kind == StitchKind::Tuck => stitch,
        _ => return Err(Refusal::of(Condition::NotATuck, [tuck])),
    };
    require(stitch.carriers.len() == 1, Condition::PlatedTuck, &[tuck])?;
    let Some(&xfer @ Instruction { op: Op::Xfer { from, to }, .. }) = next else {
        return Err(Refusal::of(Condition::NoTransferAfterTuck, [tuck]));
    };
    let joins_the_stacks = xfer.column() == tuck.column() && [from, to].contains(&stitch.needle);
    require(joins_the_stacks, Condition::NoTransferAfterTuck, &[tuck, xfer])?;
    stitch.needle = if stitch.needle == from { to } else { from };
    let racking = if stitch.needle.bed.is_front() { tuck.racking } else { xfer.racking };
    Ok(Instruction { op: Op::Stitch(stitch), racking, ..tuck })
}
