//! The area where a pattern is typed, with its line numbers and a band behind the line that is wrong.

use super::act;
use crate::diagnostic::Span;
use crate::editor::{Editor, PatternAction};
use crate::web::app::App;
use crate::web::browser::listen;
use crate::web::text_area::{self, LINE};
use crate::web::widgets::{div, effect, live, nothing, span};
use leptos::html::Textarea;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

const AREA: &str = "pattern-text";

pub fn area(app: App) -> AnyView {
    let (node, scrolled) = (NodeRef::<Textarea>::new(), ArcTrigger::new());
    let on_scroll = scrolled.clone();
    node.on_load(move |area| {
        let own = area.clone();
        listen(&area, "input", move |_| act(app, PatternAction::Type(own.value())));
        listen(&area, "scroll", move |_| on_scroll.notify());
    });
    effect(move |was_shown: Option<bool>| {
        let (is_shown, area) = (app.watch(|editor| editor.patterns().is_shown()), node.get());
        app.read(|editor| {
            let text = &editor.patterns().shelf.present().text;
            // Setting it forgets the area's own undo, so that is left for another pattern.
            if let Some(area) = area.filter(|area| is_shown && area.value() != *text) {
                area.set_value(text);
                let _ = area.set_selection_range(0, 0);
                area.set_scroll_top(0);
            }
        });
        if is_shown != was_shown.unwrap_or(false) {
            request_animation_frame(move || focus(if is_shown { "#pattern-text" } else { ".views canvas" }));
        }
        is_shown
    });
    let margin = live(move || {
        scrolled.track();
        app.watch(|editor| {
            // Asking for the scroll makes the browser lay the whole page out.
            let area = node.get_untracked().filter(|_| editor.patterns().is_shown());
            area.map_or_else(nothing, |area| numbers(editor, area.scroll_top()))
        })
    });
    let area = view! {
        <textarea id=AREA node_ref=node aria-label="Pattern text" spellcheck="false" autocapitalize="off" wrap="off"></textarea>
    };
    div("typing", vec![margin, area.into_any()])
}

fn focus(selector: &str) {
    let found = document().query_selector(selector).ok().flatten();
    found.into_iter().for_each(|it| _ = it.unchecked_into::<web_sys::HtmlElement>().focus());
}

/// Only those in view.
fn numbers(editor: &Editor, scrolled: i32) -> AnyView {
    let patterns = editor.patterns();
    let count = patterns.shelf.present().text.split('\n').count();
    let height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(1000.0);
    let number = |line: u32| {
        let class = match patterns.report.found.iter().find(|found| found.line == line) {
            Some(found) if found.is_error => "number wrong",
            Some(_) => "number doubtful",
            None => "number",
        };
        span(class, line.to_string())
    };
    let first = (scrolled / LINE).max(0) as u32 + 1;
    let shown: Vec<AnyView> =
        (first..=count as u32).take(height as usize / LINE as usize).map(number).collect();
    let style = format!("margin-top:{}px", -(scrolled % LINE));
    view! { <div class="numbers" aria-hidden="true" style=style>{shown}</div> }.into_any()
}

pub fn select(span: Span) {
    text_area::select(AREA, span);
}
