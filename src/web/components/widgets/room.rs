//! The controls that resize panes, put them away and bring them back.

use super::buttons::Toggle;
use crate::web::browser::events::{capture, is_captured};
use crate::web::wiring::{Divider, Pane, Room};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::html::Div;
use leptos::prelude::*;

/// How far an arrow key moves a divider, in pixels.
const KEY_STEP: f64 = 32.0;

fn name(pane: Pane) -> &'static str {
    match pane {
        Pane::Graph => "Instructions",
        Pane::Tangle => "Yarn",
        Pane::Side => "Panel",
        Pane::MachineState => "Machine state",
    }
}

/// Divides its parent element. A double click puts it back.
#[component]
pub fn Splitter(
    divider: Divider,
    class: &'static str,
    label: &'static str,
    /// The pixels at the parent's far end that are not shared out.
    #[prop(optional)]
    reserved: f64,
) -> impl IntoView {
    let (room, node) = (expect_context::<Room>(), NodeRef::<Div>::new());
    let is_level = divider == Divider::AbovePanel;
    let along = move |x: f64, y: f64| if is_level { y } else { x };
    let share_at = move |pixel: f64| {
        let whole = node.get_untracked()?.parent_element()?.get_bounding_client_rect();
        Some((pixel - along(whole.left(), whole.top())) / (along(whole.width(), whole.height()) - reserved))
    };
    let own_pixel = move || {
        let own = node.get()?.get_bounding_client_rect();
        Some(along(own.left(), own.top()))
    };
    let drag = move |event: PointerEvent| {
        if is_captured(&event) {
            room.set_share(divider, share_at(along(event.client_x().into(), event.client_y().into())));
        }
    };
    let nudge = move |event: KeyboardEvent| {
        let by = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => -KEY_STEP,
            "ArrowRight" | "ArrowDown" => KEY_STEP,
            _ => return,
        };
        event.prevent_default();
        event.stop_propagation();
        room.set_share(divider, own_pixel().and_then(|pixel| share_at(pixel + by)));
    };
    let percent = move || {
        let share = room.share(divider).or_else(|| share_at(own_pixel()?));
        share.filter(|share| share.is_finite()).map(|share| (100.0 * share).round())
    };
    view! {
        <div
            node_ref=node
            class=format!("splitter {class}")
            role="separator"
            tabindex="0"
            title="Drag to resize. A double click puts it back"
            aria-label=label
            aria-orientation=if is_level { "horizontal" } else { "vertical" }
            aria-valuenow=percent
            on:pointerdown=move |event| capture(&event)
            on:pointermove=drag
            on:dblclick=move |_| room.set_share(divider, None)
            on:keydown=nudge
        ></div>
    }
}

#[component]
pub fn PutAwayButton(pane: Pane) -> impl IntoView {
    let (room, words) = (expect_context::<Room>(), format!("Put away: {}", name(pane)));
    view! {
        <button type="button" class="plain small sign put-away" title=words.clone() on:click=move |_| room.put_away(pane)>
            {words.clone()}
        </button>
    }
}

/// Takes the place of a pane that is put away.
#[component]
pub fn Stub(pane: Pane) -> impl IntoView {
    let room = expect_context::<Room>();
    view! {
        <Show when=move || room.is_put_away(pane)>
            <button type="button" class="stub" aria-label=format!("Bring back: {}", name(pane)) on:click=move |_| room.show(pane)>
                {name(pane)}
            </button>
        </Show>
    }
}

/// A phone shows one pane at a time.
#[component]
pub fn PaneTabs() -> impl IntoView {
    let room = expect_context::<Room>();
    let tab = move |pane| {
        let pressed = Signal::derive(move || room.is_shown(pane));
        view! { <Toggle pressed on_press=move || room.show(pane)>{name(pane)}</Toggle> }
    };
    view! { <div class="tabs pane-tabs">{[Pane::Graph, Pane::Tangle, Pane::Side].map(tab)}</div> }
}
