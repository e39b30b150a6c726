//! How far racking pulls two neighbouring loops of a yarn past the distance at which they were made.

use crate::machine::{Instruction, MAX_CARRIERS, Needle, Op, Program, Racking, StitchKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The most in the whole program, in needles. It is measured whenever work starts at a new racking.
pub fn stretch(program: &Program) -> i32 {
    let mut gauge = StretchGauge::new();
    program.iter().filter_map(|instruction| gauge.follow(instruction)).max().unwrap_or(0)
}

/// A loop, with the yarn back to the loop made before it.
struct Link {
    /// `None` once it is off the needles.
    needle: Option<Needle>,
    before: Option<u32>,
    after: Option<u32>,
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

/// A measurement costs only the links that moved since the last one, however wide the bed.
pub struct StretchGauge {
    links: Vec<Link>,
    stacks: FxHashMap<Needle, SmallVec<[u32; 4]>>,
    newest: [Option<u32>; MAX_CARRIERS],
    stale: Vec<u32>,
    /// How many links have each value of `Fixed`, of `left` and of `right`.
    tallies: [BTreeMap<i32, i32>; 3],
    racking: Racking,
}

impl StretchGauge {
    pub fn new() -> StretchGauge {
        let (links, stacks, stale, tallies, racking) = Default::default();
        StretchGauge { links, stacks, newest: [None; MAX_CARRIERS], stale, tallies, racking }
    }

    /// The stretch on arriving at this instruction, if the beds rack for it.
    pub fn follow(&mut self, instruction: &Instruction) -> Option<i32> {
        if let Op::Out { carrier, .. } = instruction.op {
            self.newest[usize::from(carrier.0)] = None;
        }
        if instruction.op.is_implied()
            || matches!(instruction.op, Op::In { .. } | Op::Out { .. } | Op::Mark(_))
        {
            return None;
        }
        let has_racked = std::mem::replace(&mut self.racking, instruction.racking) != instruction.racking;
        let measured = has_racked.then(|| self.measure());
        match instruction.op {
            Op::Stitch(stitch) => {
                let made: SmallVec<[u32; 4]> = stitch
                    .carriers
                    .iter()
                    .map(|carrier| self.make(stitch.needle, carrier.0.into()))
                    .collect();
                if stitch.kind != StitchKind::Tuck {
                    self.empty(stitch.needle, instruction.op.needles().1);
                }
                self.stacks.entry(stitch.needle).or_default().extend(made);
            }
            Op::Xfer { from, to } => self.empty(from, Some(to)),
            Op::Drop(needle) => self.empty(needle, None),
            _ => {}
        }
        measured
    }

    fn make(&mut self, needle: Needle, carrier: usize) -> u32 {
        let index = self.links.len() as u32;
        let before = self.newest[carrier].replace(index);
        let mut slack = 1;
        if let Some(link) = before.map(|before| &mut self.links[before as usize]) {
            link.after = Some(index);
            let distance = |other: Needle| (needle.column(self.racking) - other.column(self.racking)).abs();
            slack = link.needle.map_or(0, distance).max(1);
        }
        self.links.push(Link {
            needle: Some(needle),
            before,
            after: None,
            slack,
            counted: None,
            is_stale: false,
        });
        self.touch(index);
        index
    }

    fn empty(&mut self, needle: Needle, to: Option<Needle>) {
        let Some(moved) = self.stacks.get_mut(&needle).map(std::mem::take) else { return };
        for &index in &moved {
            self.links[index as usize].needle = to;
            self.touch(index);
            self.links[index as usize].after.inspect(|&after| self.touch(after));
        }
        if let Some(to) = to {
            self.stacks.entry(to).or_default().extend(moved);
        }
    }

    fn touch(&mut self, index: u32) {
        if !std::mem::replace(&mut self.links[index as usize].is_stale, true) {
            self.stale.push(index);
        }
    }

    fn measure(&mut self) -> i32 {
        while let Some(index) = self.stale.pop() {
            let pull = self.pull(&self.links[index as usize]);
            let link = &mut self.links[index as usize];
            link.is_stale = false;
            let old = std::mem::replace(&mut link.counted, pull);
            self.count(old, -1);
            self.count(pull, 1);
        }
        let racking = self.racking.floor();
        let largest = |(tally, shift): (&BTreeMap<i32, i32>, i32)| Some(tally.last_key_value()?.0 + shift);
        self.tallies.iter().zip([0, -racking, racking]).filter_map(largest).fold(0, i32::max)
    }

    fn pull(&self, link: &Link) -> Option<Pull> {
        let (one, other) = (link.needle?, self.links[link.before? as usize].needle?);
        Some(if one.bed.is_front() == other.bed.is_front() {
            Pull::Fixed((one.index - other.index).abs() - link.slack)
        } else {
            Pull::Across { left: one.aligning(other) - link.slack, right: -one.aligning(other) - link.slack }
        })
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
