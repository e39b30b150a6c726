//! The two charts' canvases, with their pointer and keyboard input.

use super::act;
use crate::editor::{Action, ChartAction, Editor, PatternAction, Place, ZOOM_STEP};
use crate::scene::{Point, Theme};
use crate::web::app::App;
use crate::web::browser::{listen, on_resize};
use crate::web::canvas::{pixel, theme, wheel_turned};
use crate::web::paint::paint;
use crate::web::widgets::{Button, div, live, span};
use gloo_render::{AnimationFrame, request_animation_frame};
use leptos::html::{Canvas, Div};
use leptos::prelude::*;
use std::cell::{Cell, RefCell};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, KeyboardEvent, PointerEvent, WheelEvent};

/// In pixels: a press that moves further pans.
const CLICK: f64 = 4.0;

#[derive(Default)]
pub struct Charts {
    /// For each place, its canvas and its caption.
    nodes: [(NodeRef<Canvas>, NodeRef<Div>); 2],
    frame: RefCell<Option<AnimationFrame>>,
    /// Where the pressed pointer last was, and whether it has begun to pan.
    press: Cell<Option<(Point, bool)>>,
}

/// Paints whichever chart shows.
pub fn draw(app: App, theme: &Theme) {
    app.patterns.charts.frame.take();
    app.read(|editor| {
        let place = match editor.patterns().is_shown() {
            true => Place::Page,
            false => editor.carried_pattern().map(|_| Place::BesideProgram)?,
        };
        let (canvas, caption) = app.patterns.charts.nodes[place as usize];
        let (canvas, caption) = (canvas.get_untracked()?, caption.get_untracked()?);
        let (scene, words) = editor.chart_scene(place, theme);
        if scene.width > 0.0 && scene.height > 0.0 {
            paint(&canvas, &scene, window().device_pixel_ratio());
        }
        if caption.text_content().unwrap_or_default() != words {
            caption.set_text_content(Some(&words));
        }
        Some(())
    });
}

fn send(app: App, place: Place, action: ChartAction) {
    act(app, PatternAction::Chart(place, action));
    let mut frame = app.patterns.charts.frame.borrow_mut();
    frame.get_or_insert_with(|| request_animation_frame(move |_| draw(app, theme())));
}

pub fn canvas(app: App, place: Place) -> AnyView {
    let node = app.patterns.charts.nodes[place as usize].0;
    node.on_load(move |canvas| {
        follow_pointer(app, place, &canvas);
        listen(&canvas, "keydown", move |event| key_pressed(app, place, event.unchecked_ref()));
        let own = canvas.clone();
        let resized = move || {
            let area = own.get_bounding_client_rect();
            send(app, place, ChartAction::Resize(Point::new(area.width(), area.height())));
            draw(app, theme());
        };
        on_resize(&canvas, Box::new(resized));
    });
    let label = "Chart. The arrow keys walk through its stitches.";
    view! { <canvas node_ref=node role="application" aria-label=label tabindex="0"></canvas> }.into_any()
}

pub fn caption(app: App, place: Place) -> AnyView {
    let node = app.patterns.charts.nodes[place as usize].1;
    view! { <div class="stitch" node_ref=node aria-live="polite"></div> }.into_any()
}

pub fn zoom_buttons(app: App, place: Place) -> [AnyView; 3] {
    [
        (
            "Zoom out of the chart",
            "small sign minus",
            "Zoom out (-)",
            ChartAction::Zoom(None, 1.0 / ZOOM_STEP),
        ),
        ("Zoom into the chart", "small sign plus", "Zoom in (+)", ChartAction::Zoom(None, ZOOM_STEP)),
        ("Fit", "small", "Fit the chart to its pane (F)", ChartAction::Fit),
    ]
    .map(|(label, class, tip, action)| {
        Button::new(label).class(class).tip(tip).calls(Box::new(move || send(app, place, action)))
    })
}

/// The side panel's part, which shows while the program carries a pattern.
pub fn beside_program(app: App) -> AnyView {
    let is_open = ArcRwSignal::new(true);
    let (toggled, read) = (is_open.clone(), is_open.clone());
    let title = live(move || {
        let toggled = toggled.clone();
        let fold =
            Button::new("Chart").class("disclose").tip("Show or hide the chart").pressed(toggled.get());
        let edit =
            Button::new("Edit pattern").class("small").tip("Open the pattern that this was compiled from");
        div(
            "pane-title",
            vec![
                fold.calls(Box::new(move || toggled.update(|is_open| *is_open = !*is_open))),
                span("aside", ""),
                edit.sends(app, Action::Pattern(PatternAction::OpenCarried)),
            ],
        )
    });
    let class = move || match (app.watch(|editor: &Editor| editor.carried_pattern().is_some()), read.get()) {
        (false, _) => "linked absent",
        (true, false) => "linked folded",
        (true, true) => "linked open",
    };
    let parts = vec![
        title,
        div("sheet", vec![canvas(app, Place::BesideProgram)]),
        caption(app, Place::BesideProgram),
    ];
    view! { <div class=class>{parts}</div> }.into_any()
}

fn key_pressed(app: App, place: Place, event: &KeyboardEvent) {
    let step = |rows, columns| ChartAction::Step { rows, columns };
    let action = match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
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
        _ => return,
    };
    event.prevent_default();
    event.stop_propagation();
    send(app, place, action);
}

fn follow_pointer(app: App, place: Place, canvas: &HtmlCanvasElement) {
    for name in ["pointerdown", "pointermove", "pointerup", "pointercancel", "pointerleave"] {
        let own = canvas.clone();
        listen(canvas, name, move |event| {
            let event: &PointerEvent = event.unchecked_ref();
            let (at, press) = (pixel(&own, event), &app.patterns.charts.press);
            match (name, press.take()) {
                ("pointerdown", _) if event.button() < 2 => {
                    let _ = own.set_pointer_capture(event.pointer_id());
                    press.set(Some((at, false)));
                }
                ("pointermove", Some((from, false)))
                    if (at.x - from.x).abs().max((at.y - from.y).abs()) < CLICK =>
                {
                    press.set(Some((from, false)));
                }
                ("pointermove", Some((from, _))) => {
                    press.set(Some((at, true)));
                    send(app, place, ChartAction::Pan(at.moved(-from.x, -from.y)));
                }
                ("pointermove", None) => send(app, place, ChartAction::Hover(Some(at))),
                ("pointerup", Some((_, false))) => {
                    let adds = event.shift_key() || event.ctrl_key() || event.meta_key();
                    send(app, place, ChartAction::Pick { at: Some(at), adds });
                }
                ("pointerleave", _) => send(app, place, ChartAction::Hover(None)),
                _ => {}
            }
        });
    }
    let own = canvas.clone();
    listen(canvas, "wheel", move |event| {
        let event: &WheelEvent = event.unchecked_ref();
        let action = match wheel_turned(&own, event) {
            Action::Zoom { at, factor } => ChartAction::Zoom(at, factor),
            Action::Pan { dx, dy } => ChartAction::Pan(Point::new(dx, dy)),
            _ => return,
        };
        send(app, place, action);
    });
}
