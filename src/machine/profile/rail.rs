//! Where Kniterate's carriage and carriers stop on each pass, as its backend places them. A place is a gap between
//! two needles, numbered from the left end of the bed.

use super::carriage::{Added, MachinePass};
use super::estimate::machine_passes;
use super::numbering::carrier_numbers;
use super::values::{header_value, number};
use super::{Machine, Profile};
use crate::machine::source::{Note, SETTINGS};
use crate::machine::{Cam, Direction, Program, Source};

pub const BED: i32 = Profile::KNITERATE.needles as i32;
/// How far the rail goes on past each end of the bed.
pub const MARGIN: i32 = 15;
/// Where each carrier waits until it is brought in.
pub const HOMES: [i32; 6] = [-11, -9, -9, -7, -7, -7];
const CARRIAGE_ENDS: [i32; 2] = [-11, BED + 11];

/// The left and the right end of one pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stops {
    pub carriage: [i32; 2],
    /// With the carrier's number, from 1.
    pub carrier: Option<(u8, [i32; 2])>,
}

pub struct Rail {
    /// From a needle's number in the program to its place on the bed, from 0.
    pub offset: i32,
    /// One for each pass.
    pub stops: Vec<Stops>,
}

/// Where the carriers stand, and where one stops when its work ends.
#[derive(Clone)]
pub struct Stands {
    pub gaps: [i32; 6],
    /// How many needles a carrier goes on past its last.
    overrun: i32,
    /// In half needles. An odd one takes its two nearest whole steps in turn, on each side by itself.
    spacing: i32,
    takes_longer_step: [bool; 2],
}

impl Default for Stands {
    fn default() -> Stands {
        Stands { gaps: HOMES, overrun: 2, spacing: 4, takes_longer_step: [false; 2] }
    }
}

impl Stands {
    /// The backend uses the last value of each setting for the whole file.
    pub(super) fn of(source: &Source) -> Stands {
        let last = |name: &str| {
            source.notes.iter().rev().find_map(|(_, note)| match *note {
                Note::Setting { slot, text, .. } if SETTINGS[slot] == name => {
                    number(&Machine::Kniterate.value_for(name, source.text(text).1)?)
                }
                _ => None,
            })
        };
        let usual = Stands::default();
        Stands {
            overrun: last("x-carrier-stopping-distance").map_or(usual.overrun, |distance| distance as i32),
            spacing: last("x-carrier-spacing").map_or(usual.spacing, |spacing| (2.0 * spacing) as i32),
            ..usual
        }
    }

    /// The gap that a stroke must reach, going this way, for work that ends in `column`.
    pub fn past(&self, column: i32, direction: Direction) -> i32 {
        direction.gap_after(column) + direction.sign() * self.overrun
    }

    /// The column whose work takes a stroke to `gap`.
    pub fn short_of(&self, gap: i32, direction: Direction) -> i32 {
        direction.reversed().column_after(gap) - direction.sign() * self.overrun
    }

    /// The same as [`Stands::past`], or farther on if another carrier stands there.
    pub fn stop_for(&mut self, carrier: u8, column: i32, direction: Direction) -> i32 {
        let mut gap = self.past(column, direction);
        while (1..).zip(self.gaps).any(|(other, own)| other != carrier && own == gap) {
            let is_longer = &mut self.takes_longer_step[usize::from(direction == Direction::Right)];
            gap += direction.sign() * ((self.spacing + i32::from(*is_longer)) / 2);
            *is_longer ^= true;
        }
        gap
    }
}

impl Rail {
    /// `None` if the program has more carriers than the machine.
    pub fn of(program: &Program, passes: &[MachinePass], profile: &Profile) -> Option<Rail> {
        let numbers: Vec<Option<u8>> =
            carrier_numbers(program, profile)?.iter().map(|name| name.as_ref()?.parse().ok()).collect();
        let (offset, mut stands) = (offset(program.source(), passes), Stands::of(program.source()));
        let (mut stops, mut ends) = (Vec::<Stops>::with_capacity(passes.len()), CARRIAGE_ENDS);
        for pass in passes {
            if pass.added == Some(Added::Return) {
                stops.push(Stops { carriage: ends, carrier: None });
                continue;
            }
            let direction = pass.direction?;
            let (start, end) = if direction == Direction::Right { (0, 1) } else { (1, 0) };
            let columns = [pass.columns.0, pass.columns.1].map(|column| column + offset - lag(program, pass));
            let mut reach =
                [stands.past(columns[0], Direction::Left), stands.past(columns[1], Direction::Right)];
            let mut carrier = None;
            if let Some(depth) = pass.carriers.first() {
                let number = numbers[usize::from(depth.0)].filter(|&own| usize::from(own) <= HOMES.len())?;
                let (index, mut path) = (usize::from(number - 1), [0; 2]);
                path[start] = stands.gaps[index];
                path[end] = if pass.takes_out {
                    HOMES[index]
                } else {
                    stands.stop_for(number, columns[end], direction)
                };
                stands.gaps[index] = path[end];
                reach = [reach[0].min(path[0]), reach[1].max(path[1])];
                carrier = Some((number, path));
            }
            // The pass before goes on far enough for this one to start.
            ends[start] = if start == 0 { ends[0].min(reach[0]) } else { ends[1].max(reach[1]) };
            stops.last_mut().into_iter().for_each(|before| before.carriage[start] = ends[start]);
            ends[end] = reach[end];
            stops.push(Stops { carriage: ends, carrier });
        }
        Some(Rail { offset, stops })
    }
}

/// The backend measures a transfer from the back bed by that bed's own numbers, and not by its columns.
fn lag(program: &Program, pass: &MachinePass) -> i32 {
    let first = pass.instructions.first().filter(|_| matches!(pass.cam, Cam::Xfer { .. }));
    let from = first.and_then(|&position| program.get(position)?.op.needles().0);
    from.map_or(0, |from| from.column(pass.racking) - from.index)
}

/// The same as [`Rail::offset`], for an export for Kniterate.
pub fn bed_offset(program: &Program, profile: &Profile) -> i32 {
    offset(program.source(), &machine_passes(program, profile))
}

fn offset(source: &Source, passes: &[MachinePass]) -> i32 {
    let left = passes.iter().map(|pass| pass.columns.0).min().unwrap_or(0);
    let right = passes.iter().map(|pass| pass.columns.1).max().unwrap_or(0);
    match source.header("Position").and_then(|value| header_value("Position", value)) {
        Some("Keep") => -1,
        Some("Left") => -left,
        Some("Right") => BED - 1 - right,
        _ => (BED - left - right).div_euclid(2),
    }
}
