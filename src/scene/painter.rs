//! What the graph and the tangle both paint with.

use super::glyphs::Inks;
use super::stage::Stage;
use super::{Colour, Highlights, Point, Rect, Scene, Shape, Stroke, Text, Theme, Viewport};
use crate::machine::Carrier;

/// A scene in the making. Each kind of layout adds methods that paint its own layers.
pub struct Painter<'a, Layout> {
    pub layout: &'a Layout,
    pub stage: Stage<'a>,
    pub view: Viewport,
    pub highlights: &'a Highlights<'a>,
    pub theme: &'a Theme,
    pub scene: Scene,
    yarns: Vec<Colour>,
}

impl<'a, Layout> Painter<'a, Layout> {
    pub fn new(layout: &'a Layout, stage: Stage<'a>, highlights: &'a Highlights, theme: &'a Theme) -> Self {
        let view = stage.view;
        let scene = Scene::new(view.width, view.height, theme.background);
        let yarns = theme.yarns(stage.timeline.program().source());
        Painter { layout, stage, view, highlights, theme, scene, yarns }
    }

    pub fn yarn(&self, carrier: Carrier) -> Colour {
        self.yarns.get(usize::from(carrier.0)).copied().unwrap_or(self.theme.ink)
    }

    /// The colour of work done with these carriers, or with none.
    pub fn colour_of(&self, carriers: &[Carrier]) -> Colour {
        carriers.first().map_or(self.theme.transfer, |&carrier| self.yarn(carrier))
    }

    pub fn inks(&self, carriers: &[Carrier]) -> Inks {
        let plating = carriers.get(1).map(|&second| self.yarn(second));
        Inks { colour: self.colour_of(carriers), plating, paper: self.theme.background }
    }

    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        self.scene.push(Shape::rect(rect, 0.0).filled(colour));
    }

    pub fn write(&mut self, text: Text, colour: Colour) {
        self.scene.push(Shape::text(text, colour));
    }

    pub fn rule(&mut self, from: Point, to: Point) {
        self.scene.push(Shape::line(from, to, Stroke::new(self.theme.rule, 0.75)));
    }

    /// Tints the rows of highlighted instructions, each kind with its own opacity.
    pub fn tint_rows(&mut self, selected: f64, hovered: f64, refused: f64) {
        let (highlights, theme) = (self.highlights, self.theme);
        for (positions, colour) in [
            (highlights.selected, theme.selection.with_opacity(selected)),
            (highlights.hovered.as_slice(), theme.ink.with_opacity(hovered)),
            (highlights.refused, theme.refusal.with_opacity(refused)),
        ] {
            for strip in self.stage.strips_holding(positions) {
                self.fill(strip, colour);
            }
        }
    }
}
