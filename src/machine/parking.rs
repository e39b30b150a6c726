//! Where actual knitout leaves its carriers (appendix C).
//!
//! A carrier is parked at one side of a needle. It follows that needle's loops through transfers, and rides
//! with the back bed.

use super::{Carrier, Direction, Instruction, Needle, Op, Racking, Stitch, StitchKind};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parking {
    /// Front to back. A carrier that is in but not yet used has no place.
    spots: Vec<(Carrier, Direction, Needle)>,
}

impl Parking {
    /// Each parked carrier, with the gap that it is in at `racking`.
    pub fn gaps(&self, racking: Racking) -> impl Iterator<Item = (Carrier, i32)> {
        self.spots
            .iter()
            .map(move |&(carrier, side, needle)| (carrier, side.gap_after(needle.column(racking))))
    }

    /// The effect of an instruction as it is exported.
    pub fn follow(&mut self, instruction: &Instruction) {
        match instruction.op {
            Op::Stitch(Stitch { word, direction, needle, ref carriers, .. }) => {
                if let StitchKind::Split(to) = word {
                    self.transfer(needle, to);
                }
                carriers.iter().for_each(|&carrier| self.park(carrier, direction, needle));
            }
            Op::Miss { direction, column, carrier, written: Some(bed) } => {
                self.park(carrier, direction, Needle::at(bed, column, instruction.racking));
            }
            Op::Xfer { from, to } => self.transfer(from, to),
            Op::Out { carrier, .. } => self.spots.retain(|spot| spot.0 != carrier),
            _ => {}
        }
    }

    fn park(&mut self, carrier: Carrier, side: Direction, needle: Needle) {
        match self.spots.iter_mut().find(|spot| spot.0 == carrier) {
            Some(spot) => *spot = (carrier, side, needle),
            None => self
                .spots
                .insert(self.spots.partition_point(|spot| spot.0 < carrier), (carrier, side, needle)),
        }
    }

    fn transfer(&mut self, from: Needle, to: Needle) {
        self.spots.iter_mut().filter(|spot| spot.2 == from).for_each(|spot| spot.2 = to);
    }
}
