//! The page. The same module also starts inside a worker, where there is no window.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

pub fn start() {
    console_error_panic_hook::set_once();
    match js_sys::global().dyn_into::<DedicatedWorkerGlobalScope>() {
        Ok(worker) => worker.post_message(&"ready".into()).expect("a string can be posted"),
        Err(_) => leptos::mount::mount_to_body(|| view! { <main><h1>"Reknit"</h1></main> }),
    }
}
