//! Saving the work, the program or a picture.

use crate::editor::{Action, Dialog, Format, View};
use crate::web::components::widgets::{ActionButton, DialogButton, Section};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn SaveDialog() -> impl IntoView {
    let editor = use_editor();
    let machine = editor.read(|editor| editor.machine()).map(|profile| profile.machine.name());
    let has_selection = editor.read(|editor| editor.focus.selection().span().is_some());
    let picture = |view, selection| Action::Save(Format::Picture { view, selection });
    view! {
        <Section title="Your work" about="The original text and every step. Whoever opens it has the steps checked again.">
            <ActionButton action=Action::Save(Format::Work)>"Work and proof (.reknit)"</ActionButton>
            <ActionButton action=Action::Save(Format::Link)>"Copy a link"</ActionButton>
        </Section>
        <Section title="The program" about="Knitout for a machine is in that machine's own spelling. Plain knitout is for none.">
            <ActionButton action=Action::Save(Format::Knitout)>"Plain knitout (.k)"</ActionButton>
            <ActionButton action=Action::Save(Format::Formal)>"Formal knitout (.fnitout)"</ActionButton>
            {machine.map(|name| view! {
                <ActionButton action=Action::Save(Format::ForMachine)>{format!("Knitout for {name}")}</ActionButton>
            })}
            <DialogButton dialog=Dialog::Knit class="">"K-code, or with waste yarn…"</DialogButton>
        </Section>
        <Section title="Pictures" about="As SVG, in the light colours.">
            <ActionButton action=picture(View::Graph, false)>"Graph"</ActionButton>
            <ActionButton action=picture(View::Tangle, false)>"Tangle"</ActionButton>
            <Show when=move || has_selection>
                <ActionButton action=picture(View::Graph, true)>"Graph of the selection"</ActionButton>
                <ActionButton action=picture(View::Tangle, true)>"Tangle of the selection"</ActionButton>
            </Show>
        </Section>
    }
}
