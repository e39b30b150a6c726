//! How far racking pulls neighbouring loops of a yarn past the distance at which they were made.

use super::{Carrier, Instruction, Loop, Needle, Op, Racking, StitchKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug)]
struct Held {
    needle: Needle,
    /// The loop made before it from the same yarn, and how far apart the two may be.
    before: Option<Loop>,
    slack: i32,
}

/// Follows the loops that are on the needles.
#[derive(Clone, Debug, Default)]
pub struct Tension {
    stacks: FxHashMap<Needle, SmallVec<[Loop; 2]>>,
    held: FxHashMap<Loop, Held>,
    newest: SmallVec<[(Carrier, Loop); 4]>,
}

impl Tension {
    pub fn follow(&mut self, instruction: &Instruction) {
        match instruction.op {
            Op::Stitch(stitch) => {
                let column = stitch.needle.column(instruction.racking);
                let mut made = SmallVec::<[(Loop, Held); 2]>::new();
                for &carrier in stitch.carriers.iter() {
                    let new = Loop { stitch: instruction.id, carrier };
                    let before = self.forget(carrier).filter(|before| self.held.contains_key(before));
                    let apart = before
                        .map_or(1, |before| self.held[&before].needle.column(instruction.racking) - column);
                    made.push((new, Held { needle: stitch.needle, before, slack: apart.abs().max(1) }));
                    self.newest.push((carrier, new));
                }
                match stitch.kind {
                    StitchKind::Knit => self.release(stitch.needle),
                    StitchKind::Split(to) => self.transfer(stitch.needle, to),
                    StitchKind::Tuck => {}
                }
                self.stacks.entry(stitch.needle).or_default().extend(made.iter().map(|(new, _)| *new));
                self.held.extend(made);
            }
            Op::Xfer { from, to } => self.transfer(from, to),
            Op::Drop(needle) => self.release(needle),
            Op::Out { carrier, .. } => drop(self.forget(carrier)),
            _ => {}
        }
    }

    /// The whole rackings at which no pair is stretched by more than `limit`.
    pub fn rackings_within(&self, limit: i32) -> RangeInclusive<i32> {
        let (mut lowest, mut highest) = (i32::MIN, i32::MAX);
        for (a, b, slack) in self.pairs() {
            if a.bed.is_front() != b.bed.is_front() {
                (lowest, highest) =
                    (lowest.max(a.aligning(b) - slack - limit), highest.min(a.aligning(b) + slack + limit));
            } else if (a.index - b.index).abs() > slack + limit {
                (lowest, highest) = (i32::MAX, i32::MIN);
            }
        }
        lowest..=highest
    }

    pub fn stretch_at(&self, racking: Racking) -> i32 {
        self.pairs()
            .map(|(a, b, slack)| (a.column(racking) - b.column(racking)).abs() - slack)
            .fold(0, i32::max)
    }

    fn pairs(&self) -> impl Iterator<Item = (Needle, Needle, i32)> {
        self.held
            .values()
            .filter_map(|held| Some((held.needle, self.held.get(&held.before?)?.needle, held.slack)))
    }

    fn forget(&mut self, carrier: Carrier) -> Option<Loop> {
        let at = self.newest.iter().position(|(own, _)| *own == carrier)?;
        Some(self.newest.swap_remove(at).1)
    }

    fn release(&mut self, needle: Needle) {
        for old in self.stacks.remove(&needle).unwrap_or_default() {
            self.held.remove(&old);
        }
    }

    fn transfer(&mut self, from: Needle, to: Needle) {
        let Some(moved) = self.stacks.remove(&from) else { return };
        for old in &moved {
            self.held.entry(*old).and_modify(|held| held.needle = to);
        }
        self.stacks.entry(to).or_default().extend(moved);
    }
}

/// The most stretch, in needles, measured whenever the racking changes.
pub fn stretch<'a>(instructions: impl Iterator<Item = &'a Instruction> + Clone) -> i32 {
    let exported = instructions.filter(|instruction| !instruction.op.is_implied());
    if exported.clone().all(|instruction| instruction.racking == Racking::ZERO) {
        return 0;
    }
    let (mut tension, mut racking, mut worst) = (Tension::default(), Racking::ZERO, 0);
    for instruction in exported {
        if instruction.racking != racking && instruction.reach().is_some() {
            racking = instruction.racking;
            worst = worst.max(tension.stretch_at(racking));
        }
        tension.follow(instruction);
    }
    worst
}
