//! The side panel: text, steps and checks, above the machine's state.

use super::app::App;
use super::text_pane::text_pane;
use super::widgets::{Button, div, element, link, nothing, paragraph, prose, span};
use crate::diagnostic::counted;
use crate::editor::{Action, Dialog, Editor, Finding, Panel, grouped, sentence};
use crate::machine::estimated_time;
use crate::machine::profile::{Machine, Profile};
use leptos::prelude::*;

/// Longer lists show this many rows, and say how many more there are.
const MOST_ROWS: usize = 100;

pub fn side(app: App) -> AnyView {
    let shown = move |panel, body: AnyView| {
        let class =
            move || app.watch(|editor| if editor.panel() == panel { "holder" } else { "holder behind" });
        view! { <div class=class>{body}</div> }.into_any()
    };
    let panels = vec![
        app.show(tabs),
        shown(Panel::Lesson, super::lessons::panel(app)),
        shown(Panel::Text, text_pane(app)),
        shown(Panel::Steps, app.show(steps)),
        shown(Panel::Checks, app.show(checks)),
        super::pattern::beside_program(app),
        app.show(beds),
        app.show(super::lessons::invitation),
        app.show(bad_file),
    ];
    view! { <aside aria-label="Text, steps and checks">{panels}</aside> }.into_any()
}

fn tabs(app: App, editor: &Editor) -> AnyView {
    let findings = editor.survey().findings.len();
    let tab = |(panel, name, count): (Panel, &str, usize)| {
        let label = if count == 0 { name.to_owned() } else { format!("{name} ({})", grouped(count)) };
        Button::new(label).pressed(editor.panel() == panel).sends(app, Action::ShowPanel(panel))
    };
    let steps = editor.history().actions().count();
    div(
        "tabs",
        (editor.course().map(|_| (Panel::Lesson, "Lesson", 0)).into_iter())
            .chain([
                (Panel::Text, "Text", 0),
                (Panel::Steps, "Steps", steps),
                (Panel::Checks, "Checks", findings),
            ])
            .map(tab)
            .collect(),
    )
}

fn passes_after(before: Option<usize>, after: usize) -> AnyView {
    let change = before.map(|before| after as i64 - before as i64).filter(|&change| change != 0);
    let class = if change.is_some_and(|change| change < 0) { "change saving" } else { "change" };
    let change = change.map(|change| format!("{change:+} ").replace('-', "−")).unwrap_or_default();
    div("effect", vec![span(class, change), span("count", grouped(after))])
}

fn steps(app: App, editor: &Editor) -> AnyView {
    if editor.panel() != Panel::Steps {
        return nothing();
    }
    let (entries, present) = (editor.history().entries(), editor.history().index());
    let first = present.saturating_sub(MOST_ROWS / 2).min(entries.len().saturating_sub(MOST_ROWS));
    let mut rows = vec![div("step heading", vec![span("title", "Newest first"), span("", "passes")])];
    for (index, entry) in entries.iter().enumerate().skip(first).take(MOST_ROWS).rev() {
        let class = match index.cmp(&present) {
            std::cmp::Ordering::Less => "step",
            std::cmp::Ordering::Equal => "step current",
            std::cmp::Ordering::Greater => "step undone",
        };
        let mut before = entry.action.as_ref().map(|_| entries[index - 1].passes);
        let parts = vec![span("title", entry.title()), passes_after(before, entry.passes)];
        let mut row = vec![link(class, parts, Box::new(move || app.send(Action::GoToEntry(index))))];
        let opened = editor.opened_entry().filter(|opened| opened.entry == index);
        if let Some(action) = &entry.action {
            let label = counted(action.steps.len(), "kernel step", "kernel steps");
            row.push(
                Button::new(label)
                    .class("disclose")
                    .pressed(opened.is_some())
                    .sends(app, Action::ToggleEntry(index)),
            );
        }
        for (words, passes) in opened.iter().flat_map(|opened| &opened.listed) {
            row.push(div(
                "step inner",
                vec![span("title", words), passes_after(before.replace(*passes), *passes)],
            ));
        }
        row.extend(opened.and_then(|opened| more(opened.unlisted)));
        rows.push(div("entry", row));
    }
    rows.extend(more(entries.len().saturating_sub(MOST_ROWS)));
    div("panel list", rows)
}

fn more(count: usize) -> Option<AnyView> {
    (count > 0).then(|| paragraph("aside more", format!("and {} more", grouped(count))))
}

