//! Buttons.

use crate::editor::{Action, Dialog, ZOOM_STEP};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn ActionButton(
    action: Action,
    #[prop(optional, into)] class: Signal<&'static str>,
    #[prop(optional)] tip: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    let editor = use_editor();
    view! {
        <button type="button" class=class title=tip on:click=move |_| editor.send(action.clone())>
            {children()}
        </button>
    }
}

#[component]
pub fn DialogButton(
    dialog: Dialog,
    #[prop(default = "plain")] class: &'static str,
    #[prop(optional)] tip: &'static str,
    children: Children,
) -> impl IntoView {
    view! { <ActionButton action=Action::ShowDialog(Some(dialog)) class tip children /> }
}

/// A button that stays down, such as a tab.
#[component]
pub fn Toggle(
    #[prop(into)] pressed: Signal<bool>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] class: &'static str,
    #[prop(optional)] tip: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    view! {
        <button
            type="button"
            class=class
            title=tip
            aria-pressed=move || pressed.get().to_string()
            on:click=move |_| on_press.run(())
        >
            {children()}
        </button>
    }
}

/// The signs − and +. Their names are for screen readers.
#[component]
pub fn ZoomButtons(
    #[prop(default = ["Zoom out", "Zoom in"])] names: [&'static str; 2],
    /// Makes the action that zooms by a factor.
    zoom: impl Fn(f64) -> Action,
) -> impl IntoView {
    let (away, closer) = (zoom(1.0 / ZOOM_STEP), zoom(ZOOM_STEP));
    view! {
        <ActionButton action=away class="small sign minus" tip="Zoom out (-)">{names[0]}</ActionButton>
        <ActionButton action=closer class="small sign plus" tip="Zoom in (+)">{names[1]}</ActionButton>
    }
}
