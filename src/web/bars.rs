//! The bars around the views: files and totals, the rules, the verdict, and hints.

use super::app::App;
use super::storage::Status;
use super::widgets::{Button, div, element, live, nothing, prose, span};
use crate::editor::{Action, Dialog, Editor, Format, PatternAction, RULE_CARDS, RuleCard, Tone, grouped};
use crate::machine::estimated_time;
use leptos::prelude::*;
use std::hash::Hash;

const INVITATION: &str =
    "Select instructions and press a rule, or drag them. Only what is proved is applied.";

fn opener(app: App, label: &'static str, tip: &'static str, dialog: Dialog) -> AnyView {
    Button::new(label).class("plain").tip(tip).sends(app, Action::ShowDialog(Some(dialog)))
}

pub fn header(app: App) -> AnyView {
    let parts = vec![
        wordmark(),
        app.show_by(|editor, key| editor.name().hash(key), file_name),
        opener(app, "Open", "Open a file, an example or recent work (Ctrl+O)", Dialog::Open),
        opener(app, "Save", "Save the work, a link, a picture or another format (Ctrl+S)", Dialog::Save),
        Button::new("Pattern")
            .class("plain")
            .tip("Write a hand-knitting pattern, and compile it (Shift+E)")
            .sends(app, Action::Pattern(PatternAction::Show)),
        opener(app, "Lessons", "Learn to make a program knit faster (Shift+L)", Dialog::Lessons),
        app.show_by(|editor, key| can_undo_and_redo(editor).hash(key), undo_and_redo),
        app.show(totals),
        Button::new("Optimize")
            .class("strong")
            .tip("Rewrite the whole program for the fewest passes (O)")
            .sends(app, Action::Optimize { selection: false }),
        Button::new("Export .k")
            .class("primary")
            .tip("Download knitout (Ctrl+E)")
            .sends(app, Action::Save(Format::Knitout)),
        opener(app, "Help", "Keys and gestures (?)", Dialog::Help),
    ];
    element("header", "", parts)
}

pub fn wordmark() -> AnyView {
    element("h1", "", vec![span("", "Reknit")])
}

fn file_name(_: App, editor: &Editor) -> AnyView {
    document().set_title(&format!("{} · Reknit", editor.name()));
    span("file-name", editor.name())
}

fn can_undo_and_redo(editor: &Editor) -> (bool, bool) {
    let (index, count) = (editor.history().index(), editor.history().entries().len());
    (index > 0, index + 1 < count)
}

fn undo_and_redo(app: App, editor: &Editor) -> AnyView {
    let (can_undo, can_redo) = can_undo_and_redo(editor);
    let class = |is_possible| if is_possible { "plain" } else { "plain idle" };
    div(
        "group",
        vec![
            Button::new("Undo").class(class(can_undo)).tip("Ctrl+Z").sends(app, Action::Undo),
            Button::new("Redo").class(class(can_redo)).tip("Ctrl+Shift+Z").sends(app, Action::Redo),
        ],
    )
}

fn totals(_: App, editor: &Editor) -> AnyView {
    let total = |class: &'static str, figure: String, words, tip: &'static str| {
        view! { <div class=class title=tip>{vec![span("figure", figure), span("words", words)]}</div> }
            .into_any()
    };
    let passes = editor.passes().count();
    let bound = editor.survey().lower_bound.map_or("…".to_owned(), grouped);
    div(
        "totals",
        vec![
            total(
                "total lead",
                grouped(passes),
                if passes == 1 { " pass" } else { " passes" },
                "Trips of the carriage",
            ),
            total("total", estimated_time(passes), " estimated", "Knitting time, which goes by the passes"),
            total(
                if editor.is_survey_stale() { "total stale" } else { "total" },
                bound,
                " lower bound",
                "No order of these instructions has fewer passes",
            ),
        ],
    )
}

