//! The words on the rows that are not a pass's, in both pictures.

use super::margins::{LABEL, LEFT_GUTTER, RIGHT_GUTTER};
use super::painter::Painter;
use super::shapes::text_width;
use super::{Anchor, Point, Rect, Row, RowKind, Shape, Text};
use crate::knitout::Dialect;
use crate::machine::Direction;

const SMALLEST_NOTE: f64 = 7.0;
const LONGEST_NOTE: usize = 72;

impl<Layout> Painter<'_, Layout> {
    /// A pass that the machine adds is a grey row, which says why. Any other row of one instruction names it.
    pub fn row_notes(&mut self) {
        let (timeline, theme) = (self.stage.timeline, self.theme);
        for row in self.stage.rows() {
            let text = match row.kind {
                RowKind::Added(index) => {
                    let strip = self.view.strip(row.time.clone()).grown(0.0, -0.5);
                    self.fill(strip, theme.rule.with_opacity(0.6));
                    let pass = &timeline.added()[index];
                    let way =
                        pass.direction.map_or("", |way| if way == Direction::Left { "← " } else { "→ " });
                    let whole = format!("{way}{}: {}", pass.name, pass.reason);
                    let room = self.view.width - LEFT_GUTTER - RIGHT_GUTTER;
                    let fits = text_width(&whole, self.note_size(&row)) < room;
                    if fits { whole } else { format!("{way}{}", pass.name) }
                }
                RowKind::Aside | RowKind::Instruction => {
                    let Some(instruction) = timeline.program().get(row.positions.end - 1) else { continue };
                    let statement = timeline.program().source().statement(instruction, None, Dialect::Actual);
                    format!("{}:{statement}", instruction.id.number()).chars().take(LONGEST_NOTE).collect()
                }
                RowKind::Pass(_) | RowKind::Rack(_) => continue,
            };
            self.note(&row, text);
        }
    }

    fn note_size(&self, row: &Row) -> f64 {
        (0.9 * row.height() * self.view.scale_y).min(LABEL - 1.0)
    }

    /// It stands at the left edge, unless it would hide the row's own mark there.
    fn note(&mut self, row: &Row, text: String) {
        let size = self.note_size(row);
        if size < SMALLEST_NOTE {
            return;
        }
        let (width, mut left) = (text_width(&text, size), LEFT_GUTTER + 6.0);
        let own = row.positions.clone().last().and_then(|last| self.stage.timeline.program().get(last));
        if let Some(column) = own.and_then(|instruction| instruction.column()) {
            let [from, to] = [-1.0, 1.0].map(|side| self.view.x(f64::from(column) + side));
            left = if from < left + width && left < to { to + 4.0 } else { left };
        }
        let at = Point::new(left, self.view.y(row.middle()));
        let (ground, ink) = match row.kind {
            RowKind::Added(_) => (self.theme.background.mixed(self.theme.rule, 0.6), self.theme.ink),
            _ => (self.theme.background, self.theme.faint_ink),
        };
        let tag = Rect::around(at.moved(width / 2.0, 0.0), width + 4.0, size);
        self.scene.push(Shape::rect(tag, 0.0).filled(ground));
        self.write(Text::centred(at, text, size).anchored(Anchor::Start), ink);
    }
}
