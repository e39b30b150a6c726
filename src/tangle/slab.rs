//! One slice of a tangle diagram (Def. 4.6), as data.

use crate::machine::{Bed, Carrier, Loop, Needle};
use smallvec::SmallVec;

/// A loop is one strand: its two legs never part outside a fence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strand {
    Yarn(Carrier),
    Loop(Loop),
    /// Runs up the machine's side from a fence that the comparison has tied there. Never drawn.
    Tie(Needle),
}

/// The parts of a column, left to right (Def. 5.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    /// The carriers in the gap to the column's left.
    Gap,
    FrontTie,
    Front,
    FrontSlider,
    /// The edge of a stitch's fence.
    Fence,
    BackSlider,
    Back,
    BackTie,
}

/// A point in a row. Places sort from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub column: i32,
    pub lane: Lane,
    /// Counted from the left; in a gap, the carrier's depth.
    pub index: u16,
    /// How many loops share the needle.
    pub count: u16,
}

/// A strand's way from one row of points to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub strand: Strand,
    pub from: Place,
    pub to: Place,
    /// Where two strands cross, the one of lesser depth goes over.
    pub depth: u8,
}

/// Two neighbours changing places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crossing<'a> {
    pub over: &'a Move,
    pub under: &'a Move,
    pub under_goes_left: bool,
}

/// Moves, then perhaps a fence, then more moves. Each list runs left to right by where its strands start.
///
/// A strand that is not listed crosses nothing: it stays on its needle or in its gap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Slab {
    pub below: Vec<Move>,
    /// The strands that end at the fence, left to right.
    pub entering: Vec<Strand>,
    /// The strands that start at the fence, left to right.
    pub leaving: Vec<Strand>,
    pub above: Vec<Move>,
}

impl Lane {
    pub fn of(bed: Bed) -> Lane {
        match bed {
            Bed::Front => Lane::Front,
            Bed::FrontSlider => Lane::FrontSlider,
            Bed::BackSlider => Lane::BackSlider,
            Bed::Back => Lane::Back,
        }
    }

    /// Whether it moves with the racking.
    pub fn is_back(self) -> bool {
        self > Lane::Fence
    }
}

impl Place {
    /// Front to back: the front lanes, the carriers, the back lanes.
    pub fn depth(self) -> u8 {
        match self.lane {
            Lane::Gap => Lane::Fence as u8 + self.index as u8,
            lane if lane.is_back() => u8::MAX - Lane::BackTie as u8 + lane as u8,
            lane => lane as u8,
        }
    }

    /// How many loops of its stack lie between it and the gap between the beds.
    pub(super) fn loops_nearer_the_gap(self) -> usize {
        usize::from(if self.lane.is_back() { self.index } else { self.count - 1 - self.index })
    }
}

impl Slab {
    pub fn has_fence(&self) -> bool {
        !self.entering.is_empty() || !self.leaving.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.below.clear();
        self.entering.clear();
        self.leaving.clear();
        self.above.clear();
    }
}

impl Crossing<'_> {
    /// Visits the crossings of `moves`, in an order in which each is between neighbours.
    pub fn each<'a>(moves: &'a [Move], mut visit: impl FnMut(Crossing<'a>)) {
        if moves.is_sorted_by_key(|step| step.to) {
            return;
        }
        // An insertion sort swaps each pair that crosses exactly once, and no other pair.
        let mut order: SmallVec<[&Move; 8]> = moves.iter().collect();
        for next in 1..order.len() {
            for at in (1..=next).rev() {
                let (left, right) = (order[at - 1], order[at]);
                if left.to < right.to {
                    break;
                }
                debug_assert_ne!(left.depth, right.depth, "strands at one depth cannot cross");
                let under_goes_left = left.depth < right.depth;
                let (over, under) = if under_goes_left { (left, right) } else { (right, left) };
                visit(Crossing { over, under, under_goes_left });
                order.swap(at - 1, at);
            }
        }
    }
}
