//! Keeps the open patterns in the browser's storage, at every keystroke. All tabs share them, and follow each
//! other's changes, so none writes over what another has typed.

use crate::editor::{PatternAction, Sheet};
use crate::web::browser::events::listen;
use crate::web::browser::storage::Storage;
use crate::web::handle::EditorHandle;
use leptos::prelude::*;
use web_sys::Event;

/// As JSON: each one's name, its text, and whether it has changed.
const SHEETS: &str = "reknit-patterns";
/// In the tab's own storage, for a reload: the name of the pattern in front, and whether the page shows.
const IN_FRONT: &str = "reknit-pattern";
const SHOWN: &str = "reknit-pattern-shown";

#[derive(Clone, Copy)]
pub struct PatternShelf {
    editor: EditorHandle,
    /// What was last read or written.
    known: StoredValue<String>,
    has_failed: RwSignal<bool>,
}

impl PatternShelf {
    pub fn start(editor: EditorHandle) -> PatternShelf {
        let shelf = PatternShelf { editor, known: StoredValue::default(), has_failed: RwSignal::new(false) };
        for name in ["storage", "pageshow"] {
            listen(&window(), name, move |_: &Event| shelf.read());
        }
        listen(&window(), "pagehide", move |_: &Event| {
            editor.read(|editor| {
                Storage::Tab.set(IN_FRONT, &editor.patterns.shelf.present().name);
                Storage::Tab.set(SHOWN, if editor.patterns.is_shown() { "yes" } else { "" });
            });
        });
        listen(&window(), "beforeunload", move |event: &Event| {
            let is_changed =
                editor.read(|editor| editor.patterns.shelf.sheets().iter().any(|sheet| sheet.is_changed));
            if is_changed && shelf.has_failed.get_untracked() {
                event.prevent_default();
            }
        });
        shelf
    }

    pub fn has_failed(self) -> bool {
        self.has_failed.get()
    }

    pub fn keep(self) {
        let json = self.editor.read(|editor| {
            let records = editor.patterns.shelf.sheets().iter().map(|it| (&it.name, &it.text, it.is_changed));
            serde_json::to_string(&records.collect::<Vec<_>>()).unwrap_or_default()
        });
        let is_kept = Storage::Shared.set(SHEETS, &json);
        self.has_failed.set(!is_kept);
        if is_kept {
            self.known.set_value(json);
        }
    }

    /// Text that could not be kept gives way to nothing.
    pub fn read(self) {
        let is_news = |json: &String| !self.has_failed.get_untracked() && *self.known.read_value() != *json;
        let Some(json) = Storage::Shared.get(SHEETS).filter(is_news) else { return };
        let Ok(records) = serde_json::from_str::<Vec<serde_json::Value>>(&json) else { return };
        let sheets = records.into_iter().filter_map(|record| {
            let (name, text, is_changed) = serde_json::from_value(record).ok()?;
            Some(Sheet { name, text, is_changed })
        });
        self.known.set_value(json);
        self.editor.send_pattern(PatternAction::Restore(sheets.collect()));
    }

    /// After a reload, and once the program is back: returns to the pattern that was in front.
    pub fn resume(self) {
        if !self.editor.read(|editor| editor.patterns.is_shown()) {
            self.editor.send_pattern(PatternAction::Resume(Storage::Tab.get(IN_FRONT).unwrap_or_default()));
            if Storage::Tab.get(SHOWN).is_some_and(|shown| !shown.is_empty()) {
                self.editor.send_pattern(PatternAction::Show);
            }
        }
    }
}
