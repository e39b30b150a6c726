//! What the pointer can do, what is selected, and whether the work is saved.

use crate::web::components::widgets::Toggle;
use crate::web::handle::use_editor;
use crate::web::wiring::{Autosave, Room, SaveStatus};
use leptos::prelude::*;

#[component]
pub fn Footer() -> impl IntoView {
    let (editor, autosave) = (use_editor(), expect_context::<Autosave>());
    let is_adding = expect_context::<Room>().is_adding;
    let storage = move || match autosave.status() {
        SaveStatus::Untouched => None,
        SaveStatus::Saving => Some("Saving…".to_owned()),
        SaveStatus::Saved => Some("Saved in this browser".to_owned()),
        SaveStatus::Failed(fault) => Some(format!("Not saved: {}", fault.cause())),
    };
    view! {
        <footer>
            <span class="hint">{editor.view_memo(|editor| editor.hovered_words().unwrap_or_else(|| editor.hint().to_owned()))}</span>
            <span id="selected" aria-live="polite">{editor.memo(|editor| editor.focus.summary(&editor.work, editor.text.dialect))}</span>
            <Toggle class="small adding" pressed=is_adding on_press=move || is_adding.update(|is_adding| *is_adding ^= true)>
                "Keep selecting"
            </Toggle>
            <span class="storage" class:failed=move || matches!(autosave.status(), SaveStatus::Failed(_))>{storage}</span>
        </footer>
    }
}
