//! Keys that work anywhere in the page.

use crate::editor::{Action, Dialog, Editor, PatternAction, action_for_key};
use crate::web::browser::events::{is_a_menu_open, is_in_a_field, listen};
use crate::web::handle::EditorHandle;
use leptos::prelude::window;
use web_sys::KeyboardEvent;

pub fn follow(editor: EditorHandle) {
    listen(&window(), "keydown", move |event: &KeyboardEvent| {
        if let Some(action) = editor.read(|editor| action_for(editor, event)) {
            event.prevent_default();
            editor.send(action);
        }
    });
}

fn action_for(editor: &Editor, event: &KeyboardEvent) -> Option<Action> {
    let ctrl = event.ctrl_key() || event.meta_key();
    if editor.layout.dialog.is_some() || is_a_menu_open() {
        None
    } else if editor.patterns.is_shown() {
        // Some keyboards type letters with Ctrl and Alt together.
        match (event.key().as_str(), ctrl && !event.alt_key()) {
            ("Enter", true) => Some(Action::Pattern(PatternAction::Compile)),
            ("s" | "S", true) => Some(Action::Pattern(PatternAction::SaveText)),
            ("o" | "O", true) => Some(Action::ShowDialog(Some(Dialog::Open))),
            ("Escape", _) if event.is_composing() => None,
            ("Escape", _) if editor.jobs.busy().is_some() => Some(Action::CancelJob),
            ("Escape", _) => Some(Action::Pattern(PatternAction::Hide)),
            _ => None,
        }
    } else if is_in_a_field(event) {
        None
    } else {
        action_for_key(&event.key(), ctrl, event.alt_key(), event.shift_key())
    }
}
