//! Choosing instructions: by a query, by walking with the keyboard, or by a line of text.

use crate::editor::state::Editor;
use crate::editor::view::{Arrival, Combine, Query, Stride};
use crate::editor::words::{Tone, Verdict, explain_pass, grouped};
use crate::machine::Id;
use crate::scene::{Axis, RowKind};

/// In pixels, for one press of a key.
const PAN_STEP: f64 = 80.0;

impl Editor {
    pub(super) fn select(&mut self, query: &Query, how: Combine) {
        let found = self.focus.selection().answer(query, self.program(), self.work.passes());
        if !matches!(query, Query::Ids(_)) {
            self.layout.dialog = None;
            if found.is_empty() {
                return self.say(Verdict::note("no instruction matches, so the selection is as it was"));
            }
        }
        self.select_positions(found, how);
        if matches!(query, Query::Pass(_) | Query::SamePass) {
            self.explain_selected_pass();
        }
    }

    fn explain_selected_pass(&mut self) {
        let index =
            self.focus.selection().positions().last().and_then(|&last| self.work.passes().index_at(last));
        if let Some(words) = index.and_then(|index| explain_pass(self.program(), self.work.passes(), index)) {
            self.say(Verdict::note(&words.join(" ")));
        }
    }

    pub(super) fn select_positions(&mut self, positions: Vec<usize>, how: Combine) {
        self.focus.select(self.work.program(), positions, how);
        if self.by_hand.set_offer(None).is_some() {
            self.say(Verdict::default());
        }
        if self.status.verdict().tone == Tone::Refused && self.drafts.bad_file().is_none() {
            self.say(Verdict::default());
        }
    }

    pub(super) fn walk(&mut self, stride: Stride, later: bool, then: Arrival) {
        let Some(last) = self.program().len().checked_sub(1) else { return };
        let from = self.focus.cursor().and_then(|id| self.program().position(id));
        let passes = self.work.passes().list();
        let (timeline, is_by_pass) = (self.camera.timeline(), self.camera.axis() == Axis::Passes);
        let to = match (stride, from) {
            (Stride::Cell, _) if !is_by_pass || self.focus.selection().positions().is_empty() => {
                return self.pan(if later { -PAN_STEP } else { PAN_STEP }, 0.0);
            }
            (Stride::End, _) if later => last,
            (Stride::End, _) => 0,
            (_, None) => timeline.positions_in(self.camera.viewport().time()).start,
            (Stride::Cell, Some(from)) => self.next_cell(from, later).unwrap_or(from),
            (Stride::Instruction, Some(from)) if is_by_pass => self.in_next_row(from, later).unwrap_or(from),
            (Stride::Instruction, Some(from)) if later => from + 1,
            (Stride::Instruction, Some(from)) => from.saturating_sub(1),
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
        let id = self.program().get(to).map(|instruction| instruction.id);
        self.focus.move_cursor(id);
        self.focus.hover(id.filter(|_| then == Arrival::Hover));
        self.camera.reveal(to);
    }

    fn in_next_row(&self, from: usize, later: bool) -> Option<usize> {
        let (timeline, column) = (self.camera.timeline(), self.program().get(from)?.column());
        let middle = self.camera.viewport().to_world(self.camera.pixel_of(from)).x;
        timeline
            .nearest_in(&timeline.next_row(&timeline.row_of(from)?, later)?, column.map_or(middle, f64::from))
    }

    fn next_cell(&self, from: usize, is_rightward: bool) -> Option<usize> {
        let row = self.camera.timeline().row_of(from).filter(|row| matches!(row.kind, RowKind::Pass(_)))?;
        let own = (self.program().get(from)?.column()?, from);
        let work = self
            .program()
            .range(row.positions.clone())
            .zip(row.positions)
            .filter(|(it, _)| !it.op.is_implied());
        let cells = work.filter_map(|(instruction, position)| Some((instruction.column()?, position)));
        let next = if is_rightward {
            cells.filter(|&cell| cell > own).min()
        } else {
            cells.filter(|&cell| cell < own).max()
        };
        next.map(|(_, position)| position)
    }

    pub(super) fn visit(&mut self, ids: Vec<Id>) {
        self.select(&Query::Ids(ids), Combine::Replace);
        let first =
            self.focus.selection().positions().first().and_then(|&position| self.program().get(position));
        if let Some(id) = first.map(|instruction| instruction.id) {
            self.focus.move_cursor(Some(id));
            self.reveal(id);
        }
    }

    pub(super) fn go_to_line(&mut self, line: usize) {
        self.layout.dialog = None;
        self.text.catch_up(self.work.program());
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
}
