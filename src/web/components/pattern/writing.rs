//! Where a pattern is typed: its tabs, its text with line numbers, and its errors.

use crate::diagnostic::Span;
use crate::editor::{Editor, Finding, PatternAction, Sheet};
use crate::pattern::Language;
use crate::web::browser::text_area::LINE;
use crate::web::components::widgets::{Findings, Toggle, use_caret, use_size};
use crate::web::handle::use_editor;
use crate::web::wiring::{Carets, Screen};
use leptos::either::EitherOf3;
use leptos::html::Textarea;
use leptos::prelude::*;

#[component]
pub fn WritingPane(is_shown: Memo<bool>) -> impl IntoView {
    view! {
        <div class="pane writing">
            <Show when=move || is_shown.get()><Sheets /></Show>
            <Typing is_shown />
            <div class="list report" aria-live="polite">
                <Show when=move || is_shown.get()><Errors /></Show>
            </div>
        </div>
    }
}

#[component]
fn Sheets() -> impl IntoView {
    let editor = use_editor();
    let names = editor.memo(|editor| {
        editor.patterns.shelf.sheets().iter().map(|sheet| sheet.name.clone()).collect::<Vec<_>>()
    });
    let close = move |_| {
        let Sheet { name, is_changed, .. } = editor.read(|editor| editor.patterns.shelf.present().clone());
        let question = format!("{name} has changes that are in no file. Close it and lose them?");
        if !is_changed || window().confirm_with_message(&question).unwrap_or(false) {
            editor.send_pattern(PatternAction::Close);
        }
    };
    view! {
        <div class="pane-title">
            <div class="tabs">
                <For each=move || names.get() key=String::clone let:name><SheetTab name /></For>
            </div>
            <div class="segments">
                <LanguageButton language=Language::Rows name="Rows" tip="The row language" />
                <LanguageButton language=Language::Kp name="KP" tip="The KP language" />
            </div>
            <button type="button" class="small" title="Close this pattern" on:click=close>"Close"</button>
        </div>
    }
}

#[component]
fn SheetTab(name: String) -> impl IntoView {
    let (editor, name) = (use_editor(), StoredValue::new(name));
    let pressed = editor.memo(move |editor| editor.patterns.shelf.present().name == *name.read_value());
    let choose = move || editor.send_pattern(PatternAction::Choose(name.get_value()));
    view! { <Toggle pressed on_press=choose>{name.get_value()}</Toggle> }
}

#[component]
fn LanguageButton(language: Language, name: &'static str, tip: &'static str) -> impl IntoView {
    let editor = use_editor();
    let pressed = editor.memo(move |editor| editor.patterns.shelf.present().language() == language);
    let choose = move || editor.send_pattern(PatternAction::SetLanguage(language));
    view! { <Toggle class="small" tip pressed on_press=choose>{name}</Toggle> }
}

#[component]
fn Typing(is_shown: Memo<bool>) -> impl IntoView {
    let (editor, node) = (use_editor(), NodeRef::<Textarea>::new());
    use_caret(node, expect_context::<Carets>().pattern);
    follow_focus(node, is_shown);
    Effect::new(move |_| {
        let Some(area) = node.get().filter(|_| is_shown.get()) else { return };
        editor.watch(|editor| {
            let text = &editor.patterns.shelf.present().text;
            // Setting it forgets the area's own undo, so that is left for another pattern.
            if area.value() != *text {
                area.set_value(text);
                let _ = area.set_selection_range(0, 0);
                area.set_scroll_top(0);
            }
        });
    });
    let (scrolled, height) = (RwSignal::new(0), RwSignal::new(0));
    use_size(node, move |size| height.set(size.y as i32));
    let numbers = editor.memo(move |editor| numbers_in_view(editor, scrolled.get(), height.get()));
    view! {
        <div class="typing">
            <div class="numbers" aria-hidden="true" style:margin-top=move || format!("{}px", -(scrolled.get() % LINE))>
                {move || numbers.get().into_iter().map(|(line, class)| view! { <span class=class>{line}</span> }).collect_view()}
            </div>
            <textarea
                id="pattern-text"
                node_ref=node
                aria-label="Pattern text"
                spellcheck="false"
                autocapitalize="off"
                wrap="off"
                on:input:target=move |event| editor.send_pattern(PatternAction::Type(event.target().value()))
                on:scroll:target=move |event| scrolled.set(event.target().scroll_top())
            ></textarea>
        </div>
    }
}

/// The focus goes to the text when the page shows, and back to the graph when it hides.
fn follow_focus(node: NodeRef<Textarea>, is_shown: Memo<bool>) {
    let graph = expect_context::<Screen>().graph;
    Effect::new(move |was_shown: Option<bool>| {
        let is_shown = is_shown.get();
        if is_shown != was_shown.unwrap_or(false) {
            request_animation_frame(move || match is_shown {
                true => _ = node.get_untracked().map(|area| area.focus()),
                false => _ = graph.get_untracked().map(|canvas| canvas.focus()),
            });
        }
        is_shown
    });
}

/// Each with its class.
fn numbers_in_view(editor: &Editor, scrolled: i32, height: i32) -> Vec<(u32, &'static str)> {
    let class = |line| match editor.patterns.report().found.iter().find(|found| found.line == line) {
        Some(found) if found.is_error => "number wrong",
        Some(_) => "number doubtful",
        None => "number",
    };
    let count = editor.patterns.shelf.present().text.split('\n').count() as u32;
    let first = (scrolled / LINE).max(0) as u32 + 1;
    (first..=count).take((height / LINE + 2) as usize).map(|line| (line, class(line))).collect()
}

#[component]
fn Errors() -> impl IntoView {
    let (editor, caret) = (use_editor(), expect_context::<Carets>().pattern);
    let found = editor.memo(|editor| editor.patterns.report().found.clone());
    let is_running = editor.memo(|editor| editor.patterns.is_running());
    let go_to = move |found: Finding| {
        let error = editor.read(|editor| editor.patterns.report().error_span).filter(|_| found.is_error);
        caret.set(Some(error.unwrap_or(Span::line(found.line))));
    };
    move || match found.get() {
        all if !all.is_empty() => EitherOf3::A(view! { <Findings all on_choose=go_to /> }),
        _ if is_running.get() => EitherOf3::B(view! { <p class="padded aside running">"Running…"</p> }),
        _ => EitherOf3::C(view! { <p class="padded sound">"✓ No errors."</p> }),
    }
}
