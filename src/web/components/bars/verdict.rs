//! What came of the latest action, and what is under way.

use super::by_hand::HandTools;
use crate::editor::{Action, Editor, Tone};
use crate::web::components::widgets::{ActionButton, Prose};
use crate::web::handle::use_editor;
use leptos::either::EitherOf3;
use leptos::prelude::*;

const INVITATION: &str =
    "Select instructions and press a rule, or drag them. Only what is proved is applied.";

#[component]
pub fn VerdictBar() -> impl IntoView {
    let offers_mistake =
        use_editor().memo(|editor| editor.gesture.drag().is_none() && editor.offers_mistake());
    let offers_steps =
        use_editor().memo(|editor| editor.comparison.as_ref().is_some_and(|it| it.proof.is_some()));
    view! {
        <div class="verdict-bar">
            <div id="verdict" role="status" aria-live="polite" aria-atomic="true">
                <Verdict />
            </div>
            <Show when=move || offers_mistake.get()>
                <div class="offer">
                    <ActionButton
                        action=Action::SeeMistake
                        class="strong"
                        tip="Show the tangle that it would make beside this one, without applying it (W)"
                    >
                        "See the mistake"
                    </ActionButton>
                </div>
            </Show>
            <Show when=move || offers_steps.get()>
                <div class="offer">
                    <ActionButton action=Action::ExtendProof class="strong" tip="Take these steps, and so the other program's schedule">
                        "Extend the proof to it"
                    </ActionButton>
                </div>
            </Show>
            <Progress />
            <HandTools />
            <Alarm />
        </div>
    }
}

#[component]
fn Verdict() -> impl IntoView {
    let editor = use_editor();
    let forecast = editor.memo(Editor::drop_forecast);
    let look = editor.memo(|editor| match editor.status.verdict().tone {
        _ if editor.gesture.drag().is_some() => ("verdict", ""),
        Tone::Note => ("verdict", ""),
        Tone::Proved => ("verdict proved", "✓ Proved "),
        Tone::Refused => ("verdict refused", "✕ Refused "),
        Tone::Differs => ("verdict refused", "≠ Differs "),
        Tone::Warning => ("verdict warning", "! Warning "),
    });
    let text = editor.memo(|editor| {
        // A screen reader repeats a verdict only if its text has changed.
        let again = if editor.status.count().is_multiple_of(2) { "" } else { "\u{a0}" };
        Some(&editor.status.verdict().text)
            .filter(|text| !text.is_empty())
            .map(|text| format!("{text}{again}"))
    });
    view! {
        <div class=move || look.get().0>
            <span class="tone">{move || Some(look.get().1).filter(|word| !word.is_empty())}</span>
            {move || match (forecast.get(), text.get()) {
                (Some(forecast), _) => EitherOf3::A(view! { <span class="forecast">{forecast}</span> }),
                (None, Some(text)) => EitherOf3::B(view! { <Prose class="sentence" text /> }),
                (None, None) => EitherOf3::C(view! { <span class="aside">{INVITATION}</span> }),
            }}
        </div>
    }
}

#[component]
fn Progress() -> impl IntoView {
    let editor = use_editor();
    let label = editor.memo(|editor| editor.jobs.busy().map(|busy| busy.label.clone()));
    let share = editor.memo(|editor| editor.jobs.busy()?.progress);
    view! {
        <Show when=move || label.read().is_some()>
            <div class="busy">
                <progress max="1" value=share aria-label=label></progress>
                <ActionButton action=Action::CancelJob class="small">"Cancel"</ActionButton>
            </div>
        </Show>
    }
}

#[component]
fn Alarm() -> impl IntoView {
    let text = use_editor().memo(|editor| editor.status.alarm().map(str::to_owned));
    view! {
        <Show when=move || text.read().is_some()>
            <div class="alarm" role="alert">
                <span>{text}</span>
                <ActionButton action=Action::DismissAlarm>"Dismiss"</ActionButton>
            </div>
        </Show>
    }
}
