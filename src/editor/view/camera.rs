//! What is in view: the rows, and panning, zooming and fitting over them. `extent` is always the part of the world
//! that has work in it.

use super::picture::{Picture, Target, View};
use crate::editor::document::Work;
use crate::machine::{Change, Id, Instruction, Op};
use crate::scene::{AddedPass, Axis, Extent, Point, Timeline, Viewport, node_centre};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The pixels of a row at which it can be read, and the least at which its work can be picked.
const LEGIBLE: f64 = 20.0;
const PICKABLE: f64 = 8.0;
const PICKABLE_CELL: f64 = 12.0;
/// A program of more instructions opens with a row for each pass.
const LONGEST_BY_INSTRUCTION: usize = 200;
/// How many passes it should then show.
const OPENING_PASSES: usize = 26;
/// In needles.
const NARROW: usize = 12;
/// The pixels that a pass needs on the map to show its direction.
const LEGIBLE_PASS: f64 = 16.0;
/// With more rows in view, a movement is too small to see.
const MOST_ANIMATED_ROWS: f64 = 400.0;
const MOST_ANIMATED_INSTRUCTIONS: usize = 20_000;

#[derive(Clone)]
pub struct Camera {
    timeline: Rc<Timeline>,
    viewport: Viewport,
    is_fresh: bool,
}

impl Camera {
    pub fn new(work: &Work) -> Camera {
        let timeline = Rc::new(Timeline::new(work.program(), work.passes(), Axis::Instructions));
        Camera { timeline, viewport: Viewport::new(500.0, 700.0), is_fresh: true }
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    pub fn axis(&self) -> Axis {
        self.timeline.axis()
    }

    /// Until the user pans or zooms, the view follows the size of the window.
    pub fn is_fresh(&self) -> bool {
        self.is_fresh
    }

    pub fn picture(&self, view: View) -> Picture<'_> {
        Picture { view, timeline: &self.timeline, viewport: self.viewport }
    }

    /// The middle of an instruction's node, in the pixels of the graph.
    pub fn pixel_of(&self, position: usize) -> Point {
        self.viewport.to_pixels(self.place_of(position))
    }

    fn place_of(&self, position: usize) -> Point {
        node_centre(&self.timeline, position).unwrap_or_default()
    }

    pub fn is_in_view(&self, at: Point) -> bool {
        (0.0..=self.viewport.width).contains(&at.x)
            && (self.viewport.scale_y / 2.0..=self.viewport.height).contains(&at.y)
    }

    /// Shows the start of another document, on the axis that suits its length.
    pub fn open(&mut self, work: &Work) {
        let is_long = work.program().len() > LONGEST_BY_INSTRUCTION;
        self.start_on(if is_long { Axis::Passes } else { Axis::Instructions }, work);
    }

    fn start_on(&mut self, axis: Axis, work: &Work) {
        self.timeline = Rc::new(Timeline::new(work.program(), work.passes(), axis));
        self.viewport.axis = axis;
        self.reset();
    }

    /// Changes the axis. The instruction at `held` stays where it is if it is in view, or else the middle does.
    pub fn switch(&mut self, axis: Axis, work: &Work, held: Option<usize>) {
        let held = held.filter(|&position| self.is_in_view(self.pixel_of(position)));
        let held = held.or_else(|| self.middle_instruction().filter(|_| !self.is_fresh));
        let held = held.map(|position| (position, self.pixel_of(position)));
        self.start_on(axis, work);
        let (extent, scale) = (self.timeline.extent(), self.viewport.scale_y);
        let is_whole = scale >= LEGIBLE && self.viewport.time().end >= extent.time.end;
        if let Some((position, pixel)) = held.filter(|_| !is_whole) {
            let scale = if axis == Axis::Passes { scale } else { scale.max(LEGIBLE) };
            self.viewport.show(&extent, scale, self.place_of(position), pixel);
            self.moved(&extent);
        }
    }

    fn middle_instruction(&self) -> Option<usize> {
        let middle = self.viewport.to_world(self.viewport.bounds().centre());
        let above = self.timeline.positions_in(middle.y..middle.y + 1.0).start;
        let row = self.timeline.row_of(above.min(self.timeline.program().len().checked_sub(1)?))?;
        self.timeline.nearest_in(&row, middle.x)
    }

    /// Takes the rows of the program as `change` has left it. Gives how far each instruction in view was from its
    /// new place, if that is large enough to see.
    pub fn follow(&mut self, work: &Work, change: Change) -> Option<FxHashMap<Id, Point>> {
        let old = self.clone();
        self.lay_out(self.timeline.after(work.program(), work.passes(), change), change.start);
        self.movements_from(&old)
    }

    /// Gives the pass that holds `opened` a row for each instruction.
    pub fn unfold(&mut self, work: &Work, opened: Option<Id>) {
        let added = self.timeline.added().to_vec();
        self.lay_out(Timeline::with(work.program(), work.passes(), self.axis(), opened, added), 0);
    }

    pub fn show_added(&mut self, work: &Work, added: Vec<AddedPass>) {
        if added != self.timeline.added() {
            let opened = self.timeline.opened();
            self.lay_out(Timeline::with(work.program(), work.passes(), self.axis(), opened, added), 0);
        }
    }