pub fn rule_bar(app: App) -> AnyView {
    let rules = app.show_by(
        |editor, key| editor.lit_rules().hash(key),
        |app, editor| {
            div(
                "rules",
                RULE_CARDS
                    .iter()
                    .zip(editor.lit_rules())
                    .map(|(card, &is_lit)| rule(app, card, is_lit))
                    .collect(),
            )
        },
    );
    let tools = vec![
        opener(app, "Select", "Go to a line, or select by pass, carrier, needle or kind (G)", Dialog::Select),
        opener(app, "Rearrange", "Regauge, move a piece, fit to the machine, tidy (A)", Dialog::Rearrange),
        opener(app, "Compare", "Compare with the original or another file (V)", Dialog::Compare),
    ];
    view! { <nav aria-label="Rules and tools">{rules}{div("tools", tools)}</nav> }.into_any()
}

/// A rule that does not apply can still be pressed, and then says why.
fn rule(app: App, card: &'static RuleCard, is_lit: bool) -> AnyView {
    let [things, movement] = card.picture;
    let picture = format!(
        r#"<svg viewBox="0 0 40 24"><path d="{things}"/><path class="movement" d="{movement}"/></svg>"#
    );
    let state = if is_lit {
        "Applies to the selection"
    } else {
        "Does not apply to the selection; press it to hear why"
    };
    view! {
        <button
            type="button"
            class=if is_lit { "rule lit" } else { "rule" }
            title=format!("{} ({})", card.help, card.key)
            aria-description=state
            aria-keyshortcuts=card.key
            on:click=move |_| app.send(Action::Apply(card.rule))
        >
            <span class="picture" aria-hidden="true" inner_html=picture></span>
            <span>{card.title}</span>
            <kbd aria-hidden="true">{card.key.replace("Shift+", "⇧")}</kbd>
        </button>
    }
    .into_any()
}

pub fn verdict_bar(app: App) -> AnyView {
    view! {
        <div class="verdict-bar">
            <div id="verdict" role="status" aria-live="polite" aria-atomic="true">{app.show(verdict)}</div>
            {app.show(super::mistake::offer)} {app.show(progress)} {app.show(alarm)}
        </div>
    }
    .into_any()
}

fn verdict(_: App, editor: &Editor) -> AnyView {
    let verdict = editor.verdict();
    let (class, word) = match verdict.tone {
        Tone::Note => ("verdict", ""),
        Tone::Proved => ("verdict proved", "✓ Proved "),
        Tone::Refused => ("verdict refused", "✕ Refused "),
        Tone::Differs => ("verdict refused", "≠ Differs "),
        Tone::Warning => ("verdict warning", "! Warning "),
    };
    // A screen reader repeats a verdict only if its text has changed.
    let again = if editor.verdict_count().is_multiple_of(2) { "" } else { "\u{a0}" };
    match editor.drop_forecast() {
        Some(forecast) => div("verdict", vec![span("tone", ""), span("forecast", forecast)]),
        None if verdict.text.is_empty() => div(class, vec![span("tone", ""), span("aside", INVITATION)]),
        None => div(class, vec![span("tone", word), prose("sentence", &format!("{}{again}", verdict.text))]),
    }
}

fn progress(app: App, editor: &Editor) -> AnyView {
    let Some(busy) = editor.busy() else { return nothing() };
    let share = busy.progress.map(|share| ((share * 100.0) as u32).to_string());
    let bar = view! { <progress max="100" value=share aria-label=busy.label.clone()></progress> }.into_any();
    div("busy", vec![bar, Button::new("Cancel").class("small").sends(app, Action::CancelJob)])
}

fn alarm(app: App, editor: &Editor) -> AnyView {
    let Some(text) = editor.alarm() else { return nothing() };
    let parts = vec![span("", text), Button::new("Dismiss").sends(app, Action::DismissAlarm)];
    view! { <div class="alarm" role="alert">{parts}</div> }.into_any()
}

pub fn footer(app: App) -> AnyView {
    let storage = live(move || match app.storage.status.get() {
        Status::Untouched => span("storage", ""),
        Status::Saving => span("storage", "Saving…"),
        Status::Saved => span("storage", "Saved in this browser"),
        Status::Failed(cause) => span("storage failed", format!("Not saved: {cause}")),
    });
    view! {
        <footer>
            {app.show(|_, editor| span("hint", editor.hint()))}
            <span id="selected" aria-live="polite">{app.show(|_, editor| span("", editor.selection_summary()))}</span>
            {storage}
        </footer>
    }
    .into_any()
}
