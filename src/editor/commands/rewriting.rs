//! Rewriting the present program: at once if that is quick, and otherwise as a job.

use crate::editor::document::{Rewrite, SMALL_PROGRAM};
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::SMALL_SELECTION;
use crate::editor::words::Verdict;
use crate::kernel::Proof;
use crate::schedule::TimeDrag;

impl Editor {
    pub(super) fn rewrite(&mut self, rewrite: Rewrite) {
        self.layout.dialog = None;
        if self.course_in_hand().is_some_and(|course| !course.allows(&rewrite)) {
            let tool = rewrite.title(self.program());
            let words = format!("{tool} is off until this lesson is done. If you are stuck, press Hint");
            return self.say(Verdict::note(&words));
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

    pub(super) fn fit_to_machine(&mut self) {
        match self.machine().map(|machine| 1..=machine.needles as i32) {
            Some(needles) => self.rewrite(Rewrite::FitNeedles(needles)),
            None => self.ask_for_machine(),
        }
    }

    pub(super) fn conclude(&mut self, rewrite: &Rewrite, result: Result<Proof, Verdict>) {
        let optimizes_all =
            matches!(rewrite, Rewrite::Optimize(stretch) if stretch.len() == self.program().len());
        match result {
            Ok(proof) if proof.step_count() == self.work.proof().step_count() => {
                self.say(Verdict::note(rewrite.nothing_to_do()));
            }
            Ok(proof) => {
                let is_manual = matches!(rewrite, Rewrite::Rule(..) | Rewrite::Sideways(..));
                let columns = self.program().columns();
                self.commit(&rewrite.title(self.program()), proof, is_manual);
                if (self.camera.is_fresh() || !is_manual) && self.program().columns() != columns {
                    self.camera.reset(&self.work);
                }
            }
            Err(verdict) => return self.refuse(verdict),
        }
        if optimizes_all {
            self.weigh_barriers();
        }
    }

    pub(super) fn move_in_time(&mut self, later: bool, far: bool) {
        let Some(span) = self.focus.selection().span() else {
            return self.say(Verdict::refused("select the instructions to move first"));
        };
        let drag = TimeDrag::new(self.program(), self.focus.selection().positions(), false);
        let (first, last) = drag.range().into_inner();
        let target = match (later, far) {
            (true, true) => last,
            (true, false) => last.min(span.end + 1),
            (false, true) => first,
            (false, false) => first.max(span.start.saturating_sub(1)),
        };
        match drag.drop_at(self.work.proof(), target) {
            Ok(proof) if proof.step_count() > self.work.proof().step_count() => {
                self.commit(if later { "Move later" } else { "Move earlier" }, proof, true);
                self.focus.cursor().into_iter().for_each(|id| self.reveal(id));
            }
            Ok(_) => self
                .refuse(drag.blocker(later).map_or(Verdict::refused("the program ends here"), Verdict::from)),
            Err(rejection) => self.refuse(rejection.into()),
        }
    }
}
