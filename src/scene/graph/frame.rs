//! What stands behind and around the nodes: columns, pass bands, the gutters and the needle ruler.

use super::lanes::NEEDLE_HALF;
use super::map::arrow;
use super::{Detail, Painter};
use crate::machine::{Bed, Racking};
use crate::scene::margins::{LABEL, LEFT_GUTTER, RIGHT_GUTTER, round_step, signed, ticks};
use crate::scene::shapes::text_width;
use crate::scene::{Anchor, Point, Rect, Shape, Text};
use std::ops::Range;

/// With fewer pixels a column, its lanes would only be stripes.
const NARROWEST_LANES: f64 = 14.0;

impl Painter<'_> {
    pub(super) fn columns(&mut self) {
        let (view, theme, lanes) = (self.view, self.theme, &self.layout.lanes);
        if view.scale_x < NARROWEST_LANES {
            return;
        }
        let upright = |middle: f64, width: f64| Rect {
            left: view.x(middle - width / 2.0),
            right: view.x(middle + width / 2.0),
            ..view.bounds()
        };
        for column in view.columns() {
            self.fill(upright(f64::from(column) - 0.5, 1.0 - 2.0 * NEEDLE_HALF), theme.carrier_column);
            for &bed in lanes.beds {
                let colour = match bed {
                    Bed::Front => theme.front_column,
                    Bed::FrontSlider => theme.front_column.mixed(theme.back_column, 0.35),
                    Bed::BackSlider => theme.front_column.mixed(theme.back_column, 0.65),
                    Bed::Back => theme.back_column,
                };
                self.fill(upright(lanes.bed(bed, column), lanes.bed_width()), colour);
            }
        }
    }

    pub(super) fn bands(&mut self) {
        let graph = self.layout;
        for index in graph.distinct_passes().unwrap_or_default() {
            let band = self.view.strip(graph.timeline.pass_time(index));
            if band.height() >= 8.0 {
                if index % 2 == 0 {
                    self.fill(band, self.theme.band);
                }
                for y in [band.top, band.bottom] {
                    self.rule(Point::new(band.left, y), Point::new(band.right, y));
                }
            }
        }
    }

    pub(super) fn frame(&mut self) {
        let (all, field, theme) = (self.view.bounds(), self.layout.field(), self.theme);
        self.fill(Rect { right: field.left, ..all }, theme.margin);
        self.fill(Rect { left: field.right, ..all }, theme.margin);
        let has_row_labels = self.layout.has_row_labels();
        if has_row_labels {
            self.row_labels();
        } else {
            self.pass_numbers();
            self.rackings();
        }
        for x in [field.left, field.right] {
            self.rule(Point::new(x, 0.0), Point::new(x, field.bottom));
        }
        self.saving_signs(field.right);
        self.edge_marks(field.left, field.right);
        self.fill(Rect { top: field.bottom, ..all }, theme.margin);
        self.rule(Point::new(0.0, field.bottom), Point::new(all.right, field.bottom));
        self.ruler();
        let right = if has_row_labels { "rack why" } else { "rack" };
        for (x, title) in [(LEFT_GUTTER / 2.0, "pass"), (all.right - RIGHT_GUTTER / 2.0, right)] {
            self.write(
                Text::centred(Point::new(x, field.bottom + 12.0), title, LABEL - 1.0),
                theme.faint_ink,
            );
        }
    }

    /// The part of some time that is not under the ruler.
    pub(super) fn shown(&self, time: Range<f64>) -> Rect {
        let strip = self.view.strip(time);
        Rect { top: strip.top.max(0.0), bottom: strip.bottom.min(self.layout.field().bottom), ..strip }
    }

    fn pass_numbers(&mut self) {
        let graph = self.layout;
        let (all, room) = (graph.shown_passes(), self.shown(0.0..graph.timeline.height()).height());
        let is_roomy = all.len() as f64 * 1.3 * LABEL <= room;
        let each = if is_roomy { 1 } else { round_step(all.len() as f64 * 3.0 * LABEL / room.max(1.0)) };
        let mut latest = f64::INFINITY;
        for number in ((all.start + 1).next_multiple_of(each)..=all.end).step_by(each) {
            let pass = graph.pass(number - 1);
            let band = self.shown(graph.timeline.pass_time(number - 1));
            let (y, colour) = (band.centre().y, self.colour_of(&pass.kind.carriers));
            if is_roomy && band.height() > 3.0 {
                let bracket =
                    Rect { left: LEFT_GUTTER - 10.0, right: LEFT_GUTTER - 7.0, ..band.grown(0.0, -1.0) };
                self.scene.push(Shape::rect(bracket, 1.5).filled(colour));
            }
            if band.height() < 0.0 || latest - y < LABEL {
                continue;
            }
            latest = y;
            let direction = pass.kind.direction.filter(|_| band.height() >= 2.6 * LABEL);
            let at = Point::new(LEFT_GUTTER - 14.0, if direction.is_some() { y - 5.0 } else { y });
            self.write(
                Text::centred(at, number.to_string(), LABEL).anchored(Anchor::End).bold(),
                self.theme.ink,
            );
            if let Some(direction) = direction {
                self.scene
                    .push(arrow(Rect::around(at.moved(-6.0, 12.0), 13.0, 6.0), direction).filled(colour));
            }
        }
    }

    fn rackings(&mut self) {
        let graph = self.layout;
        let mut runs: Vec<(Range<f64>, Racking)> = Vec::new();
        for rows in graph.stage.slices(2.0) {
            let own = graph.timeline.row_at(rows.start).map(|row| row.racking);
            let in_passes = graph
                .sample(rows.clone())
                .iter()
                .map(|pass| pass.kind.racking)
                .filter(|_| graph.detail() == Detail::Map);
            let racking =
                in_passes.chain(own).max_by(|&a, &b| f64::from(a).abs().total_cmp(&f64::from(b).abs()));
            match runs.last_mut() {
                Some((run, same)) if Some(*same) == racking => run.end = rows.end,
                _ => runs.extend(racking.map(|racking| (rows, racking))),
            }
        }
        let middle = self.view.width - RIGHT_GUTTER / 2.0 + 3.0;
        for (rows, racking) in runs {
            let (band, value) = (self.shown(rows), f64::from(racking));
            if racking != Racking::ZERO && band.height() > 0.0 {
                let end = middle + value.signum() * (5.0 + 4.0 * value.abs()).min(18.0);
                let bar = Rect::between(Point::new(middle, band.top), Point::new(end, band.bottom));
                self.fill(
                    bar,
                    self.theme.transfer.with_opacity(if band.height() < LABEL { 0.7 } else { 0.22 }),
                );
            }
            if band.height() >= LABEL {
                let at = Point::new(middle, band.centre().y);
                if racking == Racking::ZERO {
                    self.write(Text::centred(at, "0", LABEL), self.theme.faint_ink);
                } else {
                    self.write(Text::centred(at, signed(racking), LABEL).bold(), self.theme.ink);
                }
            }
        }
    }

    fn ruler(&mut self) {
        let (view, theme, field, lanes) = (self.view, self.theme, self.layout.field(), &self.layout.lanes);
        let columns = view.columns();
        let widest = [columns.start(), columns.end()].map(|column| text_width(&column.to_string(), LABEL));
        let each = round_step((widest[0].max(widest[1]) + 14.0) / view.scale_x);
        let is_shown = |x: f64| (field.left + 4.0..field.right - 4.0).contains(&x);
        let names_beds = self.layout.detail() == Detail::Nodes && lanes.bed_width() * view.scale_x >= 12.0;
        for column in ticks(columns, each) {
            let at = Point::new(view.x(f64::from(column)), field.bottom);
            if is_shown(at.x) {
                let y = if names_beds { 23.0 } else { 14.0 };
                self.write(Text::centred(at.moved(0.0, y), column.to_string(), LABEL).bold(), theme.ink);
                if !names_beds {
                    self.rule(at, at.moved(0.0, 5.0));
                }
            }
            for &bed in lanes.beds.iter().filter(|_| names_beds) {
                let at = Point::new(view.x(lanes.bed(bed, column)), at.y + 9.0);
                if is_shown(at.x) {
                    self.write(Text::centred(at, bed.name(), LABEL - 1.0), theme.faint_ink);
                }
            }
        }
    }
}
