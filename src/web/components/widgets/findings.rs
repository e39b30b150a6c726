//! A list of errors and warnings.

use super::buttons::DialogButton;
use super::export::ExportButton;
use super::text::Prose;
use crate::editor::{Dialog, Finding, grouped, sentence};
use crate::machine::profile::Mend;
use leptos::either::Either;
use leptos::prelude::*;

/// Longer lists show this many rows, and say how many more there are.
const MOST_ROWS: usize = 100;

#[component]
pub fn Findings(mut all: Vec<Finding>, #[prop(into)] on_choose: Callback<(Finding,)>) -> impl IntoView {
    let unlisted = all.split_off(all.len().min(MOST_ROWS)).len();
    view! {
        <div class="findings">
            {all.into_iter().map(|found| view! { <FindingRow found on_choose /> }).collect_view()}
            <More count=unlisted />
        </div>
    }
}

#[component]
fn FindingRow(found: Finding, on_choose: Callback<(Finding,)>) -> impl IntoView {
    let Finding { is_error, line, message, hint, mend, .. } = found.clone();
    view! {
        <button role="link" class="finding" class:error=is_error on:click=move |_| on_choose.run((found.clone(),))>
            <span class="place">{format!("{}, line {line} ", if is_error { "Error" } else { "Warning" })}</span>
            <Prose text=sentence(&message) + " " />
            <Prose class="aside" text=hint />
        </button>
        {mend.map(|mend| view! { <div class="mend"><MendButton mend /></div> })}
    }
}

#[component]
fn MendButton(mend: Mend) -> impl IntoView {
    match mend {
        Mend::Export => Either::Left(view! { <ExportButton class="small" /> }),
        Mend::Waste => Either::Right(
            view! { <DialogButton dialog=Dialog::Knit class="small">"Add waste yarn…"</DialogButton> },
        ),
    }
}

/// Ends a list that was cut short.
#[component]
pub fn More(count: usize) -> impl IntoView {
    (count > 0).then(|| view! { <p class="aside more">{format!("and {} more", grouped(count))}</p> })
}
