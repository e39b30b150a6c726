//! The history, newest first, with what each step did to the passes.

use crate::diagnostic::counted;
use crate::editor::{Action, Editor, grouped};
use crate::web::components::widgets::{More, Toggle};
use crate::web::handle::use_editor;
use leptos::prelude::*;
use std::cmp::Ordering;

#[derive(Clone, PartialEq)]
struct Row {
    index: usize,
    title: String,
    /// How it stands to the present entry.
    age: Ordering,
    /// `None` at the start of a proof.
    before: Option<usize>,
    after: usize,
    kernel_steps: Option<usize>,
}

/// Those around the present entry.
fn rows(editor: &Editor) -> Vec<Row> {
    let (entries, present) = (editor.work.history().entries(), editor.work.history().index());
    let passes = |index: usize| entries[index].passes_for(editor.work.goal());
    let row = |index: usize| {
        let entry = &entries[index];
        Some(Row {
            index,
            title: entry.title(),
            age: index.cmp(&present),
            before: entry.action.as_ref().and_then(|_| passes(index - 1)),
            after: passes(index)?,
            kernel_steps: entry.action.as_ref().map(|action| action.steps.len()),
        })
    };
    editor.work.listed_entries().rev().filter_map(row).collect()
}

#[component]
pub fn StepsPanel() -> impl IntoView {
    let editor = use_editor();
    let rows = editor.memo(rows);
    let unlisted =
        editor.memo(|editor| editor.work.history().entries().len() - editor.work.listed_entries().len());
    view! {
        <div class="panel list">
            <div class="step heading">
                <span class="title">"Newest first"</span>
                <span>"passes"{editor.memo(|editor| editor.work.tally().place())}</span>
            </div>
            {move || rows.get().into_iter().map(|row| view! { <Entry row /> }).collect_view()}
            {move || view! { <More count=unlisted.get() /> }}
        </div>
    }
}

#[component]
fn Entry(row: Row) -> impl IntoView {
    let (editor, Row { index, title, age, before, after, kernel_steps }) = (use_editor(), row);
    let opened = editor.memo(move |editor| {
        let opened = editor.work.opened_entry().filter(|opened| opened.entry == index)?;
        Some((opened.listed.clone(), opened.unlisted))
    });
    view! {
        <div class="entry">
            <button
                role="link"
                class="step"
                class:current=age.is_eq()
                class:undone=age.is_gt()
                aria-current=age.is_eq().then_some("step")
                on:click=move |_| editor.send(Action::GoToEntry(index))
            >
                <span class="title">{title}</span>
                <PassChange before after />
            </button>
            {kernel_steps.map(|count| view! {
                <Toggle
                    class="disclose"
                    pressed=Signal::derive(move || opened.read().is_some())
                    on_press=move || editor.send(Action::ToggleEntry(index))
                >
                    {counted(count, "kernel step", "kernel steps")}
                </Toggle>
            })}
            {move || opened.get().map(|(listed, unlisted)| view! { <KernelSteps before listed unlisted /> })}
        </div>
    }
}

#[component]
fn KernelSteps(mut before: Option<usize>, listed: Vec<(String, usize)>, unlisted: usize) -> impl IntoView {
    let rows = listed.into_iter().map(|(words, after)| {
        let before = before.replace(after);
        view! {
            <div class="step inner">
                <span class="title">{words}</span>
                <PassChange before after />
            </div>
        }
    });
    view! { {rows.collect_view()} <More count=unlisted /> }
}

#[component]
fn PassChange(before: Option<usize>, after: usize) -> impl IntoView {
    let change = before.map(|before| after as i64 - before as i64).filter(|&change| change != 0);
    let is_saving = change.is_some_and(i64::is_negative);
    view! {
        <div class="effect">
            <span class="change" class:saving=is_saving>{change.map(|by| format!("{by:+} ").replace('-', "−"))}</span>
            <span class="count">{grouped(after)}</span>
        </div>
    }
}
