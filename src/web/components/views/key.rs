//! The key to the marks. It floats over the side of the page, so that the pictures can be read with it.

use crate::scene::{KeyEntry, REASONS, key};
use crate::web::browser::paint::paint;
use crate::web::wiring::Screen;
use leptos::html::Canvas;
use leptos::prelude::*;

const READING: &str = "Time runs upward. In every picture, solid or dark means the front bed, and hollow or pale the \
    back. Work has its yarn's colour, and is grey if it has no yarn.";

#[component]
pub fn KeyButton() -> impl IntoView {
    let (screen, is_open) = (expect_context::<Screen>(), RwSignal::new(false));
    let marks = move || key(screen.theme()).into_iter().map(|entry| view! { <Entry entry /> }).collect_view();
    let reasons =
        || REASONS.map(|(_, word, meaning)| view! { <dt class="aside">{word}</dt> <dd>{meaning}</dd> });
    view! {
        <button
            type="button"
            class="small"
            title="What the marks mean"
            aria-expanded=move || is_open.get().to_string()
            on:click=move |_| is_open.update(|is_open| *is_open ^= true)
        >
            "Key"
        </button>
        <Show when=move || is_open.get()>
            <section class="key" aria-label="What the marks mean" tabindex="0">
                <button type="button" class="plain small" on:click=move |_| is_open.set(false)>"Hide the key"</button>
                <h3>"Marks"</h3>
                <p class="aside">{READING}</p>
                <dl>{marks}</dl>
                <h3>"Why a pass is not part of the one below"</h3>
                <dl>{reasons()}</dl>
            </section>
        </Show>
    }
}

#[component]
fn Entry(entry: KeyEntry) -> impl IntoView {
    let (node, KeyEntry { picture, meaning }) = (NodeRef::<Canvas>::new(), entry);
    node.on_load(move |canvas| paint(&canvas, &picture, window().device_pixel_ratio()));
    view! {
        <dt><canvas node_ref=node aria-hidden="true"></canvas></dt>
        <dd>{meaning}</dd>
    }
}
