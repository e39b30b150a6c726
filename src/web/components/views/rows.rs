//! The choice of what gets a row.

use crate::editor::{Action, Editor};
use crate::scene::Axis;
use crate::web::components::widgets::Toggle;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn RowControls() -> impl IntoView {
    let editor = use_editor();
    let is_by_pass = editor.memo(|editor| editor.camera.axis() == Axis::Passes);
    view! {
        <div class="segments">
            <AxisButton axis=Axis::Passes name="By pass" tip="A row for each pass of the carriage (Y)" />
            <AxisButton axis=Axis::Instructions name="By instruction" tip="A row for each instruction (Y)" />
        </div>
        <Show when=move || is_by_pass.get()>
            <Toggle
                class="small"
                tip="Give the selected pass a row for each instruction (I)"
                pressed=editor.memo(Editor::is_unfolded)
                on_press=move || editor.send(Action::Unfold)
            >
                "Unfold"
            </Toggle>
        </Show>
    }
}

#[component]
fn AxisButton(axis: Axis, name: &'static str, tip: &'static str) -> impl IntoView {
    let editor = use_editor();
    let pressed = editor.memo(move |editor| editor.camera.axis() == axis);
    view! { <Toggle class="small" tip pressed on_press=move || editor.send(Action::ShowRows(Some(axis)))>{name}</Toggle> }
}
