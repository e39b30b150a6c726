//! The marks for a needle's work, the same in every picture. Solid means the front bed and hollow the back; a
//! transfer is drawn as where its loops end.

use super::{Colour, Point, Rect, Segment, Shape, Stroke, Theme};
use crate::machine::{Needle, Op, StitchKind};

/// Where a solid mark would hide a label or a stitch, it has this share of its colour.
pub const FRONT_TINT: f64 = 0.28;

/// What a mark is painted with.
#[derive(Clone, Copy)]
pub struct Inks {
    pub colour: Colour,
    /// Of the second yarn, if the stitch is plated.
    pub plating: Option<Colour>,
    pub paper: Colour,
}

impl Inks {
    fn paint(self, shape: Shape, is_front: bool, weight: f64) -> Shape {
        shape
            .filled(if is_front { self.colour } else { self.paper })
            .stroked(Stroke::new(self.colour, weight))
    }
}

/// The mark of an instruction in its cell, whose upper half is the back bed. Carriers' own moves have none.
pub fn cell_mark(op: &Op, cell: Rect, inks: Inks, out: &mut impl FnMut(Shape)) {
    let height = (0.39 * cell.height()).min(0.9 * cell.width());
    let width = (0.76 * cell.width()).min(1.5 * height);
    let weight = (height / 7.0).clamp(1.0, 2.2);
    let half = |is_front: bool| {
        let away = 0.5 * height + 0.025 * cell.height();
        Rect::around(cell.centre().moved(0.0, if is_front { away } else { -away }), width, height)
    };
    let stroke = Stroke::new(inks.colour, 1.3 * weight).rounded();
    match *op {
        Op::Stitch(stitch) => {
            let is_front = stitch.needle.bed.is_front();
            stitch_mark(stitch.kind, is_front, half(is_front), inks, out);
            if let StitchKind::Split(to) = stitch.kind {
                arrow(to, half(!is_front), 1.0, inks, weight, out);
            }
        }
        Op::Xfer { from, to } => {
            let whole = Rect { top: half(false).top, ..half(true) };
            arrow(to, whole, 0.55, inks, weight, out);
            if from.bed.is_slider() {
                out(bar(whole, from.bed.is_front(), stroke));
            }
        }
        Op::Drop(needle) => out(drop_mark(half(needle.bed.is_front()).grown(-weight, -weight), stroke)),
        Op::Amiss(needle) => {
            out(Shape::circle(half(needle.bed.is_front()).centre(), 1.3 * weight).filled(inks.colour));
        }
        Op::Miss { written: Some(bed), .. } | Op::BareMiss(_, Needle { bed, .. }) => {
            out(Shape::rect(Rect::around(half(bed.is_front()).centre(), width, 2.0 * weight), 0.0)
                .filled(inks.colour));
        }
        Op::Miss { .. } | Op::In { .. } | Op::Out { .. } | Op::Mark(_) => {}
    }
}

/// A square for a knit, a circle for a tuck and a diamond for a split. A second yarn fills its right half.
pub fn stitch_mark(kind: StitchKind, is_front: bool, rect: Rect, inks: Inks, out: &mut impl FnMut(Shape)) {
    let (side, Point { x, y }) = (rect.width().min(rect.height()), rect.centre());
    let weight = (side / 7.0).clamp(1.0, 2.2);
    match kind {
        // Plain rectangles, of which a view may hold thousands, paint much faster than outlines.
        StitchKind::Knit if side < 12.0 => {
            out(Shape::rect(rect, 0.0).filled(inks.colour));
            if !is_front {
                out(Shape::rect(rect.grown(-1.0, -1.0), 0.0).filled(inks.paper));
            }
        }
        StitchKind::Knit => {
            out(inks.paint(Shape::rect(rect.grown(-weight / 2.0, -weight / 2.0), weight), is_front, weight));
        }
        StitchKind::Tuck => {
            out(inks.paint(Shape::circle(rect.centre(), (side - weight) / 2.0), is_front, weight))
        }
        StitchKind::Split(_) => {
            let corners = [(rect.left, y), (x, rect.top), (rect.right, y), (x, rect.bottom)];
            out(inks.paint(Shape::polygon(&corners), is_front, weight));
        }
    }
    if let Some(plating) = inks.plating {
        let inset = if kind != StitchKind::Knit { 0.25 * side } else { f64::from(!is_front) * 2.0 * weight };
        out(Shape::rect(
            Rect { left: x, ..Rect::around(rect.centre(), rect.width(), side).grown(-inset, -inset) },
            0.0,
        )
        .filled(plating));
    }
}

