//! What several parts of the page ask of the browser itself.

use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, EventTarget, ResizeObserver, Storage};

pub const DARK: &str = "(prefers-color-scheme: dark)";
pub const REDUCED_MOTION: &str = "(prefers-reduced-motion: reduce)";

/// Listens for as long as the page lasts.
pub fn listen(target: &EventTarget, name: &'static str, handler: impl FnMut(&Event) + 'static) {
    // Compiled once, and not for each handler.
    fn boxed(target: &EventTarget, name: &'static str, handler: Box<dyn FnMut(&Event)>) {
        EventListener::new_with_options(
            target,
            name,
            EventListenerOptions::enable_prevent_default(),
            handler,
        )
        .forget();
    }
    boxed(target, name, Box::new(handler));
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// Also calls `handler` once the element is first laid out.
pub fn on_resize(element: &Element, handler: Box<dyn Fn()>) {
    if let Ok(observer) = ResizeObserver::new(Closure::wrap(handler).into_js_value().unchecked_ref()) {
        observer.observe(element);
    }
}

/// Leaves the address with `fragment` and no query, and adds nothing to the tab's history.
pub fn set_address(fragment: &str) {
    let address = window().location().pathname().unwrap_or_default() + fragment;
    let _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address)));
}

/// The storage that all tabs share, unless it is blocked.
pub fn shared_storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// In the tab's own storage, if it has any: a reload keeps that, and a duplicate of the tab inherits it.
pub fn remember(name: &str, value: &str) {
    if let Ok(Some(tab)) = window().session_storage() {
        let _ = tab.set_item(name, value);
    }
}

/// Empty if nothing was remembered.
pub fn recall(name: &str) -> String {
    window().session_storage().ok().flatten().and_then(|tab| tab.get_item(name).ok()?).unwrap_or_default()
}
