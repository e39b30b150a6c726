//! The row of points that a state denotes (Def. 5.5), and the slab from each row to the next (Def. 5.6).

use super::{Lane, Move, Place, Slab, Strand};
use crate::machine::{Bed, Direction, Instruction, Needle, Op, Program, Racking, State, Stitch, StitchKind};
use crate::sorting::Sorting;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

type Point = (Strand, Place);

/// A stream of slabs. For each instruction, call [`Row::rack`] with its racking and then [`Row::run`].
pub struct Row {
    state: State,
    racking: Racking,
    /// The needle numbers that hold anything, on the front and on the back.
    loaded: [BTreeSet<i32>; 2],
    ties: FxHashSet<Needle>,
    before: Vec<Point>,
    after: Vec<Point>,
}

impl Row {
    /// The row below instruction `position`, at the racking of the instruction before it.
    pub fn at(program: &Program, position: usize) -> Row {
        let state = program.state_at(position);
        let previous = position.checked_sub(1).and_then(|previous| program.get(previous));
        let loaded = [true, false].map(|front| {
            let needles = state.stacks().filter(|(needle, _)| needle.bed.is_front() == front);
            // Collecting would compile one more sort.
            let mut indices = BTreeSet::new();
            indices.extend(needles.map(|(needle, _)| needle.index));
            indices
        });
        let racking = previous.map_or(Racking::ZERO, |instruction| instruction.racking);
        Row { state, racking, loaded, ties: FxHashSet::default(), before: Vec::new(), after: Vec::new() }
    }

    /// Every point, left to right.
    pub fn points(&self) -> Vec<Point> {
        let mut points: Vec<Point> = self.points_left_of(i32::MAX).collect();
        points.reverse();
        points
    }

    /// The points left of `column` and its gap, nearest first.
    pub(super) fn points_left_of(&self, column: i32) -> impl Iterator<Item = Point> {
        let previous = |&column: &i32| {
            let shift = self.racking.floor();
            let front = self.loaded[0].range(..column).next_back().copied();
            let back = self.loaded[1].range(..column.saturating_sub(shift)).next_back();
            let gap = self.gaps().filter(|&gap| gap < column).max();
            front.max(back.map(|index| index + shift)).max(gap)
        };
        std::iter::successors(previous(&column), previous).flat_map(|column| {
            let mut points = Vec::new();
            self.list_gap(column, &mut points);
            self.list_bed(column, true, &mut points);
            self.list_bed(column, false, &mut points);
            points.into_iter().rev()
        })
    }

    /// Makes `slab` that of a change of racking, and gives how far the back bed moves. The slab lists only
    /// strands that cross, so a stretch of bed with nothing opposite costs nothing.
    pub fn rack(&mut self, racking: Racking, slab: &mut Slab) -> i32 {
        slab.clear();
        let (shift, by) = (self.racking.floor(), racking.floor() - self.racking.floor());
        if by != 0 {
            let mut points = Vec::new();
            // Back needle `n` passes under the gaps and front needles from `n + first` to `n + last`.
            let (first, last) = (shift + by.min(0) + 1, shift + by.max(0));
            let (mut next_back, mut unlisted) = (i32::MIN, i32::MIN);
            while let Some(&back) = self.loaded[1].range(next_back..).next() {
                let Some(front) = self.next_in_front(back + first) else { break };
                if front > back + last {
                    next_back = front - last;
                    continue;
                }
                while let Some(column) = self.next_in_front(unlisted.max(front)).filter(|&c| c <= back + last)
                {
                    self.list_gap(column, &mut points);
                    self.list_bed(column, true, &mut points);
                    unlisted = column + 1;
                }
                self.list_bed(back + shift, false, &mut points);
                next_back = back + 1;
            }
            points.sort_on(|&(_, place)| place);
            slab.below.extend(points.into_iter().map(|(strand, from)| {
                let column = from.column + if from.lane.is_back() { by } else { 0 };
                Move { strand, from, to: Place { column, ..from }, depth: from.depth() }
            }));
        }
        self.racking = racking;
        by
    }

    /// Makes `slab` that of `instruction`, which must be able to run, at the present racking.
    pub fn run(&mut self, instruction: &Instruction, slab: &mut Slab) {
        debug_assert_eq!(instruction.racking.floor(), self.racking.floor());
        slab.clear();
        let Some(column) = instruction.column() else { return };
        let (mut before, mut after) = (std::mem::take(&mut self.before), std::mem::take(&mut self.after));
        self.list_around(column, &mut before);
        self.state.advance(instruction);
        self.list_around(column, &mut after);
        self.note_loaded(column, &before, &after);
        match instruction.op {
            Op::Stitch(stitch) => stitch_slab(&stitch, column, &before, &after, slab),
            Op::Drop(needle) => {
                let dropped = before.iter().filter(|(_, place)| place.lane == Lane::of(needle.bed));
                slab.entering.extend(dropped.clone().map(|&(strand, _)| strand));
                slab.below.extend(dropped.map(staying));
            }
            Op::Out { carrier, .. } => {
                slab.entering.push(Strand::Yarn(carrier));
                slab.below
                    .extend(before.iter().filter(|point| point.0 == Strand::Yarn(carrier)).map(staying));
            }
            Op::In { carrier, .. } => {
                slab.leaving.push(Strand::Yarn(carrier));
                slab.above.extend(after.iter().filter(|point| point.0 == Strand::Yarn(carrier)).map(staying));
            }
            Op::Miss { .. } | Op::Xfer { .. } => {
                let mut loops = after.iter().filter(|(_, place)| place.lane != Lane::Gap);
                slab.below.extend(before.iter().map(|point| passing(point, &after, &mut loops)));
            }
            Op::Amiss(_) | Op::BareMiss(..) | Op::Mark(_) => {}
        }
        (self.before, self.after) = (before, after);
    }

