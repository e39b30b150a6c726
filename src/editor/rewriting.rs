//! Changing the present program: by a rewrite, or by undo and redo.

use super::{
    Editor, Effect, Gesture, RULE_CARDS, Rewrite, SMALL_PROGRAM, Selection, Sequel, Task, Tone, Verdict,
    pass_change,
};
use crate::kernel::Proof;
use crate::machine::{Passes, Program};
use crate::schedule::{self, TimeDrag};
use std::ops::Range;
use std::rc::Rc;

/// A rule is tried on a selection of up to this size without being asked.
pub(super) const SMALL_SELECTION: usize = 200;

impl Editor {
    /// For each rule card, whether it applies. All are lit for a selection too large to try.
    pub fn lit_rules(&self) -> &[bool] {
        let positions = self.selection.positions();
        let applies = |rule| match positions.len() {
            0 => false,
            1..=SMALL_SELECTION => schedule::apply_rule(self.history.proof(), rule, positions).is_ok(),
            _ => true,
        };
        self.lit_rules.get_or_init(|| RULE_CARDS.iter().map(|card| applies(card.rule)).collect())
    }

    pub(super) fn stretch(&self, of_selection: bool) -> Range<usize> {
        self.selection.span().filter(|_| of_selection).unwrap_or(0..self.program().len())
    }

    pub(super) fn rewrite(&mut self, rewrite: Rewrite) {
        self.dialog = None;
        if let Some(verdict) = self.lesson_forbids(&rewrite) {
            return self.say(verdict);
        }
        let is_quick = match &rewrite {
            Rewrite::Rule(_, positions) | Rewrite::Sideways(positions, _) => {
                positions.len() <= SMALL_SELECTION
            }
            _ => false,
        };
        if is_quick || self.program().len() <= SMALL_PROGRAM {
            let result = rewrite.run(self.history.proof(), &mut |_| ());
            self.conclude(&rewrite, result);
        } else {
            self.start_job(Task::Rewrite(rewrite));
        }
    }

    pub(super) fn fit_to_machine(&mut self) {
        match self.machine().map(|machine| 1..=machine.needles as i32) {
            Some(needles) => self.rewrite(Rewrite::FitNeedles(needles)),
            None => self.ask_for_machine(),
        }
    }

    pub(super) fn conclude(&mut self, rewrite: &Rewrite, result: Result<Proof, Verdict>) {
        match result {
            Ok(proof) if proof.step_count() == self.history.proof().step_count() => {
                self.say(Verdict::note(rewrite.nothing_to_do()));
            }
            Ok(proof) => {
                let is_manual = matches!(rewrite, Rewrite::Rule(..) | Rewrite::Sideways(..));
                let columns = self.program().columns();
                self.commit(&rewrite.title(self.program()), proof, is_manual);
                if (self.is_view_fresh || !is_manual) && self.program().columns() != columns {
                    self.reset_view();
                }
            }
            Err(verdict) => self.refuse(verdict),
        }
    }

    /// Says why, and brings the place into view.
    pub(super) fn refuse(&mut self, verdict: Verdict) {
        verdict.marks.last().into_iter().for_each(|&id| self.reveal(id));
        self.say(verdict);
    }

    pub(super) fn move_in_time(&mut self, later: bool, far: bool) {
        let Some(span) = self.selection.span() else {
            return self.say(Verdict::refused("select the instructions to move first"));
        };
        let drag = TimeDrag::new(self.program(), self.selection.positions(), false);
        let (first, last) = drag.range().into_inner();
        let target = match (later, far) {
            (true, true) => last,
            (true, false) => last.min(span.end + 1),
            (false, true) => first,
            (false, false) => first.max(span.start.saturating_sub(1)),
        };
        match drag.drop_at(self.history.proof(), target) {
            Ok(proof) if proof.step_count() > self.history.proof().step_count() => {
                self.commit(if later { "Move later" } else { "Move earlier" }, proof, true);
                self.cursor.into_iter().for_each(|id| self.reveal(id));
            }
            Ok(_) => self
                .refuse(drag.blocker(later).map_or(Verdict::refused("the program ends here"), Verdict::from)),
            Err(rejection) => self.refuse(rejection.into()),
        }
    }

    /// Makes `proof`, which extends the present one, the next undo step.
    pub(super) fn commit(&mut self, title: &str, proof: Proof, is_manual: bool) {
        let (old, before) = (self.program().clone(), self.passes.count());
        self.follow_change(&old, proof.program());
        self.history.extend(title, proof, self.passes.count());
        let news = format!("{title}: same fabric, {}.", pass_change(before, self.passes.count()));
        let warnings = if is_manual { schedule::broken_rules(&old, self.program()) } else { Vec::new() };
        self.say(match warnings.is_empty() {
            false => Verdict::new(Tone::Warning, &format!("{news} {}", warnings.join(" "))),
            true => Verdict::new(Tone::Proved, &news),
        });
        self.open_verdict = Some((self.verdicts, Sequel::NewFindings));
        self.program_changed();
    }

    pub(super) fn undo(&mut self) {
        let index = self.history.index();
        let title = self.history.entries()[index].title();
        let is_done = index.checked_sub(1).is_some_and(|earlier| self.go_to_entry(earlier));
        self.say(Verdict::note(&if is_done {
            format!("undone: {title}")
        } else {
            "there is nothing to undo".into()
        }));
    }

    pub(super) fn redo(&mut self) {
        let index = self.history.index() + 1;
        let title = self.go_to_entry(index).then(|| self.history.entries()[index].title());
        self.say(Verdict::note(
            &title.map_or("there is nothing to redo".into(), |title| format!("redone: {title}")),
        ));
    }

    pub(super) fn visit_entry(&mut self, index: usize) {
        if self.go_to_entry(index) {
            self.say(Verdict::note(&format!("now just after: {}", self.history.entries()[index].title())));
        }
    }

    fn go_to_entry(&mut self, index: usize) -> bool {
        let (old, document) = (self.program().clone(), self.history.document().clone());
        if !self.history.go_to(index) {
            return false;
        }
        let new = self.program().clone();
        if Rc::ptr_eq(&document, self.history.document()) {
            self.follow_change(&old, &new);
            self.program_changed();
            if self.is_view_fresh && old.columns() != new.columns() {
                self.reset_view();
            }
            self.keep_work_in_view();
        } else {
            self.document_changed(Passes::of(&new));
        }
        true
    }

    /// Brings along what must never lag, at a cost that depends on the change alone.
    fn follow_change(&mut self, old: &Program, new: &Program) {
        let change = new.change_from(old);
        self.passes.update(new, change);
        self.selection = self.selection.after(new, change);
        self.warned = self.warned.after(new, change);
        if !self.gesture.has_preview() {
            self.animate(old, new);
        }
    }

    pub(super) fn document_changed(&mut self, passes: Passes) {
        self.passes = passes;
        (self.selection, self.warned) = (Selection::default(), Selection::default());
        (self.cursor, self.hovered, self.bad_file) = (None, None, None);
        self.forget_survey();
        self.program_changed();
        self.reset_view();
    }

    fn program_changed(&mut self) {
        self.revision += 1;
        self.lit_rules.take();
        (self.gesture, self.comparison, self.opened_entry) = (Gesture::Idle, None, None);
        self.stop_jobs();
        self.effects.push(Effect::Autosave);
        self.fall_behind();
    }
}
