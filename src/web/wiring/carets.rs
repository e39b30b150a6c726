//! Requests to select a place in a text area. The area's component takes each one once it is in the page.

use crate::diagnostic::Span;
use leptos::prelude::*;

#[derive(Clone, Copy, Default)]
pub struct Carets {
    pub draft: RwSignal<Option<Span>>,
    pub pattern: RwSignal<Option<Span>>,
}
