//! Both ends of the worker that runs long jobs. A job goes out as bytes; a number comes back for its progress,
//! and bytes for its outcome. The format is Postcard, whose reader is a fraction of the size of JSON's.

use super::app::App;
use super::browser::listen;
use crate::editor::{Action, Job, Outcome, Task};
use js_sys::Uint8Array;
use serde::Serialize;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::mem::discriminant;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Worker, WorkerOptions, WorkerType};

pub fn serve(scope: DedicatedWorkerGlobalScope) {
    listen(&scope.clone(), "message", move |event| {
        let data = event.unchecked_ref::<MessageEvent>().data();
        if super::pattern::answer(&scope, &data) {
            return;
        }
        let bytes = Uint8Array::new(&data).to_vec();
        let mut reported = 0.0;
        let mut report = |share: f32| {
            if share - reported >= 0.02 {
                reported = share;
                let _ = scope.post_message(&share.into());
            }
        };
        let outcome = match postcard::from_bytes::<Job>(&bytes) {
            Ok(job) => job.run(&mut report),
            Err(error) => Outcome::Failed(error.to_string()),
        };
        let _ = scope.post_message(&message(&outcome));
    });
}

pub fn message(value: &impl Serialize) -> JsValue {
    Uint8Array::from(postcard::to_extend(value, Vec::new()).unwrap_or_default().as_slice()).into()
}

/// One worker, and the jobs that wait for it. It is ended when there are none, since nothing else gives
/// WebAssembly's memory back.
#[derive(Default)]
pub struct Jobs {
    worker: RefCell<Option<Worker>>,
    running: RefCell<Option<Job>>,
    queue: RefCell<VecDeque<Job>>,
}

impl Jobs {
    pub fn run(&self, app: App, job: Job) {
        let mut queue = self.queue.borrow_mut();
        // Every export is checked. Of other kinds, only the latest matters.
        queue.retain(|old| {
            matches!(old.task, Task::CheckExport(_)) || discriminant(&old.task) != discriminant(&job.task)
        });
        if job.task.is_awaited() {
            queue.push_front(job)
        } else {
            queue.push_back(job)
        }
        drop(queue);
        self.start_next(app);
    }

    /// Stops the job that the user was waiting for. A busy worker reads no messages, so it is replaced.
    pub fn stop_awaited(&self, app: App) {
        self.queue.borrow_mut().retain(|job| !job.task.is_awaited());
        if self.running.borrow_mut().take_if(|job| job.task.is_awaited()).is_some() {
            self.end_worker();
            self.start_next(app);
        }
    }

    fn end_worker(&self) {
        self.worker.take().into_iter().for_each(|worker| worker.terminate());
    }

    fn start_next(&self, app: App) {
        if self.running.borrow().is_some() {
            return;
        }
        let Some(job) = self.queue.borrow_mut().pop_front() else { return self.end_worker() };
        let bytes = message(&job);
        self.running.replace(Some(job));
        let worker = self.worker.take().map_or_else(|| spawn(app), Ok);
        match worker.and_then(|worker| worker.post_message(&bytes).map(|()| worker)) {
            Ok(worker) => drop(self.worker.replace(Some(worker))),
            Err(_) => self.finish(app, Outcome::Failed("this browser would not start a worker".to_owned())),
        }
    }

    fn finish(&self, app: App, outcome: Outcome) {
        let Some(Job { revision, .. }) = self.running.take() else { return };
        app.send(Action::Finished { revision, outcome });
        self.start_next(app);
    }
}

pub fn new_worker() -> Result<Worker, JsValue> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    Worker::new_with_options("worker.js", &options)
}

fn spawn(app: App) -> Result<Worker, JsValue> {
    let worker = new_worker()?;
    listen(&worker, "message", move |event| {
        let data = event.unchecked_ref::<MessageEvent>().data();
        match data.dyn_ref::<Uint8Array>().map(|bytes| postcard::from_bytes(&bytes.to_vec())) {
            Some(outcome) => {
                app.jobs.finish(app, outcome.unwrap_or_else(|error| Outcome::Failed(error.to_string())))
            }
            None => app.send(Action::Progress(data.as_f64().unwrap_or_default() as f32)),
        }
    });
    listen(&worker, "error", move |_| {
        app.jobs.end_worker();
        app.jobs.finish(app, Outcome::Failed("the worker stopped, or could not start".to_owned()));
    });
    Ok(worker)
}
