//! A button that drops a panel below itself.

use leptos::ev::MouseEvent;
use leptos::html::{Button, Div};
use leptos::prelude::*;

/// The browser closes the panel on Escape or a click elsewhere, and a click on one of its buttons closes it too.
#[component]
pub fn Menu(
    /// Of the panel, unique in the page.
    id: &'static str,
    class: &'static str,
    tip: &'static str,
    /// What is on the button.
    #[prop(into)]
    face: ViewFnOnce,
    children: Children,
) -> impl IntoView {
    let (button, panel) = (NodeRef::<Button>::new(), NodeRef::<Div>::new());
    let place = RwSignal::new(String::new());
    let measure = move |_| {
        if let Some(area) = button.get_untracked().map(|button| button.get_bounding_client_rect()) {
            place.set(format!("--left:{}px;--top:{}px", area.left(), area.bottom()));
        }
    };
    let close = move |event: MouseEvent| {
        let is_on_a_button =
            event_target::<web_sys::Element>(&event).closest("button").is_ok_and(|it| it.is_some());
        if let Some(panel) = panel.get_untracked().filter(|_| is_on_a_button) {
            let _ = panel.hide_popover();
        }
    };
    view! {
        <button type="button" node_ref=button class=class title=tip popovertarget=id on:click=measure>{face.run()}</button>
        <div node_ref=panel id=id class="dropped" popover="auto" style=place on:click=close>{children()}</div>
    }
}
