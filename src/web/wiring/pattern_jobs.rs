//! Runs patterns in a worker of their own, so that ending a runaway pattern ends nothing else.

use super::worker::{Reply, Request, post};
use crate::editor::{PatternAction, PatternJob, Place, Report};
use crate::web::browser::worker::Worker;
use crate::web::handle::EditorHandle;
use gloo_timers::callback::Timeout;
use leptos::prelude::*;

/// In milliseconds: how long typing must pause before a run, and how long a run may go on once it is out of date.
const PAUSE: u32 = 120;
const GRACE: u32 = 150;

#[derive(Clone, Copy)]
pub struct PatternRunner {
    editor: EditorHandle,
    state: StoredValue<State, LocalStorage>,
}

#[derive(Default)]
struct State {
    worker: Option<Worker>,
    running: Option<(Place, u64)>,
    /// A worker that is still loading gains nothing by being replaced.
    has_started: bool,
    waiting: Vec<PatternJob>,
    pause: Option<Timeout>,
    grace: Option<Timeout>,
}

impl PatternRunner {
    pub fn new(editor: EditorHandle) -> PatternRunner {
        PatternRunner { editor, state: StoredValue::new_local(State::default()) }
    }

    pub fn run(self, job: PatternJob) {
        let pause = if job.place == Place::Page && job.machine.is_none() { PAUSE } else { 0 };
        self.state.update_value(|state| {
            state.waiting.retain(|old| old.place != job.place);
            state.waiting.push(job);
            state.pause = Some(Timeout::new(pause, move || self.start_next()));
        });
        self.hurry();
    }

    /// A busy worker reads no messages, so one whose run is out of date is replaced.
    fn hurry(self) {
        let mut state = self.state.write_value();
        let is_outdated = |(place, _)| state.waiting.iter().any(|job| job.place == place);
        if state.has_started && state.running.is_some_and(is_outdated) {
            state.grace.get_or_insert_with(|| Timeout::new(GRACE, move || self.abandon(None)));
        }
    }

    fn start_next(self) {
        let mut state = self.state.write_value();
        if state.running.is_some() {
            return;
        }
        let Some(job) = state.waiting.pop() else { return };
        state.running = Some((job.place, job.version));
        let posted = post(&mut state.worker, &Request::Pattern(job), move |reply| self.hear(reply));
        drop(state);
        if let Err(cause) = posted {
            self.hear(Reply::Failed(cause));
        }
    }

    fn hear(self, reply: Reply) {
        match reply {
            Reply::Started => {
                self.state.write_value().has_started = true;
                self.hurry();
            }
            Reply::Report(report) => self.finish(Some(report)),
            Reply::Failed(_) => self.abandon(Some(Report::failed())),
            Reply::Progress(_) | Reply::Outcome(_) => {}
        }
    }

    fn abandon(self, report: Option<Report>) {
        self.state.write_value().worker = None;
        self.finish(report);
    }

    fn finish(self, report: Option<Report>) {
        let mut state = self.state.write_value();
        (state.grace, state.has_started) = (None, false);
        let running = state.running.take();
        drop(state);
        if let Some(((place, version), report)) = running.zip(report) {
            self.editor.send_pattern(PatternAction::Finished { place, version, report });
        }
        self.start_next();
    }
}
