//! One worker, and the editor's jobs that wait for it. The worker is ended when there are none, since nothing
//! else gives WebAssembly's memory back.

use super::worker::{Reply, Request, post};
use crate::editor::{Action, Job, Outcome, Task};
use crate::web::browser::worker::Worker;
use crate::web::handle::EditorHandle;
use leptos::prelude::*;
use std::collections::VecDeque;
use std::mem::discriminant;

#[derive(Clone, Copy)]
pub struct JobRunner {
    editor: EditorHandle,
    state: StoredValue<State, LocalStorage>,
}

#[derive(Default)]
struct State {
    worker: Option<Worker>,
    running: Option<Running>,
    queue: VecDeque<Job>,
}

struct Running {
    revision: u64,
    is_awaited: bool,
}

impl JobRunner {
    pub fn new(editor: EditorHandle) -> JobRunner {
        JobRunner { editor, state: StoredValue::new_local(State::default()) }
    }

    pub fn run(self, job: Job) {
        self.state.update_value(|State { queue, .. }| {
            // Every export is checked. Of other kinds, only the latest matters.
            queue.retain(|old| {
                matches!(old.task, Task::CheckExport(_)) || discriminant(&old.task) != discriminant(&job.task)
            });
            if job.task.is_awaited() { queue.push_front(job) } else { queue.push_back(job) }
        });
        self.start_next();
    }

    /// Stops the job that the user was waiting for. A busy worker reads no messages, so it is replaced.
    pub fn stop_awaited(self) {
        self.state.update_value(|state| {
            state.queue.retain(|job| !job.task.is_awaited());
            if state.running.take_if(|running| running.is_awaited).is_some() {
                state.worker = None;
            }
        });
        self.start_next();
    }

    fn start_next(self) {
        let mut state = self.state.write_value();
        if state.running.is_some() {
            return;
        }
        let Some(job) = state.queue.pop_front() else {
            state.worker = None;
            return;
        };
        state.running = Some(Running { revision: job.revision, is_awaited: job.task.is_awaited() });
        let posted = post(&mut state.worker, &Request::Job(job), move |reply| self.hear(reply));
        drop(state);
        if let Err(cause) = posted {
            self.hear(Reply::Failed(cause));
        }
    }

    fn hear(self, reply: Reply) {
        match reply {
            Reply::Progress(share) => self.editor.send(Action::Progress(share)),
            Reply::Outcome(outcome) => self.finish(outcome),
            Reply::Failed(cause) => {
                self.state.write_value().worker = None;
                self.finish(Outcome::Failed(cause));
            }
            Reply::Started | Reply::Report(_) => {}
        }
    }

    fn finish(self, outcome: Outcome) {
        let Some(Running { revision, .. }) = self.state.write_value().running.take() else { return };
        self.editor.send(Action::Finished { revision, outcome });
        self.start_next();
    }
}
