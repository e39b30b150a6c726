//! How far racking pulls two neighbouring loops of a yarn past the distance at which they were made.

use super::table::reserve_sparingly;
use super::{Carrier, Instruction, Needle, NeedleTable, Op, Racking, StitchKind};
use crate::knitout::MAX_RACKING;
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;

/// Nearly every stretch is within this many needles of none. Tests have few, so that they reach past it.
const NEAR: i32 = if cfg!(test) { 2 } else { 8 };

/// The most stretch, in needles, measured whenever work starts at a new racking.
pub fn stretch<'a>(instructions: impl Iterator<Item = &'a Instruction> + Clone) -> i32 {
    if instructions.clone().all(|instruction| instruction.racking == Racking::ZERO) {
        return 0;
    }
    let mut gauge = StretchGauge::default();
    instructions.filter_map(|instruction| gauge.follow(instruction)).max().unwrap_or(0)
}

/// A link's place in the list, from 1.
type Slot = NonZeroU32;

/// A loop on a needle, with its yarn's loops before and after it while those are on needles too.
#[derive(Clone, Copy)]
struct Link {
    needle: Needle,
    before: Option<Slot>,
    after: Option<Slot>,
    /// The next loop on its needle, or once it is unused, the next unused link.
    under: Option<Slot>,
    /// How far it may be from the loop before it.
    slack: i32,
}

/// It holds only the loops on the needles, and keeps count as they move, so a measurement reads none of them.
#[derive(Clone, Default)]
pub struct StretchGauge {
    links: Vec<Link>,
    unused: Option<Slot>,
    /// One loop of each needle, which leads to the rest.
    tops: NeedleTable<Option<Slot>>,
    newest: SmallVec<[(Carrier, Slot); 4]>,
    /// The stretches along one bed, which no racking changes.
    along: Tally,
    /// At racking `r`, a link across the beds is stretched by the larger of `left - r` and `right + r`.
    left: Tally,
    right: Tally,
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
                stitch.carriers.iter().for_each(|&carrier| self.make(stitch.needle, carrier));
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
    pub fn stretch_at(&self, racking: Racking) -> i32 {
        let shifted = [(&self.along, 0), (&self.left, -racking.floor()), (&self.right, racking.floor())];
        shifted.iter().filter_map(|(tally, shift)| Some(tally.largest()? + shift)).fold(0, i32::max)
    }

    /// The needles whose loops are next to this one's along a yarn, each with how far apart they were made.
    pub fn links(&self, needle: Needle) -> impl Iterator<Item = (Needle, i32)> {
        let at = |slot: Slot| &self.links[slot.get() as usize - 1];
        let top = self.tops.get(needle).copied().flatten().map(at);
        std::iter::successors(top, move |link| link.under.map(at)).flat_map(move |link| {
            let before = link.before.map(|slot| (at(slot).needle, link.slack));
            before.into_iter().chain(link.after.map(|slot| (at(slot).needle, at(slot).slack)))
        })
    }

    /// The least and the most racking that stretch no yarn, leaving out the loops on `needles`.
    pub fn calm_rackings(&self, needles: &BTreeSet<Needle>) -> (i32, i32) {
        let (mut left, mut right) = (self.left.clone(), self.right.clone());
        for &needle in needles {
            let is_new = |other: Needle| needle.bed.is_front() || !needles.contains(&other);
            for (other, slack) in
                self.links(needle).filter(|own| own.0.side() != needle.side() && is_new(own.0))
            {
                left.add(needle.aligning(other) - slack, -1);
                right.add(-needle.aligning(other) - slack, -1);
            }
        }
        (left.largest().unwrap_or(-MAX_RACKING), -right.largest().unwrap_or(-MAX_RACKING))
    }

    fn link(&mut self, slot: Slot) -> &mut Link {
        &mut self.links[slot.get() as usize - 1]
    }

    fn make(&mut self, needle: Needle, carrier: Carrier) {
        let slot = self.unused.unwrap_or_else(|| self.add_slot(needle));
        self.unused = self.link(slot).under;
        let before = match self.newest.iter_mut().find(|(own, _)| *own == carrier) {
            Some((_, newest)) => Some(std::mem::replace(newest, slot)),
            None => {
                self.newest.push((carrier, slot));
                None
            }
        };
        let mut slack = 1;
        if let Some(before) = before {
            self.link(before).after = Some(slot);
            let other = self.link(before).needle;
            slack = (needle.column(self.racking) - other.column(self.racking)).abs().max(1);
            self.count(needle, other, slack, 1);
        }
        let under = self.tops.entry(needle).replace(slot);
        *self.link(slot) = Link { needle, before, after: None, under, slack };
    }

