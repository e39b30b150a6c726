//! Words and headings.

use leptos::prelude::*;

/// A message, with what it has in backticks set as code.
#[component]
pub fn Prose(#[prop(into)] text: String, #[prop(optional)] class: &'static str) -> impl IntoView {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    let parts = text.split(|c| c == '`' && is_paired).zip([false, true].into_iter().cycle());
    let parts = parts.map(|(part, is_code)| view! { <span class:code=is_code>{part.to_owned()}</span> });
    view! { <span class=class>{parts.collect_view()}</span> }
}

/// A titled row of controls, in a dialog.
#[component]
pub fn Section(title: &'static str, about: &'static str, children: Children) -> impl IntoView {
    view! {
        <div class="section">
            <h3>{title}</h3>
            <p class="aside">{about}</p>
            <div class="controls">{children()}</div>
        </div>
    }
}

#[component]
pub fn Wordmark() -> impl IntoView {
    view! { <h1>"Reknit"</h1> }
}
