//! Fences, and the stitch inside each.

use super::Painter;
use super::curve::Knot;
use super::strands::Pen;
use super::weave::{Fence, Thread, Weave, is_stack};
use crate::machine::{Carrier, MAX_CARRIERS, Op, Stitch, StitchKind};
use crate::scene::glyphs::{FRONT_TINT, drop_mark, loop_mark, stitch_mark, yarn_end_mark};
use crate::scene::{Point, Rect, Shape, Stroke};
use crate::tangle::Strand;

const SIDES: [f64; 2] = [-1.0, 1.0];
/// In yarn widths: between loops that act as one, which a full casing would cut to shreds.
const THIN_CASING: f64 = 1.2;
/// A fence shows no more of its old loops in full than this.
const MOST_OLD_LOOPS: usize = 12;

/// Pieces of yarn that lie together, from the back to the front.
type Pieces = Vec<(Carrier, Pen)>;

impl Painter<'_> {
    pub(super) fn fences(&mut self, weave: &Weave) {
        let bounds = self.view.bounds();
        let shown = weave.fences.iter().filter(|fence| fence.rect.meets(bounds));
        if self.layout.is_detailed() {
            shown.for_each(|fence| self.fence(fence, weave));
        } else {
            shown.for_each(|fence| self.small_fence(fence, weave));
        }
    }

    pub(super) fn fence_radius(&self, fence: &Fence) -> f64 {
        let is_round = matches!(fence.instruction.op, Op::In { .. } | Op::Out { .. });
        if is_round { fence.rect.height() } else { 0.15 * self.view.scale_y }
    }

    fn fence(&mut self, fence: &Fence, weave: &Weave) {
        let (theme, id, rect) = (self.theme, fence.instruction.id, fence.rect);
        let is_front = fence.instruction.op.needles().0.is_some_and(|needle| needle.bed.is_front());
        let tint = if is_front { 0.6 * FRONT_TINT } else { 0.0 };
        let ground = theme.background.mixed(self.colour_of(fence.instruction.op.carriers()), tint);
        let outline = Shape::rect(rect, self.fence_radius(fence)).of(id);
        let edge = Stroke::new(theme.faint_ink.mixed(ground, 0.2), 0.36 * self.layout.yarn_width().max(2.0));
        self.scene.push(outline.filled(ground).stroked(edge));
        let threads = |all: &[usize]| all.iter().map(|&at| &weave.threads[at]).collect::<Vec<_>>();
        let (entering, leaving) = (threads(&fence.entering), threads(&fence.leaving));
        let layers = match &fence.instruction.op {
            Op::Stitch(stitch) => Knitting::of(fence, stitch, &entering, &leaving).layers(),
            Op::Drop(_) => {
                vec![entering.iter().map(|old| (old.carrier, closed_loop(old.last(), rect))).collect()]
            }
            _ => return entering.iter().chain(&leaving).for_each(|yarn| self.yarn_end(fence, yarn.carrier)),
        };
        for (depth, pieces) in layers.into_iter().enumerate() {
            if depth > 0 {
                let all = pieces.iter().flat_map(|(_, pen)| pen.segments.iter().copied()).collect();
                self.scene.push(self.casing(all, ground).of(id));
            }
            for (rank, (carrier, pen)) in pieces.into_iter().enumerate() {
                if rank > 0 {
                    let thin = Stroke::new(ground, THIN_CASING * self.layout.yarn_width());
                    self.scene.push(Shape::path(pen.segments.clone()).stroked(thin).of(id));
                }
                self.scene.push(self.yarn_line(pen.segments, carrier).of(id));
            }
        }
    }

    /// A yarn starts at a knot, and ends at a cut.
    fn yarn_end(&mut self, &Fence { rect, instruction, .. }: &Fence, carrier: Carrier) {
        let (centre, arm) = (rect.centre(), 0.22 * rect.width());
        let mut pen = Pen::default();
        if matches!(instruction.op, Op::In { .. }) {
            pen.line(centre, Point::new(centre.x, rect.top));
            self.scene.push(Shape::circle(centre, arm).filled(self.yarn(carrier)).of(instruction.id));
        } else {
            pen.line(Point::new(centre.x, rect.bottom), centre);
            pen.line(centre.moved(-arm, 0.0), centre.moved(arm, 0.0));
        }
        self.scene.push(self.yarn_line(pen.segments, carrier).of(instruction.id));
    }

    /// Too small for its strands, a knit is a solid V and a purl a hollow bump. The rest have the graph's marks.
    fn small_fence(&mut self, fence: &Fence, weave: &Weave) {
        let Fence { rect, instruction, .. } = *fence;
        let (inks, centre) = (self.inks(instruction.op.carriers()), rect.centre());
        // A mark may reach toward the other bed, unless that can have one in the same row.
        let share = if instruction.racking.is_whole() { 0.66 } else { 0.38 };
        let rect =
            Rect::around(centre, (share * self.view.scale_x).min(rect.width().max(9.0)), rect.height());
        let is_front_knit = matches!(instruction.op, Op::Stitch(it) if it.kind == StitchKind::Knit && it.needle.bed.is_front());
        if !is_front_knit || fence.entering.len() > 2 {
            let ends = fence.entering.iter().map(|&at| (&weave.threads[at], weave.threads[at].last()));
            let starts = fence.leaving.iter().map(|&at| (&weave.threads[at], weave.threads[at].first()));
            for (thread, knot) in ends.chain(starts).filter(|(_, knot)| !knot.is_level()) {
                let stub = Stroke::new(self.yarn(thread.carrier), self.layout.yarn_width());
                self.scene.push(Shape::line(centre, knot.at, stub).of(instruction.id));
            }
        }
        let out = &mut |shape: Shape| self.scene.push(shape.of(instruction.id));
        let square = Rect::around(centre, rect.width(), rect.width().min(rect.height()));
        match instruction.op {
            Op::Stitch(stitch) if stitch.kind == StitchKind::Knit => {
                loop_mark(is_front_knit, rect, inks, out)
            }
            Op::Stitch(stitch) => stitch_mark(stitch.kind, stitch.needle.bed.is_front(), square, inks, out),
            Op::Drop(_) => out(drop_mark(square, Stroke::new(inks.colour, 1.3))),
            op => yarn_end_mark(matches!(op, Op::In { .. }), centre, rect.height() / 2.0, inks, out),
        }
    }
}

