//! What each selected needle of a pass does.

use super::pass::{Cams, MAKE_IT_AGAIN, Pass};
use crate::diagnostic::Diagnostic;
use crate::machine::{Bed, Direction, Needle, PassKind, StitchKind};

/// Without a carrier, a knit is a drop, a tuck an amiss and a split a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Work {
    pub kind: StitchKind,
    /// Numbered from 0.
    pub needle: Needle,
    pub column: i32,
    pub size: u8,
}

/// In the order that the carriage comes to them.
pub fn work_of(pass: &Pass) -> Result<Vec<Work>, Diagnostic> {
    let racking = pass.racking;
    let on_bed = |side: usize, kind: StitchKind| {
        pass.needles[side].iter().map(move |&(index, size)| {
            let needle = Needle { bed: [Bed::Front, Bed::Back][side], index };
            Work { kind, needle, column: needle.column(racking), size }
        })
    };
    let wrong = |message: String| Err(pass.error("kcode", message, MAKE_IT_AGAIN));
    let mut all: Vec<Work> = match pass.cams {
        Cams::Loops(tucks) => {
            let kind = |side: usize| if tucks[side] { StitchKind::Tuck } else { StitchKind::Knit };
            on_bed(0, kind(0)).chain(on_bed(1, kind(1))).collect()
        }
        Cams::Transfer(_) if !racking.is_whole() && pass.needle_count() > 0 => {
            return wrong(format!("this transfers at racking {racking}, where no needles face each other"));
        }
        Cams::Transfer(side) => {
            let mut givers: Vec<Work> = on_bed(side, StitchKind::Knit).collect();
            for taker in on_bed(1 - side, StitchKind::Knit) {
                match givers.binary_search_by_key(&taker.column, |giver| giver.column) {
                    Ok(at) => givers[at].kind = StitchKind::Split(taker.needle),
                    Err(_) => {
                        return wrong(format!("{} receives, but no needle gives", taker.needle.shifted(1)));
                    }
                }
            }
            // With yarn, a needle that gives to none knits.
            if let Some(alone) =
                givers.iter().find(|it| it.kind == StitchKind::Knit && pass.carrier().is_none())
            {
                return wrong(format!("{} gives its loop, but no needle receives", alone.needle.shifted(1)));
            }
            givers
        }
    };
    all.sort_by_key(|work| PassKind::station(work.needle, racking));
    let is_facing = |pair: &&[Work]| pair[0].column == pair[1].column && racking.is_whole();
    if let Some(pair) = all.windows(2).find(is_facing).filter(|_| pass.carrier().is_some()) {
        let [front, back] = [pair[0], pair[1]].map(|work| work.needle.shifted(1));
        return wrong(format!("{front} and {back} face each other, and would collide in one pass"));
    }
    if pass.direction == Direction::Left {
        all.reverse();
    }
    Ok(all)
}
