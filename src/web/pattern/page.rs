//! The pattern page: the text and its errors on the left, its chart and what it printed on the right.

use super::{act, chart, keeping, text};
use crate::diagnostic::{Span, counted};
use crate::editor::{Action, Dialog, Editor, PatternAction, Place, Sheet, Tone};
use crate::machine::profile::{Machine, Profile};
use crate::pattern::Language;
use crate::web::app::App;
use crate::web::bars::wordmark;
use crate::web::panels::findings;
use crate::web::widgets::{Button, div, live, nothing, paragraph, prose, span};
use leptos::prelude::*;

pub fn page(app: App) -> AnyView {
    keeping::start(app);
    let chart_title = [span("name", "Chart"), app.show(chart_size)]
        .into_iter()
        .chain(chart::zoom_buttons(app, Place::Page))
        .chain([button(
            app,
            "Save SVG",
            "small",
            "Download the chart as a picture",
            PatternAction::SaveChart,
        )]);
    let report = view! { <div class="list report" aria-live="polite">{app.show(report)}</div> }.into_any();
    let writing = vec![app.show(sheets), text::area(app), report];
    let looking = vec![
        div("pane-title", chart_title.collect()),
        div("sheet", vec![chart::canvas(app, Place::Page), app.show(chart_note)]),
        lower_right(app),
    ];
    let parts = vec![
        app.show(top_bar),
        div("pattern-panes", vec![div("pane writing", writing), div("pane looking", looking)]),
        div("pattern-foot", vec![app.show(status), chart::caption(app, Place::Page), app.show(kept)]),
    ];
    let class =
        move || app.watch(|editor| if editor.patterns().is_shown() { "patterns shown" } else { "patterns" });
    view! { <div class=class role="region" aria-label="Pattern">{parts}</div> }.into_any()
}

fn button(app: App, label: &str, class: &'static str, tip: &'static str, action: PatternAction) -> AnyView {
    Button::new(label).class(class).tip(tip).sends(app, Action::Pattern(action))
}

/// Makes nothing while the page is hidden.
fn if_shown(editor: &Editor, make: &dyn Fn() -> AnyView) -> AnyView {
    if editor.patterns().is_shown() { make() } else { nothing() }
}

fn top_bar(app: App, editor: &Editor) -> AnyView {
    if_shown(editor, &|| {
        let chosen = editor.pattern_machine().machine;
        let machines = [
            ("Shima", Machine::Shima, Action::ChooseMachine(Some(Profile::SHIMA))),
            ("Kniterate", Machine::Kniterate, Action::ChooseMachine(Some(Profile::KNITERATE))),
            ("Custom", Machine::Custom, Action::ShowDialog(Some(Dialog::Limits))),
        ]
        .map(|(label, machine, action)| Button::new(label).pressed(machine == chosen).sends(app, action));
        let open = Button::new("Open").class("plain").tip("Open a file or an example (Ctrl+O)");
        div(
            "pattern-bar",
            vec![
                wordmark(),
                button(app, "← Program", "plain", "Back to the rewrite editor (Escape)", PatternAction::Hide),
                div(
                    "group",
                    vec![
                        button(app, "New", "plain", "Start another pattern", PatternAction::New),
                        open.sends(app, Action::ShowDialog(Some(Dialog::Open))),
                        button(
                            app,
                            "Save",
                            "plain",
                            "Download the pattern's text (Ctrl+S)",
                            PatternAction::SaveText,
                        ),
                    ],
                ),
                span("aside machine", "Machine"),
                div("segments", machines.into()),
                button(
                    app,
                    "Compile →",
                    "primary",
                    "Make knitout for the machine, and open it in the rewrite editor (Ctrl+Enter)",
                    PatternAction::Compile,
                ),
            ],
        )
    })
}

fn sheets(app: App, editor: &Editor) -> AnyView {
    if_shown(editor, &|| {
        let shelf = &editor.patterns().shelf;
        let tab = |sheet: &Sheet| {
            let choice = Action::Pattern(PatternAction::Choose(sheet.name.clone()));
            Button::new(&sheet.name).pressed(sheet.name == shelf.present().name).sends(app, choice)
        };
        let languages =
            [("Rows", "The row language", Language::Rows), ("KP", "The KP language", Language::Kp)];
        let languages = languages.map(|(label, tip, language)| {
            let own =
                Button::new(label).class("small").tip(tip).pressed(shelf.present().language() == language);
            own.sends(app, Action::Pattern(PatternAction::SetLanguage(language)))
        });
        let close = Button::new("Close").class("small").tip("Close this pattern");
        div(
            "pane-title",
            vec![
                div("tabs", shelf.sheets().iter().map(tab).collect()),
                div("segments", languages.into()),
                close.calls(Box::new(move || close_sheet(app))),
            ],
        )
    })
}

