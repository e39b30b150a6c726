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
            <div class="files">
                <Wordmark />
                <span class="file-name" title=name>{name}</span>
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
            </div>
            <div class="making">
                <MachineMenu />
                <Totals />
                <div class="actions">
                    <ActionButton
                        action=Action::Optimize { selection: false }
                        class="strong"
                        tip="Rewrite the whole program for the fewest passes (O)"
                    >
                        "Optimize"
                    </ActionButton>
                    <ExportButton class="primary" />
                    <DialogButton dialog=Dialog::Knit class="strong" tip="Waste yarn, K-code, and what to do at the machine (Shift+K)">
                        "Knit…"
                    </DialogButton>
                </div>
            </div>
            <DialogButton dialog=Dialog::Help class="plain help" tip="Keys and gestures (?)">"Help"</DialogButton>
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
        <div class="group history">
            <ActionButton action=Action::Undo class=undo tip="Undo (Ctrl+Z)">
                <svg viewBox="0 0 18 18" aria-hidden="true"><path d="M6 3 2 7l4 4M2 7h9.5a4 4 0 0 1 0 8H8" /></svg>
                "Undo"
            </ActionButton>
            <ActionButton action=Action::Redo class=redo tip="Redo (Ctrl+Shift+Z)">
                <svg viewBox="0 0 18 18" aria-hidden="true"><path d="m12 3 4 4-4 4m4-4H6.5a4 4 0 0 0 0 8H10" /></svg>
                "Redo"
            </ActionButton>
        </div>
    }
}
