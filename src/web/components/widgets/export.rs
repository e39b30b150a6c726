//! The button that writes the program for the machine.

use super::buttons::ActionButton;
use crate::editor::{Action, Format};
use crate::machine::profile::Machine;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn ExportButton(class: &'static str) -> impl IntoView {
    let purpose = use_editor().memo(|editor| {
        editor.machine().map(|profile| match profile.machine {
            Machine::Custom => " for your machine".to_owned(),
            machine => format!(" for {}", machine.short_name()),
        })
    });
    view! {
        <ActionButton action=Action::Save(Format::ForMachine) class tip="Download knitout (Ctrl+E)">
            "Export .k"
            <span class="purpose">{purpose}</span>
        </ActionButton>
    }
}
