//! The canvas of the graph or the tangle, with its pointer input.

use crate::editor::{Action, Editor, Phase, Pointer, View};
use crate::web::browser::events::{Wheel, adds, capture, pixel};
use crate::web::browser::paint::{copy, overlay, paint, unseen_canvas};
use crate::web::components::widgets::use_size;
use crate::web::handle::use_editor;
use crate::web::wiring::{Room, Screen};
use leptos::ev::{PointerEvent, WheelEvent};
use leptos::html::Canvas;
use leptos::prelude::*;

#[component]
pub fn Picture(view: View, node: NodeRef<Canvas>, label: &'static str) -> impl IntoView {
    let (editor, screen, room) = (use_editor(), expect_context::<Screen>(), expect_context::<Room>());
    use_eased_painter(view, node);
    use_size(node, move |_| {
        screen.measure();
        screen.draw();
    });
    let point = move |phase, event: &PointerEvent| {
        let modified = adds(event) || event.alt_key() || room.is_adding.get_untracked();
        editor.send(Action::Pointer(Pointer {
            phase,
            id: event.pointer_id(),
            view,
            at: pixel(event),
            modified,
        }));
    };
    let press = move |event: PointerEvent| {
        if event.button() < 2 {
            capture(&event);
            point(if event.button() == 1 { Phase::Grab } else { Phase::Press }, &event);
        }
    };
    let turn_wheel = move |event: WheelEvent| {
        editor.send(match Wheel::of(&event) {
            Wheel::Pan(by) => Action::Pan { dx: by.x, dy: by.y },
            Wheel::Zoom { at, factor } => Action::Zoom { at: Some(at), factor },
        });
    };
    view! {
        <div class="sheet">
            <canvas
                node_ref=node
                class="shared"
                role="application"
                aria-label=label
                tabindex="0"
                data-cursor=editor.view_memo(Editor::cursor_shape)
                on:pointerdown=press
                on:pointermove=move |event| point(Phase::Move, &event)
                on:pointerup=move |event| point(Phase::Release, &event)
                on:pointercancel=move |event| point(Phase::Cancel, &event)
                on:pointerleave=move |event| point(Phase::Leave, &event)
                on:wheel=turn_wheel
            ></canvas>
            <Callout />
        </div>
    }
}

/// After a change, the graph's nodes slide to their places. The old tangle fades out instead, since strands on
/// their way would seem to pass through each other.
fn use_eased_painter(view: View, node: NodeRef<Canvas>) {
    let old = unseen_canvas();
    expect_context::<Screen>().add_painter(move |editor, frame| {
        let Some(canvas) =
            node.get_untracked().filter(|canvas| !editor.patterns.is_shown() && canvas.client_width() > 0)
        else {
            return;
        };
        let fading = frame.easing.as_ref().filter(|_| view == View::Tangle);
        if fading.is_some_and(|easing| easing.is_starting) {
            copy(&canvas, &old);
        }
        let offsets = frame.easing.as_ref().map(|easing| &easing.offsets);
        paint(&canvas, &editor.scene(view, frame.theme, offsets), frame.density);
        if let Some(easing) = fading {
            overlay(&old, &canvas, easing.share_left);
        }
    });
}

/// Why a drag has stopped.
#[component]
fn Callout() -> impl IntoView {
    let blocker =
        use_editor().memo(|editor| editor.blocker().map(|(text, is_at_top)| (text.to_owned(), is_at_top)));
    move || {
        blocker.get().map(|(text, is_at_top)| view! { <p class="callout" class:top=is_at_top class:bottom=!is_at_top>{text}</p> })
    }
}
