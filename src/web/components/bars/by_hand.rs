//! Finding a saving, making it, and repeating a move.

use crate::editor::{Action, grouped};
use crate::web::components::widgets::ActionButton;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn HandTools() -> impl IntoView {
    let editor = use_editor();
    let has_offer = editor.memo(|editor| editor.by_hand.offer().is_some());
    let marked = editor.memo(|editor| editor.checks.savings().positions().len());
    let repeat = editor
        .memo(|editor| if editor.by_hand.latest_move(&editor.work).is_some() { "strong" } else { "idle" });
    view! {
        <div class="hand-tools">
            <Show when=move || has_offer.get()>
                <ActionButton action=Action::MakeSaving class="primary" tip="Make the move that the green arrows show (,)">
                    "Make it"
                </ActionButton>
            </Show>
            <ActionButton action=Action::FindSaving { later: true } tip="Go to the next pass that could join others, or vanish (J)">
                "Find a saving"
                {move || (marked.get() > 0).then(|| view! { <span class="marked">{grouped(marked.get())}</span> })}
            </ActionButton>
            <ActionButton action=Action::Repeat class=repeat tip="Make the last move again wherever it fits (.)">"Repeat"</ActionButton>
        </div>
    }
}
