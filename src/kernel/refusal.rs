//! Why a rule does not apply.

use super::Strand;
use crate::machine::{Carrier, Conflict, Fault, Instruction, Invalid, Needle};

/// The condition that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The step names positions that are not there, or is otherwise malformed.
    BadArguments,
    /// Swap: the two instructions, earlier first, do not commute.
    Conflict(Conflict),
    ReachesBack,
    NotOppositeMisses,
    NotAYarnsEnd,
    NotATransfer,
    TransferIsNeeded,
    NotATuck,
    PlatedTuck,
    NoTransferAfterTuck,
    NotAStitch,
    NeedleInTheWay(Needle),
    CarrierInTheWay(Carrier),
    NotAConjugate,
    NotOnTheBack,
    /// Reroute: the instruction is neither a transfer nor a miss.
    NotABraid,
    CrossesOtherwise([Strand; 2]),
    /// Reroute: the braid's coordinates are too large to work out.
    TooTangled,
    WouldLink(Carrier),
    WouldCollide(Needle),
    EndsOutOfOrder,
    /// The result would not run.
    Invalid(Fault),
    EndStateDiffers,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub condition: Condition,
    /// The instructions that it failed for, in time order.
    pub instructions: Vec<Instruction>,
}

impl Refusal {
    pub fn of(condition: Condition, instructions: impl IntoIterator<Item = Instruction>) -> Refusal {
        Refusal { condition, instructions: instructions.into_iter().collect() }
    }

    /// The column to mark.
    pub fn column(&self) -> Option<i32> {
        let last = self.instructions.last()?;
        match self.condition {
            Condition::NeedleInTheWay(needle) => Some(needle.column(last.racking)),
            _ => last.column(),
        }
    }
}

impl From<Invalid> for Refusal {
    fn from(Invalid { instruction, fault }: Invalid) -> Refusal {
        Refusal::of(Condition::Invalid(fault), [instruction])
    }
}
