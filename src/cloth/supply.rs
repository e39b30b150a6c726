//! Which transfers bring loops to which stitch. Unlike the cloth, this depends on the schedule.

use crate::machine::{Id, NeedleTable, Op, Program, StitchKind};

/// Each transfer, with the stitch that is next pulled through the loops that it moves.
pub fn supplies(program: &Program) -> Vec<(Id, Id)> {
    let (mut waiting, mut all) = (NeedleTable::<Vec<Id>>::default(), Vec::new());
    for instruction in program.iter() {
        match instruction.op {
            Op::Xfer { from, to } => {
                let mut earlier = std::mem::take(waiting.entry(from));
                earlier.append(waiting.entry(to));
                earlier.push(instruction.id);
                *waiting.entry(to) = earlier;
            }
            Op::Stitch(stitch) if stitch.kind != StitchKind::Tuck => {
                all.extend(waiting.entry(stitch.needle).drain(..).map(|transfer| (transfer, instruction.id)));
            }
            Op::Drop(needle) => waiting.entry(needle).clear(),
            _ => {}
        }
    }
    all
}
