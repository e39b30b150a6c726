//! Starting a job, here or elsewhere as its size demands, and taking in its outcome.

use super::history::replay;
use super::{Busy, Editor, Effect, Job, Outcome, SMALL_PROGRAM, Task, Verdict};

impl Editor {
    pub(super) fn start_job(&mut self, task: Task) {
        let label = task.label(self.program());
        let steps = self.history.proof().steps_since(0).into_iter().cloned().collect();
        let job =
            Job { revision: self.revision, source: self.history.document().source.clone(), steps, task };
        let other_size = if let Task::Compare { text, .. } = &job.task { text.lines().count() } else { 0 };
        let sizes = [self.program().len(), self.program().source().instruction_count() as usize, other_size];
        if label.is_some() {
            self.stop_jobs();
        }
        if sizes.iter().all(|&size| size <= SMALL_PROGRAM) {
            return self.finish(job.revision, job.run(&mut |_| ()));
        }
        if let Some(label) = label {
            self.say(Verdict::note(&format!("{label}: working…")));
            self.busy = Some(Busy { label, progress: None });
        }
        self.effects.push(Effect::Run(job));
    }

    pub(super) fn cancel_job(&mut self) {
        if let Some(label) = self.stop_jobs() {
            self.say(Verdict::note(&format!("{label} was cancelled, and nothing has changed")));
        }
    }

    pub(super) fn stop_jobs(&mut self) -> Option<String> {
        let busy = self.busy.take()?;
        self.effects.push(Effect::StopJobs);
        Some(busy.label)
    }

    pub(super) fn finish(&mut self, revision: u64, outcome: Outcome) {
        match outcome {
            Outcome::ExportChecked(verdict) => self.export_checked(&verdict),
            Outcome::DraftChecked(found) => self.draft_checked(revision, found),
            Outcome::Failed(cause) => {
                // The awaited job may be another, still in the queue, which would make these words false.
                self.stop_jobs();
                self.say(Verdict::refused(&format!(
                    "the background work failed ({cause}); nothing has changed"
                )));
            }
            _ if revision != self.revision => {}
            Outcome::Surveyed(survey) => self.surveyed(survey),
            Outcome::Rewritten(rewrite, steps) => {
                self.busy = None;
                let proof = replay(self.history.proof().clone(), steps);
                self.conclude(
                    &rewrite,
                    proof.ok_or_else(|| Verdict::refused("the kernel refused a step of it")),
                );
            }
            Outcome::Refused(verdict) => {
                self.busy = None;
                self.refuse(verdict);
            }
            Outcome::Compared { name, text, verdict, theirs } => {
                self.busy = None;
                self.compared(name, &text, verdict, theirs);
            }
        }
    }
}
