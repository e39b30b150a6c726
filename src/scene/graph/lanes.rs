//! Where things stand across the beds, in columns.

use crate::machine::{Bed, Carrier, Needle, Op, Program, Racking};

/// Half the width of a needle's lanes. What is left between two needles is the carriers'.
pub const NEEDLE_HALF: f64 = 0.34;
/// How far a node reaches past a yarn port.
const PORT_ROOM: f64 = 0.09;

pub struct Lanes {
    /// The beds that have a lane, left to right.
    pub beds: &'static [Bed],
    carriers: Vec<Carrier>,
}

impl Lanes {
    pub fn of(program: &Program) -> Lanes {
        let beds: &[Bed] = if program.uses_sliders() { &Bed::ALL } else { &[Bed::Front, Bed::Back] };
        Lanes { beds, carriers: program.carriers().collect() }
    }

    pub fn bed_width(&self) -> f64 {
        2.0 * NEEDLE_HALF / self.beds.len() as f64
    }

    pub fn bed(&self, bed: Bed, column: i32) -> f64 {
        let lane = self.beds.iter().position(|&own| own == bed).unwrap_or(0);
        f64::from(column) - NEEDLE_HALF + (lane as f64 + 0.5) * self.bed_width()
    }

    pub fn needle(&self, needle: Needle, racking: Racking) -> f64 {
        self.bed(needle.bed, needle.column(racking))
    }

    /// Carriers share a gap, front to back from left to right.
    pub fn carrier(&self, carrier: Carrier, gap: i32) -> f64 {
        let others = self.carriers.len().saturating_sub(1) as f64;
        let lane = self.carriers.binary_search(&carrier).unwrap_or(0) as f64;
        f64::from(gap) - 0.5 + (lane - others / 2.0) * (0.24 / others).min(0.13)
    }

    /// The left and right edges of an instruction's node.
    pub fn span(&self, program: &Program, position: usize) -> Option<(f64, f64)> {
        let instruction = program.get(position)?;
        let around = |middle: f64, half: f64| (middle - half, middle + half);
        let Some(column) = instruction.column() else {
            // A mark has no needle, so it stays beside the work that it interrupts.
            let before =
                (position.saturating_sub(16)..position).rev().find_map(|at| program.get(at)?.column());
            let column = before.or(program.columns().map(|(left, _)| left)).unwrap_or(0);
            return Some(around(f64::from(column), 0.6));
        };
        Some(match instruction.op {
            Op::In { direction, carrier, .. } | Op::Out { direction, carrier, .. } => {
                // Toward its needle, so that it stays within the width of the work.
                let port = self.carrier(carrier, direction.gap_after(column));
                around(port - 0.25 * f64::from(direction.sign()), 0.4)
            }
            op => op.carriers().iter().fold(
                around(f64::from(column), NEEDLE_HALF),
                |(left, right), &carrier| {
                    (
                        left.min(self.carrier(carrier, column) - PORT_ROOM),
                        right.max(self.carrier(carrier, column + 1) + PORT_ROOM),
                    )
                },
            ),
        })
    }
}
