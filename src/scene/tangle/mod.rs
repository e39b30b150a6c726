//! The fenced tangle (§5) as a picture, on the same time axis as the graph. Zoomed out, it becomes fabric.

mod course;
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
mod weaver;

use super::hit::{CLICK_SLACK, Hit};
use super::margins::{LEFT_GUTTER, RULER};
use super::stage::Stage;
use super::{Axis, Highlights, Point, Rect, RowKind, Scene, Theme, Timeline, Viewport};
use crate::machine::{Op, Program};
use crate::tangle::{ChangedCrossing, Lane};
use lanes::Lanes;
use weave::Weave;
use weaver::Weaver;

/// Below this many pixels a row, fabric is drawn instead of strands.
const SMALLEST_ROW: f64 = 1.5;
/// By pass, strands need a cell of this many pixels.
const SMALLEST_CELL: Point = Point::new(9.0, 10.0);
/// From this many pixels a cell, fences show their stitches.
const DETAILED_CELL: Point = Point::new(38.0, 15.0);
/// Short of that, fabric is also drawn if the rackings in view would move more loops than this.
const MOST_RACKED_LOOPS: usize = 12_000;

pub struct Tangle<'a> {
    program: &'a Program,
    timeline: &'a Timeline,
    stage: Stage<'a>,
    view: Viewport,
    lanes: Lanes,
    ringed: Option<ChangedCrossing>,
}

impl<'a> Tangle<'a> {
    pub fn new(timeline: &'a Timeline, &view: &Viewport) -> Tangle<'a> {
        let (program, stage) = (timeline.program(), Stage { timeline, view });
        Tangle { program, timeline, stage, view, lanes: Lanes::of(program), ringed: None }
    }

    /// With a ring round a crossing, as in Fig. 13.
    pub fn ringing(self, crossing: Option<ChangedCrossing>) -> Tangle<'a> {
        Tangle { ringed: crossing, ..self }
    }

    pub fn scene(&self, highlights: &Highlights, theme: &Theme) -> Scene {
        let mut painter = Painter::new(self, self.stage, highlights, theme);
        let weave = self.shows_strands().then(|| self.weave());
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
        let row = self.stage.row_at(pixel)?;
        match row.kind {
            _ if self.view.scale_y < SMALLEST_ROW => {
                let index = self.timeline.pass_at(row.positions.end.checked_sub(1)?)?;
                let (left, right) = self.timeline.passes()[index].columns;
                (left..=right).contains(&(world.x.round() as i32)).then_some(Hit::Pass(index))
            }
            RowKind::Added(index) => Some(Hit::Added(index)),
            RowKind::Pass(index) if pixel.x < field.left => Some(Hit::Pass(index)),
            _ if pixel.x < field.left => row.positions.last().map(Hit::Instruction),
            _ => {
                let near = Rect::around(pixel, 2.0 * CLICK_SLACK, 0.0);
                let hits =
                    row.positions.filter(|&position| self.area(position).is_some_and(|it| it.meets(near)));
                let ranked = hits.filter_map(|position| Some((self.rank(position, world.x)?, position)));
                ranked.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, position)| Hit::Instruction(position))
            }
        }
    }

    /// Of the instructions under the pointer in one row, the least is meant: the nearest work, else a miss.
    fn rank(&self, position: usize, x: f64) -> Option<f64> {
        let instruction = self.program.get(position)?;
        let middle = match instruction.op {
            Op::Stitch(stitch) => self.lanes.lane(Lane::of(stitch.needle.bed), instruction.column()?).middle,
            _ => self.lanes.span(instruction).map(|(left, right)| (left + right) / 2.0)?,
        };
        Some((x - middle).abs() + if instruction.op.is_implied() { 0.5 } else { 0.0 })
    }

    /// The positions of the instructions that a box of pixels touches.
    pub fn inside(&self, area: Rect) -> Vec<usize> {
        let near = self.timeline.positions_in(self.stage.time_of(area));
        near.filter(|&position| self.area(position).is_some_and(|own| own.meets(area))).collect()
    }

    /// The pixels in which an instruction acts. A mark has none.
    fn area(&self, position: usize) -> Option<Rect> {
        let ((left, right), time) =
            (self.lanes.span(self.program.get(position)?)?, self.timeline.time_of(position));
        let corner = |x: f64, time: f64| self.view.to_pixels(Point::new(x, time));
        Some(Rect::between(corner(left, time.start), corner(right, time.end)))
    }

    fn weave(&self) -> Weave {
        Weaver::new(self.stage, &self.lanes).weave(Weaver::course)
    }

    fn is_by_pass(&self) -> bool {
        self.timeline.axis() == Axis::Passes
    }

    fn holds(&self, cell: Point) -> bool {
        self.view.scale_x >= cell.x && self.view.scale_y >= cell.y
    }

    fn is_detailed(&self) -> bool {
        self.holds(DETAILED_CELL)
    }

    fn shows_strands(&self) -> bool {
        let racked_loops = || {
            let changes = self.stage.rows().filter(|row| matches!(row.kind, RowKind::Rack(_))).count();
            let shown = self.stage.positions();
            changes * self.program.state_at(shown.start + shown.len() / 2).loop_count()
        };
        match self.timeline.axis() {
            Axis::Passes => self.holds(SMALLEST_CELL),
            Axis::Instructions => {
                self.is_detailed()
                    || (self.view.scale_y >= SMALLEST_ROW && racked_loops() <= MOST_RACKED_LOOPS)
            }
        }
    }

    fn has_row_labels(&self) -> bool {
        if self.is_by_pass() { self.holds(SMALLEST_CELL) } else { self.is_detailed() }
    }

    /// The view without its gutter and ruler.
    fn field(&self) -> Rect {
        let left = if self.has_row_labels() { LEFT_GUTTER } else { 0.0 };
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
