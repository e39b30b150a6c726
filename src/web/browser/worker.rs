//! Both ends of a worker that exchanges typed messages. They travel as Postcard, which reads a large chart much
//! sooner than JSON does.

use super::events::listen;
use gloo_events::EventListener;
use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, WorkerOptions, WorkerType};

/// Dropping it ends the worker, even in the middle of its work.
pub struct Worker {
    worker: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    /// `hear` is given each reply, or the reason that there will be none.
    pub fn start<R: DeserializeOwned>(
        script: &str,
        hear: impl Fn(Result<R, String>) + Clone + 'static,
    ) -> Result<Worker, String> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = web_sys::Worker::new_with_options(script, &options)
            .map_err(|_| "this browser would not start a worker")?;
        let fail = hear.clone();
        let listeners = [
            EventListener::new(&worker, "message", move |event| hear(unpack(event.unchecked_ref()))),
            EventListener::new(&worker, "error", move |_| {
                fail(Err("the worker stopped, or could not start".to_owned()))
            }),
        ];
        Ok(Worker { worker, _listeners: listeners })
    }

    pub fn post(&self, request: &impl Serialize) -> Result<(), String> {
        self.worker.post_message(&pack(request)).map_err(|_| "the worker could not be reached".to_owned())
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Inside the worker: gives `answer` each request, and a way to reply to it any number of times.
pub fn serve<Q: DeserializeOwned, R: Serialize>(
    scope: DedicatedWorkerGlobalScope,
    answer: impl Fn(Result<Q, String>, &dyn Fn(R)) + 'static,
) {
    listen(&scope.clone(), "message", move |event| {
        answer(unpack(event), &|reply| _ = scope.post_message(&pack(&reply)));
    });
}

fn pack(value: &impl Serialize) -> JsValue {
    Uint8Array::from(postcard::to_extend(value, Vec::new()).unwrap_or_default().as_slice()).into()
}

fn unpack<T: DeserializeOwned>(event: &MessageEvent) -> Result<T, String> {
    postcard::from_bytes(&Uint8Array::new(&event.data()).to_vec()).map_err(|error| error.to_string())
}
