//! The map of passes: a bar for each, over the needles that it works, pointing the way that it goes.

use super::{Graph, Painter};
use crate::machine::{Cam, Direction, Pass};
use crate::scene::shapes::text_width;
use crate::scene::{Colour, Rect, Shape, Stroke, Text};
use std::ops::Range;

/// Passes are drawn one by one while they have this many pixels each, on average.
const THINNEST_PASS: f64 = 1.5;
/// The height in pixels of a slice that stands for several passes, and how many of them are looked at.
const SLICE: f64 = 4.0;
const SAMPLES: usize = 7;

impl Graph<'_> {
    pub(super) fn bar(&self, index: usize) -> Rect {
        let strip = self.view.strip(self.timeline.pass_time(index));
        self.across(self.pass(index).columns, Rect { top: strip.top.min(strip.bottom - 1.0), ..strip })
    }

    fn across(&self, (left, right): (i32, i32), strip: Rect) -> Rect {
        let x = |column: f64| self.view.x(column).clamp(-40.0, self.view.width + 40.0);
        let (left, right) = (x(f64::from(left) - 0.5), x(f64::from(right) + 0.5));
        Rect { left, right: right.max(left + 1.5), ..strip }
    }

    /// The passes in view, if they are few enough to take one by one.
    pub(super) fn distinct_passes(&self) -> Option<Range<usize>> {
        Some(self.shown_passes()).filter(|all| all.len() as f64 * THINNEST_PASS <= self.view.height)
    }

    /// Some of the passes in `time`: a run from the middle, so that a short repeat shows all of its kinds.
    pub(super) fn sample(&self, time: Range<f64>) -> &[Pass] {
        let all = &self.timeline.passes()[self.timeline.passes_in(self.timeline.positions_in(time))];
        &all[all.len().saturating_sub(SAMPLES) / 2..][..all.len().min(SAMPLES)]
    }
}

impl Painter<'_> {
    pub(super) fn map(&mut self) {
        let graph = self.layout;
        match graph.distinct_passes() {
            Some(all) => all.for_each(|index| self.pass_bar(index)),
            None => graph.stage.slices(SLICE).for_each(|time| self.slice(time)),
        }
    }

    fn pass_bar(&mut self, index: usize) {
        let (pass, whole) = (self.layout.pass(index), self.layout.bar(index));
        let colour = self.colour_of(&pass.kind.carriers);
        if whole.height() < 4.0 {
            return self.fill(whole, colour);
        }
        let bar = whole.grown(0.0, -(0.1 * whole.height()).min(1.5));
        let paper = self.theme.background;
        let outline = Stroke::new(colour, 1.0);
        let tint = if bar.height() < 10.0 { 0.75 } else { 0.38 };
        self.scene.push(match (pass.kind.direction, pass.kind.cam) {
            (Some(direction), _) => arrow(bar, direction).filled(paper.mixed(colour, tint)).stroked(outline),
            (None, Cam::Xfer { .. }) => {
                Shape::rect(bar, 0.0).filled(paper.mixed(colour, 0.2)).stroked(outline)
            }
            (None, _) => Shape::rect(bar, 0.0).stroked(outline.dashed(3.0)),
        });
        let field = self.layout.field();
        let shown = Rect { left: bar.left.max(field.left), right: bar.right.min(field.right), ..bar };
        let (label, size) = (self.pass_label(pass), (0.85 * bar.height()).min(12.0));
        if size >= 8.5 && text_width(&label, size) < shown.width() {
            self.write(Text::centred(shown.centre(), label, size), self.theme.ink);
        }
    }

    fn pass_label(&self, pass: &Pass) -> String {
        let cam = match pass.kind.cam {
            Cam::Knit => "knit",
            Cam::Split { .. } => "split",
            Cam::Xfer { .. } => "xfer",
            Cam::Drop => "drop",
        };
        let source = self.layout.program.source();
        let names: Vec<&str> =
            pass.kind.carriers.iter().map(|&carrier| source.carrier_name(carrier)).collect();
        if names.is_empty() { cam.to_owned() } else { format!("{cam}, carrier {}", names.join(" ")) }
    }

    /// Passes too thin to tell apart: a stripe for each colour, as wide as its passes reach.
    fn slice(&mut self, time: Range<f64>) {
        let mut stripes: Vec<(Colour, (i32, i32))> = Vec::new();
        for pass in self.layout.sample(time.clone()) {
            let colour = self.colour_of(&pass.kind.carriers);
            match stripes.iter_mut().find(|(own, _)| *own == colour) {
                Some((_, (left, right))) => {
                    (*left, *right) = (pass.columns.0.min(*left), pass.columns.1.max(*right))
                }
                None => stripes.push((colour, pass.columns)),
            }
        }
        stripes.sort_by_key(|&(colour, _)| colour);
        let (strip, count) = (self.view.strip(time), stripes.len() as f64);
        // Whole pixels, or neighbouring colours would blend.
        let edge = |at: usize| (strip.top + strip.height() * at as f64 / count).round();
        for (at, (colour, columns)) in stripes.into_iter().enumerate() {
            let stripe = self.layout.across(columns, Rect { top: edge(at), bottom: edge(at + 1), ..strip });
            self.fill(stripe, colour.mixed(self.theme.background, 0.25));
        }
    }
}

/// A bar with a point at one end and a notch at the other.
pub fn arrow(bar: Rect, direction: Direction) -> Shape {
    let (tail, head) =
        if direction == Direction::Right { (bar.left, bar.right) } else { (bar.right, bar.left) };
    let point = (0.7 * bar.height()).clamp(4.0, 18.0).min(bar.width() / 2.0) * f64::from(direction.sign());
    let middle = bar.centre().y;
    Shape::polygon(&[
        (tail, bar.top),
        (head - point, bar.top),
        (head, middle),
        (head - point, bar.bottom),
        (tail, bar.bottom),
        (tail + point, middle),
    ])
}
