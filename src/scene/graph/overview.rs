//! A strip that shows the whole program, and the part of it that is in view.

use super::{Graph, Painter};
use crate::scene::{Highlights, Point, Rect, Scene, Shape, Stroke, Theme, Timeline, Viewport};

const PADDING: f64 = 6.0;
const SAVING_TICK: f64 = 8.0;

pub struct Overview<'a>(Graph<'a>);

impl<'a> Overview<'a> {
    pub fn new(timeline: &'a Timeline, width: f64, height: f64) -> Overview<'a> {
        let (left, right) = timeline.extent().columns.into_inner();
        let scale_x = (width - 2.0 * PADDING).max(1.0) / f64::from(right - left + 1);
        let scale_y = (height - 2.0 * PADDING).max(1.0) / timeline.height().max(1.0);
        let origin = Point::new(f64::from(left) - 0.5 - PADDING / scale_x, -PADDING / scale_y);
        Overview(Graph::new(
            timeline,
            &Viewport { width, height, origin, scale_x, scale_y, axis: timeline.axis() },
        ))
    }

    /// The world point that a click on the strip asks for.
    pub fn to_world(&self, pixel: Point) -> Point {
        self.0.view.to_world(pixel)
    }

    pub fn scene(&self, shown: &Viewport, highlights: &Highlights, theme: &Theme) -> Scene {
        let mut painter = Painter::new(&self.0, self.0.stage, highlights, theme);
        painter.scene.background = theme.margin;
        painter.map();
        for strip in self.0.stage.strips_holding(highlights.savings) {
            let tick = Rect { left: strip.right - SAVING_TICK, ..strip };
            painter.fill(tick.grown(1.0, 0.0), theme.margin);
            painter.fill(tick, theme.allowed);
        }
        painter.edge_marks(2.0, self.0.view.width - PADDING);
        let within = |time: f64| time.clamp(0.0, self.0.timeline.height());
        let rows = self.0.view.strip(within(shown.time().start)..within(shown.time().end));
        let window = Rect::around(rows.centre(), rows.width() - 2.0, rows.height().max(6.0));
        let frame = Shape::rect(window, 2.0).filled(theme.background.with_opacity(0.2));
        painter.scene.push(frame.stroked(Stroke::new(theme.ink, 1.5)));
        painter.scene
    }
}
