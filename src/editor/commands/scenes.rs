//! The editor's state as scenes.

use crate::editor::state::Editor;
use crate::editor::view::{Drag, Picture, Selection, View, positions_of};
use crate::machine::Id;
use crate::scene::{self, Highlights, Overview, Point, Scene, Shape, Stroke, Theme, Viewport};
use rustc_hash::FxHashMap;

/// In pixels.
pub const OVERVIEW_WIDTH: f64 = 32.0;
const LONGEST_SVG_SIDE: f64 = 16_000.0;

impl Editor {
    /// During a drag, this is what a drop would give.
    fn shown(&self, view: View) -> (Picture<'_>, &Selection) {
        let mut picture = self.camera.picture(view);
        let Some(preview) = self.gesture.drag().and_then(Drag::preview) else {
            return (picture, self.focus.selection());
        };
        picture.viewport.origin.y += preview.rise;
        (Picture { timeline: &preview.timeline, ..picture }, &preview.selection)
    }

    /// `offsets` are those of an animation.
    pub fn scene(&self, view: View, theme: &Theme, offsets: Option<&FxHashMap<Id, Point>>) -> Scene {
        if let Some(scene) = self.comparison.as_ref().and_then(|other| other.scene(view, &self.camera, theme))
        {
            return scene;
        }
        let (picture, selection) = self.shown(view);
        let program = picture.timeline.program();
        let settled = |positions| if self.gesture.has_preview() { &[][..] } else { positions };
        let drag = self.gesture.drag();
        let verdict = drag.and_then(Drag::blocker).unwrap_or(self.status.verdict());
        let highlights = Highlights {
            selected: selection.positions(),
            hovered: self.focus.hovered().and_then(|id| program.position(id)),
            refused: &positions_of(program, &verdict.marks),
            refused_column: verdict.column.filter(|_| !verdict.marks.is_empty()),
            warned: settled(self.checks.warned().positions()),
            savings: settled(self.checks.savings().positions()),
            offered: self.by_hand.offer().filter(|_| drag.is_none()).map_or(&[], |offer| &offer.joins),
            lit: drag.and_then(Drag::lit),
            offsets,
        };
        let mut scene = picture.scene(&highlights, theme);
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
            &Highlights {
                selected,
                warned,
                savings: self.checks.savings().positions(),
                ..Highlights::default()
            },
            theme,
        )
    }

    /// `None` during a comparison, when the pictures are only to look at.
    pub(super) fn picture(&self, view: View) -> Option<Picture<'_>> {
        self.comparison.is_none().then(|| self.camera.picture(view))
    }

    pub(super) fn overview(&self) -> Overview<'_> {
        Overview::new(self.camera.timeline(), OVERVIEW_WIDTH, self.camera.viewport().height)
    }

    /// Why a drag has stopped, and whether to say so at the top of the views, clear of the pointer.
    pub fn blocker(&self) -> Option<(&str, bool)> {
        let drag = self.gesture.drag()?;
        Some((&drag.blocker()?.text, drag.pointer().at.y > self.camera.viewport().height / 2.0))
    }

    pub(super) fn svg(&self, view: View, of_selection: bool) -> String {
        let timeline = self.camera.timeline();
        let extent = timeline.extent_of(self.stretch(of_selection));
        let picture =
            Picture { view, timeline, viewport: Viewport::sheet(&extent, timeline.axis(), LONGEST_SVG_SIDE) };
        scene::svg(&picture.scene(&Highlights::default(), &Theme::LIGHT), self.work.name())
    }

    /// The middle of an instruction's node, in the pixels of the graph.
    pub fn pixel_of(&self, position: usize) -> Point {
        self.camera.pixel_of(position)
    }
}
