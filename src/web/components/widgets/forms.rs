//! Forms, and fields that keep a signal up to date.

use crate::editor::Action;
use crate::web::handle::use_editor;
use crate::web::wiring::{FileUse, read_file};
use leptos::ev::{Event, SubmitEvent, Targeted};
use leptos::html::Input;
use leptos::prelude::*;
use std::ops::RangeInclusive;
use web_sys::HtmlInputElement;

/// Fields and a button, which sends the action that `action` makes of their signals.
#[component]
pub fn ActionForm(
    verb: &'static str,
    action: impl Fn() -> Action + 'static,
    children: Children,
) -> impl IntoView {
    let editor = use_editor();
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        editor.send(action());
    };
    view! { <form on:submit=submit>{children()}<button type="submit">{verb}</button></form> }
}

#[component]
pub fn TextField(label: &'static str, value: RwSignal<String>) -> impl IntoView {
    view! { <label><span>{label}</span><input type="text" required autocomplete="off" bind:value=value /></label> }
}

/// The browser lets its form be sent only with a whole number in `range`. It is bound one way, since writing the
/// number back would wipe out a lone minus sign.
#[component]
pub fn NumberField(
    label: &'static str,
    value: RwSignal<i32>,
    range: RangeInclusive<i32>,
    /// Starts empty.
    #[prop(optional)]
    blank: bool,
) -> impl IntoView {
    view! {
        <label>
            <span>{label}</span>
            <input
                type="number"
                required
                autocomplete="off"
                min=*range.start()
                max=*range.end()
                value=(!blank).then(|| value.get_untracked())
                on:input:target=move |event| value.set(event.target().value_as_number() as i32)
            />
        </label>
    }
}

/// A list of values, each with its words.
#[component]
pub fn Choice<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    value: RwSignal<T>,
    options: Vec<(T, String)>,
) -> impl IntoView {
    let rows = options.iter().cloned().map(|(own, words)| {
        view! { <option prop:selected=move || *value.read() == own>{words}</option> }
    });
    let rows = rows.collect_view();
    let choose = move |index: i32| {
        if let Some((chosen, _)) = options.get(index as usize) {
            value.set(chosen.clone());
        }
    };
    view! {
        <label>
            <span>{label}</span>
            <select on:change:target=move |event| choose(event.target().selected_index())>{rows}</select>
        </label>
    }
}

/// The page's input for a file to open.
#[derive(Clone, Copy)]
pub struct OpenPicker(pub NodeRef<Input>);

/// An unseen file input, which [`pick_file`] opens.
#[component]
pub fn FileInput(node: NodeRef<Input>, then: FileUse) -> impl IntoView {
    let editor = use_editor();
    let chosen = move |event: Targeted<Event, HtmlInputElement>| {
        if let Some(file) = event.target().files().and_then(|files| files.get(0)) {
            read_file(editor, file, then);
        }
        // Choosing the same file again must count as a change.
        event.target().set_value("");
    };
    view! { <input node_ref=node type="file" hidden on:change:target=chosen /> }
}

pub fn pick_file(node: NodeRef<Input>) {
    if let Some(input) = node.get_untracked() {
        input.click();
    }
}
