//! The machine, and what the checks found.

use crate::editor::{Action, Dialog, Editor, Finding, passes_in_words, sentence};
use crate::machine::estimated_time;
use crate::machine::profile::{Machine, Profile};
use crate::web::components::widgets::{Findings, Prose, Toggle};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn ChecksPanel() -> impl IntoView {
    let editor = use_editor();
    let findings = editor.memo(|editor| editor.checks.survey().findings.clone());
    let all_clear =
        editor.memo(|editor| if editor.checks.is_stale() { "Checking…" } else { "✓ Nothing to warn of." });
    let visit = move |found: Finding| {
        editor.send(if found.marks.is_empty() {
            Action::VisitSourceLine(found.line)
        } else {
            Action::Visit(found.marks)
        });
    };
    view! {
        <div class="panel list">
            <div class="panel-tools">
                <div class="segments filling">
                    <MachineButton name="Auto" machine=None />
                    <MachineButton name="Shima" machine=Some(Machine::Shima) />
                    <MachineButton name="Kniterate" machine=Some(Machine::Kniterate) />
                    <MachineButton name="Custom" machine=Some(Machine::Custom) />
                </div>
            </div>
            <p class="aside padded">{editor.memo(summary)}" "{editor.memo(Editor::bound_in_words)}</p>
            <Barriers />
            {move || view! { <Findings all=findings.get() on_choose=visit /> }}
            <Show when=move || findings.read().is_empty()>
                <p class="padded">{all_clear}</p>
            </Show>
        </div>
    }
}

fn summary(editor: &Editor) -> String {
    let (tally, plain) = (editor.work.tally(), editor.work.passes().count());
    match (tally.machine, editor.machine()) {
        (Some(_), _) => {
            format!(
                "{tally}, about {}; {} by the plain count.",
                estimated_time(tally.passes),
                passes_in_words(plain)
            )
        }
        (None, Some(_)) => format!("{tally} by the plain count."),
        (None, None) => {
            "Choose a machine to check its needles, carriers, racking and hook as well.".to_owned()
        }
    }
}

/// What the lines that nothing may cross have cost Optimize. It leads to the first of them.
#[component]
fn Barriers() -> impl IntoView {
    let editor = use_editor();
    let cost = editor.memo(|editor| editor.checks.barriers().cloned());
    move || {
        let cost = cost.get()?;
        let line = *cost.lines.first()?;
        Some(view! {
            <button role="link" class="finding" on:click=move |_| editor.send(Action::VisitSourceLine(line))>
                <span class="place">"In Optimize's way "</span>
                <Prose text=sentence(&cost.to_string()) + " " />
                <span class="aside">"If the machine does not need such a line, take it out with Edit text."</span>
            </button>
        })
    }
}

#[component]
fn MachineButton(name: &'static str, machine: Option<Machine>) -> impl IntoView {
    let editor = use_editor();
    let choose = move || {
        let profile = |machine| editor.read(|editor| Profile::of(machine, editor.program().source()));
        editor.send(match machine {
            Some(Machine::Custom) => Action::ShowDialog(Some(Dialog::Limits)),
            _ => Action::ChooseMachine(machine.map(profile)),
        });
    };
    let pressed = editor.memo(move |editor| editor.checks.chosen_machine().map(|it| it.machine) == machine);
    view! { <Toggle class="small" pressed on_press=choose>{name}</Toggle> }
}
