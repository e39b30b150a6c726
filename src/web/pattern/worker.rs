//! Both ends of the worker that runs patterns. It is not the editor's worker, so that ending a runaway pattern
//! ends nothing else. A job goes out as bytes in an array; `true` comes back when it starts, and then its report.

use super::act;
use crate::editor::{PatternAction, PatternJob, Place, Report};
use crate::web::app::App;
use crate::web::browser::listen;
use crate::web::worker::{message, new_worker};
use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Worker};

/// In milliseconds: how long typing must pause before a run, and how long a run may go on once it is out of date.
const PAUSE: u32 = 120;
const GRACE: u32 = 150;

/// In the worker. Says whether the message was a pattern's.
pub fn answer(scope: &DedicatedWorkerGlobalScope, data: &JsValue) -> bool {
    let Some(parcel) = data.dyn_ref::<Array>() else { return false };
    let _ = scope.post_message(&JsValue::TRUE);
    let job = postcard::from_bytes::<PatternJob>(&Uint8Array::new(&parcel.get(0)).to_vec());
    let _ = scope.post_message(&message(&job.map_or_else(|_| Report::failed(), |job| job.run())));
    true
}

#[derive(Default)]
pub struct Runner {
    worker: RefCell<Option<Worker>>,
    running: Cell<Option<(Place, u64)>>,
    /// A worker that is still loading gains nothing by being replaced.
    has_started: Cell<bool>,
    waiting: RefCell<Vec<PatternJob>>,
    pause: RefCell<Option<Timeout>>,
    grace: RefCell<Option<Timeout>>,
}

pub fn run(app: App, job: PatternJob) {
    let runner = &app.patterns.runner;
    let pause = if job.place == Place::Page && job.machine.is_none() { PAUSE } else { 0 };
    runner.waiting.borrow_mut().retain(|old| old.place != job.place);
    runner.waiting.borrow_mut().push(job);
    runner.pause.replace(Some(Timeout::new(pause, move || start_next(app))));
    hurry(app);
}

/// A busy worker reads no messages, so one whose run is out of date is replaced.
fn hurry(app: App) {
    let runner = &app.patterns.runner;
    let is_outdated = |(place, _)| runner.waiting.borrow().iter().any(|job| job.place == place);
    if runner.has_started.get() && runner.running.get().is_some_and(is_outdated) {
        let stop = move || {
            stop_worker(app);
            finish(app, None);
        };
        runner.grace.borrow_mut().get_or_insert_with(|| Timeout::new(GRACE, stop));
    }
}

fn stop_worker(app: App) {
    app.patterns.runner.worker.take().into_iter().for_each(|worker| worker.terminate());
}

fn start_next(app: App) {
    let runner = &app.patterns.runner;
    if runner.running.get().is_some() {
        return;
    }
    let Some(job) = runner.waiting.borrow_mut().pop() else { return };
    runner.running.set(Some((job.place, job.version)));
    let worker = runner.worker.take().map_or_else(|| spawn(app), Ok);
    match worker.and_then(|worker| worker.post_message(&Array::of1(&message(&job))).map(|()| worker)) {
        Ok(worker) => drop(runner.worker.replace(Some(worker))),
        Err(_) => finish(app, Some(Report::failed())),
    }
}

fn finish(app: App, report: Option<Report>) {
    let runner = &app.patterns.runner;
    runner.grace.take();
    runner.has_started.set(false);
    if let Some(((place, version), report)) = runner.running.take().zip(report) {
        // A compiled program may be about to take the place of the present one.
        app.storage.save_now(app);
        act(app, PatternAction::Finished { place, version, report });
    }
    start_next(app);
}

fn spawn(app: App) -> Result<Worker, JsValue> {
    let worker = new_worker()?;
    listen(&worker, "message", move |event| {
        if let Some(bytes) = event.unchecked_ref::<MessageEvent>().data().dyn_ref::<Uint8Array>() {
            return finish(
                app,
                Some(postcard::from_bytes(&bytes.to_vec()).unwrap_or_else(|_| Report::failed())),
            );
        }
        app.patterns.runner.has_started.set(true);
        hurry(app);
    });
    listen(&worker, "error", move |_| {
        stop_worker(app);
        finish(app, Some(Report::failed()));
    });
    Ok(worker)
}