    /// The rows may differ from the position `from` on. If that is below the view, the view holds on to a stitch.
    fn lay_out(&mut self, timeline: Timeline, from: usize) {
        let old = std::mem::replace(&mut self.timeline, Rc::new(timeline));
        let shown = old.positions_in(self.viewport.time());
        if shown.start <= from {
            return;
        }
        let onward = shown.start..old.program().len();
        let held =
            old.program().range(onward.clone()).zip(onward).find(|(it, _)| matches!(it.op, Op::Stitch(_)));
        let held = held.and_then(|(stitch, was)| Some((was, self.timeline.program().position(stitch.id)?)));
        let rise = held.map_or(self.timeline.height() - old.height(), |(was, now)| {
            self.timeline.middle(now) - old.middle(was)
        });
        self.viewport.origin.y += rise;
    }

    fn movements_from(&self, old: &Camera) -> Option<FxHashMap<Id, Point>> {
        let time = old.viewport.time();
        let rows = time.end - time.start;
        let near = old.timeline.positions_in(time.start - rows..time.end + rows);
        if rows > MOST_ANIMATED_ROWS || near.len() > MOST_ANIMATED_INSTRUCTIONS {
            return None;
        }
        let place = |camera: &Camera, (instruction, position): (&Instruction, usize)| {
            let time = camera.timeline.middle(position) - camera.viewport.origin.y;
            (instruction.id, Point::new(f64::from(instruction.column().unwrap_or(0)), time))
        };
        let was: FxHashMap<Id, Point> =
            old.timeline.program().range(near.clone()).zip(near).map(|it| place(old, it)).collect();
        let shown = self.timeline.positions_in(self.viewport.time());
        let moved = self.timeline.program().range(shown.clone()).zip(shown).filter_map(|it| {
            let (id, to) = place(self, it);
            was.get(&id).filter(|&&from| from != to).map(|from| (id, from.moved(-to.x, -to.y)))
        });
        Some(moved.collect())
    }

    /// Pans, and zooms in if need be, until the instruction can be seen and picked.
    pub fn reveal(&mut self, position: usize) {
        let (place, pixel) = (self.place_of(position), self.pixel_of(position));
        if self.viewport.scale_y < if self.axis() == Axis::Passes { PICKABLE_CELL } else { PICKABLE } {
            self.viewport.zoom_at(pixel, LEGIBLE / self.viewport.scale_y, &self.timeline.extent());
            self.viewport.centre_on(place);
        } else if self.is_in_view(pixel)
            && let Target::Instruction(_) = self.picture(View::Graph).target_at(pixel)
        {
            return;
        }
        self.viewport.reveal(place);
        self.is_fresh = false;
    }

    /// Shows everything if it can then be read, and otherwise as much from the start as can be.
    pub fn reset(&mut self) {
        let extent = self.timeline.extent();
        self.viewport.fit(&extent);
        match self.axis() {
            _ if self.viewport.scale_y >= LEGIBLE => {}
            Axis::Instructions => self.show_first_instructions(extent),
            Axis::Passes => self.show_first_passes(&extent),
        }
        self.is_fresh = true;
    }

    /// The full width: as instructions if it is narrow, or else as a map of passes.
    fn show_first_instructions(&mut self, extent: Extent) {
        let end = if extent.columns.clone().count() <= NARROW {
            (self.viewport.height / LEGIBLE).floor()
        } else {
            let pass = self.timeline.passes().get((self.viewport.height / LEGIBLE_PASS) as usize);
            pass.map_or(f64::INFINITY, |pass| self.timeline.time_of(pass.start).start)
        };
        if end < extent.time.end {
            self.viewport.fit(&Extent { time: 0.0..end, ..extent });
            let start = Viewport::new(self.viewport.width, self.viewport.height).y(0.0);
            self.viewport.pan(0.0, start - self.viewport.y(0.0));
        }
    }

    fn show_first_passes(&mut self, extent: &Extent) {
        let end = self
            .timeline
            .passes()
            .get(OPENING_PASSES)
            .map_or(self.timeline.program().len(), |pass| pass.start);
        let first = self.timeline.extent_of(0..end);
        let scale = self.viewport.scale_to_hold(first.time.end).clamp(PICKABLE_CELL, LEGIBLE);
        self.viewport.show_start(extent, *first.columns.start(), scale);
    }

    pub fn resize(&mut self, width: f64, height: f64) {
        self.viewport = self.viewport.resized(width.max(1.0), height.max(1.0));
        if self.is_fresh {
            self.reset();
        }
    }

    /// Goes back to an earlier view of the same program. The window may have changed size meanwhile.
    pub fn return_to(&mut self, earlier: Camera) {
        let Viewport { width, height, .. } = std::mem::replace(self, earlier).viewport;
        self.resize(width, height);
    }

    /// Puts this time at the foot of the view.
    pub fn rest_on(&mut self, time: f64) {
        self.is_fresh &= time == self.viewport.origin.y;
        self.viewport.origin.y = time;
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
    pub fn close_up(&mut self, part: &Extent, factor: f64) {
        self.viewport.fit(part);
        self.viewport.zoom_at(self.viewport.bounds().centre(), factor, &self.timeline.extent());
        self.is_fresh = false;
    }

    pub fn keep_in_view(&mut self, extent: &Extent) {
        self.viewport.keep_in_view(extent);
    }

    fn moved(&mut self, extent: &Extent) {
        self.is_fresh = false;
        self.keep_in_view(extent);
    }
}
