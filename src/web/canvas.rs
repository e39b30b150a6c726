//! The two views and the overview strip: their canvases, their pointer input and their animation.

use super::app::App;
use super::browser::{DARK, REDUCED_MOTION, listen, matches_media, on_resize};
use super::paint::{copy, overlay, paint, unseen_canvas};
use super::widgets::{Button, div, nothing, paragraph, span};
use crate::editor::{Action, Editor, Phase, Pointer, View, ZOOM_STEP, passes_in_words};
use crate::machine::Id;
use crate::scene::{Point, Theme};
use gloo_render::{AnimationFrame, request_animation_frame};
use leptos::html::Canvas;
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHasher};
use std::cell::{Cell, OnceCell, RefCell};
use std::hash::Hash;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, MouseEvent, PointerEvent, WheelEvent};

const ANIMATION_MS: f64 = 180.0;

#[derive(Default)]
pub struct Canvases {
    graph: NodeRef<Canvas>,
    tangle: NodeRef<Canvas>,
    overview: NodeRef<Canvas>,
    frame: RefCell<Option<AnimationFrame>>,
    /// When it began, and where it began.
    animation: RefCell<Option<(f64, FxHashMap<Id, Point>)>>,
    /// The tangle as it was then. It fades out, since strands on their way would seem to pass through each other.
    old_tangle: OnceCell<HtmlCanvasElement>,
    size: Cell<(f64, f64)>,
}

impl Canvases {
    pub fn draw_soon(&self, app: App) {
        self.frame
            .borrow_mut()
            .get_or_insert_with(|| request_animation_frame(move |_| app.canvases.draw(app)));
    }

    pub fn draw(&self, app: App) {
        self.frame.take();
        let (share_left, offsets) = self.animation_now().unzip();
        let (theme, density) = (theme(), window().device_pixel_ratio());
        super::pattern::draw(app, theme);
        app.read(|editor| {
            for (canvas, view) in [(self.graph, View::Graph), (self.tangle, View::Tangle)] {
                let Some(canvas) = canvas.get_untracked() else { return };
                paint(&canvas, &editor.scene(view, theme, offsets.as_ref()), density);
                let _ = canvas.set_attribute("data-cursor", editor.cursor_shape());
            }
            if let Some(canvas) = self.overview.get_untracked() {
                paint(&canvas, &editor.overview_scene(theme), density);
            }
        });
        if let (Some(share), Some(old), Some(tangle)) =
            (share_left, self.old_tangle.get(), self.tangle.get_untracked())
        {
            overlay(old, &tangle, share);
            self.draw_soon(app);
        }
    }

    /// The editor has changed already: this only eases the picture after it.
    pub fn animate(&self, offsets: FxHashMap<Id, Point>) {
        let is_wanted = !matches_media(REDUCED_MOTION);
        if let Some(tangle) = self.tangle.get_untracked().filter(|_| is_wanted) {
            copy(&tangle, self.old_tangle.get_or_init(unseen_canvas));
        }
        self.animation.replace(is_wanted.then(|| (js_sys::Date::now(), offsets)));
    }

    /// How much of the way is left, and the offsets for that.
    fn animation_now(&self) -> Option<(f64, FxHashMap<Id, Point>)> {
        let mut animation = self.animation.borrow_mut();
        let elapsed = (js_sys::Date::now() - animation.as_ref()?.0) / ANIMATION_MS;
        animation.take_if(|_| !(0.0..1.0).contains(&elapsed));
        let left = (1.0 - elapsed).powi(3);
        let offsets =
            animation.as_ref()?.1.iter().map(|(&id, by)| (id, Point::new(by.x * left, by.y * left)));
        Some((left, offsets.collect()))
    }

    /// Tells the editor how large the views are, if that has changed.
    pub fn measure(&self, app: App) {
        let Some(area) = self.graph.get_untracked().map(|canvas| canvas.get_bounding_client_rect()) else {
            return;
        };
        let (width, height) = (area.width(), area.height());
        if self.size.replace((width, height)) != (width, height) {
            app.send(Action::Resize { width, height });
        }
    }

    /// From the graph's pixels to the window's.
    pub fn to_client(&self, at: Point) -> Option<Point> {
        let area = self.graph.get_untracked()?.get_bounding_client_rect();
        Some(at.moved(area.left(), area.top()))
    }
}

pub fn views(app: App) -> AnyView {
    let Canvases { graph, tangle, overview, .. } = app.canvases;
    graph.on_load(move |canvas| {
        follow_pointer(app, &canvas, View::Graph);
        follow_screen(app, &canvas);
    });
    tangle.on_load(move |canvas| follow_pointer(app, &canvas, View::Tangle));
    overview.on_load(move |canvas| follow_overview(app, &canvas));
    let pane = |class, title, canvas, label| {
        div(class, vec![title, div("sheet", vec![drawing(canvas, label, true), app.show(blocker)])])
    };
    div(
        "views",
        vec![
            pane(
                "pane",
                app.show_by(compared, graph_title),
                graph,
                "Instruction graph. The arrow keys walk through it.",
            ),
            pane("pane", app.show_by(compared, tangle_title), tangle, "Fenced tangle"),
            div(
                "pane overview",
                vec![div("pane-title", vec![]), div("sheet", vec![drawing(overview, "Overview", false)])],
            ),
        ],
    )
}

