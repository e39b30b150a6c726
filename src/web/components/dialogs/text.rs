//! Editing the text, which is checked as it is typed.

use crate::diagnostic::Span;
use crate::editor::{Action, Finding};
use crate::web::components::widgets::{ActionButton, Findings, use_caret};
use crate::web::handle::use_editor;
use crate::web::wiring::Carets;
use leptos::either::EitherOf3;
use leptos::prelude::*;

#[component]
pub fn TextDialog() -> impl IntoView {
    let (editor, node, caret) = (use_editor(), NodeRef::new(), expect_context::<Carets>().draft);
    use_caret(node, caret);
    let text =
        editor.read(|editor| editor.drafts.present(editor.work.number()).map(|draft| draft.text.clone()));
    let found = editor.memo(|editor| editor.drafts.present(editor.work.number())?.found.clone());
    let go_to = move |found: Finding| caret.set(Some(Span::line(found.line)));
    view! {
        <p class="aside">
            "An edit that is proved to make the same fabric extends this proof. Any other starts a new one, and you are shown where the fabric changes. Undo brings the old work back."
        </p>
        <div class="draft">
            <textarea
                id="draft"
                node_ref=node
                aria-label="Program text"
                spellcheck="false"
                wrap="off"
                autofocus
                prop:value=text
                on:input:target=move |event| editor.send(Action::EditDraft(event.target().value()))
            ></textarea>
            <div class="list" aria-live="polite">
                {move || match found.get() {
                    None => EitherOf3::A(view! { <p class="aside padded">"Checking…"</p> }),
                    Some(all) if all.is_empty() => EitherOf3::B(view! { <p class="padded">"✓ No errors."</p> }),
                    Some(all) => EitherOf3::C(view! { <Findings all on_choose=go_to /> }),
                }}
            </div>
        </div>
        <div class="buttons">
            <ActionButton action=Action::DiscardDraft>"Discard changes"</ActionButton>
            <ActionButton action=Action::UseDraft class="primary">"Start a new proof, or extend this one"</ActionButton>
        </div>
    }
}
