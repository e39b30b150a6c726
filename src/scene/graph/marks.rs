//! Selection, refusals, warnings and drags. Each has a form of its own, so that none depends on colour.

use super::Painter;
use super::map::polygon;
use crate::scene::{Point, Rect, Segment, Shape, Stroke, Text};
use std::ops::Range;

const BADGE: f64 = 6.5;

impl Painter<'_> {
    /// The runs of rows in view that hold any of `positions`, to within a few pixels.
    fn runs(&self, positions: &[usize], pixels: f64) -> impl Iterator<Item = Range<usize>> + use<> {
        let found = self.graph.slices(pixels).filter_map(|rows| {
            let from = positions.partition_point(|&position| position < rows.start);
            positions.get(from).filter(|&&position| position < rows.end).map(|_| rows)
        });
        found.collect::<Vec<_>>().into_iter()
    }

    fn strips(&self, positions: &[usize]) -> Vec<Rect> {
        let mut joined: Vec<Range<usize>> = Vec::new();
        for rows in self.runs(positions, 2.0) {
            match joined.last_mut() {
                Some(run) if run.end == rows.start => run.end = rows.end,
                _ => joined.push(rows),
            }
        }
        joined.into_iter().map(|rows| self.graph.strip(rows)).collect()
    }

    pub(super) fn backlights(&mut self) {
        let (highlights, theme, view) = (self.highlights, self.theme, self.view);
        for (positions, colour) in [
            (highlights.selected, theme.selection.with_opacity(0.13)),
            (highlights.hovered.as_slice(), theme.ink.with_opacity(0.07)),
            (highlights.refused, theme.refusal.with_opacity(0.1)),
        ] {
            self.strips(positions).into_iter().for_each(|strip| self.fill(strip, colour));
        }
        if let (Some(column), Some(&first), Some(&last)) =
            (highlights.refused_column, highlights.refused.first(), highlights.refused.last())
        {
            let [left, right] = [-0.5, 0.5].map(|side| view.x(f64::from(column) + side));
            let place = Shape::rect(Rect { left, right, ..self.graph.strip(first..last + 1) }, 4.0);
            self.scene.push(
                place
                    .filled(theme.refusal.with_opacity(0.12))
                    .stroked(Stroke::new(theme.refusal, 1.0).dashed(2.0)),
            );
        }
    }

    /// Marks along two edges, which stay in view when their nodes do not.
    pub(super) fn edge_marks(&mut self, left: f64, right: f64) {
        for strip in self.strips(self.highlights.selected) {
            self.fill(Rect { left: left - 2.0, right: left + 3.0, ..strip }, self.theme.selection);
        }
        for rows in self.runs(self.highlights.warned, 2.0 * BADGE) {
            self.warning_sign(Point::new(right - 2.0, self.graph.strip(rows).centre().y));
        }
        for rows in self.runs(self.highlights.refused, 2.0 * BADGE) {
            self.refusal_sign(Point::new(left + 2.0, self.graph.strip(rows).centre().y));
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
        let ink = crate::scene::Theme::LIGHT.ink;
        let sign = polygon(&[(x, y - BADGE), (x + BADGE, y + BADGE - 1.0), (x - BADGE, y + BADGE - 1.0)]);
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
