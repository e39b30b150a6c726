//! Which instructions must keep their order: the sharper form of Swap's condition.

use super::table::Table;
use super::{Carrier, Instruction, MAX_CARRIERS, Reach};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    SharedCarrier(Carrier),
    /// They work in one column, at depths that overlap.
    SameColumn,
    /// Both reach the back bed, at rackings that make their arcs cross or meet.
    ArcsCross,
}

/// Why two instructions do not commute, if they do not.
pub fn conflict(a: &Instruction, b: &Instruction) -> Option<Conflict> {
    if let Some(&carrier) = a.op.carriers().iter().find(|carrier| b.op.carriers().contains(carrier)) {
        return Some(Conflict::SharedCarrier(carrier));
    }
    let (first, second) = (a.reach()?, b.reach()?);
    if first.column == second.column {
        return depths_overlap(first, second).then_some(Conflict::SameColumn);
    }
    let crossed = arcs_cross(first.column - second.column, a.racking.floor() - b.racking.floor());
    (first.reaches_back() && second.reaches_back() && crossed).then_some(Conflict::ArcsCross)
}

fn depths_overlap(a: Reach, b: Reach) -> bool {
    a.near <= b.far && b.near <= a.far
}

/// Two arcs are apart only if they stand in the same order at the front and on the back bed.
fn arcs_cross(columns_apart: i32, rackings_apart: i32) -> bool {
    columns_apart.signum() * (columns_apart - rackings_apart).signum() <= 0
}

#[derive(Default)]
struct Column {
    /// The latest instructions here, less those whose depth a later one covers.
    latest: SmallVec<[(Reach, u32); 2]>,
    /// For each racking, the latest instruction that reached the back from here.
    to_back: SmallVec<[(i32, u32); 2]>,
}

/// Finds conflicts in one sweep. It reports enough of them that every other follows by transitivity.
pub struct Dependencies {
    last_use: [Option<u32>; MAX_CARRIERS],
    columns: Table<Column>,
    rackings: Option<(i32, i32)>,
    count: u32,
}

impl Default for Dependencies {
    fn default() -> Dependencies {
        Dependencies { last_use: [None; MAX_CARRIERS], columns: Table::default(), rackings: None, count: 0 }
    }
}

impl Dependencies {
    /// Takes the next instruction, and calls `follows` with the numbers, from 0, of earlier ones that it
    /// conflicts with. A number may come twice.
    pub fn add(&mut self, instruction: &Instruction, mut follows: impl FnMut(u32)) {
        let number = self.count;
        self.count += 1;
        for carrier in instruction.op.carriers() {
            self.last_use[usize::from(carrier.0)].replace(number).into_iter().for_each(&mut follows);
        }
        let Some(reach) = instruction.reach() else { return };
        let racking = instruction.racking.floor();
        if reach.reaches_back() {
            let (lowest, highest) = self.rackings.get_or_insert((racking, racking));
            (*lowest, *highest) = (racking.min(*lowest), racking.max(*highest));
            for apart in (racking - *highest..racking - *lowest + 1).filter(|&apart| apart != 0) {
                let Some(other) = self.columns.get(reach.column - apart) else { continue };
                let crossed = other.to_back.iter().filter(|(other, _)| arcs_cross(apart, racking - other));
                crossed.for_each(|&(_, earlier)| follows(earlier));
            }
        }
        let column = self.columns.entry(reach.column);
        column.latest.retain(|&mut (other, earlier)| {
            if depths_overlap(reach, other) {
                follows(earlier);
            }
            other.near < reach.near || reach.far < other.far
        });
        column.latest.push((reach, number));
        if reach.reaches_back() {
            match column.to_back.iter_mut().find(|(other, _)| *other == racking) {
                Some((_, latest)) => *latest = number,
                None => column.to_back.push((racking, number)),
            }
        }
    }
}