    /// Adds a [`Strand::Tie`] beside `needle`, outside its loops.
    pub(super) fn tie(&mut self, needle: Needle) {
        self.ties.insert(needle);
        self.loaded[usize::from(!needle.bed.is_front())].insert(needle.index);
    }

    fn gaps(&self) -> impl Iterator<Item = i32> {
        self.state.carriers().iter().map(|active| active.gap)
    }

    /// The first column from `column` on with a carrier in its gap or anything on its front needle.
    fn next_in_front(&self, column: i32) -> Option<i32> {
        self.gaps().filter(|&gap| gap >= column).chain(self.loaded[0].range(column..).next().copied()).min()
    }

    fn list_around(&self, column: i32, points: &mut Vec<Point>) {
        points.clear();
        self.list_gap(column, points);
        self.list_bed(column, true, points);
        self.list_bed(column, false, points);
        self.list_gap(column + 1, points);
    }

    fn list_gap(&self, column: i32, points: &mut Vec<Point>) {
        for active in self.state.carriers().iter().filter(|active| active.gap == column) {
            let place = Place { column, lane: Lane::Gap, index: active.carrier.0.into(), count: 1 };
            points.push((Strand::Yarn(active.carrier), place));
        }
    }

    fn list_bed(&self, column: i32, front: bool, points: &mut Vec<Point>) {
        let needle = Needle::at(if front { Bed::Front } else { Bed::Back }, column, self.racking);
        let start = points.len();
        // From the machine's side inward, which on the back is from right to left.
        if !self.ties.is_empty() && self.ties.contains(&needle) {
            let lane = if front { Lane::FrontTie } else { Lane::BackTie };
            points.push((Strand::Tie(needle), Place { column, lane, index: 0, count: 1 }));
        }
        for needle in
            [needle, needle.slider()].into_iter().take(1 + usize::from(self.state.has_loaded_slider()))
        {
            let loops = self.state.loops(needle);
            let (lane, count) = (Lane::of(needle.bed), loops.len() as u16);
            points.extend(loops.iter().zip(0..).map(|(&held, at)| {
                let index = if front { at } else { count - 1 - at };
                (Strand::Loop(held), Place { column, lane, index, count })
            }));
        }
        if !front {
            points[start..].reverse();
        }
    }

    fn note_loaded(&mut self, column: i32, before: &[Point], after: &[Point]) {
        for (back, index) in [(false, column), (true, column - self.racking.floor())] {
            let holds = |points: &[Point]| {
                points.iter().any(|(_, place)| place.lane != Lane::Gap && place.lane.is_back() == back)
            };
            match (holds(before), holds(after)) {
                (false, true) => self.loaded[usize::from(back)].insert(index),
                (true, false) => self.loaded[usize::from(back)].remove(&index),
                _ => false,
            };
        }
    }
}

fn staying(&(strand, place): &Point) -> Move {
    Move { strand, from: place, to: place, depth: place.depth() }
}

/// The move of a strand that meets no fence. Loops never pass each other, so each is the next of `loops`.
fn passing<'a>(
    &(strand, from): &Point,
    after: &'a [Point],
    loops: &mut impl Iterator<Item = &'a Point>,
) -> Move {
    let found =
        if from.lane == Lane::Gap { after.iter().find(|point| point.0 == strand) } else { loops.next() };
    let to = found.map_or(from, |&(_, place)| place);
    Move { strand, from, to, depth: to.depth() }
}

/// Strands that take no part make way below the fence, and run straight above it.
fn stitch_slab(stitch: &Stitch, column: i32, before: &[Point], after: &[Point], slab: &mut Slab) {
    let own = Lane::of(stitch.needle.bed);
    let is_used =
        |strand: Strand| matches!(strand, Strand::Yarn(carrier) if stitch.carriers.contains(&carrier));
    let is_knitted = |place: Place| place.lane == own && stitch.kind != StitchKind::Tuck;
    let knitted = before.iter().filter(|&&(_, place)| is_knitted(place)).count();
    let is_made = |place: Place| match stitch.kind {
        _ if place.lane == own => place.loops_nearer_the_gap() < stitch.carriers.len(),
        StitchKind::Split(to) => place.lane == Lane::of(to.bed) && place.loops_nearer_the_gap() < knitted,
        _ => false,
    };
    let edge = |index: usize| Place { column, lane: Lane::Fence, index: index as u16, count: 1 };

    // The yarn comes from one gap and goes to the other, so it is already on the right side of the loops.
    debug_assert!(matches!(
        (stitch.direction, before.iter().find(|point| is_used(point.0)).map(|point| point.1.column - column)),
        (Direction::Right, Some(0)) | (Direction::Left, Some(1))
    ));
    let mut others = after.iter().filter(|&&(_, place)| place.lane != Lane::Gap && !is_made(place));
    for point @ &(strand, from) in before {
        slab.below.push(if is_used(strand) || is_knitted(from) {
            slab.entering.push(strand);
            Move { strand, from, to: edge(slab.entering.len() - 1), depth: from.depth() }
        } else {
            passing(point, after, &mut others)
        });
    }
    for point @ &(strand, to) in after {
        slab.above.push(if is_used(strand) || is_made(to) {
            slab.leaving.push(strand);
            Move { strand, from: edge(slab.leaving.len() - 1), to, depth: to.depth() }
        } else {
            staying(point)
        });
    }
    slab.above.sort_on(|step| step.from);
}
