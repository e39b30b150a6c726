//! Selection, refusals, warnings and drags. Each has a form of its own, so that none depends on colour.

use super::Painter;
use crate::scene::glyphs::saving_sign;
use crate::scene::{Point, Rect, Segment, Shape, Stroke, Text, Theme};

const BADGE: f64 = 6.5;

impl Painter<'_> {
    pub(super) fn backlights(&mut self) {
        let (highlights, theme, view) = (self.highlights, self.theme, self.view);
        self.tint_rows(0.13, 0.07, 0.1);
        if let (Some(column), Some(&first), Some(&last)) =
            (highlights.refused_column, highlights.refused.first(), highlights.refused.last())
        {
            let [left, right] = [-0.5, 0.5].map(|side| view.x(f64::from(column) + side));
            let place = Shape::rect(Rect { left, right, ..self.stage.strip(first..last + 1) }, 4.0);
            self.scene.push(
                place
                    .filled(theme.refusal.with_opacity(0.12))
                    .stroked(Stroke::new(theme.refusal, 1.0).dashed(2.0)),
            );
        }
    }

    /// Marks along two edges, which stay in view when their nodes do not.
    pub(super) fn edge_marks(&mut self, left: f64, right: f64) {
        let stage = self.stage;
        for strip in stage.strips_holding(self.highlights.selected) {
            self.fill(Rect { left: left - 2.0, right: left + 3.0, ..strip }, self.theme.selection);
        }
        for place in stage.places_holding(self.highlights.warned, 2.0 * BADGE) {
            self.warning_sign(Point::new(right - 2.0, place.centre().y));
        }
        for place in stage.places_holding(self.highlights.refused, 2.0 * BADGE) {
            self.refusal_sign(Point::new(left + 2.0, place.centre().y));
        }
    }

    pub(super) fn saving_signs(&mut self, x: f64) {
        for place in self.stage.places_holding(self.highlights.savings, 1.7 * BADGE) {
            self.scene.shapes.extend(saving_sign(Point::new(x, place.centre().y), self.theme));
        }
    }

    /// An arrow from each instruction that a saving would move, to the row that it would join.
    pub(super) fn offer(&mut self) {
        let (graph, stroke) = (self.layout, Stroke::new(self.theme.allowed, 1.8).rounded());
        for &(position, joined) in self.highlights.offered {
            let Some(node) = graph.node(position) else { continue };
            let tip = Point::new(node.centre().x, self.stage.y(joined));
            let (tail, back) = if joined > position { (node.top, 4.0) } else { (node.bottom, -4.0) };
            let tail = Point::new(tip.x, tail);
            if Rect::between(tail, tip).meets(self.view.bounds()) {
                let head = [
                    Segment::Move(tip.moved(-3.0, back)),
                    Segment::Line(tip),
                    Segment::Line(tip.moved(3.0, back)),
                ];
                self.scene.push(Shape::line(tail, tip, stroke));
                self.scene.push(Shape::path(head.to_vec()).stroked(stroke));
            }
        }
    }

    pub(super) fn badges(&mut self, position: usize, node: Rect) {
        if node.height() < BADGE {
            return;
        }
        if self.highlights.warned.binary_search(&position).is_ok() {
            self.warning_sign(Point::new(node.right + BADGE + 4.0, node.centre().y));
        }
        if self.highlights.refused.binary_search(&position).is_ok() {
            self.refusal_sign(Point::new(node.left - BADGE - 6.0, node.centre().y));
        }
    }

    fn warning_sign(&mut self, Point { x, y }: Point) {
        let ink = Theme::LIGHT.ink;
        let sign =
            Shape::polygon(&[(x, y - BADGE), (x + BADGE, y + BADGE - 1.0), (x - BADGE, y + BADGE - 1.0)]);
        self.scene.push(sign.filled(self.theme.warning).stroked(Stroke::new(ink, 0.75)));
        self.write(Text::centred(Point::new(x, y + 1.2), "!", 9.0).bold(), ink);
    }

    fn refusal_sign(&mut self, centre: Point) {
        let arm = 0.42 * BADGE;
        let stroke =
            |side: f64| [Segment::Move(centre.moved(-arm, side)), Segment::Line(centre.moved(arm, -side))];
        let cross = Shape::path([stroke(arm), stroke(-arm)].concat());
        self.scene.push(Shape::circle(centre, BADGE).filled(self.theme.refusal));
        self.scene.push(cross.stroked(Stroke::new(self.theme.background, 1.7).rounded()));
    }
}
