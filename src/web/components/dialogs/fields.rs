//! Fields that several dialogs have.

use crate::knitout::MAX_NEEDLE;
use crate::machine::Carrier;
use crate::web::components::widgets::Choice;
use crate::web::handle::use_editor;
use leptos::prelude::*;
use std::ops::RangeInclusive;

pub const NEEDLES: RangeInclusive<i32> = -MAX_NEEDLE..=MAX_NEEDLE;

/// One of the carriers that the program uses. It starts at the first.
#[component]
pub fn CarrierChoice(value: RwSignal<Carrier>) -> impl IntoView {
    let options: Vec<(Carrier, String)> = use_editor().read(|editor| {
        let program = editor.program();
        program
            .carriers()
            .map(|carrier| (carrier, program.source().carrier_name(carrier).to_owned()))
            .collect()
    });
    if let Some(&(first, _)) = options.first() {
        value.set(first);
    }
    view! { <Choice label="Carrier" value options /> }
}
