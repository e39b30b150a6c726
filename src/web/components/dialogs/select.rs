//! Selecting by number or by name.

use super::fields::{CarrierChoice, NEEDLES};
use crate::editor::{Action, Combine, Query};
use crate::machine::{Bed, Carrier, Needle};
use crate::web::components::widgets::{ActionButton, ActionForm, Choice, NumberField, Section};
use crate::web::handle::use_editor;
use leptos::prelude::*;

const KINDS: [&str; 8] = ["knit", "tuck", "split", "xfer", "miss", "drop", "in", "out"];

fn select(query: Query) -> Action {
    Action::Select(query, Combine::Replace)
}

#[component]
pub fn SelectDialog() -> impl IntoView {
    let (lines, passes) =
        use_editor().read(|editor| (editor.text.line_count(), editor.work.passes().count()));
    let up_to = |most: usize| 1..=most.max(1) as i32;
    let (line, pass, index) = (RwSignal::new(1), RwSignal::new(1), RwSignal::new(0));
    let (carrier, bed, kind) =
        (RwSignal::new(Carrier(0)), RwSignal::new(Bed::Front), RwSignal::new(KINDS[0]));
    view! {
        <div class="forms">
            <ActionForm verb="Go to line" action=move || Action::GoToLine(line.get() as usize)>
                <NumberField label="Line of the text" value=line range=up_to(lines) blank=true />
            </ActionForm>
            <ActionForm verb="Select pass" action=move || select(Query::Pass((pass.get() as usize).saturating_sub(1)))>
                <NumberField label="Pass" value=pass range=up_to(passes) blank=true />
            </ActionForm>
            <ActionForm verb="Select carrier" action=move || select(Query::Carrier(carrier.get()))>
                <CarrierChoice value=carrier />
            </ActionForm>
            <ActionForm verb="Select needle" action=move || select(Query::Needle(Needle { bed: bed.get(), index: index.get() }))>
                <Choice label="Bed" value=bed options=Bed::ALL.map(|bed| (bed, bed.name().to_owned())).into() />
                <NumberField label="Needle" value=index range=NEEDLES blank=true />
            </ActionForm>
            <ActionForm verb="Select kind" action=move || select(Query::Kind(kind.get().to_owned()))>
                <Choice label="Kind" value=kind options=KINDS.map(|kind| (kind, kind.to_owned())).into() />
            </ActionForm>
        </div>
        <Section title="From the selection" about="Grows what is selected now.">
            <ActionButton action=select(Query::SamePass)>"Same pass"</ActionButton>
            <ActionButton action=select(Query::SameCarrier)>"Same carrier"</ActionButton>
            <ActionButton action=select(Query::SameNeedle)>"Same needle"</ActionButton>
            <ActionButton action=select(Query::SameKind)>"Same kind"</ActionButton>
            <ActionButton action=select(Query::Dependencies)>"What it depends on"</ActionButton>
        </Section>
    }
}
