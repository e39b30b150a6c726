//! The machine, and what the checks found.

use crate::editor::{Action, Dialog, Editor, Finding, grouped};
use crate::machine::estimated_time;
use crate::machine::profile::{Machine, Profile};
use crate::web::components::widgets::{Findings, Toggle};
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
            <p class="aside padded">{editor.memo(summary)}</p>
            {move || view! { <Findings all=findings.get() on_choose=visit /> }}
            <Show when=move || findings.read().is_empty()>
                <p class="padded">{all_clear}</p>
            </Show>
        </div>
    }
}

fn summary(editor: &Editor) -> String {
    match (editor.machine(), editor.checks.survey().machine_passes) {
        (Some(machine), Some(passes)) => format!(
            "On {}: about {} passes with its extra carriage moves, or {}.",
            machine.machine.name(),
            grouped(passes),
            estimated_time(passes)
        ),
        _ => "Choose a machine to check its needles, carriers, racking and hook as well.".to_owned(),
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
