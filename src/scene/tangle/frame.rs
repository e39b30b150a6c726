//! What stands around the strands: the back bed's lanes, a label for each row and racking, and the needles' names.

use super::Painter;
use super::lanes::NEEDLE_HALF;
use crate::machine::{Bed, Needle};
use crate::scene::margins::{LABEL, LEFT_GUTTER, round_step, ticks};
use crate::scene::shapes::text_width;
use crate::scene::{Anchor, Point, Rect, Shape, Stroke, Text};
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
        if self.layout.is_detailed() {
            self.fill(Rect { right: field.left, ..all }, theme.margin);
            self.rule(Point::new(field.left, 0.0), Point::new(field.left, field.bottom));
            self.row_labels();
        }
        self.fill(Rect { top: field.bottom, ..all }, theme.margin);
        self.rule(Point::new(0.0, field.bottom), Point::new(all.right, field.bottom));
        self.needle_labels();
    }

    fn row_labels(&mut self) {
        let (view, theme, rows) = (self.view, self.theme, self.layout.rows());
        for (instruction, position) in self.layout.program.range(rows.clone()).zip(rows.clone()) {
            // Without `hook`, which would leave no room for the number.
            let name = instruction.op.name();
            let size = |text: &str| (LABEL * (LEFT_GUTTER - 9.0) / text_width(text, LABEL)).min(LABEL);
            let text = Some(format!("{}:{name}", position + 1))
                .filter(|text| size(text) >= 9.0)
                .unwrap_or_else(|| name.to_owned());
            let at = Point::new(LEFT_GUTTER - 6.0, view.y(position as f64 + 0.5));
            let plain = if instruction.op.is_implied() {
                theme.faint_ink.mixed(theme.margin, 0.3)
            } else {
                theme.faint_ink
            };
            let label = Text::centred(at, text.as_str(), size(&text)).anchored(Anchor::End);
            self.scene
                .push(Shape::text(label, self.emphasis_colour(position).unwrap_or(plain)).of(instruction.id));
        }
        for position in rows.start..=rows.end {
            let racking = self.layout.racking_at(position);
            if racking != self.layout.racking_below(position) {
                let text = format!("rack {racking}").replace('-', "−");
                let width = text_width(&text, LABEL - 1.0) + 8.0;
                let at = Point::new(view.width - 4.0 - width / 2.0, view.y(position as f64));
                let tag = Shape::rect(Rect::around(at, width, 14.0), 7.0).filled(theme.margin);
                self.scene.push(tag.stroked(Stroke::new(theme.rule, 0.75)));
                self.write(Text::centred(at, text, LABEL - 1.0), theme.ink);
            }
        }
    }

    /// The back needles are named as they stand at the ruler, where racking may have moved them.
    fn needle_labels(&mut self) {
        let (view, theme, field, lanes) = (self.view, self.theme, self.layout.field(), &self.layout.lanes);
        let columns = view.columns();
        let widest = [columns.start(), columns.end()].map(|column| text_width(&format!("f.{column}"), LABEL));
        let widest = widest[0].max(widest[1]);
        let names_beds = self.layout.is_detailed() && widest + 2.0 <= NEEDLE_HALF * view.scale_x;
        let each = if names_beds { 1 } else { round_step((widest + 8.0) / view.scale_x) };
        let lowest = view.to_world(Point::new(0.0, field.bottom)).y.ceil() as usize;
        let racking = self.layout.racking_below(lowest);
        for column in ticks(columns, each) {
            let mut labels = Vec::new();
            if names_beds {
                for bed in Bed::ALL.into_iter().filter(|bed| lanes.has_sliders() || !bed.is_slider()) {
                    let x = lanes.lane(Lane::of(bed), column).middle;
                    labels.push(match bed.is_slider() {
                        true => (x, 24.0, bed.name().to_owned(), LABEL - 2.0, theme.faint_ink),
                        false => {
                            (x, 12.0, format!("{:#}", Needle::at(bed, column, racking)), LABEL, theme.ink)
                        }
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
