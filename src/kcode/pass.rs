//! One pass, as K-code states it.

use crate::diagnostic::{Diagnostic, Span};
use crate::machine::profile::{BED, MARGIN, Stops};
use crate::machine::{Direction, Racking};

/// How many places a line of needles has. That is one needle more than the bed, but for an empty return.
pub const PLACES: usize = (BED + 1 + 2 * MARGIN) as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cams {
    /// Whether each bed tucks, and does not knit; the front first.
    Loops([bool; 2]),
    /// With the side that gives its loops: 0 at the front.
    Transfer(usize),
}

impl Cams {
    pub const ALL: [Cams; 6] = [
        Cams::Loops([false, false]),
        Cams::Loops([false, true]),
        Cams::Loops([true, false]),
        Cams::Loops([true, true]),
        Cams::Transfer(0),
        Cams::Transfer(1),
    ];

    /// The bed that receives has a cam for each direction.
    pub fn word(self, direction: Direction) -> &'static str {
        match (self, direction) {
            (Cams::Loops([false, false]), _) => "Kn-Kn",
            (Cams::Loops([false, true]), _) => "Kn-Tu",
            (Cams::Loops([true, false]), _) => "Tu-Kn",
            (Cams::Loops([true, true]), _) => "Tu-Tu",
            (Cams::Transfer(0), Direction::Right) => "Tr-Rr",
            (Cams::Transfer(0), Direction::Left) => "Tr-Rl",
            (Cams::Transfer(_), Direction::Right) => "Rr-Tr",
            (Cams::Transfer(_), Direction::Left) => "Rl-Tr",
        }
    }
}

/// A needle that works, by its place on its own bed from 0, and its stitch size as a digit or a letter.
pub type Selected = (i32, u8);

#[derive(Clone, Debug, PartialEq)]
pub struct Pass {
    /// Of its command, in a file that was read.
    pub line: u32,
    pub comments: Vec<String>,
    pub racking: Racking,
    pub direction: Direction,
    pub cams: Cams,
    pub stops: Stops,
    /// On the front and on the back, from left to right.
    pub needles: [Vec<Selected>; 2],
    /// As written.
    pub speed: String,
    pub roller: f64,
}

impl Pass {
    pub fn carrier(&self) -> Option<u8> {
        self.stops.carrier.map(|(number, _)| number)
    }

    pub fn needle_count(&self) -> usize {
        self.needles.iter().map(Vec::len).sum()
    }

    /// Whether it only moves the carriage.
    pub fn is_idle(&self) -> bool {
        self.carrier().is_none() && self.needle_count() == 0
    }

    /// The start and the end of a stroke that has this left and right.
    pub fn along(&self, [left, right]: [i32; 2]) -> [i32; 2] {
        if self.direction == Direction::Right { [left, right] } else { [right, left] }
    }

    pub fn error(&self, code: &str, message: String, hint: &str) -> Diagnostic {
        Diagnostic::error(code, Span::line(self.line), message, hint)
    }
}

pub const MAKE_IT_AGAIN: &str = "Export the file again from the program that made it.";