fn drawing(canvas: NodeRef<Canvas>, label: &'static str, takes_focus: bool) -> AnyView {
    let tab = takes_focus.then_some("0");
    view! { <canvas node_ref=canvas role="application" aria-label=label tabindex=tab></canvas> }.into_any()
}

fn compared(editor: &Editor, key: &mut FxHasher) {
    editor.comparison().map(|other| (&other.name, other.passes.count())).hash(key);
}

fn graph_title(app: App, editor: &Editor) -> AnyView {
    let parts = match editor.comparison() {
        Some(other) => vec![
            span("name", other.name.clone()),
            span("aside", passes_in_words(other.passes.count())),
            Button::new("Close comparison").class("small").sends(app, Action::CloseComparison),
        ],
        None => vec![
            span("name", "Instructions"),
            span("aside gloss", "time runs upward ↑"),
            super::player::opener(app),
        ],
    };
    div("pane-title", parts)
}

fn tangle_title(app: App, editor: &Editor) -> AnyView {
    let zoom = |factor| Action::Zoom { at: None, factor };
    let (name, class, aside) = match editor.comparison() {
        Some(_) => ("Now", "aside", passes_in_words(editor.passes().count())),
        None => ("Yarn", "aside gloss", "the fenced tangle".to_owned()),
    };
    div(
        "pane-title",
        vec![
            span("name", name),
            span(class, aside),
            Button::new("Zoom out")
                .class("small sign minus")
                .tip("Zoom out (-)")
                .sends(app, zoom(1.0 / ZOOM_STEP)),
            Button::new("Zoom in").class("small sign plus").tip("Zoom in (+)").sends(app, zoom(ZOOM_STEP)),
            Button::new("Fit").class("small").tip("Show the whole program (F)").sends(app, Action::Fit),
            Button::new("To selection")
                .class("small")
                .tip("Zoom to the selection (Z)")
                .sends(app, Action::FitSelection),
        ],
    )
}

fn blocker(_: App, editor: &Editor) -> AnyView {
    match editor.blocker() {
        Some((text, is_at_top)) => paragraph(if is_at_top { "callout top" } else { "callout bottom" }, text),
        None => nothing(),
    }
}

pub fn theme() -> &'static Theme {
    Theme::of(matches_media(DARK))
}

pub fn pixel(canvas: &HtmlCanvasElement, event: &MouseEvent) -> Point {
    let area = canvas.get_bounding_client_rect();
    Point::new(f64::from(event.client_x()) - area.left(), f64::from(event.client_y()) - area.top())
}

fn follow_pointer(app: App, canvas: &HtmlCanvasElement, view: View) {
    let phases = [
        ("pointerdown", Phase::Press),
        ("pointermove", Phase::Move),
        ("pointerup", Phase::Release),
        ("pointercancel", Phase::Cancel),
        ("pointerleave", Phase::Leave),
    ];
    for (name, phase) in phases {
        let own = canvas.clone();
        listen(canvas, name, move |event| {
            let event: &PointerEvent = event.unchecked_ref();
            let phase = match (phase, event.button()) {
                (Phase::Press, 1) => Phase::Grab,
                (Phase::Press, 2..) => return,
                _ => phase,
            };
            if matches!(phase, Phase::Press | Phase::Grab) {
                let _ = own.set_pointer_capture(event.pointer_id());
            }
            let modified = event.shift_key() || event.ctrl_key() || event.meta_key() || event.alt_key();
            app.send(Action::Pointer(Pointer {
                phase,
                id: event.pointer_id(),
                view,
                at: pixel(&own, event),
                modified,
            }));
        });
    }
    let own = canvas.clone();
    listen(canvas, "wheel", move |event| app.send(wheel_turned(&own, event.unchecked_ref())));
}

pub fn wheel_turned(canvas: &HtmlCanvasElement, event: &WheelEvent) -> Action {
    event.prevent_default();
    let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 32.0 };
    let (dx, dy) = (-event.delta_x() * unit, -event.delta_y() * unit);
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    match (event.ctrl_key() || event.meta_key(), event.shift_key() && dx == 0.0) {
        (true, _) => {
            Action::Zoom { at: Some(pixel(canvas, event)), factor: (dy.clamp(-35.0, 35.0) / 100.0).exp() }
        }
        (false, true) => Action::Pan { dx: dy, dy: 0.0 },
        (false, false) => Action::Pan { dx, dy },
    }
}

fn follow_overview(app: App, canvas: &HtmlCanvasElement) {
    for name in ["pointerdown", "pointermove"] {
        let own = canvas.clone();
        listen(canvas, name, move |event| {
            let event: &PointerEvent = event.unchecked_ref();
            if name == "pointerdown" {
                let _ = own.set_pointer_capture(event.pointer_id());
            }
            if own.has_pointer_capture(event.pointer_id()) {
                app.send(Action::ScrollTo(pixel(&own, event)));
            }
        });
    }
}

/// Draws again when the size, the density or the colour scheme changes.
fn follow_screen(app: App, canvas: &HtmlCanvasElement) {
    let resized = move || {
        app.canvases.measure(app);
        app.canvases.draw(app);
    };
    on_resize(canvas, Box::new(resized));
    let density = format!("(resolution: {}dppx)", window().device_pixel_ratio());
    for query in [DARK, &density].into_iter().filter_map(|query| window().match_media(query).ok()?) {
        listen(&query, "change", move |_| app.canvases.draw_soon(app));
    }
}
