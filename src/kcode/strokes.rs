//! The machine's list of passes, with all that K-code says of each.

use super::dials::dials;
use super::pass::{Cams, Pass};
use crate::machine::profile::{Added, MachinePass, Rail};
use crate::machine::{Direction, Op, Program, StitchKind};

const RETURN_SPEED: &str = "300";

/// `program` was read from `knitout`, an export for Kniterate.
pub fn strokes(program: &Program, knitout: &str, passes: &[MachinePass], rail: &Rail) -> Vec<Pass> {
    let (all, dials) = (program.listed(0..program.len()), dials(program, knitout));
    let stroke = |(pass, &stops): (&MachinePass, _)| {
        let (mut needles, mut tucks, mut giver) = ([Vec::new(), Vec::new()], [None; 2], None);
        for &position in &pass.instructions {
            let (kind, needle) = match all[position].op {
                Op::Stitch(stitch) => (stitch.word, stitch.needle),
                Op::Xfer { from, to } => (StitchKind::Split(to), from),
                Op::Drop(needle) => (StitchKind::Knit, needle),
                Op::Amiss(needle) => (StitchKind::Tuck, needle),
                _ => continue,
            };
            needles[needle.side()].push((needle.index + rail.offset, dials[position].size));
            tucks[needle.side()] = Some(kind == StitchKind::Tuck);
            if let StitchKind::Split(to) = kind {
                needles[to.side()].push((to.index + rail.offset, dials[position].size));
                giver = Some(needle.side());
            }
        }
        needles.iter_mut().for_each(|bed| bed.sort_unstable());
        // A bed at rest has the other's cam. With both at rest, a carrier moves on the tuck cams.
        let (opening, is_return) = (dials[pass.position], pass.added == Some(Added::Return));
        let tucks = [0, 1].map(|side| tucks[side].or(tucks[1 - side]).unwrap_or(!is_return));
        Pass {
            line: all[pass.position].line,
            comments: Vec::new(),
            racking: pass.racking,
            direction: pass.direction.unwrap_or(Direction::Right),
            cams: giver.map_or(Cams::Loops(tucks), Cams::Transfer),
            stops,
            needles,
            speed: if is_return { RETURN_SPEED } else { opening.speed }.to_owned(),
            roller: if is_return || pass.opens_with_kick { 0.0 } else { opening.roller },
        }
    };
    passes.iter().zip(&rail.stops).map(stroke).collect()
}
