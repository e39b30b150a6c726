//! Hover, selection, refusals and the ring at a changed crossing. All lie over the strands, whose casings
//! would otherwise show against them.

use super::Painter;
use super::curve::crossings;
use super::weave::Weave;
use crate::scene::highlights::Emphasis;
use crate::scene::{Point, Rect, Shape, Stroke};
use crate::tangle::ChangedCrossing;

/// A ring is never smaller than this many pixels across, so that it can be found from afar.
const SMALLEST_RING: f64 = 16.0;
/// More refused instructions than this get strips alone.
const MOST_RINGS: usize = 8;

impl Painter<'_> {
    pub(super) fn marks(&mut self, weave: Option<&Weave>) {
        let (highlights, theme, tangle) = (self.highlights, self.theme, self.layout);
        self.tint_rows(0.11, 0.06, 0.08);
        if let Some(weave) = weave.filter(|_| tangle.has_row_labels()) {
            self.stage.positions().for_each(|position| self.outline(position, weave));
        }
        highlights.paint_reach(self.stage, theme, &mut self.scene);
        if let Some(crossing) = tangle.ringed {
            let size = (0.95 * self.view.scale_y).max(SMALLEST_RING);
            self.ring(Rect::around(self.locate(crossing, weave), size, size));
        } else if highlights.refused.len() <= MOST_RINGS {
            highlights.refused.iter().for_each(|&position| self.refusal(position, weave));
        }
    }

    fn outline(&mut self, position: usize, weave: &Weave) {
        let is_ringed = self.highlights.emphasis(position) == Some(Emphasis::Refused);
        let is_warned = self.highlights.warned.binary_search(&position).is_ok();
        let colour = self.highlights.emphasis(position).map(|it| it.colour(self.theme));
        let colour = colour.or(is_warned.then_some(self.theme.warning));
        let Some(colour) = colour.filter(|_| !is_ringed) else { return };
        let width =
            if self.highlights.is_selected(position) && self.layout.is_detailed() { 2.0 } else { 1.3 };
        let shape = match weave.fence_at(position).filter(|_| self.layout.is_detailed()) {
            Some(fence) => Some(Shape::rect(fence.rect, self.fence_radius(fence))),
            None => (self.layout.area(position).filter(|area| area.meets(self.view.bounds())))
                .map(|area| Shape::rect(area.grown(0.0, -1.0), 0.15 * self.view.scale_y)),
        };
        self.scene.shapes.extend(shape.map(|shape| shape.stroked(Stroke::new(colour, width))));
    }

    /// Rings the instruction, and the refusal's column in its row if that is another.
    fn refusal(&mut self, position: usize, weave: Option<&Weave>) {
        let Some(area) = self.layout.area(position) else { return };
        let fence = weave.and_then(|weave| weave.fence_at(position));
        self.ring(
            fence.map_or(area, |fence| fence.rect.grown(0.24 * self.view.scale_y, 0.14 * self.view.scale_y)),
        );
        let is_elsewhere = |&column: &i32| {
            let mut columns =
                self.highlights.refused.iter().filter_map(|&at| self.layout.program.get(at)?.column());
            self.highlights.refused.last() == Some(&position) && columns.all(|own| own != column)
        };
        if let Some(column) = self.highlights.refused_column.filter(is_elsewhere) {
            let centre = Point::new(self.view.x(f64::from(column)), area.centre().y);
            self.ring(Rect::around(centre, 0.86 * self.view.scale_x, area.height()));
        }
    }

    fn ring(&mut self, rect: Rect) {
        let rect =
            Rect::around(rect.centre(), rect.width().max(SMALLEST_RING), rect.height().max(SMALLEST_RING));
        if rect.meets(self.view.bounds()) {
            let ring = Shape::rect(rect, rect.height()).filled(self.theme.refusal.with_opacity(0.07));
            self.scene.push(ring.stroked(Stroke::new(self.theme.refusal, 2.2)));
        }
    }

    /// Where the two strands cross as drawn, or else the place that the slab gives.
    fn locate(&self, crossing: ChangedCrossing, weave: Option<&Weave>) -> Point {
        let timeline = self.layout.timeline;
        let before = timeline.span(0..crossing.position).end..timeline.time_of(crossing.position).start;
        let time = if crossing.in_racking {
            (before.start + before.end) / 2.0
        } else {
            timeline.middle(crossing.position)
        };
        let near = self.view.to_pixels(Point::new(self.layout.lanes.slot(crossing.place).middle, time));
        let row = self.view.scale_y;
        let threads = |strand| {
            weave.into_iter().flat_map(|weave| &weave.threads).filter(move |thread| thread.strand == strand)
        };
        let pairs =
            threads(crossing.over).flat_map(|over| threads(crossing.under).map(move |under| (over, under)));
        let found = pairs.flat_map(|(over, under)| {
            crossings(&over.knots, &under.knots, near.y + row, near.y - row, row / 16.0)
        });
        let distance = |point: &Point| (point.x - near.x).hypot(point.y - near.y);
        found.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(near)
    }
}
