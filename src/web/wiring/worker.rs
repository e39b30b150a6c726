//! What the page and its workers say to each other, and the worker's end of it.

use crate::editor::{Job, Outcome, PatternJob, Report};
use crate::web::browser::worker::{self, Worker};
use serde::{Deserialize, Serialize};
use web_sys::DedicatedWorkerGlobalScope;

/// The least advance of a job that is worth a message.
const PROGRESS_STEP: f32 = 0.02;

#[derive(Serialize, Deserialize)]
pub enum Request {
    Job(Job),
    Pattern(PatternJob),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Started,
    Progress(f32),
    Outcome(Outcome),
    Report(Report),
    Failed(String),
}

/// Starts the worker first, if there is none.
pub fn post(
    worker: &mut Option<Worker>,
    request: &Request,
    hear: impl Fn(Reply) + Clone + 'static,
) -> Result<(), String> {
    match worker {
        Some(worker) => worker.post(request),
        None => {
            let hear = move |reply: Result<Reply, String>| hear(reply.unwrap_or_else(Reply::Failed));
            worker.insert(Worker::start("worker.js", hear)?).post(request)
        }
    }
}

pub fn serve(scope: DedicatedWorkerGlobalScope) {
    worker::serve(scope, |request, reply| match request {
        Ok(Request::Job(job)) => {
            let mut reported = 0.0;
            reply(Reply::Outcome(job.run(&mut |share| {
                if share - reported >= PROGRESS_STEP {
                    reported = share;
                    reply(Reply::Progress(share));
                }
            })));
        }
        Ok(Request::Pattern(job)) => {
            reply(Reply::Started);
            reply(Reply::Report(job.run()));
        }
        Err(cause) => reply(Reply::Failed(cause)),
    });
}
