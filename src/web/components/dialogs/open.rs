//! Opening a file, an example or recent work.

use crate::diagnostic::counted;
use crate::editor::{Action, EXAMPLES};
use crate::web::browser::database::Summary;
use crate::web::components::widgets::{OpenPicker, Section, pick_file};
use crate::web::handle::use_editor;
use crate::web::wiring::Autosave;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

#[component]
pub fn OpenDialog() -> impl IntoView {
    let OpenPicker(picker) = expect_context();
    view! {
        <Section
            title="A file"
            about="Knitout, formal knitout, K-code or saved work. You can also drop a file on the page, or paste text."
        >
            <button type="button" class="primary" on:click=move |_| pick_file(picker)>"Choose a file"</button>
        </Section>
        <div class="section">
            <h3>"Examples"</h3>
            <div class="menu gallery">{(0..EXAMPLES.len()).map(|index| view! { <Example index /> }).collect_view()}</div>
        </div>
        <RecentWork />
    }
}

/// Under its group's name, if it is the first of that.
#[component]
fn Example(index: usize) -> impl IntoView {
    let (editor, example) = (use_editor(), &EXAMPLES[index]);
    let starts_group = index == 0 || EXAMPLES[index - 1].group != example.group;
    view! {
        {starts_group.then(|| view! { <p class="gallery-group">{example.group}</p> })}
        <button role="link" class="step example" on:click=move |_| editor.send(Action::OpenExample(index))>
            <span class="title">{example.title}</span>
            <span class="aside">{example.file}</span>
            <span class="advice">{example.advice}</span>
        </button>
    }
}

#[component]
fn RecentWork() -> impl IntoView {
    let autosave = expect_context::<Autosave>();
    let summaries = LocalResource::new(move || autosave.summaries());
    move || {
        summaries.get().filter(|all| !all.is_empty()).map(|all| view! {
            <div class="section">
                <h3>"Recent work in this browser"</h3>
                <div class="menu">{all.into_iter().map(|summary| view! { <Recent summary /> }).collect_view()}</div>
            </div>
        })
    }
}

#[component]
fn Recent(summary: Summary) -> impl IntoView {
    let autosave = expect_context::<Autosave>();
    let time = js_sys::Date::new(&summary.time.into()).to_locale_string("default", &JsValue::UNDEFINED);
    let (name, about) =
        (summary.name.clone(), format!("{}, {time}", counted(summary.steps, "step", "steps")));
    view! {
        <button role="link" class="step" on:click=move |_| spawn_local(autosave.reopen(summary.clone()))>
            <span class="title">{name}</span>
            <span class="aside">{about}</span>
        </button>
    }
}
