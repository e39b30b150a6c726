//! Rewriting the present program: at once if that is quick, and otherwise as a job.

use crate::editor::document::{Rewrite, SMALL_PROGRAM, Steps};
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::{Aimer, SMALL_SELECTION};
use crate::editor::words::Verdict;
use crate::kernel::Proof;
use crate::schedule::{Goal, TimeDrag};

impl Editor {
    pub(super) fn rewrite(&mut self, rewrite: Rewrite) {
        self.layout.dialog = None;
        if !self.is_allowed(&rewrite) {
            return;
        }
        let is_quick = match &rewrite {
            Rewrite::Rule(_, positions) | Rewrite::Sideways(positions, _) => {
                positions.len() <= SMALL_SELECTION
            }
            _ => false,
        };
        if is_quick || self.program().len() <= SMALL_PROGRAM {
            let result = rewrite.run_for(self.work.goal(), self.work.proof(), &mut |_| ());
            self.conclude(&rewrite, result);
        } else {
            self.start_job(Task::Rewrite(rewrite, self.work.goal()));
        }
    }

    /// If a lesson does not allow it, says so.
    pub(super) fn is_allowed(&mut self, rewrite: &Rewrite) -> bool {
        let is_allowed = self.course_in_hand().is_none_or(|course| course.allows(rewrite));
        if !is_allowed {
            let tool = rewrite.title(self.program());
            self.say(Verdict::note(&format!(
                "{tool} is off until this lesson is done. If you are stuck, press Hint"
            )));
        }
        is_allowed
    }

    /// Proving a typed or compared program can do all that Optimize does, so a lesson treats them alike.
    pub(super) fn may_prove_edits(&self) -> bool {
        self.course_in_hand().is_none_or(|course| course.allows(&Rewrite::Optimize(0..0)))
    }

    /// The present proof, extended by steps that a job has found. If the kernel refuses one, says so.
    pub(super) fn checked(&mut self, steps: Steps) -> Option<Proof> {
        let proof = steps.after(self.work.proof());
        if proof.is_none() {
            self.say(Verdict::refused("the kernel refused a step of it"));
        }
        proof
    }

    pub(super) fn fit_to_machine(&mut self, at_half_gauge: bool) {
        match self.machine() {
            Some(profile) if at_half_gauge => self.rewrite(Rewrite::FitAtHalfGauge(profile)),
            Some(profile) => self.rewrite(Rewrite::Fit(profile)),
            None => self.ask_for_machine(),
        }
    }

    pub(super) fn conclude(&mut self, rewrite: &Rewrite, result: Result<Proof, Verdict>) {
        let optimizes_all =
            matches!(rewrite, Rewrite::Optimize(stretch) if stretch.len() == self.program().len());
        self.record_help(|help| help.optimize |= matches!(rewrite, Rewrite::Optimize(_)));
        match result {
            Ok(proof) if proof.step_count() == self.work.proof().step_count() => {
                self.say(Verdict::note(rewrite.nothing_to_do()));
            }
            Ok(proof) => {
                let is_manual = matches!(rewrite, Rewrite::Rule(..) | Rewrite::Sideways(..));
                let (columns, title) = (self.program().columns(), rewrite.title(self.program()));
                match is_manual {
                    true => self.commit_move(&title, proof, Some(rewrite)),
                    false => self.commit(&title, proof, false),
                }
                if (self.camera.is_fresh() || !is_manual) && self.program().columns() != columns {
                    self.camera.reset();
                }
                self.keep_work_in_view();
            }
            Err(verdict) => return self.refuse(verdict),
        }
        if optimizes_all {
            self.weigh_barriers();
        }
        match (rewrite, self.work.goal()) {
            (&Rewrite::Fit(profile), _) => self.look_for_misfit(profile),
            (_, Goal::Machine(profile)) if optimizes_all => self.look_for_misfit(profile),
            _ => {}
        }
    }

    pub(super) fn move_in_time(&mut self, later: bool, far: bool) {
        let selection = self.focus.selection().positions();
        let Some(aimer) = Aimer::new(self.camera.timeline(), selection, None) else {
            return self.say(Verdict::refused("select the instructions to move first"));
        };
        let drag = TimeDrag::new(self.program(), selection, false);
        let wanted =
            if far { Some(if later { self.program().len() } else { 0 }) } else { aimer.stepped(later) };
        let point = wanted.and_then(|wanted| aimer.within(wanted, &drag.range()));
        match point.map(|point| drag.drop_at(self.work.proof(), point)) {
            Some(Ok(proof)) if proof.step_count() > self.work.proof().step_count() => {
                self.commit_move(if later { "Move later" } else { "Move earlier" }, proof, None);
                self.focus.cursor().into_iter().for_each(|id| self.reveal(id));
            }
            Some(Err(rejection)) => self.refuse(rejection.into()),
            _ => {
                let end = || Verdict::refused("the program ends here. Try the other way");
                self.refuse(drag.blocker(later).map_or_else(end, Verdict::from));
            }
        }
    }
}
