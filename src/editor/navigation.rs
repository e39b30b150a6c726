//! Choosing instructions: by a query, by walking with the keyboard, or by a line of text.

use super::{Arrival, Combine, Editor, Query, Selection, Stride, Tone, Verdict, grouped};
use crate::machine::Id;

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
            (Stride::End, _) if later => last,
            (Stride::End, _) => 0,
            (_, None) => self.viewport.rows(last + 1).start,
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

    pub(super) fn selection_of(&self, ids: &[Id]) -> Selection {
        Selection::at(self.program(), super::selection::positions_of(self.program(), ids))
    }
}
