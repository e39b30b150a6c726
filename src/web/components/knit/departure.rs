//! The downloads, and what to do with them.

use crate::editor::{Action, HandoverAction, RunSheet, passes_in_words};
use crate::kcode::FILE_NAME;
use crate::machine::estimated_time;
use crate::machine::profile::Machine;
use crate::web::components::widgets::Prose;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn Downloads(machine: Machine) -> impl IntoView {
    let total = use_editor().memo(|editor| match editor.handover.current_sheet() {
        Some(sheet) => format!("{}, about {}", passes_in_words(sheet.passes), estimated_time(sheet.passes)),
        None => "Preparing the file…".to_owned(),
    });
    let has_knitout = |sheet: &RunSheet| sheet.choices.waste.is_none() || sheet.knitout.is_some();
    let knitout = HandoverAction::DownloadKnitout;
    let buttons = if machine == Machine::Kniterate {
        view! {
            <Download action=knitout class="plain" is_made=has_knitout>"Knitout instead"</Download>
            <Download action=HandoverAction::DownloadKcode class="primary" is_made=|sheet| sheet.kcode.is_some()>
                {format!("Download {FILE_NAME}")}
            </Download>
        }
        .into_any()
    } else {
        view! { <Download action=knitout class="primary" is_made=has_knitout>"Download knitout"</Download> }
            .into_any()
    };
    view! { <div class="departure"><span class="figure" role="status">{total}</span>{buttons}</div> }
}

#[component]
fn Download(
    action: HandoverAction,
    class: &'static str,
    is_made: fn(&RunSheet) -> bool,
    children: Children,
) -> impl IntoView {
    let editor = use_editor();
    let is_lacking = editor.memo(move |editor| !editor.handover.current_sheet().is_some_and(is_made));
    view! {
        <button type="button" class=class disabled=is_lacking on:click=move |_| editor.send(Action::Handover(action))>
            {children()}
        </button>
    }
}

#[component]
pub fn NextSteps(machine: Machine) -> impl IntoView {
    let adds_waste = use_editor().memo(|editor| editor.handover.adds_waste);
    let steps = move || {
        let mut steps: Vec<String> = match machine {
            Machine::Kniterate => vec![
                format!("Copy the file to the machine's SD card. It must be named `{FILE_NAME}`, so take off any number that the browser adds."),
                "Clear the needles, thread the carriers, and park them all at the far left.".into(),
                "Start the machine, and stay by it while each yarn is caught.".into(),
            ],
            Machine::Shima => vec![
                "Turn the knitout into a `.dat` file with `knitout-to-dat.js`, the Carnegie Mellon Textiles Lab's backend. It is not public: ask the lab for it.".into(),
                "Process that file in Shima Seiki's KnitPaint, and load the result on the machine.".into(),
            ],
            Machine::Custom => vec!["Give the knitout to your machine's own backend.".into()],
        };
        if machine == Machine::Kniterate && adds_waste.get() {
            steps.push("Afterwards, pull out the draw thread to part the piece from the waste.".into());
        }
        steps.into_iter().map(|text| view! { <li><Prose text /></li> }).collect_view()
    };
    view! { <ol class="next-steps">{steps}</ol> }
}