/// A knit as the cloth shows it: a solid V from the front bed, and a hollow bump from the back.
pub fn loop_mark(is_front: bool, rect: Rect, inks: Inks, out: &mut impl FnMut(Shape)) {
    let (Rect { left, top, right, bottom }, Point { x, y }) = (rect, rect.centre());
    let (width, height) = (rect.width(), rect.height());
    if is_front {
        let (waist, notch) = (top + 0.45 * height, top + 0.4 * height);
        let arm = |edge: f64| [(x, bottom + 0.5), (edge, waist), (0.15 * x + 0.85 * edge, top), (x, notch)];
        out(Shape::rect(Rect { left: x - 0.5, right: x + 0.5, ..rect }, 0.0).filled(inks.colour));
        let corners: Vec<_> =
            arm(left).into_iter().chain(arm(right).into_iter().rev().skip(1).take(2)).collect();
        out(Shape::polygon(&corners).filled(inks.colour));
        if let Some(plating) = inks.plating {
            out(Shape::polygon(&arm(right)).filled(plating));
        }
    } else {
        let bump =
            Rect::around(Point::new(x, y + 0.08 * height), 1.1 * width, (0.5 * height).min(0.8 * width));
        out(Inks { paper: inks.plating.map_or(inks.paper, |it| it.mixed(inks.paper, 0.5)), ..inks }.paint(
            Shape::rect(bump, height),
            false,
            1.2,
        ));
    }
}

pub fn drop_mark(Rect { left, top, right, bottom }: Rect, stroke: Stroke) -> Shape {
    let arms = [(left, right), (right, left)]
        .map(|(from, to)| [Segment::Move(Point::new(from, top)), Segment::Line(Point::new(to, bottom))]);
    Shape::path(arms.concat()).stroked(stroke)
}

/// Points to the bed of `to`, with `head` of its length for the head. A slider has a bar at its end.
fn arrow(to: Needle, rect: Rect, head: f64, inks: Inks, weight: f64, out: &mut impl FnMut(Shape)) {
    let (is_front, x) = (to.bed.is_front(), rect.centre().x);
    let (tail, tip) = if is_front { (rect.top, rect.bottom) } else { (rect.bottom, rect.top) };
    let (neck, half) = (tip + head * (tail - tip), (rect.width() - weight) / 2.0);
    if head < 1.0 {
        let stem = Rect::between(Point::new(x, tail), Point::new(x, neck)).grown(0.75 * weight, 0.0);
        out(Shape::rect(stem, 0.0).filled(inks.colour));
    }
    out(inks.paint(Shape::polygon(&[(x - half, neck), (x, tip), (x + half, neck)]), is_front, weight));
    if to.bed.is_slider() {
        out(bar(rect, is_front, Stroke::new(inks.colour, 1.3 * weight)));
    }
}

fn bar(rect: Rect, is_front: bool, stroke: Stroke) -> Shape {
    let y = if is_front { rect.bottom } else { rect.top };
    Shape::line(Point::new(rect.left, y), Point::new(rect.right, y), stroke)
}

/// A yarn starts at a dot in a circle, and ends at a bar in one.
pub fn yarn_end_mark(is_start: bool, centre: Point, radius: f64, inks: Inks, out: &mut impl FnMut(Shape)) {
    out(inks.paint(Shape::circle(centre, radius), false, 1.0));
    let inner = Rect::around(centre, 1.1 * radius, if is_start { 1.1 * radius } else { 0.4 * radius });
    out(Shape::rect(inner, radius).filled(inks.colour));
}

/// One pass fewer.
pub fn saving_sign(centre: Point, theme: &Theme) -> [Shape; 2] {
    [
        Shape::circle(centre, 5.0).filled(theme.allowed),
        Shape::rect(Rect::around(centre, 6.0, 2.0), 0.0).filled(theme.background),
    ]
}
