//! Formal instructions, extended so that every real file fits.

use super::{Bed, Direction, Needle, Racking, StitchKind};
use serde::{Deserialize, Serialize};
use std::ops::Deref;

pub const MAX_CARRIERS: usize = 64;

/// An instruction's identity. It survives every rewrite that keeps the instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Id(pub u32);

impl Id {
    /// What every picture and message calls the instruction: its place, from 1, when the file was opened.
    pub fn number(self) -> u32 {
        self.0 + 1
    }
}

/// The settings in force at an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SettingsId(pub(super) u32);

/// A carrier by its depth: 0 is the first in `;;Carriers:`, nearest the front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Carrier(pub u8);

/// The carriers of one instruction, in plating order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Carriers {
    count: u8,
    list: [Carrier; Carriers::CAPACITY],
}

impl Carriers {
    pub const CAPACITY: usize = 15;
    pub const NONE: Carriers = Carriers { count: 0, list: [Carrier(0); Carriers::CAPACITY] };

    pub fn one(carrier: Carrier) -> Carriers {
        let mut carriers = Carriers::NONE;
        carriers.push(carrier);
        carriers
    }

    /// False, with nothing added, if the list is full or has this carrier already.
    pub fn push(&mut self, carrier: Carrier) -> bool {
        let fits = self.len() < Carriers::CAPACITY && !self.contains(&carrier);
        if fits {
            self.list[usize::from(self.count)] = carrier;
            self.count += 1;
        }
        fits
    }
}

impl Deref for Carriers {
    type Target = [Carrier];

    fn deref(&self) -> &[Carrier] {
        &self.list[..usize::from(self.count)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stitch {
    /// What it makes. A knit or split on an empty needle is a tuck.
    pub kind: StitchKind,
    /// How it is written: `kind`, or the knit or split that stands for a tuck on an empty needle.
    pub word: StitchKind,
    pub direction: Direction,
    pub needle: Needle,
    pub carriers: Carriers,
    /// An index into the source's lengths.
    pub lengths: u32,
}

/// Instructions with no part in topology. Their text is an index into the source's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    ReleaseHook(Carriers),
    Pause(u32),
    EndPass(u32),
    /// `x-add-roller-advance`, or an extension that we do not know.
    Extension(u32),
}

/// Carriers are addressed by column, so that their instructions mean the same at any racking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Stitch(Stitch),
    Xfer {
        from: Needle,
        to: Needle,
    },
    Drop(Needle),
    /// `written` is the bed that the text named; an implied miss has none, and is not exported.
    Miss {
        direction: Direction,
        column: i32,
        carrier: Carrier,
        written: Option<Bed>,
    },
    /// The carrier appears on side `direction` of `column`.
    In {
        direction: Direction,
        column: i32,
        carrier: Carrier,
        hook: bool,
    },
    Out {
        direction: Direction,
        column: i32,
        carrier: Carrier,
        hook: bool,
    },
    Amiss(Needle),
    /// A miss with no carrier.
    BareMiss(Direction, Needle),
    Mark(Mark),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub id: Id,
    pub op: Op,
    pub racking: Racking,
    pub settings: SettingsId,
    /// The source line that it came from, or that of the instruction it was made for.
    pub line: u32,
}

/// The arc along which an instruction works: a column, and an interval of depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reach {
    pub column: i32,
    pub near: u8,
    pub far: u8,
}

impl Reach {
    pub const FRONT: u8 = 0;
    pub const BACK: u8 = u8::MAX;

    pub fn depth(carrier: Carrier) -> u8 {
        carrier.0 + 1
    }

    pub fn reaches_back(self) -> bool {
        self.far == Reach::BACK
    }

    pub fn crosses(self, carrier: Carrier) -> bool {
        (self.near..=self.far).contains(&Reach::depth(carrier))
    }

    /// The side of the arc that a carrier in `gap` is on.
    pub fn side_of(self, gap: i32) -> Direction {
        if gap <= self.column { Direction::Left } else { Direction::Right }
    }
}

impl Op {
    /// The implied miss that takes `carrier` out of `gap`.
    pub fn miss_from(gap: i32, direction: Direction, carrier: Carrier) -> Op {
        Op::Miss { direction, column: direction.column_after(gap), carrier, written: None }
    }

    /// The carriers that it moves.
    pub fn carriers(&self) -> &[Carrier] {
        match self {
            Op::Stitch(stitch) => &stitch.carriers,
            Op::Miss { carrier, .. } | Op::In { carrier, .. } | Op::Out { carrier, .. } => {
                std::slice::from_ref(carrier)
            }
            _ => &[],
        }
    }

