//! What the graph and the tangle both paint with.

use super::{Colour, Highlights, Point, Rect, Scene, Shape, Stroke, Text, Theme, Viewport};
use crate::machine::{Carrier, Program};

/// A scene in the making. Each kind of layout adds methods that paint its own layers.
pub struct Painter<'a, Layout> {
    pub layout: &'a Layout,
    pub view: Viewport,
    pub highlights: &'a Highlights<'a>,
    pub theme: &'a Theme,
    pub scene: Scene,
    yarns: Vec<Colour>,
    program_len: usize,
}

impl<'a, Layout> Painter<'a, Layout> {
    pub fn new(
        layout: &'a Layout,
        program: &Program,
        view: Viewport,
        highlights: &'a Highlights,
        theme: &'a Theme,
    ) -> Self {
        let scene = Scene::new(view.width, view.height, theme.background);
        let yarns = theme.yarns(program.source());
        Painter { layout, view, highlights, theme, scene, yarns, program_len: program.len() }
    }

    pub fn yarn(&self, carrier: Carrier) -> Colour {
        self.yarns.get(usize::from(carrier.0)).copied().unwrap_or(self.theme.ink)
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
            for strip in self.view.strips_holding(positions, self.program_len) {
                self.fill(strip, colour);
            }
        }
    }
}
