//! Lays the slabs in view out in pixels: a thread of knots for each strand, and a box for each fence.

use super::Tangle;
use super::curve::{Heading, Knot};
use super::lanes::Slot;
use crate::machine::{Carrier, Direction, Instruction, Op, Stitch, StitchKind};
use crate::scene::{Point, Rect};
use crate::tangle::{Lane, Move, Place, Row, Slab, Strand};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Rows laid out beyond the view, so that curves do not change as they scroll in.
const OVERSCAN: usize = 3;
/// How far, in rows, strands run on past the program's ends.
const TAIL: f64 = 0.35;
/// The part of a row that is left clear below and above a fence.
const FENCE_MARGIN: f64 = 0.08;
/// How many rows early a loop may start to make way for another.
const LEAD: f64 = 0.7;

/// A strand from one fence to the next.
pub struct Thread {
    pub strand: Strand,
    pub carrier: Carrier,
    pub knots: Vec<Knot>,
    place: Place,
}

pub struct Fence {
    pub position: usize,
    pub instruction: Instruction,
    pub rect: Rect,
    /// Indices of threads, left to right.
    pub entering: Vec<usize>,
    pub leaving: Vec<usize>,
}

#[derive(Default)]
pub struct Weave {
    pub threads: Vec<Thread>,
    pub fences: Vec<Fence>,
}

struct Weaver<'a> {
    tangle: &'a Tangle<'a>,
    weave: Weave,
    open: FxHashMap<Strand, usize>,
}

impl Weave {
    pub fn of(tangle: &Tangle) -> Weave {
        let (program, shown) = (tangle.program, tangle.rows());
        let rows = shown.start.saturating_sub(OVERSCAN)..program.len().min(shown.end + OVERSCAN);
        let mut weaver = Weaver { tangle, weave: Weave::default(), open: FxHashMap::default() };
        let (mut row, mut slab) = (Row::at(program, rows.start), Slab::default());
        for (strand, place) in row.points() {
            let knot = weaver.knot(place, rows.start as f64 - TAIL);
            weaver.start(strand, place, knot);
        }
        for position in rows.start..=rows.end {
            let by = row.rack(tangle.racking_at(position), &mut slab);
            if by != 0 {
                weaver.rack(by, position);
            }
            if let Some(instruction) = program.get(position).filter(|_| position < rows.end) {
                row.run(instruction, &mut slab);
                weaver.slab(&slab, instruction, position);
            }
        }
        for at in weaver.open.values().copied().collect::<Vec<_>>() {
            weaver.hold(at, rows.end as f64 + TAIL);
        }
        weaver.weave
    }
}

impl Thread {
    pub fn first(&self) -> Knot {
        self.knots[0]
    }

    pub fn last(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    /// A yarn that goes straight on to or from a fence needs no knot in the gap beside it.
    fn extend(&mut self, next: Knot, row_height: f64) {
        if let [.., before, last] = self.knots[..]
            && (before.is_level() || next.is_level())
            && before.at.y - next.at.y < 2.3 * row_height
            && (last.at.x - before.at.x) * (next.at.x - last.at.x) > 0.0
        {
            self.knots.pop();
        }
        self.knots.push(next);
    }
}

impl Weaver<'_> {
    fn slab(&mut self, slab: &Slab, instruction: &Instruction, position: usize) {
        let row = position as f64..position as f64 + 1.0;
        if !slab.has_fence() {
            let time = if matches!(instruction.op, Op::Xfer { .. }) { self.own_time(position) } else { row };
            for step in &slab.below {
                let makes_way = step.from.lane == step.to.lane && step.to.lane != Lane::Gap;
                self.follow(step, time.start - if makes_way { LEAD } else { 0.0 }..time.end);
            }
            return;
        }
        let rect = self.fence_rect(slab, instruction, position);
        let [bottom, top] = [rect.bottom, rect.top].map(|y| self.tangle.view.to_world(Point::new(0.0, y)).y);
        let mut fence =
            Fence { position, instruction: *instruction, rect, entering: vec![], leaving: vec![] };
        let stitch = if let Op::Stitch(stitch) = &instruction.op { Some(stitch) } else { None };
        for step in &slab.below {
            if !slab.entering.contains(&step.strand) {
                self.follow(step, bottom - LEAD..bottom);
            } else if let Some(at) = self.open.remove(&step.strand) {
                match (step.strand, stitch) {
                    (Strand::Yarn(carrier), Some(stitch)) => {
                        self.hold(at, row.start);
                        let [knot, _] = Self::yarn_knots(rect, slab, stitch, carrier, step.depth);
                        self.weave.threads[at].extend(knot, self.tangle.view.scale_y);
                    }
                    _ => self.hold(at, bottom),
                }
                fence.entering.push(at);
            }
        }
        for step in slab.above.iter().filter(|step| slab.leaving.contains(&step.strand)) {
            fence.leaving.push(self.weave.threads.len());
            match (step.strand, stitch) {
                (Strand::Yarn(carrier), Some(stitch)) => {
                    let [_, side] = Self::yarn_knots(rect, slab, stitch, carrier, step.depth);
                    let gap = self.knot(step.to, row.end);
                    self.start(step.strand, step.to, side).knots.push(gap);
                }
                _ => _ = self.start(step.strand, step.to, self.knot(step.to, top)),
            }
        }
        self.weave.fences.push(fence);
    }

