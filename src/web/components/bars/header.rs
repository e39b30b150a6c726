//! The top bar: files and undo, and then the machine, the totals and export.

use super::machine::MachineMenu;
use super::totals::Totals;
use crate::editor::{Action, Dialog, PatternAction};
use crate::web::components::widgets::{ActionButton, DialogButton, ExportButton, Wordmark};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn Header() -> impl IntoView {
    let name = use_editor().memo(|editor| editor.work.name().to_owned());
    Effect::new(move |_| document().set_title(&format!("{} · Reknit", name.get())));
    view! {
        <header>
            <Wordmark />
            <span class="file-name">{name}</span>
            <DialogButton dialog=Dialog::Open tip="Open a file, an example or recent work (Ctrl+O)">"Open"</DialogButton>
            <DialogButton dialog=Dialog::Save tip="Save the work, a link, a picture or another format (Ctrl+S)">
                "Save"
            </DialogButton>
            <ActionButton
                action=Action::Pattern(PatternAction::Show)
                class="plain"
                tip="Write a hand-knitting pattern, and compile it (Shift+E)"
            >
                "Pattern"
            </ActionButton>
            <DialogButton dialog=Dialog::Lessons tip="Learn to make a program knit faster (Shift+L)">"Lessons"</DialogButton>
            <UndoAndRedo />
            <MachineMenu />
            <Totals />
            <ActionButton
                action=Action::Optimize { selection: false }
                class="strong"
                tip="Rewrite the whole program for the fewest passes (O)"
            >
                "Optimize"
            </ActionButton>
            <ExportButton class="primary" />
            <DialogButton dialog=Dialog::Help tip="Keys and gestures (?)">"Help"</DialogButton>
        </header>
    }
}

#[component]
fn UndoAndRedo() -> impl IntoView {
    let editor = use_editor();
    let class = |is_possible| if is_possible { "plain" } else { "plain idle" };
    let undo = editor.memo(move |editor| class(editor.work.history().index() > 0));
    let redo = editor.memo(move |editor| {
        let history = editor.work.history();
        class(history.index() + 1 < history.entries().len())
    });
    view! {
        <div class="group">
            <ActionButton action=Action::Undo class=undo tip="Ctrl+Z">"Undo"</ActionButton>
            <ActionButton action=Action::Redo class=redo tip="Ctrl+Shift+Z">"Redo"</ActionButton>
        </div>
    }
}
