//! The editor's state as scenes.

use crate::editor::state::Editor;
use crate::editor::view::{Drag, Picture, Selection, View, positions_of};
use crate::machine::{Id, Passes, Program};
use crate::scene::{self, Extent, Highlights, Overview, Point, Scene, Shape, Stroke, Theme, Viewport};
use rustc_hash::FxHashMap;

/// In pixels, as in the style sheet.
const OVERVIEW_WIDTH: f64 = 32.0;
const LONGEST_SVG_SIDE: f64 = 16_000.0;

impl Editor {
    /// During a drag, this is what a drop would give.
    fn shown(&self) -> (&Program, &Passes, &Selection) {
        match self.gesture.drag().and_then(Drag::preview) {
            Some(preview) => (preview.proof.program(), &preview.passes, &preview.selection),
            None => (self.program(), self.work.passes(), self.focus.selection()),
        }
    }

    /// `offsets` are those of an animation.
    pub fn scene(&self, view: View, theme: &Theme, offsets: Option<&FxHashMap<Id, Point>>) -> Scene {
        if let Some(scene) =
            self.comparison.as_ref().and_then(|other| other.scene(view, &self.work, &self.camera, theme))
        {
            return scene;
        }
        let (program, passes, selection) = self.shown();
        let drag = self.gesture.drag();
        let verdict = drag.and_then(Drag::blocker).unwrap_or(self.status.verdict());
        let highlights = Highlights {
            selected: selection.positions(),
            hovered: self.focus.hovered().and_then(|id| program.position(id)),
            refused: &positions_of(program, &verdict.marks),
            refused_column: verdict.column.filter(|_| !verdict.marks.is_empty()),
            warned: if self.gesture.has_preview() { &[] } else { self.checks.warned().positions() },
            lit: drag.and_then(Drag::lit),
            offsets,
        };
        let mut scene = self.camera.picture(view, program, passes).scene(&highlights, theme);
        if let Some((rect, _)) =
            self.gesture.selection_box(&self.camera.viewport()).filter(|(_, pointer)| pointer.view == view)
        {
            let outline = Stroke::new(theme.selection, 1.0).dashed(4.0);
            scene.push(Shape::rect(rect, 2.0).filled(theme.selection.with_opacity(0.1)).stroked(outline));
        }
        scene
    }

    pub fn overview_scene(&self, theme: &Theme) -> Scene {
        let (selected, warned) = (self.focus.selection().positions(), self.checks.warned().positions());
        self.overview().scene(
            &self.camera.viewport(),
            &Highlights { selected, warned, ..Highlights::default() },
            theme,
        )
    }

    /// `None` during a comparison, when the pictures are only to look at.
    pub(super) fn picture(&self, view: View) -> Option<Picture<'_>> {
        self.comparison.is_none().then(|| self.camera.picture(view, self.program(), self.work.passes()))
    }

    pub(super) fn overview(&self) -> Overview<'_> {
        Overview::new(self.program(), self.work.passes(), OVERVIEW_WIDTH, self.camera.viewport().height)
    }

    /// Why a drag has stopped, and whether to say so at the top of the views, clear of the pointer.
    pub fn blocker(&self) -> Option<(&str, bool)> {
        let blocker = self.gesture.drag()?.blocker()?;
        let first = self.shown().2.positions().first();
        let is_low = first.is_none_or(|&position| {
            self.camera.viewport().y(position as f64) > self.camera.viewport().height / 2.0
        });
        Some((&blocker.text, is_low))
    }

    pub(super) fn svg(&self, view: View, of_selection: bool) -> String {
        let extent = Extent::of_rows(self.program(), self.stretch(of_selection));
        let viewport = Viewport::sheet(&extent, LONGEST_SVG_SIDE);
        let picture = Picture { view, program: self.program(), passes: self.work.passes(), viewport };
        scene::svg(&picture.scene(&Highlights::default(), &Theme::LIGHT), self.work.name())
    }

    /// The middle of an instruction's node, in the pixels of the graph.
    pub fn pixel_of(&self, position: usize) -> Point {
        self.camera.pixel_of(&self.work, position)
    }
}
