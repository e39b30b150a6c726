//! What a pattern printed, and a guide to its language.

use crate::editor::{Action, PatternAction};
use crate::pattern::Language;
use crate::web::components::widgets::{ActionButton, Prose, Toggle};
use crate::web::handle::use_editor;
use leptos::either::Either;
use leptos::prelude::*;

#[component]
pub fn Printout(is_shown: Memo<bool>) -> impl IntoView {
    let shows_guide = RwSignal::new(false);
    let language = use_editor().memo(|editor| editor.patterns.shelf.present().language());
    view! {
        <div class="printout">
            <div class="tabs">
                <Toggle pressed=Signal::derive(move || !shows_guide.get()) on_press=move || shows_guide.set(false)>
                    "Output"
                </Toggle>
                <Toggle pressed=shows_guide on_press=move || shows_guide.set(true)>"Guide"</Toggle>
            </div>
            <div class="list" tabindex="0" aria-label="Output and guide">
                {move || is_shown.get().then(|| match shows_guide.get() {
                    true => Either::Left(view! { <Guide language=language.get() /> }),
                    false => Either::Right(view! { <Output language /> }),
                })}
            </div>
        </div>
    }
}

#[component]
fn Output(language: Memo<Language>) -> impl IntoView {
    let editor = use_editor();
    let printed = editor.memo(|editor| editor.patterns.report().printed.clone());
    let has_error = editor.memo(|editor| editor.patterns.report().error_span.is_some());
    let written = editor.memo(|editor| {
        editor.patterns.report().written.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>()
    });
    let download = |(index, name): (usize, String)| {
        view! {
            <ActionButton action=Action::Pattern(PatternAction::SaveWritten(index)) class="small" tip="savek wrote it">
                {format!("Download {name}")}
            </ActionButton>
        }
    };
    let advice = move || match language.get() {
        Language::Rows => "Nothing printed. Try `count` or `chart` after `BO`.",
        Language::Kp => "Nothing printed. Try `print` or `printk`.",
    };
    view! {
        <div class="output">
            <div class="written">{move || written.get().into_iter().enumerate().map(download).collect_view()}</div>
            {move || match printed.get() {
                text if !text.is_empty() => Either::Left(view! { <span class="printed">{text}</span> }),
                _ => Either::Right((!has_error.get()).then(|| view! { <Prose class="padded aside" text=advice() /> })),
            }}
        </div>
    }
}

#[component]
fn Guide(language: Language) -> impl IntoView {
    let text = match language {
        Language::Rows => include_str!("guide-rows.txt"),
        Language::Kp => include_str!("guide-kp.txt"),
    };
    let entries = text.lines().filter_map(|line| line.split_once(" — "));
    let rows =
        entries.map(|(form, meaning)| view! { <span class="form">{form}</span> <Prose text=meaning /> });
    view! { <div class="guide">{rows.collect_view()}</div> }
}
