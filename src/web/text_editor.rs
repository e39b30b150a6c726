//! The dialog where the text is edited, and checked as it is typed.

use super::app::App;
use super::panels::findings;
use super::text_area;
use super::widgets::{Button, div, nothing, paragraph, value};
use crate::diagnostic::Span;
use crate::editor::{Action, Dialog, Editor};
use gloo_timers::callback::Timeout;
use leptos::prelude::*;
use std::cell::Cell;

const AREA: &str = "draft";

pub fn body(app: App, editor: &Editor) -> Vec<AnyView> {
    let text = editor.draft().map(|draft| draft.text.clone()).unwrap_or_default();
    let (wait, timer) = ((text.len() / 1000).min(400) as u32, Cell::new(None));
    let typed = move |_| timer.set(Some(Timeout::new(wait, move || take_text(app))));
    let area = view! {
        <textarea id=AREA aria-label="Program text" spellcheck="false" wrap="off" autofocus on:input=typed prop:value=text></textarea>
    };
    let warning =
        "Edited text may make another fabric, so using it starts a new proof. Undo brings the old work back.";
    let buttons = vec![
        Button::new("Discard changes").sends(app, Action::DiscardDraft),
        Button::new("Start a new proof").class("primary").calls(Box::new(move || {
            take_text(app);
            app.send(Action::UseDraft);
        })),
    ];
    let report = view! { <div class="list" aria-live="polite">{app.show(report)}</div> };
    vec![
        paragraph("aside", warning),
        div("draft", vec![area.into_any(), report.into_any()]),
        div("buttons", buttons),
    ]
}

/// Gives the editor what has been typed, without waiting for a pause.
pub fn take_text(app: App) {
    let (is_open, text) = (document().get_element_by_id(AREA).is_some(), value(AREA));
    if is_open && app.read(|editor| editor.draft().is_some_and(|draft| draft.text != text)) {
        app.send(Action::EditDraft(text));
    }
}

fn report(app: App, editor: &Editor) -> AnyView {
    match editor.draft().map(|draft| &draft.found) {
        None => nothing(),
        Some(None) => paragraph("aside padded", "Checking…"),
        Some(Some(found)) if found.is_empty() => paragraph("padded", "✓ No errors."),
        Some(Some(found)) => findings(app, found, |_, found| select_line(found.line)),
    }
}

pub fn open_at(app: App, line: u32) {
    app.send(Action::ShowDialog(Some(Dialog::Text)));
    Timeout::new(0, move || select_line(line)).forget();
}

fn select_line(line: u32) {
    text_area::select(AREA, Span::line(line));
}
