//! Changing the present program, by a proof or by undo and redo, and bringing the other parts along.

use crate::editor::action::Effect;
use crate::editor::document::{Rewrite, TextPane, Travel};
use crate::editor::fabric::Whose;
use crate::editor::pattern::PatternEffect;
use crate::editor::routes::Routes;
use crate::editor::state::Editor;
use crate::editor::view::{Focus, Gesture};
use crate::editor::words::{Sequel, Tone, Verdict};
use crate::kernel::Proof;
use crate::machine::Change;
use crate::schedule::{self, Move};

impl Editor {
    /// Makes `proof`, which extends the present one, the next undo step.
    pub(super) fn commit(&mut self, title: &str, proof: Proof, is_manual: bool) {
        let (old, before) = (self.program().clone(), self.work.tally());
        let change = self.work.extend(title, proof);
        self.by_hand.record(&self.work, None);
        self.follow_change(change);
        let news = format!("{title}: same fabric, {}.", before.change_to(self.work.tally()));
        let warnings =
            if is_manual { schedule::broken_rules(&old, self.program(), self.machine()) } else { Vec::new() };
        self.say(match warnings.is_empty() {
            false => Verdict::new(Tone::Warning, &format!("{news} {}", warnings.join(" "))),
            true => Verdict::new(Tone::Proved, &news),
        });
        self.status.expect(Sequel::NewFindings);
    }

    /// Commits a move of the selection, and keeps it for Repeat. Without `rewrite`, it is a move in time.
    pub(super) fn commit_move(&mut self, title: &str, proof: Proof, rewrite: Option<&Rewrite>) {
        let (program, passes) = (self.program().clone(), self.work.passes().clone());
        let selection = self.focus.selection().positions().to_vec();
        self.commit(title, proof, true);
        let (old, new) = ((&program, &passes), (self.program(), self.work.passes()));
        let like = match rewrite {
            Some(Rewrite::Rule(rule, positions)) => Move::by_rule(*rule, positions, old, new),
            Some(Rewrite::Sideways(positions, by)) => Move::sideways(*by, positions, old, new),
            Some(_) => None,
            None => Move::in_time(&selection, old, new),
        };
        self.by_hand.record(&self.work, like);
    }

    pub(super) fn undo(&mut self) {
        let index = self.work.history().index();
        let title = self.work.history().entries()[index].title();
        let is_done = index.checked_sub(1).is_some_and(|earlier| self.go_to_entry(earlier));
        self.say(Verdict::note(&if is_done {
            format!("undone: {title}")
        } else {
            "there is nothing to undo".into()
        }));
    }

    pub(super) fn redo(&mut self) {
        let index = self.work.history().index() + 1;
        let title = self.go_to_entry(index).then(|| self.work.history().entries()[index].title());
        self.say(Verdict::note(
            &title.map_or("there is nothing to redo".into(), |title| format!("redone: {title}")),
        ));
    }

    pub(super) fn visit_entry(&mut self, index: usize) {
        if self.go_to_entry(index) {
            self.say(Verdict::note(&format!(
                "now just after: {}",
                self.work.history().entries()[index].title()
            )));
        }
    }

    fn go_to_entry(&mut self, index: usize) -> bool {
        let columns = self.program().columns();
        match self.work.go_to(index) {
            None => return false,
            Some(Travel::OtherDocument) => self.document_changed(),
            Some(Travel::SameDocument(change)) => {
                self.follow_change(change);
                if self.camera.is_fresh() && columns != self.program().columns() {
                    self.camera.reset();
                }
                self.keep_work_in_view();
            }
        }
        true
    }

    /// Brings along what must never lag, at a cost that depends on the change alone.
    fn follow_change(&mut self, change: Change) {
        let new = self.work.program();
        self.focus.follow(new, change);
        self.checks.follow(new, change);
        let movements = self.camera.follow(&self.work, change);
        self.effects.extend(movements.filter(|_| !self.gesture.has_preview()).map(Effect::Animate));
        self.program_changed();
    }

    pub(super) fn document_changed(&mut self) {
        self.focus = Focus::default();
        self.text = TextPane::pending(self.program(), self.text.dialect);
        self.drafts.close_bad_file();
        self.checks.forget();
        self.fabric.forget(Whose::Own);
        self.stop_jobs();
        self.follow_goal();
        self.camera.open(&self.work);
        self.added_for = None;
        self.patterns.hide();
        if let Some(job) = self.linked_chart.open(self.work.document()) {
            self.effects.push(Effect::Pattern(PatternEffect::Run(job)));
        }
        self.program_changed();
    }

    fn program_changed(&mut self) {
        (self.gesture, self.comparison) = (Gesture::Idle, None);
        self.by_hand.set_offer(None);
        self.routes = Routes::default();
        self.stop_jobs();
        self.effects.push(Effect::Autosave);
        self.fall_behind();
    }
}
