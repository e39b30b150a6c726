//! The job that the user is waiting for, and the outcomes of those that were small enough to run at once.

use super::job::{Job, Outcome};
use std::collections::VecDeque;

#[derive(Default)]
pub struct Jobs {
    busy: Option<Busy>,
    /// With the revision that each is about.
    finished: VecDeque<(u64, Outcome)>,
}

/// Long work that the user is waiting for.
pub struct Busy {
    pub label: String,
    pub progress: Option<f32>,
}

impl Jobs {
    pub fn busy(&self) -> Option<&Busy> {
        self.busy.as_ref()
    }

    pub fn wait_for(&mut self, label: String) {
        self.busy = Some(Busy { label, progress: None });
    }

    pub fn advance(&mut self, share: f32) {
        if let Some(busy) = &mut self.busy {
            busy.progress = Some(share);
        }
    }

    /// Gives the label of what was awaited.
    pub fn stop_waiting(&mut self) -> Option<String> {
        self.busy.take().map(|busy| busy.label)
    }

    /// Says whether that was what was awaited.
    pub fn stop_waiting_for(&mut self, label: &str) -> bool {
        self.busy.take_if(|busy| busy.label == label).is_some()
    }

    /// Its outcome is taken in once the present action is done, like that of a job run elsewhere.
    pub fn run_here(&mut self, job: Job) {
        self.finished.push_back((job.revision, job.run(&mut |_| ())));
    }

    pub fn next_finished(&mut self) -> Option<(u64, Outcome)> {
        self.finished.pop_front()
    }
}
