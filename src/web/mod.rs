//! The page. The same module also starts inside a worker, where there is no window.

mod api;
mod app;
mod bars;
mod browser;
mod canvas;
mod dialogs;
mod files;
mod gallery;
mod help;
mod lessons;
mod links;
mod mistake;
mod paint;
mod panels;
mod pattern;
mod player;
mod progress;
mod storage;
mod text_area;
mod text_editor;
mod text_pane;
mod widgets;
mod worker;

use crate::editor::action_for_key;
use app::App;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, KeyboardEvent};

pub fn start() {
    console_error_panic_hook::set_once();
    match js_sys::global().dyn_into::<DedicatedWorkerGlobalScope>() {
        Ok(scope) => worker::serve(scope),
        Err(_) => leptos::mount::mount_to_body(page),
    }
}

fn page() -> AnyView {
    let app = App::start();
    api::install(app);
    app.storage.guard(app);
    files::accept_from_outside(app);
    progress::follow(app);
    browser::listen(&window(), "keydown", move |event| key_pressed(app, event.unchecked_ref()));
    wasm_bindgen_futures::spawn_local(files::open_first(app));
    let parts = vec![
        bars::header(app),
        bars::rule_bar(app),
        bars::verdict_bar(app),
        widgets::element("main", "", vec![canvas::views(app), panels::side(app)]),
        bars::footer(app),
        pattern::page(app),
        dialogs::host(app),
    ];
    widgets::div("app", parts)
}

fn key_pressed(app: App, event: &KeyboardEvent) {
    if pattern::takes_key(app, event)
        || files::is_in_a_field(event)
        || app.read(|editor| editor.dialog().is_some())
    {
        return;
    }
    let ctrl = event.ctrl_key() || event.meta_key();
    if let Some(action) = action_for_key(&event.key(), ctrl, event.alt_key(), event.shift_key()) {
        event.prevent_default();
        app.send(action);
    }
}
