//! The editor's state as scenes, and what a pixel of them stands for.

use super::{Editor, Selection, View};
use crate::machine::{Id, Passes, Program};
use crate::scene::{
    self, Extent, Graph, Highlights, Hit, Overview, Point, Rect, Scene, Shape, Stroke, Tangle, Theme,
    Viewport, node_centre,
};
use rustc_hash::FxHashMap;

/// In pixels, as in the style sheet.
const OVERVIEW_WIDTH: f64 = 32.0;
const LONGEST_SVG_SIDE: f64 = 16_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Instruction(usize),
    Pass(usize),
    Column(i32),
    Nothing,
}

impl Target {
    pub fn id(self, program: &Program) -> Option<Id> {
        let Target::Instruction(position) = self else { return None };
        program.get(position).map(|instruction| instruction.id)
    }
}

pub(super) fn scene_of(
    view: View,
    (program, passes): (&Program, &Passes),
    viewport: &Viewport,
    highlights: &Highlights,
    theme: &Theme,
) -> Scene {
    match view {
        View::Graph => Graph::new(program, passes, viewport).scene(highlights, theme),
        View::Tangle => Tangle::new(program, passes, viewport).scene(highlights, theme),
    }
}

impl Editor {
    /// During a drag, this is what a drop would give.
    fn shown(&self) -> (&Program, &Passes, &Selection) {
        match self.gesture.drag().and_then(|drag| drag.preview.as_ref()) {
            Some(preview) => (preview.proof.program(), &preview.passes, &preview.selection),
            None => (self.program(), &self.passes, &self.selection),
        }
    }

    /// `offsets` are those of an animation.
    pub fn scene(&self, view: View, theme: &Theme, offsets: Option<&FxHashMap<Id, Point>>) -> Scene {
        if let Some(scene) = self.mistake_scene(view, theme) {
            return scene;
        }
        if let (Some(comparison), View::Graph) = (&self.comparison, view) {
            return comparison.scene(&self.viewport, theme);
        }
        let (program, passes, selection) = self.shown();
        let drag = self.gesture.drag();
        let verdict = drag.and_then(|drag| drag.blocker.as_ref()).unwrap_or(&self.verdict);
        let highlights = Highlights {
            selected: selection.positions(),
            hovered: self.hovered.and_then(|id| program.position(id)),
            refused: &super::selection::positions_of(program, &verdict.marks),
            refused_column: verdict.column.filter(|_| !verdict.marks.is_empty()),
            warned: if self.gesture.has_preview() { &[] } else { self.warned.positions() },
            lit: drag.and_then(|drag| drag.time.as_ref()).map(|time| time.range()),
            offsets,
        };
        let mut scene = scene_of(view, (program, passes), &self.viewport, &highlights, theme);
        if let Some((rect, _)) = self.selection_box().filter(|(_, pointer)| pointer.view == view) {
            let outline = Stroke::new(theme.selection, 1.0).dashed(4.0);
            scene.push(Shape::rect(rect, 2.0).filled(theme.selection.with_opacity(0.1)).stroked(outline));
        }
        scene
    }

    pub fn overview_scene(&self, theme: &Theme) -> Scene {
        let (selected, warned) = (self.selection.positions(), self.warned.positions());
        self.overview().scene(
            &self.viewport,
            &Highlights { selected, warned, ..Highlights::default() },
            theme,
        )
    }

    pub(super) fn graph(&self) -> Graph<'_> {
        Graph::new(self.program(), &self.passes, &self.viewport)
    }

    pub(super) fn overview(&self) -> Overview<'_> {
        Overview::new(self.program(), &self.passes, OVERVIEW_WIDTH, self.viewport.height)
    }

    /// Why a drag has stopped, and whether to say so at the top of the views, clear of the pointer.
    pub fn blocker(&self) -> Option<(&str, bool)> {
        let blocker = self.gesture.drag()?.blocker.as_ref()?;
        let first = self.shown().2.positions().first();
        let is_low =
            first.is_none_or(|&position| self.viewport.y(position as f64) > self.viewport.height / 2.0);
        Some((&blocker.text, is_low))
    }

    pub(super) fn svg(&self, view: View, of_selection: bool) -> String {
        let extent = Extent::of_rows(self.program(), self.stretch(of_selection));
        let sheet = Viewport::sheet(&extent, LONGEST_SVG_SIDE);
        let scene =
            scene_of(view, (self.program(), &self.passes), &sheet, &Highlights::default(), &Theme::LIGHT);
        scene::svg(&scene, self.name())
    }

    /// The middle of an instruction's node, in the world.
    pub(super) fn place_of(&self, position: usize) -> Point {
        node_centre(self.program(), position).unwrap_or_default()
    }

    /// The same in the pixels of the graph.
    pub fn pixel_of(&self, position: usize) -> Point {
        self.viewport.to_pixels(self.place_of(position))
    }

    pub(super) fn target_at(&self, view: View, pixel: Point) -> Target {
        let hit = match view {
            _ if self.comparison.is_some() => None,
            View::Graph => self.graph().hit(pixel),
            View::Tangle => Tangle::new(self.program(), &self.passes, &self.viewport).hit(pixel),
        };
        match hit {
            Some(Hit::Instruction(position)) => Target::Instruction(position),
            Some(Hit::Pass(index)) => Target::Pass(index),
            Some(Hit::Column(column)) => Target::Column(column),
            None => Target::Nothing,
        }
    }

    pub(super) fn positions_in(&self, view: View, area: Rect) -> Vec<usize> {
        match view {
            _ if self.comparison.is_some() => Vec::new(),
            View::Graph => self.graph().inside(area),
            View::Tangle => Tangle::new(self.program(), &self.passes, &self.viewport).inside(area),
        }
    }
}
