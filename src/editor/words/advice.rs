//! What to try after a refusal.

use crate::kernel::Condition;
use crate::machine::Conflict;

/// A whole sentence.
pub fn advice(condition: Condition) -> &'static str {
    match condition {
        Condition::Conflict(Conflict::SharedCarrier(_)) => {
            "Try moving the transfers instead, or Shift+drag to take the rest of the yarn along."
        }
        Condition::Conflict(_) => "Try moving the other one away first, or Shift+drag to take it along.",
        Condition::EndStateDiffers => {
            "Try a smaller selection, or a route that leaves each loop where this one does."
        }
        Condition::BadArguments | Condition::TooTangled => "Try a smaller selection.",
        Condition::ReachesBack => "Try moving it to a pass at its own racking.",
        Condition::NotOppositeMisses => "Try selecting two misses of one carrier, out and back.",
        Condition::NotAYarnsEnd => "Try the miss next to an `in` or an `out`.",
        Condition::NotATransfer => "Try selecting only transfers.",
        Condition::TransferIsNeeded => {
            "Try selecting the transfer back as well, or press J to find a saving."
        }
        Condition::NotATuck => "Try a tuck, or move this one to another needle of its bed.",
        Condition::PlatedTuck => "Try a tuck of one yarn.",
        Condition::NoTransferAfterTuck => "Try Add transfers on the tuck first.",
        Condition::NotAStitch => "Try dragging it up or down instead.",
        Condition::NeedleInTheWay(_) | Condition::WouldCollide(_) => {
            "Try the other way, or move that loop's stitches first. Regauge makes room everywhere."
        }
        Condition::CarrierInTheWay(_) | Condition::WouldLink(_) => {
            "Try the other way, or first move it to a time when that carrier is elsewhere."
        }
        Condition::NotOnTheBack => "Try Conjugate instead.",
        Condition::NotAConjugate => "Try Conjugate the other way, and then Remove spare transfers.",
        Condition::NotABraid => "Try selecting only the transfers between two rows of stitches.",
        Condition::CrossesOtherwise(_) => "Try a route that keeps the same loop in front.",
        Condition::EndsOutOfOrder => "Try moving the other piece instead.",
        Condition::Invalid(_) => "Try a shorter move.",
    }
}
