//! What stands around the strands: the back bed's lanes, a label for each row and racking, and the needles' names.

use super::Painter;
use super::lanes::NEEDLE_HALF;
use crate::machine::{Bed, Needle, Racking};
use crate::scene::graph::{round_step, text_width};
use crate::scene::{Anchor, Colour, Point, Rect, Shape, Stroke, Text};
use crate::tangle::Lane;

pub const GUTTER: f64 = 58.0;
pub const RULER: f64 = 34.0;
const LABEL: f64 = 11.0;

impl Painter<'_> {
    /// A wash over the strands, not under them, or their casings would show.
    pub(super) fn back_lanes(&mut self) {
        let (view, program) = (self.view, self.tangle.program);
        for column in view.columns().filter(|_| self.tangle.is_detailed() && !program.is_empty()) {
            let [left, right] = [0.0, NEEDLE_HALF].map(|offset| view.x(f64::from(column) + offset));
            self.fill(Rect { left, right, ..view.bounds() }, self.theme.faint_ink.with_opacity(0.06));
        }
    }

    pub(super) fn frame(&mut self) {
        let (all, field, theme) = (self.view.bounds(), self.tangle.field(), self.theme);
        if self.tangle.is_detailed() {
            self.fill(Rect { right: field.left, ..all }, theme.margin);
            self.rule(Point::new(field.left, 0.0), Point::new(field.left, field.bottom));
            self.row_labels();
        }
        self.fill(Rect { top: field.bottom, ..all }, theme.margin);
        self.rule(Point::new(0.0, field.bottom), Point::new(all.right, field.bottom));
        self.needle_labels();
    }

    fn rule(&mut self, from: Point, to: Point) {
        self.scene.push(Shape::line(from, to, Stroke::new(self.theme.rule, 0.75)));
    }

    fn write(&mut self, text: Text, colour: Colour) {
        self.scene.push(Shape::text(text, colour));
    }

    fn racking_below(&self, position: usize) -> Racking {
        let previous = position.checked_sub(1).and_then(|previous| self.tangle.program.get(previous));
        previous.map_or(Racking::ZERO, |instruction| instruction.racking)
    }

    fn row_labels(&mut self) {
        let (view, theme, rows) = (self.view, self.theme, self.tangle.rows());
        for (instruction, position) in self.tangle.program.range(rows.clone()).zip(rows.clone()) {
            let name = instruction.op.name();
            let size = |text: &str| (LABEL * (GUTTER - 9.0) / text_width(text, LABEL)).min(LABEL);
            let text = Some(format!("{}:{name}", position + 1))
                .filter(|text| size(text) >= 9.0)
                .unwrap_or_else(|| name.to_owned());
            let at = Point::new(GUTTER - 6.0, view.y(position as f64 + 0.5));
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
            let racking =
                self.tangle.program.get(position).map_or(Racking::ZERO, |instruction| instruction.racking);
            if racking != self.racking_below(position) {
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
        let (view, theme, field, lanes) = (self.view, self.theme, self.tangle.field(), &self.tangle.lanes);
        let columns = view.columns();
        let widest = [columns.start(), columns.end()].map(|column| text_width(&format!("f.{column}"), LABEL));
        let widest = widest[0].max(widest[1]);
        let names_beds = self.tangle.is_detailed() && widest + 2.0 <= NEEDLE_HALF * view.scale_x;
        let each = if names_beds { 1 } else { round_step((widest + 8.0) / view.scale_x) };
        let first = columns.start().saturating_sub(columns.start().rem_euclid(each as i32));
        let lowest = view.to_world(Point::new(0.0, field.bottom)).y.ceil() as usize;
        let racking = self.racking_below(lowest);
        for column in (first..=*columns.end()).step_by(each) {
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