    fn fence_rect(&self, slab: &Slab, instruction: &Instruction, position: usize) -> Rect {
        let (view, lanes) = (self.tangle.view, &self.tangle.lanes);
        let around = |slot: Slot, half: f64| (slot.middle - half, slot.middle + half);
        let made =
            slab.above.iter().filter(|step| step.from.lane == Lane::Fence && step.to.lane != Lane::Gap);
        let made =
            made.map(|step| lanes.slot(step.to)).map(|slot| around(slot, (slot.width / 2.0).min(0.15)));
        let taken = slab
            .below
            .iter()
            .filter(|step| step.from.lane != Lane::Gap && slab.entering.contains(&step.strand));
        let taken = taken.map(|step| lanes.lane(step.from.lane, step.from.column));
        let is_drop = matches!(instruction.op, Op::Drop(_));
        let taken = taken.map(|lane| around(lane, (lane.width / 2.0).max(if is_drop { 0.0 } else { 0.16 })));
        let middle = view.y(position as f64 + 0.5);
        match made.chain(taken).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            Some((left, right)) => {
                let half = if is_drop { 0.26 } else { 0.5 - FENCE_MARGIN } * view.scale_y;
                Rect { left: view.x(left), right: view.x(right), top: middle - half, bottom: middle + half }
            }
            None => {
                let yarn = slab.below.iter().chain(&slab.above).map(|step| lanes.slot(step.to).middle).sum();
                let size = (0.4 * view.scale_y).min(0.135 * view.scale_x);
                Rect::around(Point::new(view.x(yarn), middle), size, size)
            }
        }
    }

    /// Where a yarn enters a fence and where it leaves. Plated yarns keep their order round the fence.
    fn yarn_knots(fence: Rect, slab: &Slab, stitch: &Stitch, carrier: Carrier, depth: u8) -> [Knot; 2] {
        let count = stitch.carriers.len() as f64;
        let rank = stitch.carriers.iter().filter(|&&other| other < carrier).count() as f64;
        let spread =
            (rank - (count - 1.0) / 2.0) * 0.14_f64.min(0.3 / count) * f64::from(stitch.direction.sign());
        let level = match stitch.kind {
            StitchKind::Tuck => 0.33,
            // Several old loops must first come together, below the yarn.
            StitchKind::Knit if slab.entering.len() > stitch.carriers.len() + 1 => 0.43,
            StitchKind::Knit => 0.28,
            StitchKind::Split(_) => 0.2,
        } - spread;
        let y = fence.bottom - level * fence.height();
        let sides = if stitch.direction == Direction::Right {
            [fence.left, fence.right]
        } else {
            [fence.right, fence.left]
        };
        sides.map(|x| Knot {
            at: Point::new(x, y),
            legs: 0.0,
            bundle: (0.0, 0.0),
            depth,
            heading: Heading::Level,
        })
    }

    /// Racking has no row of its own, so it borrows time from the rows on either side.
    fn rack(&mut self, by: i32, position: usize) {
        let before = position.checked_sub(1).map_or(TAIL, |previous| self.spare_time(previous));
        let time = position as f64 - before..position as f64 + self.spare_time(position);
        let places = self.open.values().map(|&at| (self.weave.threads[at].place, at));
        let mut back: Vec<(Place, usize)> = places.filter(|(place, _)| place.lane.is_back()).collect();
        back.sort_unstable();
        let lanes = &self.tangle.lanes;
        for (rank, &(from, at)) in back.iter().enumerate() {
            self.go(at, Place { column: from.column + by, ..from }, time.clone());
            // Close neighbours must follow the same curve, or they would run into each other.
            let apart = |other: &(Place, usize)| (lanes.slot(other.0).middle - lanes.slot(from).middle).abs();
            let mut neighbours =
                [rank.wrapping_sub(1), rank + 1].into_iter().filter_map(|rank| back.get(rank));
            if neighbours.any(|other| apart(other) < 0.7 * f64::from(by.abs())) {
                let ends = self.weave.threads[at].knots.iter_mut().rev().take(2);
                ends.for_each(|knot| knot.heading = Heading::Upright);
            }
        }
    }

    /// Whether the back bed moves just below row `position`, and whether just above.
    fn racks_around(&self, position: usize) -> [bool; 2] {
        let (tangle, own) = (self.tangle, self.tangle.racking_at(position).floor());
        [tangle.racking_below(position), tangle.racking_at(position + 1)].map(|other| other.floor() != own)
    }

    /// How much of a row a racking beside it may have.
    fn spare_time(&self, position: usize) -> f64 {
        let is_shared = self.racks_around(position) == [true; 2];
        match self.tangle.program.get(position).map(|instruction| instruction.op) {
            None => TAIL,
            Some(Op::Stitch(_) | Op::Drop(_)) => FENCE_MARGIN,
            Some(Op::In { .. } | Op::Out { .. }) => 0.28,
            Some(Op::Xfer { .. }) if is_shared => 0.33,
            Some(Op::Xfer { .. }) => 0.5,
            Some(_) if is_shared => 0.5,
            Some(_) => 1.0,
        }
    }

    /// What is left of a row once the rackings have had their share.
    fn own_time(&self, position: usize) -> Range<f64> {
        let [below, above] =
            self.racks_around(position).map(|racks| f64::from(racks) * self.spare_time(position));
        position as f64 + below..position as f64 + 1.0 - above
    }

    fn follow(&mut self, step: &Move, time: Range<f64>) {
        if let Some(&at) = self.open.get(&step.strand).filter(|_| step.from != step.to) {
            self.go(at, step.to, time);
        }
    }

    fn go(&mut self, at: usize, to: Place, time: Range<f64>) {
        self.hold(at, time.start);
        let knot = self.knot(to, time.end);
        let thread = &mut self.weave.threads[at];
        thread.place = to;
        // A loop that has only just been racked here makes way in the same sweep.
        if thread.knots.len() > 1 && thread.last().at.y - knot.at.y < 0.01 * self.tangle.view.scale_y {
            thread.knots.pop();
        }
        thread.extend(knot, self.tangle.view.scale_y);
    }

    /// Keeps a thread in its place until `time`.
    fn hold(&mut self, at: usize, time: f64) {
        let knot = self.knot(self.weave.threads[at].place, time);
        let thread = &mut self.weave.threads[at];
        if thread.last().at.y - knot.at.y > 1e-3 * self.tangle.view.scale_y {
            thread.knots.push(knot);
        }
    }

    fn start(&mut self, strand: Strand, place: Place, knot: Knot) -> &mut Thread {
        let carrier = match strand {
            Strand::Yarn(carrier) => carrier,
            Strand::Loop(made) => made.carrier,
            Strand::Tie(_) => Carrier::default(),
        };
        let at = self.weave.threads.len();
        self.open.insert(strand, at);
        self.weave.threads.push(Thread { strand, carrier, knots: vec![knot], place });
        &mut self.weave.threads[at]
    }

    fn knot(&self, place: Place, time: f64) -> Knot {
        let (view, slot) = (self.tangle.view, self.tangle.lanes.slot(place));
        let at = view.to_pixels(Point::new(slot.middle, time));
        let (aside, half) = self.tangle.lanes.bundle(place);
        let bundle = (aside * view.scale_x, half * view.scale_x);
        Knot { at, legs: slot.legs * view.scale_x, bundle, depth: place.depth(), heading: Heading::Free }
    }
}
