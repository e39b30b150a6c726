//! Follows the slabs in view, and lays each out in the time of its row.

use super::curve::{Heading, Knot};
use super::lanes::{Lanes, Slot};
use super::weave::{Fence, Ply, Thread, Weave, is_stack};
use crate::machine::{Carrier, Direction, Instruction, Op, Stitch, StitchKind};
use crate::scene::stage::Stage;
use crate::scene::{Axis, Point, Rect, Row, RowKind};
use crate::tangle::{self, Lane, Move, Place, Slab, Strand};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Rows laid out beyond the view, so that curves do not change as they scroll in.
const OVERSCAN: f64 = 3.0;
/// How far, in rows, strands run on past the program's ends.
const TAIL: f64 = 0.35;
/// How many rows early a loop may start to make way for another.
const LEAD: f64 = 0.7;
/// The least pixels from one yarn of a plated loop to the next.
const THINNEST_PLY: f64 = 1.1;

pub struct Weaver<'a> {
    pub(super) stage: Stage<'a>,
    lanes: &'a Lanes,
    points: tangle::Row,
    weave: Weave,
    /// For each strand that has yet to meet a fence: its thread, and where that stands.
    open: FxHashMap<Strand, (usize, Place)>,
}

impl<'a> Weaver<'a> {
    pub fn new(stage: Stage<'a>, lanes: &'a Lanes) -> Weaver<'a> {
        let first = Weaver::rows(stage).next().map_or(0, |row| row.positions.start);
        let points = tangle::Row::at(stage.timeline.program(), first);
        Weaver { stage, lanes, points, weave: Weave::default(), open: FxHashMap::default() }
    }

    fn rows(stage: Stage<'a>) -> impl Iterator<Item = Row> + use<'a> {
        let shown = stage.view.time();
        stage.timeline.rows_in(shown.start - OVERSCAN..shown.end + OVERSCAN)
    }

    /// `course` lays out a row that is not one instruction's.
    pub fn weave(mut self, course: impl Fn(&mut Weaver<'a>, &Row, &mut Slab)) -> Weave {
        let (Some(first), mut slab) = (Weaver::rows(self.stage).next(), Slab::default()) else {
            return self.weave;
        };
        self.points.rack(first.racking_below(), &mut slab);
        let (strands, places): (Vec<Strand>, Vec<Place>) = self.points.points().into_iter().unzip();
        for (at, place) in places.into_iter().enumerate() {
            let ply = Ply::of(&strands, at);
            self.start(strands[at], ply, place, self.knot(place, ply, first.time.start - TAIL));
        }
        let mut top = 0.0;
        for row in Weaver::rows(self.stage) {
            match row.kind {
                RowKind::Instruction => self.single(&row, &mut slab),
                RowKind::Pass(_) | RowKind::Aside => course(&mut self, &row, &mut slab),
                RowKind::Rack(by) => {
                    self.points.rack(row.racking, &mut slab);
                    self.rack(by, row.time.start..row.time.end + self.margin());
                }
                RowKind::Added(_) => {}
            }
            top = row.time.end;
        }
        for strand in self.open.keys().copied().collect::<Vec<_>>() {
            self.hold(strand, top + TAIL);
        }
        self.weave
    }

    /// The part of a row that is left clear below and above a fence. By pass, misses go through it.
    fn margin(&self) -> f64 {
        if self.stage.timeline.axis() == Axis::Passes { 0.15 } else { 0.08 }
    }

    pub(super) fn inset(&self, time: &Range<f64>) -> Range<f64> {
        time.start + self.margin()..time.end - self.margin()
    }

    /// What does not reach the back bed stands at the racking of its row, whatever its own.
    pub(super) fn run(&mut self, instruction: &Instruction, row: &Row, slab: &mut Slab) {
        self.points.run(&Instruction { racking: row.racking, ..*instruction }, slab);
    }

    fn single(&mut self, row: &Row, slab: &mut Slab) {
        let position = row.positions.start;
        let Some(instruction) = self.stage.timeline.program().get(position) else { return };
        self.run(instruction, row, slab);
        let inner = self.inset(&row.time);
        let yarns = if let Op::Stitch(stitch) = &instruction.op { &stitch.carriers[..] } else { &[] };
        match instruction.op {
            _ if slab.has_fence() => {
                yarns.iter().for_each(|&carrier| self.wait(carrier, row.time.start));
                self.fence(slab, instruction, position, &inner);
                yarns.iter().for_each(|&carrier| self.wait(carrier, row.time.end));
            }
            Op::Xfer { .. } => self.moves(slab, inner.start..row.time.end),
            _ => self.moves(slab, row.time.clone()),
        }
    }

    /// A slab with no fence.
    pub(super) fn moves(&mut self, slab: &Slab, time: Range<f64>) {
        for step in &slab.below {
            let makes_way = step.from.lane == step.to.lane && step.to.lane != Lane::Gap;
            self.follow(step, time.start - if makes_way { LEAD } else { 0.0 }..time.end);
        }
    }

    /// A stitch's yarn comes from its last knot, and is left at the fence's other side.
    pub(super) fn fence(
        &mut self,
        slab: &Slab,
        instruction: &Instruction,
        position: usize,
        time: &Range<f64>,
    ) {
        let rect = self.fence_rect(slab, instruction, time);
        let Range { start: bottom, end: top } = self.stage.time_of(rect);
        let mut fence =
            Fence { position, instruction: *instruction, rect, entering: vec![], leaving: vec![] };
        let sides = |step: &Move| match (step.strand, &instruction.op) {
            (Strand::Yarn(carrier), Op::Stitch(stitch)) => {
                Some(Self::yarn_knots(rect, slab, stitch, carrier, step.depth))
            }
            _ => None,
        };
        for step in &slab.below {
            if !slab.entering.contains(&step.strand) {
                self.follow(step, bottom - LEAD..bottom);
            } else if let Some(&(at, _)) = self.open.get(&step.strand) {
                match sides(step) {
                    Some([entry, _]) => self.extend(at, entry),
                    None => self.hold(step.strand, bottom),
                }
                self.open.remove(&step.strand);
                fence.entering.push(at);
            }
        }
        for step in &slab.above {
            let Some(at) = slab.leaving.iter().position(|&strand| strand == step.strand) else { continue };
            let ply = Ply::of(&slab.leaving, at);
            let knot = sides(step).map_or(self.knot(step.to, ply, top), |[_, exit]| exit);
            fence.leaving.push(self.weave.threads.len());
            self.start(step.strand, ply, step.to, knot);
        }
        self.weave.fences.push(fence);
    }

    fn fence_rect(&self, slab: &Slab, instruction: &Instruction, time: &Range<f64>) -> Rect {
        let (view, lanes) = (self.stage.view, self.lanes);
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
        let (middle, height) =
            (view.y((time.start + time.end) / 2.0), (time.end - time.start) * view.scale_y);
        let height = height.min(1.1 * view.scale_x);
        match made.chain(taken).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
            Some((left, right)) => {
                let half = if is_drop { 0.31 } else { 0.5 } * height;
                Rect { left: view.x(left), right: view.x(right), top: middle - half, bottom: middle + half }
            }
            None => {
                let yarn = slab.below.iter().chain(&slab.above).map(|step| lanes.slot(step.to).middle).sum();
                let size = height.min(0.4 * view.scale_y).min((0.135 * view.scale_x).max(6.0));
                Rect::around(Point::new(view.x(yarn), middle), size, size)
            }
        }
    }

    /// Where a yarn enters a fence and where it leaves. Plated yarns keep their order round the fence.
    fn yarn_knots(fence: Rect, slab: &Slab, stitch: &Stitch, carrier: Carrier, depth: u8) -> [Knot; 2] {
        let count = stitch.carriers.len() as f64;
        let rank = stitch.carriers.iter().filter(|&&other| other < carrier).count() as f64;
        let spread =
            (rank - (count - 1.0) / 2.0) * 0.07_f64.min(0.3 / count) * f64::from(stitch.direction.sign());
        let level = match stitch.kind {
            StitchKind::Tuck => 0.33,
            // Several old loops must first come together, below the yarn.
            StitchKind::Knit if is_stack(slab.entering.iter().copied()) => 0.43,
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

    fn rack(&mut self, by: i32, time: Range<f64>) {
        let places = self.open.iter().map(|(&strand, &(at, place))| (place, strand, at));
        let mut back: Vec<_> = places.filter(|(place, ..)| place.lane.is_back()).collect();
        back.sort_unstable_by_key(|&(place, ..)| place);
        let lanes = self.lanes;
        for (rank, &(from, strand, at)) in back.iter().enumerate() {
            self.go(strand, Place { column: from.column + by, ..from }, time.clone());
            // Close neighbours must follow the same curve, or they would run into each other.
            let apart = |other: Place| (lanes.slot(other).middle - lanes.slot(from).middle).abs();
            let mut neighbours =
                [rank.wrapping_sub(1), rank + 1].into_iter().filter_map(|rank| back.get(rank));
            if neighbours.any(|other| apart(other.0) < 0.7 * f64::from(by.abs())) {
                let ends = self.weave.threads[at].knots.iter_mut().rev().take(2);
                ends.for_each(|knot| knot.heading = Heading::Upright);
            }
        }
    }

    pub(super) fn place_of(&self, carrier: Carrier) -> Option<Place> {
        self.open.get(&Strand::Yarn(carrier)).map(|&(_, place)| place)
    }

    pub(super) fn wait(&mut self, carrier: Carrier, time: f64) {
        self.hold(Strand::Yarn(carrier), time);
    }

    pub(super) fn steer(&mut self, carrier: Carrier, to: Place, time: Range<f64>) {
        self.go(Strand::Yarn(carrier), to, time);
    }

    /// Takes a yarn from its last knot straight on to a place.
    pub(super) fn run_on(&mut self, carrier: Carrier, to: Place, time: f64) {
        self.open.entry(Strand::Yarn(carrier)).and_modify(|(_, place)| *place = to);
        self.wait(carrier, time);
    }

    fn follow(&mut self, step: &Move, time: Range<f64>) {
        if step.from != step.to {
            self.go(step.strand, step.to, time);
        }
    }

    fn go(&mut self, strand: Strand, to: Place, time: Range<f64>) {
        self.hold(strand, time.start);
        let Some(&(at, _)) = self.open.get(&strand) else { return };
        self.open.insert(strand, (at, to));
        let knot = self.knot(to, self.weave.threads[at].ply, time.end);
        let thread = &mut self.weave.threads[at];
        // A loop that has only just been racked here makes way in the same sweep.
        if thread.knots.len() > 1 && thread.last().at.y - knot.at.y < 1e-3 * self.stage.view.scale_y {
            thread.knots.pop();
        }
        self.extend(at, knot);
    }

    /// By pass, a short cut might go through the row's other fences.
    fn extend(&mut self, at: usize, knot: Knot) {
        let rows = if self.stage.timeline.axis() == Axis::Passes { f64::NEG_INFINITY } else { 2.3 };
        self.weave.threads[at].extend(knot, rows * self.stage.view.scale_y);
    }

    /// Keeps a strand in its place until `time`.
    fn hold(&mut self, strand: Strand, time: f64) {
        let Some(&(at, place)) = self.open.get(&strand) else { return };
        let knot = self.knot(place, self.weave.threads[at].ply, time);
        let thread = &mut self.weave.threads[at];
        if thread.last().at.y - knot.at.y > 1e-3 * self.stage.view.scale_y {
            thread.knots.push(knot);
        }
    }

    fn start(&mut self, strand: Strand, ply: Ply, place: Place, knot: Knot) {
        let carrier = match strand {
            Strand::Yarn(carrier) => carrier,
            Strand::Loop(made) => made.carrier,
            Strand::Tie(_) => Carrier::default(),
        };
        self.open.insert(strand, (self.weave.threads.len(), place));
        self.weave.threads.push(Thread { strand, carrier, knots: vec![knot], ply });
    }

    fn knot(&self, place: Place, ply: Ply, time: f64) -> Knot {
        let (view, own) = (self.stage.view, self.lanes.slot(place));
        let slot = own.plied(ply.offset, ply.count, THINNEST_PLY / view.scale_x);
        let at = view.to_pixels(Point::new(slot.middle, time));
        let (aside, half) = self.lanes.bundle(place);
        let bundle = ((aside + slot.middle - own.middle) * view.scale_x, half * view.scale_x);
        Knot { at, legs: slot.legs * view.scale_x, bundle, depth: place.depth(), heading: Heading::Free }
    }
}
