//! The braid that transfers and misses weave, and an exact test of whether two braids are equal.
//!
//! Each bed and each rail is a layer, and strands of one layer never cross. A row that keeps the order within every
//! layer is a view of the machine from the front, so the row is rearranged only where a transfer needs it.

use crate::machine::{Carrier, Fault, Instruction, Loop, MAX_LOOPS_ON_A_NEEDLE, Needle, Op, State};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Range;

/// A crossing makes no number more than 8 times the largest that it reads, so none can overflow.
const LARGEST: i64 = i64::MAX / 8;

/// A loop is named with the needle that it starts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strand {
    Loop(Loop, Needle),
    Yarn(Carrier),
}

/// The strands at `at` and `at + 1` change places.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    at: usize,
    pub strands: [Strand; 2],
    pub left_is_over: bool,
}

/// Spots sort from front to back, and within a bed from left to right: by needle, then by place on that needle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spot {
    Front(i32, i32),
    Rail(Carrier),
    Back(i32, i32),
}

impl Spot {
    /// Of the loop that has `beneath` others between it and the machine's side.
    fn of(needle: Needle, beneath: usize) -> Spot {
        let inward = (beneath + if needle.bed.is_slider() { MAX_LOOPS_ON_A_NEEDLE } else { 0 }) as i32;
        if needle.bed.is_front() {
            Spot::Front(needle.index, inward)
        } else {
            Spot::Back(needle.index, -inward)
        }
    }

    /// Twice its column, so that a gap has the odd number between two columns.
    fn across(self, state: &State, racking: i32) -> i32 {
        match self {
            Spot::Front(index, _) => 2 * index,
            Spot::Rail(carrier) => state.carrier(carrier).map_or(0, |active| 2 * active.gap - 1),
            Spot::Back(index, _) => 2 * (index + racking),
        }
    }
}

pub(super) struct Braid {
    pub state: State,
    row: Vec<(Spot, Strand)>,
    places: BTreeMap<Spot, usize>,
    pub crossings: Vec<Crossing>,
}

impl Braid {
    /// Every loop and carrier of `state` is a strand, and the row is the one at racking 0.
    pub fn starting(state: State) -> Braid {
        let yarns =
            state.carriers().iter().map(|active| (Spot::Rail(active.carrier), Strand::Yarn(active.carrier)));
        let mut row: Vec<_> = yarns.collect();
        for (needle, loops) in state.stacks() {
            row.extend(
                loops.iter().zip(0..).map(|(&held, at)| (Spot::of(needle, at), Strand::Loop(held, needle))),
            );
        }
        row.sort_by_key(|&(spot, _)| (spot.across(&state, 0), spot));
        let places = row.iter().zip(0..).map(|(&(spot, _), at)| (spot, at)).collect();
        Braid { state, row, places, crossings: Vec::new() }
    }

    /// Takes a transfer or a miss, unless it cannot run.
    pub fn run(&mut self, instruction: &Instruction) -> Result<(), Fault> {
        let Op::Xfer { from, to } = instruction.op else { return self.state.run(instruction) };
        let (moved, held) = (self.state.loops(from).len(), self.state.loops(to).len());
        self.state.run(instruction)?;
        for nth in 0..moved {
            self.pass(Spot::of(from, moved - 1 - nth), Spot::of(to, held + nth), instruction.racking.floor());
        }
        Ok(())
    }

    /// Brings the row back to the one at racking 0.
    pub fn finish(&mut self) {
        self.sort(0..self.row.len(), |spot, state| (spot.across(state, 0), spot));
    }

    /// Brings every strand to its own side of a loop's way between the beds. The loop then goes over, and crosses none.
    fn pass(&mut self, from: Spot, to: Spot, racking: i32) {
        let (front, back) = (from.min(to), from.max(to));
        let side = |spot: Spot, state: &State| match spot {
            Spot::Front(..) => spot.cmp(&front),
            Spot::Rail(_) => spot.across(state, racking).cmp(&front.across(state, racking)),
            Spot::Back(..) => spot.cmp(&back),
        };
        // Layers keep their order, so the nearest strands of the others bound the part of the row that is out of place.
        let beside = [self.places.range(..to).next_back(), self.places.range(to..).next()];
        let rails = self.places.range(Spot::Rail(Carrier(0))..=Spot::Rail(Carrier(u8::MAX)));
        let (mut first, mut last) = (self.places[&from], self.places[&from]);
        for (&spot, &at) in beside.into_iter().flatten().chain(rails) {
            match side(spot, &self.state) {
                Ordering::Less => last = last.max(at),
                _ => first = first.min(at),
            }
        }
        self.sort(first..last + 1, side);
        let at = self.places.remove(&from).expect("every loop of the state is in the row");
        self.places.insert(to, at);
        self.row[at].0 = to;
    }

    /// An insertion sort, in which each exchange is a crossing, with the strand nearer the front on top.
    fn sort<K: Ord>(&mut self, part: Range<usize>, key: impl Fn(Spot, &State) -> K) {
        for next in part.clone() {
            for at in (part.start..next).rev() {
                let (left, right) = (self.row[at], self.row[at + 1]);
                if key(left.0, &self.state) <= key(right.0, &self.state) {
                    break;
                }
                self.crossings.push(Crossing {
                    at,
                    strands: [left.1, right.1],
                    left_is_over: left.0 < right.0,
                });
                self.row.swap(at, at + 1);
                self.places.insert(left.0, at + 1);
                self.places.insert(right.0, at);
            }
        }
    }

    pub fn strand(&self, at: usize) -> Strand {
        self.row[at].1
    }

    /// Dynnikov's coordinates, a pair for each place in the row. Two braids are equal exactly when these are.
    /// `None` if they grow too large.
    pub fn coordinates(&self) -> Option<Vec<(i64, i64)>> {
        let (plus, minus) = (|x: i64| x.max(0), |x: i64| x.min(0));
        let mut pairs = vec![(0, 1); self.row.len()];
        for &Crossing { at, left_is_over, .. } in &self.crossings {
            // The other crossing is the mirror image, which negates the first number of each pair.
            let sign = if left_is_over { 1 } else { -1 };
            let ((a, b), (c, d)) = (pairs[at], pairs[at + 1]);
            let (a, c) = (sign * a, sign * c);
            let z = a - minus(b) - c + plus(d);
            let new @ [a, b, c, d] = [
                a + plus(b) + plus(plus(d) - z),
                d - plus(z),
                c + minus(d) + minus(minus(b) + z),
                b + plus(z),
            ];
            if new.iter().any(|number| number.abs() > LARGEST) {
                return None;
            }
            (pairs[at], pairs[at + 1]) = ((sign * a, b), (sign * c, d));
        }
        Some(pairs)
    }
}
