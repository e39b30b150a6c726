//! How far racking pulls two neighbouring loops of a yarn past the distance at which they were made.

use super::{Carrier, Instruction, Needle, NeedleTable, Op, Racking, StitchKind};

use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The most stretch, in needles, measured whenever work starts at a new racking.
pub fn stretch<'a>(instructions: impl Iterator<Item = &'a Instruction> + Clone) -> i32 {
    if instructions.clone().all(|instruction| instruction.racking == Racking::ZERO) {
        return 0;
    }
    let mut gauge = StretchGauge::default();
    instructions.filter_map(|instruction| gauge.follow(instruction)).max().unwrap_or(0)
}

/// A loop on a needle, with its yarn's loops before and after it while those are on needles too.
#[derive(Clone, Copy)]
struct Link {
    needle: Needle,
    before: Option<u32>,
    after: Option<u32>,
    /// The next loop on its needle.
    under: Option<u32>,
    /// How far it may be from the loop before it.
    slack: i32,
    /// How the tallies have it.
    counted: Option<Pull>,
    is_stale: bool,
}

/// The stretch of one link: at racking `r`, the larger of `left - r` and `right + r` if it crosses the beds.
#[derive(Clone, Copy)]
enum Pull {
    Fixed(i32),
    Across { left: i32, right: i32 },
}

/// It holds only the loops on the needles, and a measurement costs only those that moved since the last.
#[derive(Clone, Default)]
pub struct StretchGauge {
    links: Vec<Link>,
    unused: Vec<u32>,
    /// One loop of each needle, which leads to the rest.
    tops: NeedleTable<Option<u32>>,
    newest: SmallVec<[(Carrier, u32); 4]>,
    stale: Vec<u32>,
    /// How many links have each value of `Fixed`, of `left` and of `right`.
    tallies: [BTreeMap<i32, i32>; 3],
    racking: Racking,
}

impl StretchGauge {
    /// Gives the stretch on arriving at this instruction, if the beds rack for it.
    pub fn follow(&mut self, instruction: &Instruction) -> Option<i32> {
        if let Op::Out { carrier, .. } = instruction.op {
            self.newest.retain(|(own, _)| *own != carrier);
        }
        if !instruction.op.works_a_needle() {
            return None;
        }
        let has_racked = std::mem::replace(&mut self.racking, instruction.racking) != instruction.racking;
        let measured = has_racked.then(|| self.stretch_at(instruction.racking));
        match instruction.op {
            Op::Stitch(ref stitch) => {
                // A new loop takes the link of the one that it replaces, so a wide row is read in order.
                if stitch.kind != StitchKind::Tuck {
                    self.empty(stitch.needle, instruction.op.needles().1);
                }
                for &carrier in stitch.carriers.iter() {
                    let made = self.make(stitch.needle, carrier);
                    self.hang(made, stitch.needle);
                }
            }
            Op::Xfer { from, to } => self.empty(from, Some(to)),
            Op::Drop(needle) => self.empty(needle, None),
            _ => {}
        }
        measured
    }

    /// About how many items a copy of it has: the most loops that it has held at once, or its small table entries.
    pub fn size(&self) -> usize {
        self.links.len().max(self.tops.size() / 8)
    }

    /// The stretch if the beds were to rack now.
    pub fn stretch_at(&mut self, racking: Racking) -> i32 {
        while let Some(index) = self.stale.pop() {
            let link = self.links[index as usize];
            let pull = link.before.map(|before| Pull::between(link, self.links[before as usize].needle));
            self.links[index as usize] = Link { counted: pull, is_stale: false, ..link };
            self.count(link.counted, -1);
            self.count(pull, 1);
        }
        let largest = |(tally, shift): (&BTreeMap<i32, i32>, i32)| Some(tally.last_key_value()?.0 + shift);
        self.tallies.iter().zip([0, -racking.floor(), racking.floor()]).filter_map(largest).fold(0, i32::max)
    }

    fn make(&mut self, needle: Needle, carrier: Carrier) -> u32 {
        let before =
            self.newest.iter().position(|(own, _)| *own == carrier).map(|at| self.newest.swap_remove(at).1);
        let apart = |before: u32| {
            needle.column(self.racking) - self.links[before as usize].needle.column(self.racking)
        };
        let slack = before.map_or(1, apart).abs().max(1);
        let link = Link { needle, before, after: None, under: None, slack, counted: None, is_stale: false };
        let index = self.unused.pop().unwrap_or(self.links.len() as u32);
        match self.links.get_mut(index as usize) {
            Some(old) => *old = Link { counted: old.counted, is_stale: old.is_stale, ..link },
            None => self.links.push(link),
        }
        if let Some(before) = before {
            self.links[before as usize].after = Some(index);
        }
        self.newest.push((carrier, index));
        self.touch(index);
        index
    }

    /// Moves a needle's loops to another, or off the needles.
    fn empty(&mut self, needle: Needle, to: Option<Needle>) {
        let mut next = self.tops.entry(needle).take();
        while let Some(index) = next {
            let Link { before, after, under, .. } = self.links[index as usize];
            next = under;
            [Some(index), after].into_iter().flatten().for_each(|changed| self.touch(changed));
            if let Some(to) = to {
                self.hang(index, to);
                continue;
            }
            [Some(index), after].into_iter().flatten().for_each(|cut| self.links[cut as usize].before = None);
            before.into_iter().for_each(|cut| self.links[cut as usize].after = None);
            self.newest.retain(|(_, newest)| *newest != index);
            self.unused.push(index);
        }
    }

    fn hang(&mut self, index: u32, needle: Needle) {
        let link = &mut self.links[index as usize];
        (link.needle, link.under) = (needle, self.tops.entry(needle).replace(index));
    }

    fn touch(&mut self, index: u32) {
        if !std::mem::replace(&mut self.links[index as usize].is_stale, true) {
            self.stale.push(index);
        }
    }

    fn count(&mut self, pull: Option<Pull>, change: i32) {
        let values = match pull {
            None => return,
            Some(Pull::Fixed(value)) => [Some(value), None, None],
            Some(Pull::Across { left, right }) => [None, Some(left), Some(right)],
        };
        for (tally, value) in self.tallies.iter_mut().zip(values) {
            let Some(value) = value else { continue };
            let count = tally.entry(value).or_default();
            *count += change;
            if *count == 0 {
                tally.remove(&value);
            }
        }
    }
}

impl Pull {
    fn between(Link { needle, slack, .. }: Link, other: Needle) -> Pull {
        if needle.bed.is_front() == other.bed.is_front() {
            Pull::Fixed((needle.index - other.index).abs() - slack)
        } else {
            Pull::Across { left: needle.aligning(other) - slack, right: -needle.aligning(other) - slack }
        }
    }
}