    /// The needle that it works on, and the one that takes that needle's loops.
    pub fn needles(&self) -> (Option<Needle>, Option<Needle>) {
        match *self {
            Op::Stitch(Stitch { kind: StitchKind::Split(to), needle: from, .. }) | Op::Xfer { from, to } => {
                (Some(from), Some(to))
            }
            Op::Stitch(Stitch { needle, .. })
            | Op::Drop(needle)
            | Op::Amiss(needle)
            | Op::BareMiss(_, needle) => (Some(needle), None),
            _ => (None, None),
        }
    }

    pub fn is_implied(&self) -> bool {
        matches!(self, Op::Miss { written: None, .. })
    }

    /// Whether it is exported as part of a pass.
    pub fn works_a_needle(&self) -> bool {
        !self.is_implied() && !matches!(self, Op::In { .. } | Op::Out { .. } | Op::Mark(_))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Op::Stitch(stitch) => stitch.kind.word(),
            Op::Xfer { .. } => "xfer",
            Op::Drop(_) => "drop",
            Op::Miss { .. } | Op::BareMiss(..) => "miss",
            Op::In { .. } => "in",
            Op::Out { .. } => "out",
            Op::Amiss(_) => "amiss",
            Op::Mark(Mark::ReleaseHook(_)) => "releasehook",
            Op::Mark(Mark::Pause(_)) => "pause",
            Op::Mark(Mark::EndPass(_)) => "x-end-pass",
            Op::Mark(Mark::Extension(_)) => "extension",
        }
    }

    /// Its name, with `hook` where it uses that.
    pub fn word(&self) -> &'static str {
        match self {
            Op::In { hook: true, .. } => "inhook",
            Op::Out { hook: true, .. } => "outhook",
            _ => self.name(),
        }
    }
}

impl Instruction {
    pub fn column(&self) -> Option<i32> {
        match self.op {
            Op::Miss { column, .. } | Op::In { column, .. } | Op::Out { column, .. } => Some(column),
            _ => self.op.needles().0.map(|needle| needle.column(self.racking)),
        }
    }

    /// `None` for a mark, and for `in` and `out`: they stand in a gap, where no other carrier's arc can meet them.
    pub fn reach(&self) -> Option<Reach> {
        let (column, near, far) = match &self.op {
            Op::Xfer { from, .. } | Op::Stitch(Stitch { kind: StitchKind::Split(_), needle: from, .. }) => {
                (from.column(self.racking), Reach::FRONT, Reach::BACK)
            }
            Op::Stitch(Stitch { needle, carriers, .. }) => {
                let depths = carriers.iter().copied().map(Reach::depth);
                if needle.bed.is_front() {
                    (needle.index, Reach::FRONT, depths.max()?)
                } else {
                    (needle.column(self.racking), depths.min()?, Reach::BACK)
                }
            }
            Op::Miss { column, carrier, .. } => (*column, Reach::depth(*carrier), Reach::depth(*carrier)),
            Op::Drop(needle) | Op::Amiss(needle) | Op::BareMiss(_, needle) => {
                let depth = if needle.bed.is_front() { Reach::FRONT } else { Reach::BACK };
                (needle.column(self.racking), depth, depth)
            }
            Op::In { .. } | Op::Out { .. } | Op::Mark(_) => return None,
        };
        Some(Reach { column, near, far })
    }

    /// Whether it reaches across the rail of a carrier that it does not move. Only then does that carrier's place
    /// matter, and only by its side.
    pub fn passes_waiting(&self, carrier: Carrier) -> bool {
        !self.op.carriers().contains(&carrier) && self.reach().is_some_and(|reach| reach.crosses(carrier))
    }

    /// An instruction that does not reach the back bed may take any racking.
    pub fn reaches_back(&self) -> bool {
        self.reach().is_some_and(Reach::reaches_back)
    }

    /// The gap that it leaves its carriers in.
    pub fn gap_after(&self) -> Option<i32> {
        match self.op {
            Op::Stitch(Stitch { direction, needle, .. }) => {
                Some(direction.gap_after(needle.column(self.racking)))
            }
            Op::Miss { direction, column, .. } | Op::In { direction, column, .. } => {
                Some(direction.gap_after(column))
            }
            _ => None,
        }
    }

    /// The gap that its carriers must be in.
    pub fn gap_before(&self) -> Option<i32> {
        match self.op {
            Op::Stitch(Stitch { direction, needle, .. }) => {
                Some(direction.gap_before(needle.column(self.racking)))
            }
            Op::Miss { direction, column, .. } => Some(direction.gap_before(column)),
            Op::Out { direction, column, .. } => Some(direction.gap_after(column)),
            _ => None,
        }
    }
}
