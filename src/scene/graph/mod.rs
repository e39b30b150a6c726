//! The instruction graph (§7.2): a node for each instruction, joined by the loops and yarns that they share. With a
//! row for each pass, the nodes are marks in cells. Zoomed out, either becomes a map of passes.

mod cells;
mod frame;
mod gutters;
mod lanes;
mod lines;
mod map;
mod marks;
mod nodes;
mod overview;
mod patches;
mod strands;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

#[cfg(target_arch = "wasm32")]
pub use gutters::REASONS;
pub use overview::Overview;

use super::hit::{CLICK_SLACK, Hit};
use super::margins::{LEFT_GUTTER, RIGHT_GUTTER, RULER};
use super::stage::Stage;
use super::{Axis, Highlights, Point, Rect, Row, RowKind, Scene, Theme, Timeline, Viewport};
use crate::machine::{Instruction, Pass, Program};
use lanes::Lanes;
use std::ops::Range;

/// Below this many pixels a row, passes are drawn as bars.
const SMALLEST_ROW: f64 = 1.5;
/// The least pixels of a cell that holds a mark.
const SMALLEST_CELL: Point = Point::new(8.0, 8.5);

pub struct Graph<'a> {
    program: &'a Program,
    timeline: &'a Timeline,
    stage: Stage<'a>,
    view: Viewport,
    lanes: Lanes,
}

/// How the work is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Nodes,
    Cells,
    Patches,
    Map,
}

/// The middle of an instruction's node or cell, in the world.
pub fn node_centre(timeline: &Timeline, position: usize) -> Option<Point> {
    let unit = Viewport { origin: Point::default(), scale_x: 1.0, scale_y: 1.0, ..Viewport::new(0.0, 0.0) };
    Some(unit.to_world(Graph::new(timeline, &unit).node(position)?.centre()))
}

impl<'a> Graph<'a> {
    pub fn new(timeline: &'a Timeline, &view: &Viewport) -> Graph<'a> {
        let program = timeline.program();
        Graph { program, timeline, stage: Stage { timeline, view }, view, lanes: Lanes::of(program) }
    }

    pub fn scene(&self, highlights: &Highlights, theme: &Theme) -> Scene {
        let mut painter = Painter::new(self, self.stage, highlights, theme);
        match self.detail() {
            Detail::Nodes => {
                painter.columns();
                painter.bands();
                painter.backlights();
                painter.strands();
                painter.nodes();
            }
            Detail::Cells => {
                painter.row_grounds();
                painter.backlights();
                painter.lines();
                painter.cells();
            }
            Detail::Patches => {
                painter.patches();
                painter.backlights();
            }
            Detail::Map => {
                painter.bands();
                painter.backlights();
                painter.map();
            }
        }
        painter.offer();
        highlights.paint_reach(self.stage, theme, &mut painter.scene);
        painter.frame();
        painter.scene
    }

    pub fn hit(&self, pixel: Point) -> Option<Hit> {
        let (field, world) = (self.field(), self.view.to_world(pixel));
        if pixel.y > field.bottom {
            return (field.left..field.right).contains(&pixel.x).then(|| Hit::Column(world.x.round() as i32));
        }
        let row = self.stage.row_at(pixel)?;
        let pass = match row.kind {
            RowKind::Rack(_) => return None,
            RowKind::Added(index) => return Some(Hit::Added(index)),
            RowKind::Pass(index) => Some(index),
            RowKind::Instruction | RowKind::Aside => {
                let position = row.positions.end - 1;
                self.timeline.pass_at(position).filter(|&index| position < self.pass(index).end)
            }
        };
        let near = Rect::around(pixel, 2.0 * CLICK_SLACK, 2.0 * CLICK_SLACK);
        match self.detail() {
            _ if pixel.x < field.left => pass.map(Hit::Pass),
            _ if pixel.x > field.right => {
                pass.filter(|_| self.timeline.axis() == Axis::Passes).map(Hit::Pass)
            }
            Detail::Map => pass.filter(|&index| self.bar(index).meets(near)).map(Hit::Pass),
            Detail::Nodes => {
                let position = row.positions.start;
                self.node(position).filter(|node| node.meets(near)).map(|_| Hit::Instruction(position))
            }
            Detail::Cells | Detail::Patches => self.cell_at(&row, pixel).map(Hit::Instruction),
        }
    }

    /// The positions of the nodes that a box of pixels touches.
    pub fn inside(&self, area: Rect) -> Vec<usize> {
        let near = self.timeline.positions_in(self.stage.time_of(area));
        near.filter(|&position| self.node(position).is_some_and(|node| node.meets(area))).collect()
    }

    /// The pixels of an instruction's node, or of its cell.
    fn node(&self, position: usize) -> Option<Rect> {
        let row = self.timeline.row_of(position)?;
        match self.timeline.axis() {
            Axis::Instructions => self.box_of(position, &row),
            Axis::Passes => self.cell(self.program.get(position)?, position, &row),
        }
    }

    fn detail(&self) -> Detail {
        let Viewport { scale_x, scale_y, .. } = self.view;
        match self.timeline.axis() {
            _ if scale_y < SMALLEST_ROW => Detail::Map,
            Axis::Instructions => Detail::Nodes,
            Axis::Passes if scale_x >= SMALLEST_CELL.x && scale_y >= SMALLEST_CELL.y => Detail::Cells,
            Axis::Passes => Detail::Patches,
        }
    }

    /// The view without its gutters and ruler.
    fn field(&self) -> Rect {
        let (right, bottom) = (self.view.width - RIGHT_GUTTER, self.view.height - RULER);
        Rect { left: LEFT_GUTTER, top: 0.0, right, bottom }
    }

    fn shown_passes(&self) -> Range<usize> {
        self.timeline.passes_in(self.stage.positions())
    }

    fn pass(&self, index: usize) -> &'a Pass {
        &self.timeline.passes()[index]
    }

    fn work_of(&self, row: &Row) -> impl Iterator<Item = (&'a Instruction, usize)> + use<'a> {
        self.program.range(row.positions.clone()).zip(row.positions.clone())
    }
}

/// Most files of this module add one layer.
type Painter<'a> = super::painter::Painter<'a, Graph<'a>>;
