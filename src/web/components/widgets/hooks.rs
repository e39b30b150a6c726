//! What components need of their canvases and text areas.

use crate::diagnostic::Span;
use crate::editor::Editor;
use crate::scene::{Point, Scene};
use crate::web::browser::events::SizeWatcher;
use crate::web::browser::paint::paint;
use crate::web::browser::text_area;
use crate::web::wiring::{Frame, Screen};
use leptos::html::{Canvas, ElementType, Textarea};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::Element;

/// Paints the canvas whenever the editor needs drawing. With no scene, it is left as it is.
pub fn use_painter(node: NodeRef<Canvas>, scene: impl Fn(&Editor, &Frame) -> Option<Scene> + 'static) {
    expect_context::<Screen>().add_painter(move |editor, frame| {
        if let Some(canvas) = node.get_untracked()
            && let Some(scene) = scene(editor, frame).filter(|scene| scene.width > 0.0 && scene.height > 0.0)
        {
            paint(&canvas, &scene, frame.density);
        }
    });
}

/// Calls `resized` once the element is laid out, and whenever its size changes.
pub fn use_size<E>(node: NodeRef<E>, resized: impl Fn(Point) + Copy + 'static)
where
    E: ElementType + 'static,
    E::Output: JsCast + Clone + AsRef<Element> + 'static,
{
    Effect::new(move |_| node.get().and_then(|element| SizeWatcher::new(element.as_ref(), resized)));
}

/// Selects each place that `caret` asks for.
pub fn use_caret(node: NodeRef<Textarea>, caret: RwSignal<Option<Span>>) {
    Effect::new(move |_| {
        if let Some((area, span)) = node.get().zip(caret.get()) {
            caret.set(None);
            // A dialog that is just opening takes the focus first.
            set_timeout(move || text_area::select(&area, span), Default::default());
        }
    });
}
