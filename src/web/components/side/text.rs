//! The program's text. Only the lines in view exist in the page.

use crate::editor::{Action, Combine, Dialog, Editor, Query};
use crate::knitout::Dialect;
use crate::machine::Id;
use crate::web::browser::events::adds;
use crate::web::components::widgets::{DialogButton, Toggle, use_size};
use crate::web::handle::use_editor;
use leptos::ev::MouseEvent;
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::HtmlDivElement;

/// In pixels, as in the style sheet.
const LINE: f64 = 20.0;
/// Browsers cannot scroll much further, so a longer text scrolls faster.
const TALLEST: f64 = 8_000_000.0;
/// How much is filled with lines before the pane has been measured.
const UNMEASURED: f64 = 2000.0;

#[component]
pub fn TextPanel() -> impl IntoView {
    view! {
        <div class="panel text-panel">
            <div class="panel-tools">
                <div class="segments">
                    <DialectButton dialect=Dialect::Actual name="Actual" tip="The knitout that a machine runs" />
                    <DialectButton dialect=Dialect::Formal name="Formal" tip="Formal knitout, with every implied miss" />
                </div>
                <DialogButton dialog=Dialog::Text class="small" tip="Change the lines yourself, and have the change proved (E)">"Edit text"</DialogButton>
            </div>
            <Listing />
        </div>
    }
}

#[component]
fn DialectButton(dialect: Dialect, name: &'static str, tip: &'static str) -> impl IntoView {
    let editor = use_editor();
    let pressed = editor.memo(move |editor| editor.text.dialect == dialect);
    view! { <Toggle class="small" tip pressed on_press=move || editor.send(Action::ShowDialect(dialect))>{name}</Toggle> }
}

#[component]
fn Listing() -> impl IntoView {
    let (editor, node) = (use_editor(), NodeRef::<Div>::new());
    // Asking the element for these in mid-change would lay the page out twice.
    let (scrolled, seen) = (RwSignal::new(0.0), RwSignal::new(0.0));
    use_size(node, move |size| seen.set(size.y));
    follow_cursor(node);
    let window = editor.view_memo(move |editor| Window::of(editor, scrolled.get(), seen.get()));
    view! {
        <div
            class="text"
            node_ref=node
            tabindex="0"
            aria-label="Program text"
            on:scroll:target=move |event| scrolled.set(event.target().scroll_top().into())
            on:mouseleave=move |_| editor.send(Action::Hover(None))
        >
            <div class="lines" class:stale=editor.memo(|editor| editor.text.is_stale()) style=move || window.read().style.clone()>
                {move || window.get().lines.into_iter().map(|line| view! { <TextLine line /> }).collect_view()}
            </div>
        </div>
    }
}

#[component]
fn TextLine(line: Line) -> impl IntoView {
    let (editor, Line { number, id, class, words }) = (use_editor(), line);
    let select = move |event: MouseEvent| {
        let Some(id) = id else { return };
        editor.send(Action::Select(
            Query::Ids(vec![id]),
            if adds(&event) { Combine::Toggle } else { Combine::Replace },
        ));
        editor.send(Action::Reveal(id));
    };
    view! {
        <div class=class data-line=number data-number=id.map(Id::number) on:mouseover=move |_| editor.send(Action::Hover(id)) on:click=select>{words}</div>
    }
}

/// Scrolls to the keyboard's instruction when that moves, and to the top of another document.
fn follow_cursor(node: NodeRef<Div>) {
    let editor = use_editor();
    let place = editor
        .memo(|editor| (editor.work.number(), editor.focus.cursor().and_then(|id| editor.text.line_of(id))));
    Effect::new(move |before: Option<u32>| {
        let (document, line) = place.get();
        let top = before.is_some_and(|old| old != document).then_some(0);
        if let Some((pane, line)) = node.get().zip(line.or(top)) {
            reveal(&pane, line, editor.read(|editor| editor.text.line_count()));
        }
        document
    });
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

/// The lines in view, and the style that puts them there.
#[derive(Clone, PartialEq)]
struct Window {
    lines: Vec<Line>,
    style: String,
}

#[derive(Clone, PartialEq)]
struct Line {
    number: usize,
    id: Option<Id>,
    class: &'static str,
    words: String,
}

impl Window {
    fn of(editor: &Editor, scrolled: f64, seen: f64) -> Window {
        let (text, count) = (&editor.text, editor.text.line_count());
        let height = if seen > 0.0 { seen + 2.0 * LINE } else { UNMEASURED };
        let tallest = (count as f64 * LINE).min(TALLEST);
        let scrolled = scrolled.min((tallest - seen).max(0.0));
        let top = scrolled * speed(count, seen);
        let first = (top / LINE) as usize;
        let line = |index: usize| {
            let class = match text.id_at(index) {
                Some(id) if editor.status.verdict().marks.contains(&id) => "line refused",
                Some(id) if editor.focus.selection().ids().contains(&id) => "line selected",
                Some(id) if editor.focus.hovered() == Some(id) => "line hovered",
                Some(_) => "line",
                None => "line inert",
            };
            Line {
                number: index + 1,
                id: text.id_at(index),
                class,
                words: text.line(index).chars().take(200).collect(),
            }
        };
        let lines = (first..count.min(first + (height / LINE) as usize)).map(line).collect();
        let (above, digits) = ((scrolled - top % LINE).max(0.0) as u64, count.max(10).ilog10() + 1);
        let style = format!("height:{}px;padding-top:{above}px;--digits:{digits}ch", tallest as u64);
        Window { lines, style }
    }
}
