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

pub(super) use frame::round_step;
pub use overview::Overview;

use super::{Colour, Highlights, Point, Rect, Scene, Shape, Text, Theme, Viewport};
use crate::machine::{Carrier, Pass, Passes, Program};
use lanes::Lanes;
use std::ops::Range;

/// Below this many pixels a row, passes are drawn instead of instructions.
const SMALLEST_ROW: f64 = 1.5;
/// How far from a node a click may land, in pixels.
const CLICK_SLACK: f64 = 3.0;

pub struct Graph<'a> {
    program: &'a Program,
    passes: &'a Passes,
    view: Viewport,
    lanes: Lanes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// A node, by position.
    Instruction(usize),
    /// A pass, by index: in the left gutter, or on the map.
    Pass(usize),
    /// A needle number on the ruler.
    Column(i32),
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
        let mut painter = Painter::new(self, highlights, theme);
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
        let position = Some(world.y as usize).filter(|&row| world.y >= 0.0 && row < self.program.len())?;
        let pass = self.passes.index_at(position);
        let near = Rect::around(pixel, 2.0 * CLICK_SLACK, 2.0 * CLICK_SLACK);
        if pixel.x < field.left {
            pass.filter(|&index| position < self.passes.list()[index].end).map(Hit::Pass)
        } else if pixel.x > field.right {
            None
        } else if self.is_map() {
            pass.filter(|&index| self.bar(&self.passes.list()[index]).meets(near)).map(Hit::Pass)
        } else {
            self.node(position).filter(|node| node.meets(near)).map(|_| Hit::Instruction(position))
        }
    }

    /// The positions of the nodes that a box of pixels touches.
    pub fn inside(&self, area: Rect) -> Vec<usize> {
        let row = |y: f64| self.view.to_world(Point::new(0.0, y)).y as usize;
        let rows = row(area.bottom)..self.program.len().min(row(area.top).saturating_add(1));
        rows.filter(|&position| self.node(position).is_some_and(|node| node.meets(area))).collect()
    }

    fn is_map(&self) -> bool {
        self.view.scale_y < SMALLEST_ROW
    }

    /// The view without its gutters and ruler.
    fn field(&self) -> Rect {
        let (right, bottom) = (self.view.width - frame::RIGHT_GUTTER, self.view.height - frame::RULER);
        Rect { left: frame::LEFT_GUTTER, top: 0.0, right, bottom }
    }

    fn rows(&self) -> Range<usize> {
        self.view.rows(self.program.len())
    }

    /// A strip across the view, cut off just outside it.
    fn strip(&self, rows: Range<usize>) -> Rect {
        let y = |row: usize| self.view.y(row as f64).clamp(-8.0, self.view.height + 8.0);
        Rect { left: 0.0, top: y(rows.end), right: self.view.width, bottom: y(rows.start) }
    }

    /// The rows in view, in runs of at least so many pixels. Runs start at fixed rows, so panning is steady.
    fn slices(&self, pixels: f64) -> impl Iterator<Item = Range<usize>> + use<> {
        let (rows, len) = (self.rows(), self.program.len());
        let step = ((pixels / self.view.scale_y).ceil() as usize).clamp(1, len.max(1));
        (rows.start / step * step..rows.end).step_by(step).map(move |start| start..len.min(start + step))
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

/// A scene in the making. Each file of this module adds one layer.
struct Painter<'a> {
    graph: &'a Graph<'a>,
    view: Viewport,
    highlights: &'a Highlights<'a>,
    theme: &'a Theme,
    yarns: Vec<Colour>,
    scene: Scene,
}

impl<'a> Painter<'a> {
    fn new(graph: &'a Graph, highlights: &'a Highlights, theme: &'a Theme) -> Painter<'a> {
        let view = graph.view;
        let scene = Scene::new(view.width, view.height, theme.background);
        Painter { graph, view, highlights, theme, yarns: theme.yarns(graph.program.source()), scene }
    }

    fn yarn(&self, carrier: Carrier) -> Colour {
        self.yarns.get(usize::from(carrier.0)).copied().unwrap_or(self.theme.ink)
    }

    /// The colour of work done with these carriers, or with none.
    fn colour_of(&self, carriers: &[Carrier]) -> Colour {
        carriers.first().map_or(self.theme.transfer, |&carrier| self.yarn(carrier))
    }

    fn fill(&mut self, rect: Rect, colour: Colour) {
        self.scene.push(Shape::rect(rect, 0.0).filled(colour));
    }

    fn write(&mut self, text: Text, colour: Colour) {
        self.scene.push(Shape::text(text, colour));
    }
}

/// About how wide a text is: there is no font here to ask.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    0.56 * size * text.chars().count() as f64
}
