//! One statement of either dialect, as it is written.

use super::{Direction, Needle, Racking};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Actual,
    Formal,
}

pub type Names<'a> = SmallVec<[&'a str; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StitchKind {
    Knit,
    Tuck,
    /// With the needle that takes the old loops.
    Split(Needle),
}

impl StitchKind {
    pub fn word(self) -> &'static str {
        match self {
            StitchKind::Knit => "knit",
            StitchKind::Tuck => "tuck",
            StitchKind::Split(_) => "split",
        }
    }
}

/// The paper's `l` and `s`, in needle spacings. They have no part in topology.
#[derive(Clone, Debug, PartialEq)]
pub struct Lengths {
    pub loop_size: f32,
    /// For each yarn, its length since its last stitch.
    pub spans: SmallVec<[f32; 2]>,
}

/// Fields that only formal text has are `None` in actual text.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement<'a> {
    Stitch {
        kind: StitchKind,
        direction: Direction,
        needle: Needle,
        carriers: Names<'a>,
        lengths: Option<Lengths>,
    },
    Miss {
        direction: Direction,
        needle: Needle,
        carriers: Names<'a>,
    },
    Xfer {
        from: Needle,
        to: Needle,
    },
    Drop(Needle),
    Amiss(Needle),
    Rack(Racking),
    In {
        hook: bool,
        place: Option<(Direction, Needle)>,
        carriers: Names<'a>,
    },
    Out {
        hook: bool,
        place: Option<(Direction, Needle)>,
        carriers: Names<'a>,
    },
    ReleaseHook(Names<'a>),
    /// `pause`, `stitch` or an `x-` extension: the name in lower case, and the rest as written.
    Other {
        name: String,
        arguments: &'a str,
    },
    Nop,
}

/// What formal text says of an instruction in `;!` notes, because the paper's grammar cannot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// `;!hook`: this `in` or `out` uses the inserting hook.
    pub hook: bool,
    /// `;!written`: this miss is kept in actual knitout.
    pub written: bool,
    /// `;!joined`: it shares a line of actual knitout with the instruction before it.
    pub joined: bool,
    /// `;!knit` or `;!split b.3`: this tuck was written with that word, on an empty needle.
    pub word: Option<StitchKind>,
}
