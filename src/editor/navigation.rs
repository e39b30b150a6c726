//! Moving about: the selection, the keyboard's cursor, and the view.

use super::{Arrival, Combine, Editor, Query, Selection, Stride, Tone, Verdict, grouped};
use crate::machine::{Id, Program};
use crate::scene::{Extent, Hit, Point, Viewport};
use rustc_hash::FxHashMap;

/// The zoom at which nodes can be read, and the least at which they can be picked.
const LEGIBLE: f64 = 0.5;
const PICKABLE: f64 = 0.2;
/// In needles.
const NARROW: usize = 12;
/// The pixels that a pass needs on the map to show its direction.
const LEGIBLE_PASS: f64 = 16.0;
/// With more rows in view, a movement is too small to see.
const MOST_ANIMATED_ROWS: usize = 400;

impl Editor {
    pub(super) fn select(&mut self, query: &Query, how: Combine) {
        let found = self.selection.answer(query, self.program(), &self.passes);
        if !matches!(query, Query::Ids(_)) {
            self.dialog = None;
            if found.is_empty() {
                return self.say(Verdict::note("no instruction matches, so the selection is as it was"));
            }
        }
        self.select_positions(found, how);
        if matches!(query, Query::Pass(_) | Query::SamePass) {
            self.explain_selected_pass();
        }
    }

    pub(super) fn select_positions(&mut self, positions: Vec<usize>, how: Combine) {
        let program = self.history.proof().program();
        self.cursor =
            positions.last().and_then(|&position| program.get(position)).map(|last| last.id).or(self.cursor);
        self.selection = self.selection.combined(program, positions, how);
        self.lit_rules.take();
        if self.verdict.tone == Tone::Refused && self.bad_file.is_none() {
            self.say(Verdict::default());
        }
    }

    /// Such as "6: xfer f.3 b.3, in pass 2" or "12 instructions selected".
    pub fn selection_summary(&self) -> String {
        let program = self.program();
        match *self.selection.positions() {
            [] => "Nothing selected".to_owned(),
            [position] => {
                let text =
                    program.get(position).map(|only| program.source().formal(only)).unwrap_or_default();
                let pass = self.passes.index_at(position).map(|index| format!(", in pass {}", index + 1));
                format!("{}: {text}{}", position + 1, pass.unwrap_or_default())
            }
            ref several => format!("{} instructions selected", grouped(several.len())),
        }
    }

    pub(super) fn walk(&mut self, stride: Stride, later: bool, then: Arrival) {
        let Some(last) = self.program().len().checked_sub(1) else { return };
        let from = self.cursor.and_then(|id| self.program().position(id));
        let passes = self.passes.list();
        let to = match (stride, from) {
            (Stride::End, _) => {
                if later {
                    last
                } else {
                    0
                }
            }
            (_, None) => self.viewport.rows(last + 1).start,
            (Stride::Instruction, Some(from)) => {
                if later {
                    from + 1
                } else {
                    from.saturating_sub(1)
                }
            }
            (Stride::Pass, Some(from)) if later => {
                passes.get(passes.partition_point(|pass| pass.start <= from)).map_or(last, |pass| pass.start)
            }
            (Stride::Pass, Some(from)) => {
                passes[..passes.partition_point(|pass| pass.start < from)].last().map_or(0, |pass| pass.start)
            }
        }
        .min(last);
        let from = from.unwrap_or(to);
        match then {
            Arrival::Select => self.select_positions(vec![to], Combine::Replace),
            Arrival::Extend => self.select_positions((from.min(to)..=from.max(to)).collect(), Combine::Add),
            Arrival::Hover => {}
        }
        self.cursor = self.program().get(to).map(|instruction| instruction.id);
        self.hovered = self.cursor.filter(|_| then == Arrival::Hover);
        self.cursor.into_iter().for_each(|id| self.reveal(id));
    }

    pub(super) fn visit(&mut self, ids: Vec<Id>) {
        self.select(&Query::Ids(ids), Combine::Replace);
        let first = self.selection.positions().first().and_then(|&position| self.program().get(position));
        if let Some(id) = first.map(|instruction| instruction.id) {
            self.cursor = Some(id);
            self.reveal(id);
        }
    }

    pub(super) fn go_to_line(&mut self, line: usize) {
        self.dialog = None;
        self.update_text();
        let count = self.text.line_count();
        if !(1..=count).contains(&line) {
            return self.say(Verdict::refused(&format!("the text has lines 1 to {}", grouped(count))));
        }
        let nearest = (line - 1..count).chain((0..line).rev()).find_map(|index| self.text.id_at(index));
        self.visit(Vec::from_iter(nearest));
    }

    pub(super) fn visit_source_line(&mut self, line: u32) {
        let written = self.program().iter().filter(|instruction| !instruction.op.is_implied());
        let nearest = written.min_by_key(|instruction| instruction.line.wrapping_sub(line));
        self.visit(Vec::from_iter(nearest.map(|instruction| instruction.id)));
    }

