//! The canvas of the fabric, with its pointer input and the rings on its stitches.

use crate::cloth::Side;
use crate::editor::{Action, FabricAction, Format, Ring, RingKind, Whose};
use crate::scene::{Detail, Point, Rect};
use crate::web::browser::events::{Wheel, adds, capture, pixel};
use crate::web::browser::paint::paint;
use crate::web::components::widgets::{ActionButton, use_size};
use crate::web::handle::use_editor;
use crate::web::wiring::{Room, Screen};
use gloo_timers::callback::Timeout;
use leptos::ev::{PointerEvent, WheelEvent};
use leptos::html::Canvas;
use leptos::prelude::*;
use std::collections::BTreeMap;

/// How long the view must be still before it is drawn in full, in milliseconds.
const SETTLING: u32 = 140;
/// How far a press may wander and still be a click, in pixels.
const CLICK_SLACK: f64 = 5.0;
/// More rings than this go without their halo, which is slow to paint.
const FEW_RINGS: usize = 60;

#[component]
pub fn FabricPicture(whose: Whose) -> impl IntoView {
    let (editor, room, node) = (use_editor(), expect_context::<Room>(), NodeRef::<Canvas>::new());
    let send = move |action| editor.send(Action::Fabric(action));
    use_size(node, move |size| {
        if size.x > 0.0 && size.y > 0.0 {
            send(FabricAction::Resize(whose, size));
        }
    });
    use_cloth_painter(whose, node);
    let touches = StoredValue::new(Touches::default());
    let press = move |event: PointerEvent| {
        if event.button() < 2 {
            capture(&event);
            touches.write_value().press(event.pointer_id(), pixel(&event));
        }
    };
    let advance = move |event: PointerEvent| {
        let actions = touches.write_value().advance(event.pointer_id(), pixel(&event));
        actions.into_iter().for_each(send);
    };
    let release = move |event: PointerEvent| {
        if touches.write_value().release(event.pointer_id()) {
            send(FabricAction::Pick {
                at: pixel(&event),
                adds: adds(&event) || room.is_adding.get_untracked(),
            });
        }
    };
    let turn_wheel = move |event: WheelEvent| {
        send(match Wheel::of(&event) {
            Wheel::Pan(by) => FabricAction::Pan(by),
            Wheel::Zoom { at, factor } => FabricAction::Zoom(Some(at), factor),
        })
    };
    let notice = editor.memo(move |editor| editor.fabric.notice(whose));
    view! {
        <div class="sheet">
            <canvas
                node_ref=node
                role="application"
                aria-label=if whose == Whose::Own { "Fabric" } else { "The other fabric" }
                tabindex="0"
                on:pointerdown=press
                on:pointermove=advance
                on:pointerup=release
                on:pointercancel=move |event| _ = touches.write_value().release(event.pointer_id())
                on:pointerleave=move |_| send(FabricAction::Hover(None))
                on:wheel=turn_wheel
            ></canvas>
            <Rings whose />
            {(whose == Whose::Own).then(Foot)}
            {move || notice.get().map(|words| view! { <p class="fabric-notice" role="status">{words}</p> })}
        </div>
    }
}

/// A large cloth takes too long to paint at every frame, so it is painted only when it or its view changes.
fn use_cloth_painter(whose: Whose, node: NodeRef<Canvas>) {
    let (editor, screen) = (use_editor(), expect_context::<Screen>());
    let look =
        editor.view_memo(move |editor| Some((editor.fabric.version(), editor.fabric.swatch(whose)?.camera)));
    Effect::new(move |_| {
        let (canvas, theme) = (look.get().and(node.get())?, screen.theme());
        let draw = move |detail| {
            if let Some(scene) = editor.read(|editor| editor.fabric_scene(whose, theme, detail)) {
                paint(&canvas, &scene, window().device_pixel_ratio());
            }
        };
        draw(Detail::InMotion);
        Some(Timeout::new(SETTLING, move || draw(Detail::Full)))
    });
}

#[component]
fn Rings(whose: Whose) -> impl IntoView {
    let rings = use_editor().view_memo(move |editor| editor.fabric_rings(whose));
    let ring = |Ring { kind, centre, radius }| {
        let class = match kind {
            RingKind::Hovered => "hovered",
            RingKind::Selected => "selected",
            RingKind::Marked => "marked",
        };
        view! { <circle class=class cx=centre.x cy=centre.y r=radius /> }
    };
    view! {
        <svg class="rings" class:many={move || rings.read().len() > FEW_RINGS} aria-hidden="true">
            {move || rings.get().into_iter().map(ring).collect_view()}
        </svg>
    }
}

#[component]
fn Foot() -> impl IntoView {
    let side =
        use_editor().memo(|editor| if editor.fabric.side() == Side::Front { "Front" } else { "Reverse" });
    view! {
        <div class="fabric-foot">
            <span class="aside">{side}". A sketch of structure, not of size or drape."</span>
            <ActionButton action=Action::Fabric(FabricAction::TurnOver) class="small" tip="See the other side (Shift+T)">
                "Turn over"
            </ActionButton>
            <ActionButton action=Action::Save(Format::Fabric) class="small" tip="Download this side as a picture">"SVG"</ActionButton>
        </div>
    }
}

/// The pointers that are down, by id. One drags the cloth, and two pinch it.
#[derive(Default)]
struct Touches {
    down: BTreeMap<i32, Point>,
    has_moved: bool,
}

impl Touches {
    fn press(&mut self, id: i32, at: Point) {
        self.down.insert(id, at);
        self.has_moved = self.down.len() > 1;
    }

    fn advance(&mut self, id: i32, at: Point) -> Vec<FabricAction> {
        let Some(&last) = self.down.get(&id) else { return vec![FabricAction::Hover(Some(at))] };
        self.has_moved |= (at.x - last.x).hypot(at.y - last.y) > CLICK_SLACK;
        if !self.has_moved {
            return Vec::new();
        }
        self.down.insert(id, at);
        let other = self.down.iter().find(|(own, _)| **own != id).map(|(_, &other)| other);
        let [old, new] = [last, at].map(|own| Rect::between(own, other.unwrap_or(own)));
        let spread = |span: Rect| span.width().hypot(span.height()).max(CLICK_SLACK);
        let pan = FabricAction::Pan(new.centre().moved(-old.centre().x, -old.centre().y));
        let zoom = other.map(|_| FabricAction::Zoom(Some(new.centre()), spread(new) / spread(old)));
        [pan].into_iter().chain(zoom).collect()
    }

    /// Says whether that was a click.
    fn release(&mut self, id: i32) -> bool {
        self.down.remove(&id).is_some() && !self.has_moved
    }
}
