//! A flat piece as seen from its right side: every stitch, and the stitches that it is worked into.

use super::limits;
use crate::diagnostic::{Diagnostic, Span};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// How a stitch shows on the right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Face {
    Knit,
    Purl,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Pulled through its parents: a decrease if there are several.
    Plain,
    /// One of two neighbours pulled through the same parent.
    Increase,
    /// Its parent's loop, carried up unworked.
    Slip,
    YarnOver,
    /// A twisted yarn-over, which leaves no hole. It leans left in a right-side row, and right in the others.
    MakeOne,
    /// The same, leaning as named in any row.
    MakeLeft,
    MakeRight,
}

/// Where a cable's strand passes, as the knitter holds the work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Near,
    Far,
}

/// Where a cable's strand passes, as seen from the right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Front,
    Middle,
    Back,
}

pub(super) type Loops = SmallVec<[u16; 4]>;

/// One loop on the needle after its row, and one cell of the chart.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stitch {
    pub kind: Kind,
    pub face: Face,
    /// Places in the row below, counted from the left; the frontmost loop comes first.
    pub parents: Loops,
    pub layer: Layer,
    pub span: Span,
}

/// A stitch as the knitter makes it. Loops are numbered in the order that the row meets them.
pub(super) struct Worked {
    pub kind: Kind,
    pub purl: bool,
    /// The loops that it is worked through, nearest the knitter first.
    pub own: Loops,
    /// Laid over `own` on the right side, frontmost first.
    pub over: Loops,
    pub side: Option<Side>,
    pub span: Span,
}

impl Worked {
    /// The stitch as the right side shows it, in a row that takes `on_needle` loops.
    pub fn seen(self, right_side: bool, on_needle: usize) -> Stitch {
        let Worked { kind, purl, mut own, over, side, span } = self;
        if !right_side {
            own.reverse();
        }
        let place = |&met: &u16| if right_side { on_needle as u16 - 1 - met } else { met };
        let has_face = matches!(kind, Kind::Plain | Kind::Increase);
        let face = if has_face && purl == right_side { Face::Purl } else { Face::Knit };
        let layer = match side {
            None => Layer::Middle,
            Some(side) if (side == Side::Near) == right_side => Layer::Front,
            Some(_) => Layer::Back,
        };
        Stitch { kind, face, parents: over.iter().chain(&own).map(place).collect(), layer, span }
    }
}

/// Where two strands of one layer cross, the one worked earlier lies in front on the right side.
#[derive(Clone, Debug, PartialEq)]
pub struct Fabric {
    pub(super) cast_on: usize,
    /// From the bottom up, each from left to right.
    pub(super) rows: Vec<Vec<Stitch>>,
    stitches: usize,
}

/// Whether the row at this index is a right-side row, and so runs from right to left.
pub(super) fn is_right_side(row: usize) -> bool {
    row.is_multiple_of(2)
}

/// `declared` is the line that holds the row's stitches, if that is not where it is worked.
pub(super) fn miscount(
    row: usize,
    works: u64,
    on_needle: usize,
    span: Span,
    declared: Option<u32>,
) -> Diagnostic {
    let noun = if works == 1 { "stitch" } else { "stitches" };
    let verb = if on_needle == 1 { "is" } else { "are" };
    let message = format!("row {} works {works} {noun}, but {on_needle} {verb} on the needle", row + 1);
    let gap = works.abs_diff(on_needle as u64);
    let change = if works < on_needle as u64 { "more" } else { "fewer" };
    let line = declared.map_or(String::new(), |line| format!(" (line {line})"));
    let hint = format!("Work {gap} {change} in this row{line}, or change what comes before it.");
    Diagnostic::error("stitch-count", span, message, hint)
}

impl Fabric {
    pub(super) fn cast_on(stitches: usize, span: Span) -> Result<Fabric, Diagnostic> {
        limits::check_size(stitches, 0, 0, span)?;
        if stitches == 0 {
            return Err(Diagnostic::error(
                "empty",
                span,
                "no stitch is cast on",
                "Start with at least one stitch.",
            ));
        }
        Ok(Fabric { cast_on: stitches, rows: Vec::new(), stitches: 0 })
    }

    pub(super) fn on_needle(&self) -> usize {
        self.rows.last().map_or(self.cast_on, Vec::len)
    }

    /// Adds a row that takes every loop on the needle, and turns the work.
    pub(super) fn work(&mut self, worked: Vec<Worked>, span: Span) -> Result<(), Diagnostic> {
        self.stitches += worked.len();
        limits::check_size(worked.len(), self.rows.len() + 1, self.stitches, span)?;
        let right_side = is_right_side(self.rows.len());
        let mut row: Vec<Stitch> =
            worked.into_iter().map(|stitch| stitch.seen(right_side, self.on_needle())).collect();
        if right_side {
            row.reverse();
        }
        self.rows.push(row);
        Ok(())
    }

    fn widths(&self) -> impl Iterator<Item = usize> {
        std::iter::once(self.cast_on).chain(self.rows.iter().map(Vec::len))
    }

    pub(super) fn widest(&self) -> usize {
        self.widths().max().unwrap_or(0)
    }

    /// The column where the cast-on starts, and then each row, so that most stitches stand on their
    /// parents. A piece that would slant across more than `room` columns is centred instead.
    pub(super) fn starts(&self, room: usize) -> Vec<i32> {
        let mut starts = vec![0];
        let mut start = 0;
        for (row, below) in self.rows.iter().zip(self.widths()) {
            let mut shifts: Vec<i32> = (0..)
                .zip(row)
                .flat_map(|(place, stitch)| {
                    stitch.parents.iter().map(move |&parent| i32::from(parent) - place)
                })
                .collect();
            shifts.sort_unstable();
            let narrower = below as i32 - row.len() as i32;
            let (low, high) = (shifts[(shifts.len() - 1) / 2], shifts[shifts.len() / 2]);
            start += (narrower / 2).clamp(low, high).clamp(narrower.min(0), narrower.max(0));
            starts.push(start);
        }
        let left = starts.iter().copied().min().unwrap_or(0);
        if starts.iter().zip(self.widths()).all(|(start, width)| (start - left) as usize + width <= room) {
            return starts.iter().map(|start| start - left).collect();
        }
        let widest = self.widest();
        self.widths().map(|width| ((widest - width) / 2) as i32).collect()
    }
}
