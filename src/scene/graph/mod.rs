//! The instruction graph (§7.2): a node for each instruction, joined by the loops and yarns that they share.
//! Zoomed out, it becomes a map of passes.

mod frame;
mod lanes;
mod map;
mod marks;
mod nodes;
mod overview;
mod strands;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use overview::Overview;

use super::hit::{CLICK_SLACK, Hit};
use super::margins::{LEFT_GUTTER, RIGHT_GUTTER, RULER};
use super::{Colour, Highlights, Point, Rect, Scene, Theme, Viewport};
use crate::machine::{Carrier, Pass, Passes, Program};
use lanes::Lanes;
use std::ops::Range;

/// Below this many pixels a row, passes are drawn instead of instructions.
const SMALLEST_ROW: f64 = 1.5;

pub struct Graph<'a> {
    program: &'a Program,
    passes: &'a Passes,
    view: Viewport,
    lanes: Lanes,
}

/// The middle of an instruction's node, in the world.
pub fn node_centre(program: &Program, position: usize) -> Option<Point> {
    let (left, right) = Lanes::of(program).span(program, position)?;
    Some(Point::new((left + right) / 2.0, position as f64 + 0.5))
}

impl<'a> Graph<'a> {
    pub fn new(program: &'a Program, passes: &'a Passes, viewport: &Viewport) -> Graph<'a> {
        Graph { program, passes, view: *viewport, lanes: Lanes::of(program) }
    }

    pub fn scene(&self, highlights: &Highlights, theme: &Theme) -> Scene {
        let mut painter = Painter::new(self, self.program, self.view, highlights, theme);
        if !self.is_map() {
            painter.columns();
        }
        painter.bands();
        painter.backlights();
        if self.is_map() {
            painter.map();
        } else {
            painter.strands();
            painter.nodes();
        }
        highlights.paint_reach(&self.view, theme, &mut painter.scene);
        painter.frame();
        painter.scene
    }

    pub fn hit(&self, pixel: Point) -> Option<Hit> {
        let (field, world) = (self.field(), self.view.to_world(pixel));
        if pixel.y > field.bottom {
            return (field.left..field.right).contains(&pixel.x).then(|| Hit::Column(world.x.round() as i32));
        }
        let position = self.view.row_at(pixel, self.program.len())?;
        let pass = self.passes.index_at(position);
        let near = Rect::around(pixel, 2.0 * CLICK_SLACK, 2.0 * CLICK_SLACK);
        if pixel.x < field.left {
            pass.filter(|&index| position < self.pass(index).end).map(Hit::Pass)
        } else if pixel.x > field.right {
            None
        } else if self.is_map() {
            pass.filter(|&index| self.bar(self.pass(index)).meets(near)).map(Hit::Pass)
        } else {
            self.node(position).filter(|node| node.meets(near)).map(|_| Hit::Instruction(position))
        }
    }

    /// The positions of the nodes that a box of pixels touches.
    pub fn inside(&self, area: Rect) -> Vec<usize> {
        let rows = self.view.rows_near(area, self.program.len());
        rows.filter(|&position| self.node(position).is_some_and(|node| node.meets(area))).collect()
    }

    fn is_map(&self) -> bool {
        self.view.scale_y < SMALLEST_ROW
    }

    /// The view without its gutters and ruler.
    fn field(&self) -> Rect {
        let (right, bottom) = (self.view.width - RIGHT_GUTTER, self.view.height - RULER);
        Rect { left: LEFT_GUTTER, top: 0.0, right, bottom }
    }

    fn rows(&self) -> Range<usize> {
        self.view.rows(self.program.len())
    }

    fn slices(&self, pixels: f64) -> impl Iterator<Item = Range<usize>> + use<> {
        self.view.slices(pixels, self.program.len())
    }

    /// The indices of the passes that have an instruction among `rows`.
    fn passes_in(&self, rows: Range<usize>) -> Range<usize> {
        let list = self.passes.list();
        let end = list.partition_point(|pass| pass.start < rows.end);
        list[..end].partition_point(|pass| pass.end <= rows.start && pass.start < rows.start)..end
    }

    fn pass(&self, index: usize) -> &'a Pass {
        &self.passes.list()[index]
    }
}

/// Most files of this module add one layer.
type Painter<'a> = super::painter::Painter<'a, Graph<'a>>;

impl Painter<'_> {
    /// The colour of work done with these carriers, or with none.
    fn colour_of(&self, carriers: &[Carrier]) -> Colour {
        carriers.first().map_or(self.theme.transfer, |&carrier| self.yarn(carrier))
    }
}
