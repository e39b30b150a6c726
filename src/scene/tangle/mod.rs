//! The fenced tangle (§5) as a picture, on the same time axis as the graph. Zoomed out, it becomes fabric.

mod curve;
mod fabric;
mod fences;
mod frame;
mod lanes;
mod marks;
mod strands;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod weave;

use super::hit::{CLICK_SLACK, Hit};
use super::margins::{LEFT_GUTTER, RULER};
use super::{Highlights, Point, Rect, Scene, Theme, Viewport};
use crate::machine::{Passes, Program, Racking};
use crate::tangle::ChangedCrossing;
use lanes::Lanes;
use std::ops::Range;
use weave::Weave;

/// Below this many pixels a row, fabric is drawn instead of strands.
const SMALLEST_ROW: f64 = 1.5;
/// From this many pixels a row, fences show their stitches, and rows have labels.
const DETAILED_ROW: f64 = 15.0;
/// Short of that, fabric is also drawn if the rackings in view would move more loops than this.
const MOST_RACKED_LOOPS: usize = 12_000;

pub struct Tangle<'a> {
    program: &'a Program,
    passes: &'a Passes,
    view: Viewport,
    lanes: Lanes,
    ringed: Option<ChangedCrossing>,
}

impl<'a> Tangle<'a> {
    pub fn new(program: &'a Program, passes: &'a Passes, viewport: &Viewport) -> Tangle<'a> {
        Tangle { program, passes, view: *viewport, lanes: Lanes::of(program), ringed: None }
    }

    /// With a ring round a crossing, as in Fig. 13.
    pub fn ringing(self, crossing: Option<ChangedCrossing>) -> Tangle<'a> {
        Tangle { ringed: crossing, ..self }
    }

    pub fn scene(&self, highlights: &Highlights, theme: &Theme) -> Scene {
        let mut painter = Painter::new(self, self.program, self.view, highlights, theme);
        let weave = self.shows_strands().then(|| Weave::of(self));
        match &weave {
            Some(weave) => {
                painter.strands(weave);
                painter.back_lanes();
                painter.fences(weave);
            }
            None => painter.fabric(),
        }
        painter.marks(weave.as_ref());
        painter.frame();
        painter.scene
    }

    pub fn hit(&self, pixel: Point) -> Option<Hit> {
        let (field, world) = (self.field(), self.view.to_world(pixel));
        if pixel.y > field.bottom {
            return (pixel.x >= field.left).then(|| Hit::Column(world.x.round() as i32));
        }
        let position = self.view.row_at(pixel, self.program.len())?;
        if self.view.scale_y < SMALLEST_ROW {
            let index = self.passes.index_at(position)?;
            let (left, right) = self.passes.list()[index].columns;
            return (left..=right).contains(&(world.x.round() as i32)).then_some(Hit::Pass(index));
        }
        let near = Rect::around(pixel, 2.0 * CLICK_SLACK, 0.0);
        let is_hit = pixel.x < field.left || self.area(position).is_some_and(|area| area.meets(near));
        is_hit.then_some(Hit::Instruction(position))
    }

    /// The positions of the instructions that a box of pixels touches.
    pub fn inside(&self, area: Rect) -> Vec<usize> {
        let rows = self.view.rows_near(area, self.program.len());
        rows.filter(|&position| self.area(position).is_some_and(|own| own.meets(area))).collect()
    }

    /// The pixels in which an instruction acts. A mark has none.
    fn area(&self, position: usize) -> Option<Rect> {
        let (left, right) = self.lanes.span(self.program.get(position)?)?;
        let corner = |x: f64, time: usize| self.view.to_pixels(Point::new(x, time as f64));
        Some(Rect::between(corner(left, position), corner(right, position + 1)))
    }

    fn rows(&self) -> Range<usize> {
        self.view.rows(self.program.len())
    }

    /// A program starts and ends at racking 0.
    fn racking_at(&self, position: usize) -> Racking {
        self.program.get(position).map_or(Racking::ZERO, |instruction| instruction.racking)
    }

    fn racking_below(&self, position: usize) -> Racking {
        position.checked_sub(1).map_or(Racking::ZERO, |previous| self.racking_at(previous))
    }

    fn is_detailed(&self) -> bool {
        self.view.scale_y >= DETAILED_ROW
    }

    fn shows_strands(&self) -> bool {
        let racked_loops = || {
            let rackings = self.program.range(self.rows()).map(|instruction| instruction.racking.floor());
            let changes = rackings.clone().zip(rackings.skip(1)).filter(|(from, to)| from != to).count();
            changes * self.program.state_at(self.rows().start + self.rows().len() / 2).loop_count()
        };
        self.is_detailed() || (self.view.scale_y >= SMALLEST_ROW && racked_loops() <= MOST_RACKED_LOOPS)
    }

    /// The view without its gutter and ruler.
    fn field(&self) -> Rect {
        let left = if self.is_detailed() { LEFT_GUTTER } else { 0.0 };
        Rect { left, bottom: self.view.height - RULER, ..self.view.bounds() }
    }

    /// In pixels.
    fn yarn_width(&self) -> f64 {
        let zoom = (self.view.scale_x / 104.0).min(self.view.scale_y / 30.0);
        // Slower than the zoom, so that a crowded stitch opens up when it is looked at closely.
        (2.2 * (zoom * zoom.sqrt()).sqrt()).max(1.0)
    }
}

/// Most files of this module add one layer.
type Painter<'a> = super::painter::Painter<'a, Tangle<'a>>;
