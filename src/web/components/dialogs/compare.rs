//! Choosing what to compare the program with.

use crate::editor::Action;
use crate::web::components::widgets::{ActionButton, FileInput, Section, pick_file};
use leptos::prelude::*;

#[component]
pub fn CompareDialog() -> impl IntoView {
    let picker = NodeRef::new();
    view! {
        <Section
            title="Do two programs make the same fabric?"
            about="Shows the two side by side, and looks for a proof. If they differ, it marks the first stitch where they part."
        >
            <ActionButton action=Action::Compare(None)>"With the original"</ActionButton>
            <button type="button" on:click=move |_| pick_file(picker)>"With another file"</button>
            <FileInput node=picker then=|name, bytes| Action::Compare(Some((name, bytes))) />
        </Section>
    }
}
