//! A program as one of its pictures, and what a pixel of that stands for.

use crate::machine::{Id, Program};
use crate::scene::{Graph, Highlights, Hit, Point, Rect, Scene, Tangle, Theme, Timeline, Viewport};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Graph,
    Tangle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Instruction(usize),
    Pass(usize),
    /// A pass that the machine adds, by its index among those.
    Added(usize),
    Column(i32),
    Nothing,
}

impl Target {
    pub fn id(self, program: &Program) -> Option<Id> {
        let Target::Instruction(position) = self else { return None };
        program.get(position).map(|instruction| instruction.id)
    }
}

pub struct Picture<'a> {
    pub view: View,
    pub timeline: &'a Timeline,
    pub viewport: Viewport,
}

impl Picture<'_> {
    pub fn scene(&self, highlights: &Highlights, theme: &Theme) -> Scene {
        match self.view {
            View::Graph => self.graph().scene(highlights, theme),
            View::Tangle => self.tangle().scene(highlights, theme),
        }
    }

    pub fn target_at(&self, pixel: Point) -> Target {
        let hit = match self.view {
            View::Graph => self.graph().hit(pixel),
            View::Tangle => self.tangle().hit(pixel),
        };
        match hit {
            Some(Hit::Instruction(position)) => Target::Instruction(position),
            Some(Hit::Pass(index)) => Target::Pass(index),
            Some(Hit::Added(index)) => Target::Added(index),
            Some(Hit::Column(column)) => Target::Column(column),
            None => Target::Nothing,
        }
    }

    pub fn positions_in(&self, area: Rect) -> Vec<usize> {
        match self.view {
            View::Graph => self.graph().inside(area),
            View::Tangle => self.tangle().inside(area),
        }
    }

    fn graph(&self) -> Graph<'_> {
        Graph::new(self.timeline, &self.viewport)
    }

    pub(super) fn tangle(&self) -> Tangle<'_> {
        Tangle::new(self.timeline, &self.viewport)
    }
}
