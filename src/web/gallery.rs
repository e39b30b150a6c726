//! The list of examples, in the Open dialog.

use super::app::App;
use super::widgets::{div, heading, link, paragraph, span};
use crate::editor::{Action, EXAMPLES};
use leptos::prelude::*;

pub fn section(app: App) -> AnyView {
    let mut rows = Vec::new();
    for (index, example) in EXAMPLES.iter().enumerate() {
        if index == 0 || EXAMPLES[index - 1].group != example.group {
            rows.push(paragraph("gallery-group", example.group));
        }
        let parts =
            vec![span("title", example.title), span("aside", example.file), span("advice", example.advice)];
        rows.push(link("step example", parts, Box::new(move || app.send(Action::OpenExample(index)))));
    }
    div("section", vec![heading("Examples"), div("menu gallery", rows)])
}
