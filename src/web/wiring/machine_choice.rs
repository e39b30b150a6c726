//! Remembers the machine that the user chose.

use crate::editor::Action;
use crate::web::browser::storage::Storage;
use crate::web::handle::EditorHandle;
use leptos::prelude::*;

const KEY: &str = "reknit-machine";

pub fn remember(editor: EditorHandle) {
    if let Some(profile) = Storage::Shared.get(KEY).and_then(|json| serde_json::from_str(&json).ok()) {
        editor.send(Action::RecallMachine(profile));
    }
    let chosen = editor.memo(|editor| editor.checks.chosen_machine());
    let keep = |chosen: &Option<_>, _: Option<&_>, _| {
        Storage::Shared.set(KEY, &serde_json::to_string(chosen).unwrap_or_default())
    };
    Effect::watch(move || chosen.get(), keep, false);
}