/// A click on one calls `go` with it.
pub fn findings(app: App, all: &[Finding], go: fn(App, &Finding)) -> AnyView {
    let row = |found: &Finding| {
        let own = found.clone();
        finding(found, Box::new(move || go(app, &own)))
    };
    div(
        "findings",
        all.iter().take(MOST_ROWS).map(row).chain(more(all.len().saturating_sub(MOST_ROWS))).collect(),
    )
}

fn finding(found: &Finding, go: Box<dyn Fn()>) -> AnyView {
    let (class, word) = if found.is_error { ("finding error", "Error") } else { ("finding", "Warning") };
    let place = span("place", format!("{word}, line {} ", found.line));
    link(class, vec![place, prose("", &(sentence(&found.message) + " ")), prose("aside", &found.hint)], go)
}

fn checks(app: App, editor: &Editor) -> AnyView {
    if editor.panel() != Panel::Checks {
        return nothing();
    }
    let survey = editor.survey();
    let summary = match (editor.machine(), survey.machine_passes) {
        (Some(machine), Some(passes)) => format!(
            "On {}: about {} passes with its extra carriage moves, or {}.",
            machine.machine.name(),
            grouped(passes),
            estimated_time(passes)
        ),
        _ => "Choose a machine to check its needles, carriers, racking and hook as well.".to_owned(),
    };
    let mut parts = vec![machines(app, editor), paragraph("aside padded", summary)];
    parts.push(findings(app, &survey.findings, |app, found| {
        app.send(if found.marks.is_empty() {
            Action::VisitSourceLine(found.line)
        } else {
            Action::Visit(found.marks.clone())
        });
    }));
    if survey.findings.is_empty() {
        parts.push(paragraph(
            "padded",
            if editor.is_survey_stale() { "Checking…" } else { "✓ Nothing to warn of." },
        ));
    }
    div("panel list", parts)
}

fn machines(app: App, editor: &Editor) -> AnyView {
    let choose = |machine| Action::ChooseMachine(Some(Profile::of(machine, editor.program().source())));
    let choices = [
        ("Auto", None, Action::ChooseMachine(None)),
        ("Shima", Some(Machine::Shima), choose(Machine::Shima)),
        ("Kniterate", Some(Machine::Kniterate), choose(Machine::Kniterate)),
        ("Custom", Some(Machine::Custom), Action::ShowDialog(Some(Dialog::Limits))),
    ];
    let chosen = editor.chosen_machine().map(|profile| profile.machine);
    let buttons = choices
        .map(|(label, machine, action)| {
            Button::new(label).class("small").pressed(machine == chosen).sends(app, action)
        })
        .into();
    div("panel-tools", vec![div("segments filling", buttons)])
}

fn beds(_: App, editor: &Editor) -> AnyView {
    let Some(beds) = editor.beds() else {
        let invitation =
            paragraph("aside", "Select an instruction to see the loops and carriers just after it.");
        return div("state", vec![paragraph("state-title", "Machine state"), invitation]);
    };
    let row = |name: &str, cells: Vec<AnyView>| {
        element("tr", "", std::iter::once(element("th", "", vec![span("", name)])).chain(cells).collect())
    };
    let cell = |&(loops, is_worked): &(usize, bool)| {
        let class =
            [["empty", "empty worked"], ["", "worked"]][usize::from(loops > 0)][usize::from(is_worked)];
        element("td", class, vec![span("", loops.to_string())])
    };
    let numbers = beds.columns.iter().map(|column| element("th", "", vec![span("", column.to_string())]));
    let mut rows = vec![row("loops", numbers.collect())];
    rows.extend(beds.rows.iter().map(|(bed, cells)| row(bed, cells.iter().map(cell).collect())));
    let facts = std::iter::once(beds.settings).chain(beds.carriers).map(|fact| paragraph("aside", fact));
    div(
        "state",
        vec![paragraph("state-title", beds.title), element("table", "", rows), div("", facts.collect())],
    )
}

fn bad_file(app: App, editor: &Editor) -> AnyView {
    let Some(file) = editor.bad_file() else { return nothing() };
    let tools = vec![
        Button::new("Mend the text").class("small").sends(app, Action::ShowDialog(Some(Dialog::Text))),
        Button::new("Close").class("small").sends(app, Action::CloseBadFile),
    ];
    let list = findings(app, &file.found, |app, found| super::text_editor::open_at(app, found.line));
    let title = paragraph("state-title padded", format!("{} was not opened", file.name));
    div("bad-file", vec![title, div("panel-tools", tools), div("list", vec![list])])
}
