//! What the pointer is doing, as a small state machine that also gives its hints.

use super::drag::Drag;
use super::picture::Target;
use super::pointer::Pointer;
use crate::scene::{Point, Rect, Viewport};

#[derive(Default)]
pub enum Gesture {
    #[default]
    Idle,
    Pressed {
        press: Pointer,
        target: Target,
    },
    Pan(Pointer),
    Pinch([Pointer; 2]),
    /// `from` is in the world, so the view may move meanwhile.
    Box {
        from: Point,
        pointer: Pointer,
    },
    Drag(Box<Drag>),
}

impl Gesture {
    pub fn only_looks(&self) -> bool {
        matches!(self, Gesture::Idle | Gesture::Pan(_) | Gesture::Pinch(_) | Gesture::Box { .. })
    }

    pub fn drag(&self) -> Option<&Drag> {
        if let Gesture::Drag(drag) = self { Some(drag) } else { None }
    }

    pub fn has_preview(&self) -> bool {
        self.drag().is_some_and(|drag| drag.preview().is_some())
    }

    /// The pointer that it follows.
    pub fn pointer(&self) -> Option<Pointer> {
        match self {
            Gesture::Idle | Gesture::Pinch(_) => None,
            Gesture::Pressed { press: pointer, .. }
            | Gesture::Pan(pointer)
            | Gesture::Box { pointer, .. } => Some(*pointer),
            Gesture::Drag(drag) => Some(drag.pointer()),
        }
    }

    /// In pixels, with the pointer that draws it.
    pub fn selection_box(&self, viewport: &Viewport) -> Option<(Rect, Pointer)> {
        let &Gesture::Box { from, pointer } = self else { return None };
        Some((Rect::between(viewport.to_pixels(from), pointer.at), pointer))
    }

    pub fn hint(&self) -> Option<&'static str> {
        match self {
            Gesture::Drag(drag) => Some(drag.hint()),
            Gesture::Box { .. } => Some("Let go to add what is in the box to the selection. Esc cancels."),
            _ => None,
        }
    }
}
