//! The page. The same module also starts inside a worker, where there is no window.

// Each module imports only from those above it. See docs/architecture.md.
mod browser;

mod handle;

mod wiring;

mod components;

#[cfg(test)]
mod tests;

use wasm_bindgen::JsCast;
use web_sys::DedicatedWorkerGlobalScope;

pub fn start() {
    console_error_panic_hook::set_once();
    match js_sys::global().dyn_into::<DedicatedWorkerGlobalScope>() {
        Ok(scope) => wiring::serve(scope),
        Err(_) => leptos::mount::mount_to_body(components::App),
    }
}