fn close_sheet(app: App) {
    let Sheet { name, is_changed, .. } = app.read(|editor| editor.patterns().shelf.present().clone());
    let question = format!("{name} has changes that are in no file. Close it and lose them?");
    if !is_changed || window().confirm_with_message(&question).unwrap_or(false) {
        act(app, PatternAction::Close);
    }
}

fn report(app: App, editor: &Editor) -> AnyView {
    if_shown(editor, &|| match &editor.patterns().report.found[..] {
        [] if editor.patterns().is_running() => paragraph("padded aside running", "Running…"),
        [] => paragraph("padded sound", "✓ No errors."),
        found => findings(app, found, |app, found| {
            let error = app.read(|editor| editor.patterns().report.error_span).filter(|_| found.is_error);
            text::select(error.unwrap_or(Span::line(found.line)));
        }),
    })
}

fn chart_size(_: App, editor: &Editor) -> AnyView {
    let size = editor.patterns().chart(Place::Page).map(|chart| {
        let wide = counted(chart.columns as usize, "stitch", "stitches");
        format!("{wide} by {}, from the right side", counted(chart.rows as usize, "row", "rows"))
    });
    let is_old = size.is_some() && editor.patterns().is_chart_old();
    span("aside", if is_old { "as it was before the error".to_owned() } else { size.unwrap_or_default() })
}

fn chart_note(_: App, editor: &Editor) -> AnyView {
    let patterns = editor.patterns();
    match patterns.chart(Place::Page) {
        Some(_) if patterns.is_chart_old() => div("veil", Vec::new()),
        None if !patterns.is_running() => paragraph("veil", "The chart shows once the pattern knits a row"),
        _ => nothing(),
    }
}

fn lower_right(app: App) -> AnyView {
    let shows_guide = ArcRwSignal::new(false);
    live(move || {
        let tabs = [("Output", false), ("Guide", true)].map(|(label, is_guide)| {
            let shows_guide = shows_guide.clone();
            let tab = Button::new(label).pressed(shows_guide.get() == is_guide);
            tab.calls(Box::new(move || shows_guide.set(is_guide)))
        });
        let body = app.show(if shows_guide.get() { guide } else { output });
        let body = view! { <div class="list" tabindex="0" aria-label="Output and guide">{body}</div> };
        div("printout", vec![div("tabs", tabs.into()), body.into_any()])
    })
}

fn output(app: App, editor: &Editor) -> AnyView {
    if_shown(editor, &|| {
        let (report, language) = (&editor.patterns().report, editor.patterns().shelf.present().language());
        let download = |(index, (name, _)): (usize, &(String, String))| {
            button(
                app,
                &format!("Download {name}"),
                "small",
                "savek wrote it",
                PatternAction::SaveWritten(index),
            )
        };
        let printed = match (report.printed.as_str(), language) {
            ("", _) if report.error_span.is_some() => nothing(),
            ("", Language::Rows) => {
                prose("padded aside", "Nothing printed. Try `count` or `chart` after `BO`.")
            }
            ("", Language::Kp) => prose("padded aside", "Nothing printed. Try `print` or `printk`."),
            (printed, _) => span("printed", printed),
        };
        div(
            "output",
            vec![div("written", report.written.iter().enumerate().map(download).collect()), printed],
        )
    })
}

fn guide(_: App, editor: &Editor) -> AnyView {
    let text = match editor.patterns().shelf.present().language() {
        Language::Rows => include_str!("guide-rows.txt"),
        Language::Kp => include_str!("guide-kp.txt"),
    };
    let parts = text.lines().filter_map(|line| line.split_once(" — "));
    div("guide", parts.flat_map(|(form, meaning)| [span("form", form), prose("", meaning)]).collect())
}

fn status(_: App, editor: &Editor) -> AnyView {
    let (class, words) = match editor.pattern_verdict() {
        _ if editor.busy().is_some() && editor.patterns().is_running() => {
            ("hint", "Compiling… Escape cancels.")
        }
        Some(verdict) => {
            (if verdict.tone == Tone::Note { "hint" } else { "hint failed" }, verdict.text.as_str())
        }
        None => ("hint", "Click a cell to find it in the text. Ctrl+Enter compiles."),
    };
    let words = if_shown(editor, &|| span("", words));
    view! { <div class=class role="status">{words}</div> }.into_any()
}

fn kept(app: App, editor: &Editor) -> AnyView {
    if_shown(editor, &|| match (
        app.patterns.keeping.has_failed.get(),
        editor.patterns().shelf.present().is_changed,
    ) {
        (true, _) => span("failed", "Not kept: this browser's storage is full or blocked. Use Save."),
        (false, true) => span("", "Kept in this browser"),
        (false, false) => nothing(),
    })
}
