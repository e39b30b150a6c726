//! The errors of a file that would not open. They lie over the side panel.

use crate::diagnostic::Span;
use crate::editor::{Action, Dialog, Finding};
use crate::web::components::widgets::{ActionButton, DialogButton, Findings};
use crate::web::handle::use_editor;
use crate::web::wiring::Carets;
use leptos::prelude::*;

#[component]
pub fn BadFile() -> impl IntoView {
    let (editor, carets) = (use_editor(), expect_context::<Carets>());
    let file =
        editor.memo(|editor| editor.drafts.bad_file().map(|file| (file.name.clone(), file.found.clone())));
    let mend_at = move |found: Finding| {
        editor.send(Action::ShowDialog(Some(Dialog::Text)));
        carets.draft.set(Some(Span::line(found.line)));
    };
    move || {
        file.get().map(|(name, all)| {
            view! {
                <div class="bad-file">
                    <p class="state-title padded">{format!("{name} was not opened")}</p>
                    <div class="panel-tools">
                        <DialogButton dialog=Dialog::Text class="small">"Mend the text"</DialogButton>
                        <ActionButton action=Action::CloseBadFile class="small">"Close"</ActionButton>
                    </div>
                    <div class="list"><Findings all on_choose=mend_at /></div>
                </div>
            }
        })
    }
}
