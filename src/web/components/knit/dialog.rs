//! The dialog's parts, in the order that a person needs them.

use super::bed::{BedPicture, Carriers};
use super::departure::{Downloads, NextSteps};
use super::waste::WasteChoices;
use crate::editor::{Action, Finding, HandoverAction};
use crate::machine::profile::Machine;
use crate::web::components::widgets::{Findings, Toggle};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn KnitDialog() -> impl IntoView {
    let editor = use_editor();
    let machine = editor.memo(|editor| editor.machine().map(|profile| profile.machine));
    let button = move |own: Machine| {
        let choose = move || editor.send(Action::Handover(HandoverAction::ChooseMachine(own)));
        view! { <Toggle pressed=Signal::derive(move || machine.get() == Some(own)) on_press=choose>{own.name()}</Toggle> }
    };
    view! {
        <div class="knit-head">
            <div class="segments" role="group" aria-label="Machine">{[Machine::Kniterate, Machine::Shima].map(button)}</div>
            <p class="caution">"Nothing made with Reknit has yet been knitted on a machine. Try a small swatch first."</p>
        </div>
        {move || match machine.get() {
            Some(machine) => view! { <Sheet machine /> }.into_any(),
            None => view! { <p>"Choose the machine that you will knit on."</p> }.into_any(),
        }}
    }
}

#[component]
fn Sheet(machine: Machine) -> impl IntoView {
    let editor = use_editor();
    let seat = editor.memo(|editor| editor.handover.sheet().and_then(|sheet| sheet.seat));
    let threading = editor.memo(|editor| editor.handover.sheet().map(|sheet| sheet.threading.clone()));
    let is_stale = editor.memo(|editor| editor.handover.current_sheet().is_none());
    view! {
        <div class="run-sheet">
            <div>
                {(machine == Machine::Kniterate).then(|| view! { <section><h3>"Waste yarn"</h3><WasteChoices /></section> })}
                <section class:stale=is_stale><h3>"Findings that remain"</h3><Remaining /></section>
            </div>
            <div>
                <section class:stale=is_stale>
                    <h3>"On the bed"</h3>
                    {move || seat.get().map(|seat| view! { <BedPicture seat /> })}
                </section>
                <section class:stale=is_stale>
                    <h3>"Yarns"</h3>
                    {move || threading.get().map(|all| view! { <Carriers all /> })}
                </section>
                <section><h3>"With the file"</h3><NextSteps machine /></section>
            </div>
        </div>
        <Downloads machine />
    }
}

#[component]
fn Remaining() -> impl IntoView {
    let editor = use_editor();
    let findings = editor.memo(|editor| editor.handover.sheet().map(|sheet| sheet.findings.clone()));
    let is_refused = editor.memo(|editor| {
        let sheet = editor.handover.sheet();
        sheet
            .is_some_and(|sheet| sheet.choices.profile.machine == Machine::Kniterate && sheet.kcode.is_none())
    });
    let visit = move |found: Finding| {
        editor.send(Action::ShowDialog(None));
        editor.send(Action::VisitSourceLine(found.line));
    };
    view! {
        <Show when=move || is_refused.get()>
            <p class="refusal" role="alert">"No K-code is written while an error remains: a wrong file can crash the carriage."</p>
        </Show>
        {move || match findings.get() {
            None => view! { <p class="aside">"Checking…"</p> }.into_any(),
            Some(all) if all.is_empty() => view! { <p>"✓ Nothing to warn of."</p> }.into_any(),
            Some(all) => view! { <div class="menu"><Findings all on_choose=visit /></div> }.into_any(),
        }}
    }
}
