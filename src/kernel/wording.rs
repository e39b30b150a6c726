//! Refusals in a knitter's words. Nothing here bears on what is proved.

use super::{Condition, Refusal, Strand};
use crate::machine::{Conflict, Instruction, Op, Source};

impl Refusal {
    /// One sentence, in lower case and with no full stop.
    pub fn explain(&self, source: &Source) -> String {
        let it = self.instructions.first().map_or("this".to_owned(), |first| source.describe(first));
        let name = |carrier| source.carrier_name(carrier);
        match (self.condition, self.instructions.as_slice()) {
            (Condition::Conflict(conflict), [first, second]) => explain_conflict(conflict, first, second, source),
            (Condition::BadArguments | Condition::Conflict(_), _) => "this step does not fit the program".to_owned(),
            (Condition::ReachesBack, _) => format!("{it} reaches the back bed, so it needs its own racking"),
            (Condition::NotOppositeMisses, _) => {
                format!("Merge cancels a miss with the miss straight back over the same needle, and {it} has none")
            }
            (Condition::NotAYarnsEnd, _) => format!("{it} is not a miss next to its carrier's `in` or `out`"),
            (Condition::NotATransfer, _) => format!("Squish removes transfers, and {it} is not one"),
            (Condition::TransferIsNeeded, _) => format!("{it} moves a loop that does not come straight back"),
            (Condition::NotATuck, [Instruction { op: Op::Stitch(_), .. }]) => {
                format!("only a tuck can change beds: on the other bed {it} would show its other face, knit for purl")
            }
            (Condition::NotATuck, _) => format!("Slide moves a tuck to the other bed, and {it} is not one"),
            (Condition::PlatedTuck, _) => format!("{it} has several yarns, whose loops would change order on the other bed"),
            (Condition::NoTransferAfterTuck, _) => {
                format!("{it} can change beds only if a transfer then joins its needle and the one opposite")
            }
            (Condition::NotAStitch, _) => format!("Conjugate moves a knit, a tuck or a drop on a needle, and {it} is not one"),
            (Condition::NeedleInTheWay(needle), _) => {
                format!("{needle} holds a loop, and {it} must pass through that needle to move")
            }
            (Condition::CarrierInTheWay(carrier), _) => {
                format!("carrier {} is parked in the way: moving {it} would catch its yarn", name(carrier))
            }
            (Condition::NotOnTheBack, _) => format!("racking moves only the back bed, and {it} is on the front"),
            (Condition::NotAConjugate, _) => format!("{it} does not stand between the transfers that Conjugate makes"),
            (Condition::NotABraid, _) => format!("Reroute replaces transfers and misses, and {it} is neither"),
            (Condition::CrossesOtherwise([one, other]), _) => {
                format!("{} and {} would cross otherwise on that route", one.describe(source), other.describe(source))
            }
            (Condition::TooTangled, _) => {
                "these transfers twist the loops round each other too often to be checked at once; reroute fewer at a time".to_owned()
            }
            (Condition::WouldLink(carrier), _) => format!(
                "{it} reaches across the rail of carrier {0}, and carrier {0} would then be on its other side, which would link the two yarns",
                name(carrier)
            ),
            (Condition::WouldCollide(needle), _) => format!("{it} would land on {needle}, on or past a loop that is in its way"),
            (Condition::EndsOutOfOrder, _) => {
                "the loops and yarns left on the machine at the end would stand in another order; drop them or bind off first".to_owned()
            }
            (Condition::Invalid(fault), _) => format!("{it} could not run: {}", fault.diagnostic(source, 0).message),
            (Condition::EndStateDiffers, _) => "the loops and carriers would not end up where they were".to_owned(),
        }
    }
}

impl Strand {
    pub fn describe(self, source: &Source) -> String {
        match self {
            Strand::Loop(_, needle) => format!("the loop from {needle}"),
            Strand::Yarn(carrier) => format!("the yarn of carrier {}", source.carrier_name(carrier)),
        }
    }
}

fn explain_conflict(
    conflict: Conflict,
    first: &Instruction,
    second: &Instruction,
    source: &Source,
) -> String {
    let (earlier, later) = (source.describe(first), source.describe(second));
    let shared_needle = || {
        let ((a, b), (c, d)) = (first.op.needles(), second.op.needles());
        [a, b].into_iter().flatten().find(|needle| [c, d].contains(&Some(*needle)))
    };
    match (conflict, first.op, second.op, shared_needle()) {
        (Conflict::SharedCarrier(carrier), ..) => format!(
            "{earlier} and {later} both use carrier {}, and a yarn is laid in one order only",
            source.carrier_name(carrier)
        ),
        (_, Op::Miss { carrier, column, .. }, other, _) | (_, other, Op::Miss { carrier, column, .. }, _) => {
            let is_miss_first = matches!(first.op, Op::Miss { .. });
            let when = if is_miss_first { "after" } else { "before" };
            let carrier = source.carrier_name(carrier);
            match other {
                Op::Xfer { to, .. } => {
                    let sides = if to.bed.is_front() == is_miss_first {
                        ["behind", "in front of"]
                    } else {
                        ["in front of", "behind"]
                    };
                    format!(
                        "carrier {carrier} crosses needle {column} here; {when} the transfer it would pass {} that loop instead of {}",
                        sides[0],
                        sides[1].trim_end_matches(" of")
                    )
                }
                _ => format!(
                    "carrier {carrier} crosses needle {column} here; {when} {} its yarn would lie on the other side of that stitch's yarn",
                    if is_miss_first { later } else { earlier }
                ),
            }
        }
        (.., Some(needle)) => format!("{later} works on what {earlier} leaves on {needle}"),
        (Conflict::SameColumn, ..) => format!(
            "{earlier} and {later} reach across the same rails at needle {}, so the other order would cross their strands the other way",
            second.column().unwrap_or_default()
        ),
        (Conflict::ArcsCross, ..) => format!(
            "{earlier} at racking {} and {later} at racking {} cross between the beds, and their order decides which lies in front",
            first.racking, second.racking
        ),
    }
}
