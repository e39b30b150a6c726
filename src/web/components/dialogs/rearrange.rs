//! Rewrites of a whole piece.

use super::fields::{CarrierChoice, NEEDLES};
use crate::editor::{Action, Rewrite};
use crate::machine::Carrier;
use crate::web::components::widgets::{ActionButton, ActionForm, NumberField, Section, TextField};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn RearrangeDialog() -> impl IntoView {
    let has_selection = use_editor().read(|editor| editor.focus.selection().span().is_some());
    let (factor, carrier, by) = (RwSignal::new("2".to_owned()), RwSignal::new(Carrier(0)), RwSignal::new(0));
    view! {
        <Section title="Change the gauge" about="2 spreads the work to every second needle; 1/2 or 3/4 packs it closer.">
            <ActionForm verb="Regauge" action=move || Action::Rewrite(Rewrite::Regauge(factor.get()))>
                <TextField label="Factor" value=factor />
            </ActionForm>
        </Section>
        <Section title="Move a piece" about="The piece that a carrier makes. A negative number moves it left.">
            <ActionForm verb="Move piece" action=move || Action::Rewrite(Rewrite::MovePiece(carrier.get(), by.get()))>
                <CarrierChoice value=carrier />
                <NumberField label="Needles to the right" value=by range=NEEDLES blank=true />
            </ActionForm>
        </Section>
        <Section
            title="Tidy"
            about="Cancels transfers and misses that undo each other. With a selection, you can optimize just that stretch."
        >
            <ActionButton action=Action::Tidy { selection: false }>"Remove spare transfers"</ActionButton>
            <Show when=move || has_selection>
                <ActionButton action=Action::Tidy { selection: true }>"Remove them in the selection"</ActionButton>
                <ActionButton action=Action::Optimize { selection: true }>"Fewest passes in the selection"</ActionButton>
            </Show>
        </Section>
        <Section
            title="Fit the chosen machine"
            about="Reroutes racking past its limit and sliders that it lacks, and shifts the work onto its needles. Half gauge first spreads the work out, so that loops have empty needles to wait on."
        >
            <ActionButton action=Action::FitToMachine { at_half_gauge: false }>"Fit to machine"</ActionButton>
            <ActionButton action=Action::FitToMachine { at_half_gauge: true }>"Fit at half gauge"</ActionButton>
        </Section>
    }
}
