//! A stitch, and what joins it to others. Stitches are named by their index in the cloth.

use crate::machine::{Carrier, Id};
use num_complex::Complex;
use serde::{Deserialize, Serialize};

/// A place or a step in the cloth, in widths of a stitch: `re` runs right and `im` up. A product turns it.
pub type Vector = Complex<f32>;

/// The height of a course of plain knitting.
pub const COURSE: f32 = 0.74;
/// In one piece. Pleats lie like tiles on a roof, so each adds two.
pub const MOST_LAYERS: u8 = 128;

/// `Complex::norm` may round differently from one platform to the next. A square root does not.
pub fn length(step: Vector) -> f32 {
    step.norm_sqr().sqrt()
}

/// The direction of `step`, or `otherwise` if it has none.
pub fn direction(step: Vector, otherwise: Vector) -> Vector {
    Some(length(step)).filter(|&length| length > 1e-4).map_or(otherwise, |length| step / length)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Side {
    #[default]
    Front,
    Back,
}

impl Side {
    pub fn other(self) -> Side {
        if self == Side::Front { Side::Back } else { Side::Front }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// Pulled through other loops, by a knit or a split.
    #[default]
    Knit,
    /// A tuck that is worked together with a knitted loop.
    Tuck,
    /// A tuck that starts a wale: a yarn-over, or part of a cast-on.
    YarnOver,
    /// A yarn-over made against the run of its course, so that its legs cross. The leg on top may lean right.
    Twisted { leans_right: bool },
    /// A tuck that was dropped, and is only slack in the yarn.
    Slack,
}

/// A loop that a stitch is pulled through.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parent {
    pub stitch: u32,
    /// A link of a bind-off, which lies along its course.
    pub is_chained: bool,
}

/// The yarn that comes to a stitch from an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    pub from: u32,
    pub carrier: Carrier,
    /// Whether it goes on along one course, and does not turn or jump.
    pub is_along: bool,
    /// How many wales it goes to the right.
    pub wales: f32,
    /// The side that it floats on, if it passes a wale without working it.
    pub float: Option<Side>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stitch {
    /// Its instruction. Nothing else here depends on how the program is scheduled.
    pub id: Id,
    pub kind: Kind,
    /// The side that sees it as a knit. A tuck has no face of its own, and takes that of its child.
    pub face: Side,
    /// The yarn that shows on its knit side, and on its purl side. They differ if it is plated.
    pub yarns: [Carrier; 2],
    /// Front to back.
    pub parents: Vec<Parent>,
    /// The first stitch that is pulled through its loop.
    pub child: Option<u32>,
    pub joins: Vec<Join>,
    /// The next stitch along its yarn.
    pub next: Option<u32>,
    /// Its layer, from 0 at the front, where the cloth has several.
    pub layer: Option<u8>,
    /// In a cable, how many more loops its loop passes in front of than behind.
    pub lift: i16,
    /// Where it comes through its parents. Its loop reaches from here to its child.
    pub at: Vector,
    /// Which way its course runs there, to the right.
    pub across: Vector,
}

impl Stitch {
    pub fn is_knit(&self) -> bool {
        self.kind == Kind::Knit
    }

    /// The stitch before it along its yarn.
    pub fn previous(&self) -> Option<usize> {
        self.joins.first().map(|join| join.from as usize)
    }

    pub fn parent_indices(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.parents.iter().map(|parent| parent.stitch as usize)
    }
}
