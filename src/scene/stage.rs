//! A timeline seen through a viewport: which rows are in view, and at which pixels.

use super::timeline::Row;
use super::{Point, Rect, Timeline, Viewport};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Stage<'a> {
    pub timeline: &'a Timeline,
    pub view: Viewport,
}

impl<'a> Stage<'a> {
    /// The rows that are at least partly in view.
    pub fn rows(&self) -> impl Iterator<Item = Row> + Clone + use<'a> {
        self.timeline.rows_in(self.view.time())
    }

    /// Their instructions.
    pub fn positions(&self) -> Range<usize> {
        self.timeline.positions_in(self.view.time())
    }

    pub fn row_at(&self, pixel: Point) -> Option<Row> {
        self.timeline.row_at(self.view.to_world(pixel).y)
    }

    /// The time that a box of pixels covers.
    pub fn time_of(&self, area: Rect) -> Range<f64> {
        let time = |y: f64| self.view.to_world(Point::new(0.0, y)).y;
        time(area.bottom)..time(area.top)
    }

    /// The height in pixels of the middle of an instruction's row.
    pub fn y(&self, position: usize) -> f64 {
        self.view.y(self.timeline.middle(position))
    }

    pub fn strip(&self, positions: Range<usize>) -> Rect {
        self.view.strip(self.timeline.span(positions))
    }

    /// The time in view, in slices of at least so many pixels. They start at fixed times, so panning is steady.
    pub fn slices(&self, pixels: f64) -> impl Iterator<Item = Range<f64>> + use<> {
        let (shown, top) = (self.view.time(), self.timeline.height());
        let step = (pixels / self.view.scale_y).min(top.max(1.0));
        let numbers = (shown.start / step) as usize..(shown.end.min(top) / step).ceil() as usize;
        numbers.map(move |number| number as f64 * step..top.min((number + 1) as f64 * step))
    }

    /// The rows in view that hold any of `positions`, which are sorted. Each takes in those that start within so
    /// many pixels of it.
    pub fn places_holding(&self, positions: &[usize], pixels: f64) -> Vec<Rect> {
        let shown = self.positions();
        let from = |start: usize| positions.partition_point(|&position| position < start);
        let (mut next, end, mut places) = (from(shown.start), from(shown.end), Vec::new());
        while next < end {
            let bottom = self.timeline.time_of(positions[next]).start;
            let near = self.timeline.positions_in(bottom..bottom + pixels / self.view.scale_y);
            let after = from(near.end).max(next + 1);
            places.push(self.strip(positions[next]..positions[after - 1] + 1));
            next = after;
        }
        places
    }

    /// A strip for each run of `positions` in view, to within two pixels.
    pub fn strips_holding(&self, positions: &[usize]) -> Vec<Rect> {
        let places = self.places_holding(positions, 2.0);
        let runs = places.chunk_by(|below, above| below.top - above.bottom < 1.0);
        let strips = runs.map(|run| Rect { top: run[run.len() - 1].top, ..run[0] });
        strips.map(|strip| Rect { top: strip.top.min(strip.bottom - 2.0), ..strip }).collect()
    }
}
