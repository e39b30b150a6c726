//! Where the points of a row stand across the beds, in columns.

use crate::machine::{Carrier, Instruction, Op, Program};
use crate::tangle::{Lane, Place};

/// Half the width of a column's needles. What is left between two columns is the carriers'.
pub const NEEDLE_HALF: f64 = 0.38;
const SLIDER_WIDTH: f64 = 0.12;
/// From a loop's middle to either leg, where there is room.
const WIDEST_LOOP: f64 = 0.062;
/// From one yarn of a plated loop to the next.
const PLY: f64 = 0.027;

pub struct Lanes {
    carriers: Vec<Carrier>,
    slider_width: f64,
}

/// The room that one strand has.
#[derive(Clone, Copy)]
pub struct Slot {
    pub middle: f64,
    pub width: f64,
    /// From the middle to either leg; 0 for a yarn.
    pub legs: f64,
}

impl Slot {
    /// Where a loop stands that shares the room of `count` slots with the others of its stitch. It is `offset` slots
    /// from their middle, and their yarns lie at least `least` apart.
    pub fn plied(self, offset: f64, count: f64, least: f64) -> Slot {
        let middle = self.middle + offset * (PLY.max(least).min(self.width) - self.width);
        let legs = if self.legs > 0.0 { (0.25 * count * self.width).min(WIDEST_LOOP) } else { 0.0 };
        Slot { middle, legs, ..self }
    }
}

impl Lanes {
    pub fn of(program: &Program) -> Lanes {
        let slider_width = if program.uses_sliders() { SLIDER_WIDTH } else { 0.0 };
        Lanes { carriers: program.carriers().collect(), slider_width }
    }

    pub fn has_sliders(&self) -> bool {
        self.slider_width > 0.0
    }

    /// The room of a whole lane.
    pub fn lane(&self, lane: Lane, column: i32) -> Slot {
        self.slot(Place { column, lane, index: 0, count: 1 })
    }

    pub fn slot(&self, Place { column, lane, index, count }: Place) -> Slot {
        let (left, right) = match lane {
            Lane::Gap => return self.carrier(Carrier(index as u8), column),
            Lane::Front | Lane::FrontTie => (-NEEDLE_HALF, -self.slider_width),
            Lane::FrontSlider => (-self.slider_width, 0.0),
            Lane::Fence => (0.0, 0.0),
            Lane::BackSlider => (0.0, self.slider_width),
            Lane::Back | Lane::BackTie => (self.slider_width, NEEDLE_HALF),
        };
        let width = (right - left) / f64::from(count);
        let middle = f64::from(column) + left + (f64::from(index) + 0.5) * width;
        Slot { middle, width, legs: (0.25 * width).min(WIDEST_LOOP) }
    }

    /// How far a loop is from the middle of the loops that travel with it, and half of their width.
    pub fn bundle(&self, place: Place) -> (f64, f64) {
        let slot = self.slot(place);
        if place.lane == Lane::Gap || (place.count == 1 && !self.has_sliders()) {
            return (0.0, slot.legs);
        }
        let half = NEEDLE_HALF / 2.0;
        (slot.middle - f64::from(place.column) - if place.lane.is_back() { half } else { -half }, half)
    }

    /// Each carrier keeps its own line in every gap, so that none swerves when another comes by.
    pub fn carrier(&self, carrier: Carrier, gap: i32) -> Slot {
        let others = self.carriers.len().saturating_sub(1) as f64;
        let rank = self.carriers.partition_point(|&other| other < carrier) as f64;
        let width = (0.17 / others).min(0.1);
        Slot { middle: f64::from(gap) - 0.5 + (rank - others / 2.0) * width, width, legs: 0.0 }
    }

    /// The left and right edges of what an instruction does.
    pub fn span(&self, instruction: &Instruction) -> Option<(f64, f64)> {
        let column = instruction.column()?;
        let (middle, half) = match instruction.op {
            Op::In { direction, carrier, .. } | Op::Out { direction, carrier, .. } => {
                (self.carrier(carrier, direction.gap_after(column)).middle, 0.14)
            }
            op if op.carriers().is_empty() => (f64::from(column), NEEDLE_HALF),
            _ => (f64::from(column), 0.5),
        };
        Some((middle - half, middle + half))
    }
}
