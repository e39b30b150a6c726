//! The program's text. Only the lines in view exist in the page.

use super::app::App;
use super::browser::listen;
use super::widgets::{Button, div, effect, live};
use crate::editor::{Action, Combine, Dialog, Editor, Query};
use crate::knitout::Dialect;
use crate::machine::Id;
use leptos::html::Div;
use leptos::prelude::*;
use std::hash::Hasher;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDivElement, MouseEvent};

/// In pixels, as in the style sheet.
const LINE: f64 = 20.0;
/// Browsers cannot scroll much further, so a longer text scrolls faster.
const TALLEST: f64 = 8_000_000.0;
/// How much is filled with lines before the pane has been measured.
const UNMEASURED: f64 = 2000.0;

pub fn text_pane(app: App) -> AnyView {
    let scroller = NodeRef::<Div>::new();
    // How far it is scrolled, and its height. Asking the element in mid-change would lay the page out twice.
    let scroll = RwSignal::new((0, 0));
    scroller.on_load(move |pane| {
        let own = pane.clone();
        let measure = move |_: &Event| scroll.set((own.scroll_top(), own.client_height()));
        scroll.set((0, pane.client_height()));
        listen(&pane, "scroll", measure.clone());
        listen(&window(), "resize", measure);
        listen(&pane, "mouseover", move |event| app.send(Action::Hover(id_under(app, event))));
        listen(&pane, "mouseleave", move |_| app.send(Action::Hover(None)));
        listen(&pane, "click", move |event| clicked(app, event));
    });
    effect(move |shown: Option<(u32, Option<usize>)>| {
        let document = app.watch(|editor| editor.history().document().number);
        let line = app.read(|editor| editor.text().line_of(editor.cursor()?));
        let top = shown.is_some_and(|(old, _)| old != document).then_some(0);
        if let (Some(pane), Some(line)) =
            (scroller.get(), line.filter(|_| shown != Some((document, line))).or(top))
        {
            reveal(&pane, line, app.read(|editor| editor.text().line_count()));
        }
        (document, line)
    });
    let lines = live(move || {
        app.hovered.track();
        app.watch(|editor| lines_in_view(editor, scroll.get()))
    });
    let pane =
        view! { <div class="text" node_ref=scroller tabindex="0" aria-label="Program text">{lines}</div> };
    div(
        "panel text-panel",
        vec![app.show_by(|editor, key| key.write_u8(editor.text().dialect as u8), tools), pane.into_any()],
    )
}

fn tools(app: App, editor: &Editor) -> AnyView {
    let dialect = |label, tip, dialect| {
        let button = Button::new(label).class("small").tip(tip).pressed(editor.text().dialect == dialect);
        button.sends(app, Action::ShowDialect(dialect))
    };
    let dialects = vec![
        dialect("Actual", "The knitout that a machine runs", Dialect::Actual),
        dialect("Formal", "Formal knitout, with every implied miss", Dialect::Formal),
    ];
    let edit = Button::new("Edit text").class("small").tip("Starts a new proof (E)");
    div(
        "panel-tools",
        vec![div("segments", dialects), edit.sends(app, Action::ShowDialog(Some(Dialog::Text)))],
    )
}

/// Pixels of text for each pixel scrolled.
fn speed(count: usize, height: f64) -> f64 {
    ((count as f64 * LINE - height) / (TALLEST - height)).max(1.0)
}

fn reveal(pane: &HtmlDivElement, line: usize, count: usize) {
    let height = f64::from(pane.client_height());
    let (top, wanted) = (f64::from(pane.scroll_top()) * speed(count, height), line as f64 * LINE);
    if wanted < top || wanted + LINE > top + height {
        pane.set_scroll_top(((wanted - height / 2.0) / speed(count, height)) as i32);
    }
}

fn lines_in_view(editor: &Editor, (scrolled, seen): (i32, i32)) -> AnyView {
    let (text, count) = (editor.text(), editor.text().line_count());
    let height = if seen > 0 { f64::from(seen) + 2.0 * LINE } else { UNMEASURED };
    let tallest = (count as f64 * LINE).min(TALLEST);
    let scrolled = f64::from(scrolled).min((tallest - f64::from(seen)).max(0.0));
    let top = scrolled * speed(count, f64::from(seen));
    let first = (top / LINE) as usize;
    let line = |index: usize| {
        let class = match text.id_at(index) {
            Some(id) if editor.verdict().marks.contains(&id) => "line refused",
            Some(id) if editor.selection().ids().contains(&id) => "line selected",
            Some(id) if editor.hovered() == Some(id) => "line hovered",
            Some(_) => "line",
            None => "line inert",
        };
        let words: String = text.line(index).chars().take(200).collect();
        view! { <div class=class data-line=(index + 1).to_string()>{words}</div> }.into_any()
    };
    let lines: Vec<AnyView> = (first..count.min(first + (height / LINE) as usize)).map(line).collect();
    let (above, digits) = ((scrolled - top % LINE).max(0.0) as u64, count.max(10).ilog10() + 1);
    let style = format!("height:{}px;padding-top:{above}px;--digits:{digits}ch", tallest as u64);
    view! { <div class=if text.is_stale() { "lines stale" } else { "lines" } style=style>{lines}</div> }
        .into_any()
}

fn id_under(app: App, event: &Event) -> Option<Id> {
    let line: usize = event.target()?.dyn_into::<Element>().ok()?.get_attribute("data-line")?.parse().ok()?;
    app.read(|editor| editor.text().id_at(line - 1))
}

fn clicked(app: App, event: &Event) {
    let Some(id) = id_under(app, event) else { return };
    let mouse: &MouseEvent = event.unchecked_ref();
    let adds = mouse.shift_key() || mouse.ctrl_key() || mouse.meta_key();
    app.send(Action::Select(Query::Ids(vec![id]), if adds { Combine::Toggle } else { Combine::Replace }));
    app.send(Action::Reveal(id));
}
