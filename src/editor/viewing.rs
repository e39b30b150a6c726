//! What is in view: panning, zooming, fitting, and easing the picture after a change.

use super::{Editor, Effect, Verdict};
use crate::machine::{Id, Program};
use crate::scene::{Extent, Hit, Point, Viewport};
use rustc_hash::FxHashMap;

/// The zoom at which nodes can be read, and the least at which they can be picked.
const LEGIBLE: f64 = 0.5;
const PICKABLE: f64 = 0.2;
/// In needles.
const NARROW: usize = 12;
/// The pixels that a pass needs on the map to show its direction.
const LEGIBLE_PASS: f64 = 16.0;
/// With more rows in view, a movement is too small to see.
const MOST_ANIMATED_ROWS: usize = 400;

impl Editor {
    /// Pans, and zooms in if need be, until the instruction can be seen and picked.
    pub(super) fn reveal(&mut self, id: Id) {
        let Some(place) = self.program().position(id).map(|position| self.place_of(position)) else { return };
        let pixel = self.viewport.to_pixels(place);
        let is_pickable = self.viewport.zoom() >= PICKABLE;
        let is_seen =
            || matches!(self.graph().hit(pixel), Some(Hit::Instruction(_))) && self.is_in_view(pixel);
        if is_pickable && is_seen() {
            return;
        }
        if !is_pickable {
            let work = Extent::of(self.program());
            self.viewport.zoom_at(pixel, LEGIBLE / self.viewport.zoom(), &work);
            self.viewport.centre_on(place);
        }
        self.viewport.reveal(place);
        self.is_view_fresh = false;
    }

    /// The full width, and as much from the start as can be read: instructions if it is narrow, or else passes.
    pub(super) fn reset_view(&mut self) {
        let work = Extent::of(self.program());
        self.viewport.fit(&work);
        let end = if work.columns.clone().count() <= NARROW {
            (self.viewport.height / self.viewport.scale_y * self.viewport.zoom() / LEGIBLE) as usize
        } else {
            self.passes
                .list()
                .get((self.viewport.height / LEGIBLE_PASS) as usize)
                .map_or(usize::MAX, |pass| pass.start)
        };
        if self.viewport.zoom() < LEGIBLE {
            self.viewport.fit(&Extent { rows: 0..end.min(work.rows.end), ..work });
            if end < work.rows.end {
                let start = Viewport::new(self.viewport.width, self.viewport.height).y(0.0);
                self.viewport.pan(0.0, start - self.viewport.y(0.0));
            }
        }
        self.is_view_fresh = true;
    }

    pub(super) fn resize(&mut self, width: f64, height: f64) {
        self.viewport = self.viewport.resized(width.max(1.0), height.max(1.0));
        if self.is_view_fresh {
            self.reset_view();
        }
    }

    pub(super) fn pan(&mut self, dx: f64, dy: f64) {
        self.viewport.pan(dx, dy);
        self.view_moved();
    }

    pub(super) fn zoom(&mut self, at: Option<Point>, factor: f64) {
        let selected = self.selection.positions().first().map(|&position| self.pixel_of(position));
        let selected = selected.filter(|&at| self.is_in_view(at));
        let at = at.or(selected).unwrap_or(self.viewport.bounds().centre());
        self.viewport.zoom_at(at, factor, &self.work());
        self.view_moved();
    }

    pub(super) fn fit(&mut self, selection: bool) {
        let extent = match self.selection.span() {
            _ if !selection => self.work(),
            Some(rows) => Extent::of_rows(self.program(), rows),
            None => return self.say(Verdict::refused("select something to zoom to first")),
        };
        self.viewport.fit(&extent);
        self.view_moved();
    }

    pub(super) fn scroll_to(&mut self, pixel: Point) {
        let time = self.overview().to_world(pixel).y;
        self.pan(0.0, self.viewport.height / 2.0 - self.viewport.y(time));
    }

    pub(super) fn keep_work_in_view(&mut self) {
        self.viewport.keep_in_view(&self.work());
    }

    fn view_moved(&mut self) {
        self.is_view_fresh = false;
        self.keep_work_in_view();
        self.follow_pointer();
    }

    fn work(&self) -> Extent {
        let own = Extent::of(self.program());
        match &self.comparison {
            Some(comparison) => comparison.with_other(own),
            None => own,
        }
    }

    pub(super) fn is_in_view(&self, at: Point) -> bool {
        (0.0..=self.viewport.width).contains(&at.x)
            && (self.viewport.scale_y / 2.0..=self.viewport.height).contains(&at.y)
    }

    pub(super) fn animate(&mut self, old: &Program, new: &Program) {
        let rows = self.viewport.rows(new.len());
        if rows.len() > MOST_ANIMATED_ROWS {
            return;
        }
        let place = |column: Option<i32>, row: usize| Point::new(f64::from(column.unwrap_or(0)), row as f64);
        let near = rows.start.saturating_sub(rows.len())..rows.end + rows.len();
        let was: FxHashMap<Id, Point> =
            old.range(near.clone()).zip(near).map(|(i, row)| (i.id, place(i.column(), row))).collect();
        let moved = new.range(rows.clone()).zip(rows).filter_map(|(instruction, row)| {
            let (from, to) = (was.get(&instruction.id)?, place(instruction.column(), row));
            (*from != to).then(|| (instruction.id, from.moved(-to.x, -to.y)))
        });
        self.effects.push(Effect::Animate(moved.collect()));
    }
}
