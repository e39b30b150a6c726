//! Starting a job, here or elsewhere as its size demands, and stopping it.

use crate::editor::action::Effect;
use crate::editor::document::{SMALL_PROGRAM, Steps};
use crate::editor::jobs::{Job, Task};
use crate::editor::state::Editor;
use crate::editor::words::Verdict;

impl Editor {
    pub(super) fn start_job(&mut self, task: Task) {
        let label = task.label(self.program());
        let steps = Steps::of(self.work.proof());
        let job =
            Job { revision: self.work.revision(), source: self.work.document().source.clone(), steps, task };
        let other_size = job.task.other_text().map_or(0, |text| text.lines().count());
        let sizes = [self.program().len(), self.program().source().instruction_count() as usize, other_size];
        if label.is_some() {
            self.stop_jobs();
        }
        if sizes.iter().all(|&size| size <= SMALL_PROGRAM) {
            return self.jobs.run_here(job);
        }
        if let Some(label) = label {
            self.say(Verdict::note(&format!("{label}: working…")));
            self.jobs.wait_for(label);
        }
        self.effects.push(Effect::Run(job));
    }

    pub(super) fn cancel_job(&mut self) {
        if let Some(label) = self.stop_jobs() {
            self.say(Verdict::note(&format!("{label} was cancelled, and nothing has changed")));
        }
    }

    pub(super) fn stop_jobs(&mut self) -> Option<String> {
        let label = self.jobs.stop_waiting()?;
        self.effects.push(Effect::StopJobs);
        Some(label)
    }
}
