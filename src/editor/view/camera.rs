//! What is in view: panning, zooming and fitting. `extent` is always the part of the world that has work in it.

use super::picture::{Picture, Target, View};
use crate::editor::document::Work;
use crate::machine::{Id, Passes, Program};
use crate::scene::{Extent, Point, Viewport, node_centre};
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

#[derive(Clone, Copy)]
pub struct Camera {
    viewport: Viewport,
    is_fresh: bool,
}

impl Default for Camera {
    fn default() -> Camera {
        Camera { viewport: Viewport::new(500.0, 700.0), is_fresh: true }
    }
}

impl Camera {
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// Until the user pans or zooms, the view follows the size of the window.
    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    pub fn picture<'a>(&self, view: View, program: &'a Program, passes: &'a Passes) -> Picture<'a> {
        Picture { view, program, passes, viewport: self.viewport }
    }

    /// The middle of an instruction's node, in the pixels of the graph.
    pub fn pixel_of(&self, work: &Work, position: usize) -> Point {
        self.viewport.to_pixels(node_centre(work.program(), position).unwrap_or_default())
    }

    pub fn is_in_view(&self, at: Point) -> bool {
        (0.0..=self.viewport.width).contains(&at.x)
            && (self.viewport.scale_y / 2.0..=self.viewport.height).contains(&at.y)
    }

    /// Pans, and zooms in if need be, until the instruction can be seen and picked.
    pub fn reveal(&mut self, work: &Work, position: usize) {
        let place = node_centre(work.program(), position).unwrap_or_default();
        let pixel = self.viewport.to_pixels(place);
        if self.viewport.zoom() < PICKABLE {
            self.viewport.zoom_at(pixel, LEGIBLE / self.viewport.zoom(), &Extent::of(work.program()));
            self.viewport.centre_on(place);
        } else if self.is_in_view(pixel)
            && let Target::Instruction(_) =
                self.picture(View::Graph, work.program(), work.passes()).target_at(pixel)
        {
            return;
        }
        self.viewport.reveal(place);
        self.is_fresh = false;
    }

    /// The full width, and as much from the start as can be read: instructions if it is narrow, or else passes.
    pub fn reset(&mut self, work: &Work) {
        let extent = Extent::of(work.program());
        self.viewport.fit(&extent);
        let end = if extent.columns.clone().count() <= NARROW {
            (self.viewport.height / self.viewport.scale_y * self.viewport.zoom() / LEGIBLE) as usize
        } else {
            work.passes()
                .list()
                .get((self.viewport.height / LEGIBLE_PASS) as usize)
                .map_or(usize::MAX, |pass| pass.start)
        };
        if self.viewport.zoom() < LEGIBLE {
            self.viewport.fit(&Extent { rows: 0..end.min(extent.rows.end), ..extent });
            if end < extent.rows.end {
                let start = Viewport::new(self.viewport.width, self.viewport.height).y(0.0);
                self.viewport.pan(0.0, start - self.viewport.y(0.0));
            }
        }
        self.is_fresh = true;
    }

    pub fn resize(&mut self, width: f64, height: f64, work: &Work) {
        self.viewport = self.viewport.resized(width.max(1.0), height.max(1.0));
        if self.is_fresh {
            self.reset(work);
        }
    }

    /// Goes back to an earlier view. The window may have changed size meanwhile.
    pub fn return_to(&mut self, earlier: Camera, work: &Work) {
        let Viewport { width, height, .. } = std::mem::replace(self, earlier).viewport;
        self.resize(width, height, work);
    }

    pub fn pan(&mut self, dx: f64, dy: f64, extent: &Extent) {
        self.viewport.pan(dx, dy);
        self.moved(extent);
    }

    pub fn zoom(&mut self, at: Point, factor: f64, extent: &Extent) {
        self.viewport.zoom_at(at, factor, extent);
        self.moved(extent);
    }

    pub fn fit(&mut self, part: &Extent, extent: &Extent) {
        self.viewport.fit(part);
        self.moved(extent);
    }

    /// Fits `part`, and then goes closer by `factor`.
    pub fn close_up(&mut self, part: &Extent, factor: f64, extent: &Extent) {
        self.viewport.fit(part);
        self.viewport.zoom_at(self.viewport.bounds().centre(), factor, extent);
        self.is_fresh = false;
    }

    pub fn keep_in_view(&mut self, extent: &Extent) {
        self.viewport.keep_in_view(extent);
    }

    fn moved(&mut self, extent: &Extent) {
        self.is_fresh = false;
        self.keep_in_view(extent);
    }

    /// How far each instruction in view was from its new place, if that is large enough to see.
    pub fn movements(&self, old: &Program, new: &Program) -> Option<FxHashMap<Id, Point>> {
        let rows = self.viewport.rows(new.len());
        if rows.len() > MOST_ANIMATED_ROWS {
            return None;
        }
        let place = |column: Option<i32>, row: usize| Point::new(f64::from(column.unwrap_or(0)), row as f64);
        let near = rows.start.saturating_sub(rows.len())..rows.end + rows.len();
        let was: FxHashMap<Id, Point> =
            old.range(near.clone()).zip(near).map(|(i, row)| (i.id, place(i.column(), row))).collect();
        let moved = new.range(rows.clone()).zip(rows).filter_map(|(instruction, row)| {
            let (from, to) = (was.get(&instruction.id)?, place(instruction.column(), row));
            (*from != to).then(|| (instruction.id, from.moved(-to.x, -to.y)))
        });
        Some(moved.collect())
    }
}