    fn add_slot(&mut self, needle: Needle) -> Slot {
        let slot = Slot::MIN.saturating_add(self.links.len() as u32);
        reserve_sparingly(&mut self.links, 1);
        self.links.push(Link { needle, before: None, after: None, under: None, slack: 0 });
        slot
    }

    /// Moves a needle's loops to another, or off the needles.
    fn empty(&mut self, needle: Needle, to: Option<Needle>) {
        let mut next = self.tops.entry(needle).take();
        while let Some(slot) = next {
            let Link { before, after, under, slack, .. } = *self.link(slot);
            next = under;
            if let Some(before) = before {
                let other = self.link(before);
                other.after = to.and(other.after);
                let other = other.needle;
                self.recount(needle, to, other, slack);
            }
            if let Some(after) = after {
                let other = self.link(after);
                other.before = to.and(other.before);
                let (other, slack) = (other.needle, other.slack);
                self.recount(needle, to, other, slack);
            }
            if let Some(to) = to {
                let under = self.tops.entry(to).replace(slot);
                let link = self.link(slot);
                (link.needle, link.under) = (to, under);
            } else {
                self.newest.retain(|(_, newest)| *newest != slot);
                self.link(slot).under = self.unused.replace(slot);
            }
        }
    }

    /// For a loop that moves, or leaves the needles, and its neighbour on `other`.
    fn recount(&mut self, from: Needle, to: Option<Needle>, other: Needle, slack: i32) {
        self.count(from, other, slack, -1);
        if let Some(to) = to {
            self.count(to, other, slack, 1);
        }
    }

    fn count(&mut self, needle: Needle, other: Needle, slack: i32, change: i32) {
        if needle.bed.is_front() != other.bed.is_front() {
            self.left.add(needle.aligning(other) - slack, change);
            self.right.add(-needle.aligning(other) - slack, change);
        } else if (needle.index - other.index).abs() > slack {
            self.along.add((needle.index - other.index).abs() - slack, change);
        }
    }
}

/// How many links have each stretch.
#[derive(Clone, Default)]
struct Tally {
    near: [i32; 2 * NEAR as usize],
    far: BTreeMap<i32, i32>,
}

impl Tally {
    fn add(&mut self, stretch: i32, change: i32) {
        match self.near.get_mut((stretch + NEAR) as usize) {
            Some(count) => *count += change,
            None => self.add_far(stretch, change),
        }
    }

    fn add_far(&mut self, stretch: i32, change: i32) {
        let count = self.far.entry(stretch).or_default();
        *count += change;
        if *count == 0 {
            self.far.remove(&stretch);
        }
    }

    fn largest(&self) -> Option<i32> {
        let near = self.near.iter().rposition(|&count| count != 0).map(|at| at as i32 - NEAR);
        near.max(self.far.last_key_value().map(|(&stretch, _)| stretch))
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::machine::testing::{load, random_text};
    use crate::machine::{Loop, State};
    use std::collections::HashMap;

    fn distance(state: &State, pair: [Loop; 2], racking: Racking) -> Option<i32> {
        let column = |own| Some(state.stacks().find(|(_, loops)| loops.contains(&own))?.0.column(racking));
        Some((column(pair[0])? - column(pair[1])?).abs())
    }

    #[test]
    fn the_gauge_agrees_with_measuring_every_pair_of_loops() {
        let mut most = 0;
        for seed in 0..100 {
            let (mut gauge, mut state) = (StretchGauge::default(), State::default());
            let (mut newest, mut pairs) = (HashMap::new(), Vec::new());
            for instruction in load(&random_text(seed)).iter() {
                gauge.follow(instruction);
                state.advance(instruction);
                match instruction.op {
                    Op::Out { carrier, .. } => _ = newest.remove(&carrier),
                    Op::Stitch(stitch) => pairs.extend(stitch.carriers.iter().filter_map(|&carrier| {
                        let made = Loop { stitch: instruction.id, carrier };
                        let pair = [newest.insert(carrier, made)?, made];
                        Some((pair, distance(&state, pair, instruction.racking)?.max(1)))
                    })),
                    _ => {}
                }
                for racking in [-9, -1, 0, 2].map(Racking::whole) {
                    let stretch = |&(pair, slack): &(_, i32)| Some(distance(&state, pair, racking)? - slack);
                    let expected = pairs.iter().filter_map(stretch).fold(0, i32::max);
                    assert_eq!(gauge.stretch_at(racking), expected, "seed {seed}, line {}", instruction.line);
                    most = most.max(expected);
                }
            }
        }
        assert!(most > 9, "the programs stretch by only {most}");
    }
}
