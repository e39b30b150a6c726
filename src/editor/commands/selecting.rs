//! Choosing instructions: by a query, by walking with the keyboard, or by a line of text.

use crate::editor::state::Editor;
use crate::editor::view::{Arrival, Combine, Query, Stride};
use crate::editor::words::{Tone, Verdict, explain_pass, grouped};
use crate::machine::Id;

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
        if self.status.verdict().tone == Tone::Refused && self.drafts.bad_file().is_none() {
            self.say(Verdict::default());
        }
    }

    pub(super) fn walk(&mut self, stride: Stride, later: bool, then: Arrival) {
        let Some(last) = self.program().len().checked_sub(1) else { return };
        let from = self.focus.cursor().and_then(|id| self.program().position(id));
        let passes = self.work.passes().list();
        let to = match (stride, from) {
            (Stride::End, _) if later => last,
            (Stride::End, _) => 0,
            (_, None) => self.camera.viewport().rows(last + 1).start,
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
        self.camera.reveal(&self.work, to);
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
