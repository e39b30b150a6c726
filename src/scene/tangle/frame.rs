//! What stands around the strands: the back bed's lanes, a label for each row and racking, and the needles' names.

use super::Painter;
use super::lanes::NEEDLE_HALF;
use crate::machine::{Bed, Needle, Racking};
use crate::scene::margins::{LABEL, LEFT_GUTTER, round_step, signed, ticks};
use crate::scene::shapes::text_width;
use crate::scene::{Anchor, Point, Rect, RowKind, Shape, Text};
use crate::tangle::Lane;

impl Painter<'_> {
    /// A wash over the strands, not under them, or their casings would show.
    pub(super) fn back_lanes(&mut self) {
        if !self.layout.is_detailed() || self.layout.program.is_empty() {
            return;
        }
        let view = self.view;
        for column in view.columns() {
            let [left, right] = [0.0, NEEDLE_HALF].map(|offset| view.x(f64::from(column) + offset));
            self.fill(Rect { left, right, ..view.bounds() }, self.theme.faint_ink.with_opacity(0.06));
        }
    }

    pub(super) fn frame(&mut self) {
        let (all, field, theme) = (self.view.bounds(), self.layout.field(), self.theme);
        if self.layout.has_row_labels() {
            self.fill(Rect { right: field.left, ..all }, theme.margin);
            self.rule(Point::new(field.left, 0.0), Point::new(field.left, field.bottom));
            self.row_labels();
        }
        self.fill(Rect { top: field.bottom, ..all }, theme.margin);
        self.rule(Point::new(0.0, field.bottom), Point::new(all.right, field.bottom));
        self.needle_labels();
    }

    fn row_labels(&mut self) {
        let (view, theme, program) = (self.view, self.theme, self.layout.program);
        for row in self.stage.rows() {
            let is_minor = matches!(row.kind, RowKind::Rack(_) | RowKind::Aside);
            let largest = (if is_minor { LABEL - 2.0 } else { LABEL }).min(1.1 * row.height() * view.scale_y);
            let size = |text: &str| ((LEFT_GUTTER - 9.0) / text_width(text, 1.0)).min(largest);
            let at = Point::new(LEFT_GUTTER - 6.0, view.y(row.middle()));
            let label = |text: &str| Text::centred(at, text, size(text)).anchored(Anchor::End);
            match (row.kind, row.positions.clone().last()) {
                _ if largest < 7.0 => {}
                (RowKind::Pass(index), _) => self.write(label(&(index + 1).to_string()).bold(), theme.ink),
                (RowKind::Rack(_), _) => {
                    self.write(label(&format!("rack {}", signed(row.racking))), theme.faint_ink)
                }
                (RowKind::Added(_), _) => {
                    self.fill(view.strip(row.time.clone()).grown(0.0, -0.5), theme.rule.with_opacity(0.35));
                }
                (_, None) => {}
                (_, Some(position)) => {
                    let Some(instruction) = program.get(position) else { continue };
                    // Without `hook`, which would leave no room for the number.
                    let name = instruction.op.name();
                    let numbered = Some(format!("{}:{name}", instruction.id.number()));
                    let text =
                        numbered.filter(|text| size(text) >= largest.min(9.0)).unwrap_or(name.to_owned());
                    let plain = theme
                        .faint_ink
                        .mixed(theme.margin, if instruction.op.is_implied() { 0.3 } else { 0.0 });
                    let colour = self.highlights.emphasis(position).map_or(plain, |it| it.colour(theme));
                    self.scene.push(Shape::text(label(&text), colour).of(instruction.id));
                }
            }
        }
    }

    /// The back needles are named as they stand at the ruler, where racking may have moved them.
    fn needle_labels(&mut self) {
        let (view, theme, field, lanes) = (self.view, self.theme, self.layout.field(), &self.layout.lanes);
        let columns = view.columns();
        let widest = [columns.start(), columns.end()].map(|column| text_width(&format!("f{column}"), LABEL));
        let widest = widest[0].max(widest[1]);
        let names_beds = self.layout.is_detailed() && widest + 2.0 <= NEEDLE_HALF * view.scale_x;
        let each = if names_beds { 1 } else { round_step((widest + 8.0) / view.scale_x) };
        let racking =
            self.stage.row_at(Point::new(0.0, field.bottom)).map_or(Racking::ZERO, |row| row.racking);
        for column in ticks(columns, each) {
            let mut labels = Vec::new();
            if names_beds {
                for bed in Bed::ALL.into_iter().filter(|bed| lanes.has_sliders() || !bed.is_slider()) {
                    let x = lanes.lane(Lane::of(bed), column).middle;
                    labels.push(match bed.is_slider() {
                        true => (x, 24.0, bed.name().to_owned(), LABEL - 2.0, theme.faint_ink),
                        false => (x, 12.0, Needle::at(bed, column, racking).to_string(), LABEL, theme.ink),
                    });
                }
            } else {
                labels.push((f64::from(column), 14.0, column.to_string(), LABEL, theme.ink));
            }
            for (x, down, text, size, colour) in labels {
                let at = Point::new(view.x(x), field.bottom);
                if (field.left + widest / 2.0..field.right - widest / 2.0).contains(&at.x) {
                    self.rule(at, at.moved(0.0, down - 8.0));
                    self.write(Text::centred(at.moved(0.0, down), text, size), colour);
                }
            }
        }
    }
}
