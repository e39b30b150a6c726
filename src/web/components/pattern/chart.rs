//! A chart's canvas, with its pointer and keyboard input.

use crate::editor::{Action, ChartAction, Editor, PatternAction, Place, ZOOM_STEP};
use crate::scene::Point;
use crate::web::browser::events::{Wheel, adds, capture, pixel};
use crate::web::components::widgets::{ActionButton, Toggle, use_painter, use_size};
use crate::web::handle::use_editor;
use crate::web::wiring::Screen;
use leptos::ev::{KeyboardEvent, PointerEvent, WheelEvent};
use leptos::prelude::*;

/// In pixels: a press that moves further pans.
const CLICK: f64 = 4.0;

#[derive(Clone, Copy)]
enum Press {
    Still(Point),
    /// With where the pointer last was.
    Panning(Point),
}

fn is_shown(editor: &Editor, place: Place) -> bool {
    match place {
        Place::Page => editor.patterns.is_shown(),
        Place::BesideProgram => !editor.patterns.is_shown() && editor.linked_chart.pattern().is_some(),
    }
}

#[component]
pub fn Chart(place: Place) -> impl IntoView {
    let (editor, screen, node) = (use_editor(), expect_context::<Screen>(), NodeRef::new());
    let send = move |action| editor.send_pattern(PatternAction::Chart(place, action));
    use_painter(node, move |editor, frame| {
        is_shown(editor, place).then(|| editor.chart_scene(place, frame.theme))
    });
    use_size(node, move |size| {
        send(ChartAction::Resize(size));
        screen.draw();
    });
    let press = StoredValue::new(None::<Press>);
    let pressed = move |event: PointerEvent| {
        if event.button() < 2 {
            capture(&event);
            press.set_value(Some(Press::Still(pixel(&event))));
        }
    };
    let moved = move |event: PointerEvent| {
        let at = pixel(&event);
        match press.get_value() {
            None => send(ChartAction::Hover(Some(at))),
            Some(Press::Still(from)) if (at.x - from.x).abs().max((at.y - from.y).abs()) < CLICK => {}
            Some(Press::Still(from) | Press::Panning(from)) => {
                press.set_value(Some(Press::Panning(at)));
                send(ChartAction::Pan(at.moved(-from.x, -from.y)));
            }
        }
    };
    let released = move |event: PointerEvent| {
        if let Some(Press::Still(_)) = press.get_value() {
            send(ChartAction::Pick { at: Some(pixel(&event)), adds: adds(&event) });
        }
        press.set_value(None);
    };
    let turn_wheel = move |event: WheelEvent| {
        send(match Wheel::of(&event) {
            Wheel::Pan(by) => ChartAction::Pan(by),
            Wheel::Zoom { at, factor } => ChartAction::Zoom(Some(at), factor),
        });
    };
    let key_pressed = move |event: KeyboardEvent| {
        if let Some(action) = action_for(&event) {
            event.prevent_default();
            event.stop_propagation();
            send(action);
        }
    };
    view! {
        <canvas
            node_ref=node
            role="application"
            aria-label="Chart. The arrow keys walk through its stitches."
            tabindex="0"
            on:pointerdown=pressed
            on:pointermove=moved
            on:pointerup=released
            on:pointercancel=move |_| press.set_value(None)
            on:pointerleave=move |_| send(ChartAction::Hover(None))
            on:wheel=turn_wheel
            on:keydown=key_pressed
        ></canvas>
    }
}

fn action_for(event: &KeyboardEvent) -> Option<ChartAction> {
    let step = |rows, columns| ChartAction::Step { rows, columns };
    Some(match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
        "ArrowUp" => step(1, 0),
        "ArrowDown" => step(-1, 0),
        "ArrowLeft" => step(0, -1),
        "ArrowRight" => step(0, 1),
        "PageUp" => step(10, 0),
        "PageDown" => step(-10, 0),
        "Home" => step(0, i32::MIN),
        "End" => step(0, i32::MAX),
        "Enter" | " " => ChartAction::Pick { at: None, adds: false },
        "+" | "=" => ChartAction::Zoom(None, ZOOM_STEP),
        "-" => ChartAction::Zoom(None, 1.0 / ZOOM_STEP),
        "f" | "F" => ChartAction::Fit,
        _ => return None,
    })
}

/// Words for the cell that is pointed at.
#[component]
pub fn ChartCaption(place: Place) -> impl IntoView {
    let words = use_editor().view_memo(move |editor| {
        is_shown(editor, place).then(|| editor.chart_caption(place)).filter(|words| !words.is_empty())
    });
    view! { <div class="stitch" aria-live="polite">{words}</div> }
}

/// The side panel's part, which shows while the program carries a pattern.
#[component]
pub fn LinkedChart() -> impl IntoView {
    let has_pattern = use_editor().memo(|editor| editor.linked_chart.pattern().is_some());
    let is_open = RwSignal::new(true);
    let class = move || match (has_pattern.get(), is_open.get()) {
        (false, _) => "linked absent",
        (true, false) => "linked folded",
        (true, true) => "linked open",
    };
    view! {
        <div class=class>
            <div class="pane-title">
                <Toggle
                    class="disclose"
                    tip="Show or hide the chart"
                    pressed=is_open
                    on_press=move || is_open.update(|is_open| *is_open = !*is_open)
                >
                    "Chart"
                </Toggle>
                <span class="aside"></span>
                <ActionButton
                    action=Action::Pattern(PatternAction::OpenCarried)
                    class="small"
                    tip="Open the pattern that this was compiled from"
                >
                    "Edit pattern"
                </ActionButton>
            </div>
            <div class="sheet"><Chart place=Place::BesideProgram /></div>
            <ChartCaption place=Place::BesideProgram />
        </div>
    }
}
