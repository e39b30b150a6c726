//! Events, sizes and media queries.

use crate::scene::Point;
use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, EventTarget, MouseEvent, ResizeObserver, WheelEvent};

pub const DARK: &str = "(prefers-color-scheme: dark)";
pub const REDUCED_MOTION: &str = "(prefers-reduced-motion: reduce)";

/// Listens for as long as the page lasts.
pub fn listen<E: JsCast>(target: &EventTarget, name: &'static str, handler: impl Fn(&E) + 'static) {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event| handler(event.unchecked_ref()))
        .forget();
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn on_media_change(query: &str, handler: impl Fn() + 'static) {
    if let Ok(Some(list)) = window().match_media(query) {
        listen(&list, "change", move |_: &Event| handler());
    }
}

/// Reports an element's first layout and each change of its size, until it is dropped.
pub struct SizeWatcher {
    observer: ResizeObserver,
    _handler: Closure<dyn Fn()>,
}

impl SizeWatcher {
    pub fn new(element: &Element, handler: impl Fn(Point) + 'static) -> Option<SizeWatcher> {
        let watched = element.clone();
        let handler = Closure::<dyn Fn()>::new(move || handler(size_of(&watched)));
        let observer = ResizeObserver::new(handler.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(SizeWatcher { observer, _handler: handler })
    }
}

impl Drop for SizeWatcher {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

pub fn size_of(element: &Element) -> Point {
    let area = element.get_bounding_client_rect();
    Point::new(area.width(), area.height())
}

fn listener_of(event: &Event) -> Option<Element> {
    event.current_target()?.dyn_into().ok()
}

/// Where the pointer is, from the top left corner of the element that listens.
pub fn pixel(event: &MouseEvent) -> Point {
    let at = Point::new(event.client_x().into(), event.client_y().into());
    listener_of(event)
        .map(|element| element.get_bounding_client_rect())
        .map_or(at, |area| at.moved(-area.left(), -area.top()))
}

/// Has the element that listens follow this pointer beyond its edges.
pub fn capture(event: &web_sys::PointerEvent) {
    if let Some(element) = listener_of(event) {
        let _ = element.set_pointer_capture(event.pointer_id());
    }
}

pub fn is_captured(event: &web_sys::PointerEvent) -> bool {
    listener_of(event).is_some_and(|element| element.has_pointer_capture(event.pointer_id()))
}

/// Whether a key is held that adds to a selection on some system.
pub fn adds(event: &MouseEvent) -> bool {
    event.shift_key() || event.ctrl_key() || event.meta_key()
}

pub fn is_in_a_field(event: &Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches("input, textarea, select").unwrap_or(false))
}

pub fn is_a_menu_open() -> bool {
    document().query_selector(":popover-open").is_ok_and(|found| found.is_some())
}

/// What a turn of the wheel means over a picture.
#[derive(Debug, PartialEq)]
pub enum Wheel {
    Pan(Point),
    Zoom { at: Point, factor: f64 },
}

impl Wheel {
    /// Also keeps the page from scrolling.
    pub fn of(event: &WheelEvent) -> Wheel {
        event.prevent_default();
        let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 32.0 };
        let (dx, dy) = (-event.delta_x() * unit, -event.delta_y() * unit);
        // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
        match (event.ctrl_key() || event.meta_key(), event.shift_key() && dx == 0.0) {
            (true, _) => Wheel::Zoom { at: pixel(event), factor: (dy.clamp(-35.0, 35.0) / 100.0).exp() },
            (false, true) => Wheel::Pan(Point::new(dy, 0.0)),
            (false, false) => Wheel::Pan(Point::new(dx, dy)),
        }
    }
}
