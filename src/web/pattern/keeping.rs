//! Keeps the open patterns in the browser's storage, at every keystroke. All tabs share them, and follow each
//! other's changes, so none writes over what another has typed.

use super::act;
use crate::editor::{PatternAction, Sheet};
use crate::web::app::App;
use crate::web::browser::{listen, recall, remember, shared_storage};
use js_sys::{Array, JSON};
use leptos::prelude::*;
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;

const SHEETS: &str = "reknit-patterns";
/// In the tab's own storage, for a reload: the name of the pattern in front, and whether the page shows.
const IN_FRONT: &str = "reknit-pattern";
const SHOWN: &str = "reknit-pattern-shown";

#[derive(Default)]
pub struct Keeping {
    /// What was last read or written.
    known: RefCell<String>,
    pub has_failed: Cell<bool>,
}

pub fn keep(app: App) {
    let record =
        |sheet: &Sheet| Array::of3(&(&sheet.name).into(), &(&sheet.text).into(), &sheet.is_changed.into());
    let all: Array = app.read(|editor| editor.patterns().shelf.sheets().iter().map(record).collect());
    let json = JSON::stringify(&all).ok().and_then(|json| json.as_string()).unwrap_or_default();
    let is_kept = shared_storage().is_some_and(|storage| storage.set_item(SHEETS, &json).is_ok());
    app.patterns.keeping.has_failed.set(!is_kept);
    if is_kept {
        app.patterns.keeping.known.replace(json);
    }
}

/// Text that could not be kept gives way to nothing.
fn read(app: App) -> Option<()> {
    let keeping = Some(&app.patterns.keeping).filter(|keeping| !keeping.has_failed.get())?;
    let json = shared_storage()?.get_item(SHEETS).ok()??;
    let all: Array = JSON::parse(&json).ok()?.dyn_into().ok()?;
    let sheet = |record: JsValue| {
        let record: Array = record.dyn_into().ok()?;
        let (name, text) = (record.get(0).as_string()?, record.get(1).as_string()?);
        Some(Sheet { name, text, is_changed: record.get(2).is_truthy() })
    };
    if keeping.known.replace(json.clone()) != json {
        act(app, PatternAction::Restore(all.iter().filter_map(sheet).collect()));
    }
    Some(())
}

pub fn start(app: App) {
    read(app);
    for name in ["storage", "pageshow"] {
        listen(&window(), name, move |_| _ = read(app));
    }
    listen(&window(), "pagehide", move |_| {
        app.read(|editor| {
            remember(IN_FRONT, &editor.patterns().shelf.present().name);
            remember(SHOWN, if editor.patterns().is_shown() { "yes" } else { "" });
        });
    });
    listen(&window(), "beforeunload", move |event| {
        let is_changed =
            app.read(|editor| editor.patterns().shelf.sheets().iter().any(|sheet| sheet.is_changed));
        if is_changed && app.patterns.keeping.has_failed.get() {
            event.prevent_default();
        }
    });
}

/// After a reload, and once the program is back: returns to the pattern that was in front.
pub fn resume(app: App) {
    if !app.read(|editor| editor.patterns().is_shown()) {
        act(app, PatternAction::Resume(recall(IN_FRONT)));
        if !recall(SHOWN).is_empty() {
            act(app, PatternAction::Show);
        }
    }
}
