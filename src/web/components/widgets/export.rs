//! The button that writes the program for the machine.

use super::buttons::ActionButton;
use crate::editor::{Action, Format};
use crate::machine::profile::Machine;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn ExportButton(class: &'static str) -> impl IntoView {
    let label = use_editor().memo(|editor| match editor.machine().map(|profile| profile.machine) {
        None => "Export .k".to_owned(),
        Some(Machine::Custom) => "Export .k for your machine".to_owned(),
        Some(machine) => format!("Export .k for {}", machine.short_name()),
    });
    view! { <ActionButton action=Action::Save(Format::ForMachine) class tip="Download knitout (Ctrl+E)">{label}</ActionButton> }
}
