//! Decides when the canvases are painted. Each one registers a painter, and all are painted in one frame.

use crate::editor::{Action, Editor};
use crate::machine::Id;
use crate::scene::{Point, Theme};
use crate::web::browser::events::{DARK, REDUCED_MOTION, matches_media, on_media_change, size_of};
use crate::web::handle::EditorHandle;
use gloo_render::{AnimationFrame, request_animation_frame};
use leptos::html::Canvas;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use web_sys::HtmlCanvasElement;

const ANIMATION_MS: f64 = 180.0;

type Painter = Rc<dyn Fn(&Editor, &Frame)>;

#[derive(Clone, Copy)]
pub struct Screen {
    editor: EditorHandle,
    /// The canvases that the editor's camera measures by. They have one size, unless one is put away.
    pub graph: NodeRef<Canvas>,
    pub tangle: NodeRef<Canvas>,
    is_dark: RwSignal<bool>,
    /// Each is stored by its component, and goes when that does.
    painters: StoredValue<Vec<StoredValue<Painter, LocalStorage>>>,
    requested: StoredValue<Option<AnimationFrame>, LocalStorage>,
    animation: StoredValue<Option<Animation>>,
}

/// What every painter is told.
pub struct Frame {
    pub theme: &'static Theme,
    /// Device pixels to a CSS pixel.
    pub density: f64,
    pub easing: Option<Easing>,
}

/// The editor has changed already: this only eases the picture after it.
pub struct Easing {
    /// The canvases still show the old program.
    pub is_starting: bool,
    pub share_left: f64,
    pub offsets: FxHashMap<Id, Point>,
}

struct Animation {
    began: f64,
    is_starting: bool,
    offsets: FxHashMap<Id, Point>,
}

impl Screen {
    pub fn start(editor: EditorHandle) -> Screen {
        let screen = Screen {
            editor,
            graph: NodeRef::new(),
            tangle: NodeRef::new(),
            is_dark: RwSignal::new(matches_media(DARK)),
            painters: StoredValue::default(),
            requested: StoredValue::new_local(None),
            animation: StoredValue::default(),
        };
        for query in [DARK, &format!("(resolution: {}dppx)", window().device_pixel_ratio())] {
            on_media_change(query, move || {
                screen.is_dark.set(matches_media(DARK));
                screen.draw_soon();
            });
        }
        screen
    }

    pub fn theme(self) -> &'static Theme {
        Theme::of(self.is_dark.get())
    }

    /// For as long as the component that calls this is in the page.
    pub fn add_painter(self, painter: impl Fn(&Editor, &Frame) + 'static) {
        let painter = StoredValue::new_local(Rc::new(painter) as Painter);
        self.painters.write_value().push(painter);
    }

    pub fn draw_soon(self) {
        self.requested.write_value().get_or_insert_with(|| request_animation_frame(move |_| self.draw()));
    }

    pub fn draw(self) {
        self.requested.set_value(None);
        let theme = Theme::of(self.is_dark.get_untracked());
        let frame = Frame { theme, density: window().device_pixel_ratio(), easing: self.ease() };
        self.painters.write_value().retain(|painter| !painter.is_disposed());
        for painter in self.painters.get_value() {
            self.editor.read(|editor| painter.get_value()(editor, &frame));
        }
        if frame.easing.is_some() {
            self.draw_soon();
        }
    }

    pub fn animate(self, offsets: FxHashMap<Id, Point>) {
        let animation = Animation { began: js_sys::Date::now(), is_starting: true, offsets };
        self.animation.set_value((!matches_media(REDUCED_MOTION)).then_some(animation));
    }

    fn ease(self) -> Option<Easing> {
        let mut running = self.animation.write_value();
        let elapsed = (js_sys::Date::now() - running.as_ref()?.began) / ANIMATION_MS;
        running.take_if(|_| !(0.0..1.0).contains(&elapsed));
        let (animation, left) = (running.as_mut()?, (1.0 - elapsed).powi(3));
        Some(Easing {
            is_starting: std::mem::take(&mut animation.is_starting),
            share_left: left,
            offsets: animation
                .offsets
                .iter()
                .map(|(&id, by)| (id, Point::new(by.x * left, by.y * left)))
                .collect(),
        })
    }

    /// Tells the editor how large the views are, if that has changed.
    pub fn measure(self) {
        let Some(size) = self.shown_canvas().map(|canvas| size_of(&canvas)) else { return };
        let viewport = self.editor.read(|editor| editor.camera.viewport());
        if size != Point::new(viewport.width, viewport.height) {
            self.editor.send(Action::Resize { width: size.x, height: size.y });
        }
    }

    /// From the graph's pixels to the window's.
    pub fn in_window(self, at: Point) -> Option<Point> {
        let area = self.shown_canvas().or(self.graph.get_untracked())?.get_bounding_client_rect();
        Some(at.moved(area.left(), area.top()))
    }

    fn shown_canvas(self) -> Option<HtmlCanvasElement> {
        [self.graph, self.tangle]
            .iter()
            .filter_map(NodeRef::get_untracked)
            .find(|canvas| canvas.client_width() > 0)
    }
}
