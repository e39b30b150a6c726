//! The strip that shows the whole program, and scrolls the views.

use crate::editor::Action;
use crate::web::browser::events::{capture, is_captured, pixel};
use crate::web::components::widgets::use_painter;
use crate::web::handle::use_editor;
use leptos::ev::PointerEvent;
use leptos::prelude::*;

#[component]
pub fn Overview() -> impl IntoView {
    let (editor, node) = (use_editor(), NodeRef::new());
    use_painter(node, |editor, frame| {
        (!editor.patterns.is_shown()).then(|| editor.overview_scene(frame.theme))
    });
    let scroll = move |event: PointerEvent| {
        if is_captured(&event) {
            editor.send(Action::ScrollTo(pixel(&event)));
        }
    };
    let press = move |event: PointerEvent| {
        capture(&event);
        scroll(event);
    };
    view! {
        <div class="pane overview">
            <div class="pane-title"></div>
            <div class="sheet">
                <canvas node_ref=node role="application" aria-label="Overview" on:pointerdown=press on:pointermove=scroll></canvas>
            </div>
        </div>
    }
}
