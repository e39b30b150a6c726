//! The row of points that a state denotes (Def. 5.5), and the slab from each row to the next (Def. 5.6).

use super::{Lane, Move, Place, Slab, Strand};
use crate::machine::{
    Bed, Direction, Instruction, Needle, NumberSet, Op, Program, Racking, State, Stitch, StitchKind,
};
use rustc_hash::FxHashSet;

type Point = (Strand, Place);

/// A stream of slabs. For each instruction, call [`Row::rack`] with its racking and then [`Row::run`].
pub struct Row {
    state: State,
    racking: Racking,
    /// The needle numbers that hold anything, on the front and on the back.
    loaded: [NumberSet; 2],
    ties: FxHashSet<Needle>,
    before: Vec<Point>,
    after: Vec<Point>,
}

impl Row {
    /// The row below instruction `position`, at the racking of the instruction before it.
    pub fn at(program: &Program, position: usize) -> Row {
        let state = program.state_at(position);
        let previous = position.checked_sub(1).and_then(|previous| program.get(previous));
        let mut loaded: [NumberSet; 2] = Default::default();
        for (needle, _) in state.stacks() {
            loaded[needle.side()].set(needle.index, true);
        }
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
            let front = self.loaded[0].before(column);
            let back = self.loaded[1].before(column.saturating_sub(shift));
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
            while let Some(back) = self.loaded[1].at_or_after(next_back) {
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
            points.sort_by_key(|&(_, place)| place);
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
        self.advance(instruction);
        self.list_around(column, &mut after);
        match instruction.op {
            Op::Stitch(ref stitch) => stitch_slab(stitch, column, &before, &after, slab),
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

    /// Like [`Row::run`], but where nothing can cross, the slab may have only its fence and no moves.
    pub(super) fn run_for_crossings(&mut self, instruction: &Instruction, slab: &mut Slab) {
        match &instruction.op {
            // It keeps every strand's place in the row.
            Op::Xfer { .. } => {
                slab.clear();
                self.advance(instruction);
            }
            Op::Stitch(stitch) if self.is_lone_knit(stitch) => {
                slab.clear();
                let (yarn, is_rightward) =
                    (Strand::Yarn(stitch.carriers[0]), stitch.direction == Direction::Right);
                self.list_fence(stitch.needle, yarn, is_rightward, &mut slab.entering);
                self.state.advance(instruction);
                self.list_fence(stitch.needle, yarn, !is_rightward, &mut slab.leaving);
            }
            _ => self.run(instruction, slab),
        }
    }

    /// Whether it is a knit of one yarn, with no other strand in its column or the gaps beside it.
    fn is_lone_knit(&self, stitch: &Stitch) -> bool {
        let column = stitch.needle.column(self.racking);
        stitch.kind == StitchKind::Knit
            && self.gaps().filter(|&gap| gap == column || gap == column + 1).count() == 1
            && self.state.is_empty(stitch.needle.opposite(self.racking))
            && !self.state.has_loaded_slider()
            && !self.is_tied(stitch.needle)
            && !self.is_tied(stitch.needle.opposite(self.racking))
    }

    fn list_fence(&self, needle: Needle, yarn: Strand, is_yarn_left: bool, strands: &mut Vec<Strand>) {
        if is_yarn_left {
            strands.push(yarn);
        }
        let loops = self.state.loops(needle);
        for at in 0..loops.len() {
            strands.push(Strand::Loop(loops[if needle.bed.is_front() { at } else { loops.len() - 1 - at }]));
        }
        if !is_yarn_left {
            strands.push(yarn);
        }
    }

    fn advance(&mut self, instruction: &Instruction) {
        self.state.advance(instruction);
        let (needle, target) = instruction.op.needles();
        if let Some(needle) = needle {
            self.note_loaded(needle);
        }
        if let Some(target) = target {
            self.note_loaded(target);
        }
    }

    /// Adds a [`Strand::Tie`] beside `needle`, outside its loops.
    pub(super) fn tie(&mut self, needle: Needle) {
        self.ties.insert(needle);
        self.loaded[needle.side()].set(needle.index, true);
    }

    fn gaps(&self) -> impl Iterator<Item = i32> {
        self.state.carriers().iter().map(|active| active.gap)
    }

    /// The first column from `column` on with a carrier in its gap or anything on its front needle.
    fn next_in_front(&self, column: i32) -> Option<i32> {
        self.gaps().filter(|&gap| gap >= column).chain(self.loaded[0].at_or_after(column)).min()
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
        if self.is_tied(needle) {
            let lane = if front { Lane::FrontTie } else { Lane::BackTie };
            points.push((Strand::Tie(needle), Place { column, lane, index: 0, count: 1 }));
        }
        self.list_loops(needle, column, points);
        if self.state.has_loaded_slider() {
            self.list_loops(needle.slider(), column, points);
        }
        if !front && points.len() > start + 1 {
            points[start..].reverse();
        }
    }

    fn list_loops(&self, needle: Needle, column: i32, points: &mut Vec<Point>) {
        let loops = self.state.loops(needle);
        let (lane, count) = (Lane::of(needle.bed), loops.len() as u16);
        for (&held, at) in loops.iter().zip(0..) {
            let index = if needle.bed.is_front() { at } else { count - 1 - at };
            points.push((Strand::Loop(held), Place { column, lane, index, count }));
        }
    }

    fn note_loaded(&mut self, needle: Needle) {
        let hook = needle.hook();
        let holds = !self.state.is_empty(hook)
            || self.state.has_loaded_slider() && !self.state.is_empty(needle.slider())
            || self.is_tied(hook);
        self.loaded[needle.side()].set(needle.index, holds);
    }

    fn is_tied(&self, needle: Needle) -> bool {
        !self.ties.is_empty() && self.ties.contains(&needle)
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
    slab.above.sort_by_key(|step| step.from);
}