fn closed_loop(Knot { at, legs, .. }: Knot, fence: Rect) -> Pen {
    let rise = 0.85 * fence.height();
    let mut pen = Pen::default();
    pen.curve([at.moved(-legs, 0.0), at.moved(-legs, -rise), at.moved(legs, -rise), at.moved(legs, 0.0)]);
    pen
}

/// The strands of one stitch, by their parts in it.
struct Knitting<'a> {
    rect: Rect,
    stitch: &'a Stitch,
    /// Where the new loops are drawn through the old, and the half-width there.
    eye: (f64, f64),
    /// Front to back: each old loop, and the same loop as it leaves a split.
    old: Vec<(&'a Thread, Option<Knot>)>,
    /// Front to back: each new loop, and where its yarn meets the fence's left and right.
    new: Vec<(&'a Thread, [Point; 2])>,
}

impl<'a> Knitting<'a> {
    fn of(
        fence: &Fence,
        stitch: &'a Stitch,
        entering: &[&'a Thread],
        leaving: &[&'a Thread],
    ) -> Knitting<'a> {
        let is_loop = |thread: &&&Thread| matches!(thread.strand, Strand::Loop(_));
        let is_new = |thread: &&&Thread| matches!(thread.strand, Strand::Loop(made) if made.stitch == fence.instruction.id);
        let again =
            |strand| leaving.iter().find(|thread| thread.strand == strand).map(|thread| thread.first());
        let old = entering.iter().filter(is_loop).take(MOST_OLD_LOOPS).map(|&old| (old, again(old.strand)));
        let mut yarns = [[Point::default(); 2]; MAX_CARRIERS];
        let ends = entering
            .iter()
            .map(|thread| (thread, thread.last()))
            .chain(leaving.iter().map(|thread| (thread, thread.first())));
        for (thread, knot) in ends.filter(|(_, knot)| knot.is_level()) {
            yarns[usize::from(thread.carrier.0)][usize::from(knot.at.x > fence.rect.centre().x)] = knot.at;
        }
        let new: Vec<_> =
            leaving.iter().filter(is_new).map(|&new| (new, yarns[usize::from(new.carrier.0)])).collect();
        let middle = new.iter().map(|(new, _)| new.first().at.x).sum::<f64>() / new.len() as f64;
        let room = (middle - fence.rect.left).min(fence.rect.right - middle);
        Knitting { rect: fence.rect, stitch, eye: (middle, room), old: old.collect(), new }
    }

    /// A point by its share of the way from the eye to the fence's side, and from the bottom to the top.
    fn at(&self, across: f64, up: f64) -> Point {
        Point::new(self.eye.0 + across * self.eye.1, self.rect.bottom - up * self.rect.height())
    }

    /// On the front the yarn comes from behind the old loops, and its new loop passes in front of their
    /// heads. On the back it is the other way round.
    fn layers(&self) -> Vec<Pieces> {
        let new = self.new.iter().enumerate().rev();
        if self.stitch.kind == StitchKind::Tuck {
            return new.map(|(_, &(new, ends))| vec![(new.carrier, self.tuck(new.first(), ends))]).collect();
        }
        let (feet, legs): (Pieces, Pieces) = (new.map(|(rank, &(new, ends))| {
            let [feet, legs] = self.new_loop(rank, new.first(), ends);
            ((new.carrier, feet), (new.carrier, legs))
        }))
        .unzip();
        let old = self.old.iter().enumerate().rev();
        let old = old.map(|(rank, &(old, again))| (old.carrier, self.old_loop(rank, old.last(), again)));
        let (behind, in_front) = if self.stitch.needle.bed.is_front() { (feet, legs) } else { (legs, feet) };
        vec![behind, old.collect(), in_front]
    }

    fn tuck(&self, top: Knot, ends: [Point; 2]) -> Pen {
        let mut pen = Pen::default();
        for (side, end) in SIDES.into_iter().zip(ends) {
            let leg = top.at.moved(side * top.legs, 0.0);
            let corner = Point::new(leg.x, end.y);
            pen.curve([
                end,
                corner.moved(0.2 * (end.x - leg.x), 0.0),
                corner.moved(0.0, 0.3 * (leg.y - end.y)),
                leg,
            ]);
        }
        pen
    }

    /// The part from the fence's sides into the eye, and the part from the eye to the top.
    fn new_loop(&self, rank: usize, top: Knot, ends: [Point; 2]) -> [Pen; 2] {
        let (mut feet, mut legs) = (Pen::default(), Pen::default());
        let count = self.new.len() as f64;
        let offset = (rank as f64 - (count - 1.0) / 2.0) * 0.26 / count;
        let level = if self.is_split() {
            0.42
        } else if self.is_stack() {
            0.62
        } else {
            0.5
        };
        for (side, end) in SIDES.into_iter().zip(ends) {
            let (eye, leg) = (self.at(0.22 * side + offset, level), top.at.moved(side * top.legs, 0.0));
            let handles = [
                Point::new(0.75 * eye.x + 0.25 * end.x, end.y),
                Point::new(eye.x, 0.3 * eye.y + 0.7 * end.y),
            ];
            feet.curve([end, handles[0], handles[1], eye]);
            let rise = 0.5 * (eye.y - leg.y);
            legs.curve([eye, eye.moved(0.0, -rise), leg.moved(0.0, 0.5 * rise), leg]);
        }
        [feet, legs]
    }

    fn is_stack(&self) -> bool {
        is_stack(self.old.iter().map(|(old, _)| old.strand))
    }

    fn is_split(&self) -> bool {
        matches!(self.stitch.kind, StitchKind::Split(_))
    }

    /// It swells round the new loops, and then closes; in a split, it runs on to the other bed.
    fn old_loop(&self, rank: usize, bottom: Knot, again: Option<Knot>) -> Pen {
        let count = self.old.len() as f64;
        let offset = (rank as f64 - (count - 1.0) / 2.0) * 0.26 / count;
        let height = self.rect.height();
        let level = if self.is_split() || self.is_stack() { 0.42 } else { 0.52 };
        let mut pen = Pen::default();
        for side in SIDES {
            let (leg, widest) = (
                bottom.at.moved(side * bottom.legs, 0.0),
                self.at(if self.is_stack() { 0.62 } else { 0.68 } * side + offset, level),
            );
            match again.map(|top| top.at.moved(side * top.legs, 0.0)) {
                // The leg on the side of the other bed has no need to turn back.
                Some(top) if (top.x - widest.x) * side > 0.0 => {
                    pen.curve([leg, leg.moved(0.0, -0.62 * height), top.moved(0.0, 0.62 * height), top]);
                }
                top => {
                    pen.curve([
                        leg,
                        leg.moved(0.0, -0.4 * level * height),
                        widest.moved(0.0, if self.is_stack() { 0.7 } else { 0.42 } * level * height),
                        widest,
                    ]);
                    pen.curve(match top {
                        Some(top) => {
                            [widest, widest.moved(0.0, -0.42 * height), top.moved(0.0, 0.42 * height), top]
                        }
                        None => {
                            let head =
                                self.at(offset, if self.is_stack() { 0.83 } else { 0.8 } + 0.45 * offset);
                            let (across, up) = (widest.x - head.x, head.y - widest.y);
                            [widest, widest.moved(0.0, 0.65 * up), head.moved(0.6 * across, 0.0), head]
                        }
                    });
                }
            }
        }
        pen
    }
}
