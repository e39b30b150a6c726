//! Beside each pass's row: its number, direction and carriers on the left; on the right its racking, and why it is
//! not part of the pass before.

use super::map::arrow;
use super::{Graph, Painter};
use crate::machine::{Break, Racking};
use crate::scene::margins::{LABEL, LEFT_GUTTER, signed};
use crate::scene::shapes::text_width;
use crate::scene::{Anchor, Axis, Point, Rect, Text};

/// The least pixels of a row that has labels of its own.
const LABELLED_ROW: f64 = 10.0;

/// Each reason's word in the gutter, and what that means.
pub const REASONS: [(Break, &str, &str); 8] = [
    (Break::Cam, "kind", "another kind of work"),
    (Break::Carriers, "yarn", "other carriers"),
    (Break::Direction, "turn", "the carriage turns round"),
    (Break::Racking, "rack", "another racking"),
    (Break::Settings, "size", "another stitch size or speed"),
    (Break::NotBeyond, "past", "the carriage is past its first needle"),
    (Break::ColumnUsed, "used", "its first needle was just worked"),
    (Break::Interrupted, "stop", "an out, releasehook or pause between"),
];

impl Graph<'_> {
    pub(super) fn has_row_labels(&self) -> bool {
        self.timeline.axis() == Axis::Passes && self.view.scale_y >= LABELLED_ROW
    }
}

impl Painter<'_> {
    pub(super) fn row_labels(&mut self) {
        let (graph, theme) = (self.layout, self.theme);
        let (size, right) = (LABEL.min(0.9 * self.view.scale_y), graph.field().right);
        let shown = graph.shown_passes();
        // One that is only an added miss may stand just above the last instruction in view.
        for index in shown.start..graph.timeline.passes().len().min(shown.end + 1) {
            let (pass, band) = (graph.pass(index), self.shown(graph.timeline.pass_time(index)));
            if band.height() < 0.6 * size {
                continue;
            }
            let (y, colour) = (band.centre().y, self.colour_of(&pass.kind.carriers));
            let fitted = |x: f64, text: String, size: f64, room: f64| {
                let size = size.min(room / text_width(&text, 1.0));
                Text::centred(Point::new(x, y), text, size)
            };
            self.write(
                fitted(27.0, (index + 1).to_string(), size, 24.0).anchored(Anchor::End).bold(),
                theme.ink,
            );
            if let Some(direction) = pass.kind.direction {
                self.scene
                    .push(arrow(Rect::around(Point::new(35.0, y), 11.0, 6.0), direction).filled(colour));
            }
            let shown_carriers = &pass.kind.carriers[..pass.kind.carriers.len().min(2)];
            let room = (LEFT_GUTTER - 43.0) / shown_carriers.len() as f64;
            for (&carrier, rank) in shown_carriers.iter().zip(0..) {
                let name = graph.program.source().carrier_name(carrier).chars().take(2).collect();
                let x = 41.5 + room * (f64::from(rank) + 0.5);
                self.write(fitted(x, name, size - 1.0, room).bold(), self.yarn(carrier));
            }
            let racking = fitted(right + 15.5, signed(pass.kind.racking), size - 1.0, 21.0);
            match pass.kind.racking {
                Racking::ZERO => self.write(racking, theme.faint_ink),
                _ => self.write(racking.bold(), theme.ink),
            }
            if let Some((_, word, _)) = REASONS.iter().find(|(reason, ..)| *reason == pass.reason) {
                self.write(fitted(right + 39.0, (*word).to_owned(), size - 1.0, 22.0), theme.faint_ink);
            }
        }
    }
}