    /// Pans, and zooms in if need be, until the instruction can be seen and picked.
    pub(super) fn reveal(&mut self, id: Id) {
        let Some(place) = self.program().position(id).map(|position| self.place_of(position)) else { return };
        let pixel = self.viewport.to_pixels(place);
        let is_pickable = self.viewport.zoom() >= PICKABLE;
        let is_seen =
            || matches!(self.graph().hit(pixel), Some(Hit::Instruction(_))) && self.is_in_view(pixel);
        if is_pickable && is_seen() {
            return;
        }
        if !is_pickable {
            let work = Extent::of(self.program());
            self.viewport.zoom_at(pixel, LEGIBLE / self.viewport.zoom(), &work);
            self.viewport.centre_on(place);
        }
        self.viewport.reveal(place);
        self.is_view_fresh = false;
    }

    /// The full width, and as much from the start as can be read: instructions if it is narrow, or else passes.
    pub(super) fn reset_view(&mut self) {
        let work = Extent::of(self.program());
        self.viewport.fit(&work);
        let end = if work.columns.clone().count() <= NARROW {
            (self.viewport.height / self.viewport.scale_y * self.viewport.zoom() / LEGIBLE) as usize
        } else {
            self.passes
                .list()
                .get((self.viewport.height / LEGIBLE_PASS) as usize)
                .map_or(usize::MAX, |pass| pass.start)
        };
        if self.viewport.zoom() < LEGIBLE {
            self.viewport.fit(&Extent { rows: 0..end.min(work.rows.end), ..work });
            if end < work.rows.end {
                let start = Viewport::new(self.viewport.width, self.viewport.height).y(0.0);
                self.viewport.pan(0.0, start - self.viewport.y(0.0));
            }
        }
        self.is_view_fresh = true;
    }

    pub(super) fn resize(&mut self, width: f64, height: f64) {
        self.viewport = self.viewport.resized(width.max(1.0), height.max(1.0));
        if self.is_view_fresh {
            self.reset_view();
        }
    }

    pub(super) fn pan(&mut self, dx: f64, dy: f64) {
        self.viewport.pan(dx, dy);
        self.view_moved();
    }

    pub(super) fn zoom(&mut self, at: Option<Point>, factor: f64) {
        let selected = self.selection.positions().first().map(|&position| self.pixel_of(position));
        let selected = selected.filter(|&at| self.is_in_view(at));
        let at = at.or(selected).unwrap_or(self.viewport.bounds().centre());
        self.viewport.zoom_at(at, factor, &self.work());
        self.view_moved();
    }

    pub(super) fn fit(&mut self, selection: bool) {
        let extent = match self.selection.span() {
            _ if !selection => self.work(),
            Some(rows) => Extent::of_rows(self.program(), rows),
            None => return self.say(Verdict::refused("select something to zoom to first")),
        };
        self.viewport.fit(&extent);
        self.view_moved();
    }

    pub(super) fn scroll_to(&mut self, pixel: Point) {
        let time = self.overview().to_world(pixel).y;
        self.pan(0.0, self.viewport.height / 2.0 - self.viewport.y(time));
    }

    pub(super) fn keep_work_in_view(&mut self) {
        self.viewport.keep_in_view(&self.work());
    }

    fn view_moved(&mut self) {
        self.is_view_fresh = false;
        self.keep_work_in_view();
        self.follow_pointer();
    }

    fn work(&self) -> Extent {
        let own = Extent::of(self.program());
        match &self.comparison {
            Some(comparison) => comparison.with_other(own),
            None => own,
        }
    }

    pub(super) fn is_in_view(&self, at: Point) -> bool {
        (0.0..=self.viewport.width).contains(&at.x)
            && (self.viewport.scale_y / 2.0..=self.viewport.height).contains(&at.y)
    }

    pub(super) fn animate(&mut self, old: &Program, new: &Program) {
        let rows = self.viewport.rows(new.len());
        if rows.len() > MOST_ANIMATED_ROWS {
            return;
        }
        let place = |column: Option<i32>, row: usize| Point::new(f64::from(column.unwrap_or(0)), row as f64);
        let near = rows.start.saturating_sub(rows.len())..rows.end + rows.len();
        let was: FxHashMap<Id, Point> =
            old.range(near.clone()).zip(near).map(|(i, row)| (i.id, place(i.column(), row))).collect();
        let moved = new.range(rows.clone()).zip(rows).filter_map(|(instruction, row)| {
            let (from, to) = (was.get(&instruction.id)?, place(instruction.column(), row));
            (*from != to).then(|| (instruction.id, from.moved(-to.x, -to.y)))
        });
        self.effects.push(super::Effect::Animate(moved.collect()));
    }

    pub(super) fn selection_of(&self, ids: &[Id]) -> Selection {
        Selection::at(self.program(), super::selection::positions_of(self.program(), ids))
    }
}
