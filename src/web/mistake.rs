//! The offer, beside a refusal, to see what the other order would make.

use super::app::App;
use super::widgets::{Button, div, nothing};
use crate::editor::{Action, Editor};
use leptos::prelude::*;

pub fn offer(app: App, editor: &Editor) -> AnyView {
    if editor.drop_forecast().is_some() || !editor.offers_mistake() {
        return nothing();
    }
    let tip = "Show the tangle of the other order beside this one, without applying it (W)";
    div("offer", vec![Button::new("See the mistake").class("strong").tip(tip).sends(app, Action::SeeMistake)])
}
