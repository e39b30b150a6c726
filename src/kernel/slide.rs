//! Rule 4. A tuck forms between the beds, so it may land on either if a transfer then joins the two stacks.

use super::{Condition, Edit, Refusal, require, window_of};
use crate::machine::{Instruction, Op, Program, StitchKind};

/// `tuck a; xfer a b` becomes `tuck b; xfer a b`, and the other way round.
pub(super) fn slide(program: &Program, tucks: &[usize]) -> Result<Edit, Refusal> {
    let window = window_of(program, tucks, 1)?;
    let mut replacement: Vec<Instruction> = program.range(window.clone()).copied().collect();
    for position in tucks {
        let at = position - window.start;
        replacement[at] = slid(replacement[at], replacement.get(at + 1))?;
    }
    Ok(Edit { window, replacement })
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
