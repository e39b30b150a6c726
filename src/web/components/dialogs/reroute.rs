//! Picking another route for the selected transfers, or writing one.

use crate::diagnostic::counted;
use crate::editor::{Action, Editor, RouteAction, RouteChoice, grouped};
use crate::web::handle::use_editor;
use leptos::either::Either;
use leptos::prelude::*;
use std::cmp::Ordering;

#[component]
pub fn RerouteDialog() -> impl IntoView {
    let offer = use_editor().read(|editor| editor.routes.offer.clone())?;
    let present = offer.present;
    let choices = match offer.others {
        Ok(all) => {
            let row = |(index, choice)| view! { <Choice index choice present=present.clone() /> };
            Either::Left(all.into_iter().enumerate().map(row).collect_view())
        }
        Err(cause) => Either::Right(view! { <p class="route">{cause}</p> }),
    };
    Some(view! {
        <div class="section">
            <h3>"The best routes found"</h3>
            <p class="aside">
                "All the transfers between two stitches are planned together. Each pass is listed with how many loops it moves, where to, and at what racking."
            </p>
            <div class="routes">
                <div class="route present">
                    <span class="passes">{figures(&present)}</span>
                    <span class="way">{present.way}</span>
                    <span class="gain">"As it is"</span>
                </div>
                {choices}
            </div>
        </div>
        <OwnRoute />
    })
}

fn figures(choice: &RouteChoice) -> String {
    format!("{}, {} transfers", choice.tally, grouped(choice.transfers))
}

#[component]
fn Choice(index: usize, choice: RouteChoice, present: RouteChoice) -> impl IntoView {
    let (editor, now, then) = (use_editor(), present.tally.passes, choice.tally.passes);
    let change = counted(now.abs_diff(then), "pass", "passes");
    let gain = match then.cmp(&now) {
        Ordering::Less => format!("Saves {change}"),
        Ordering::Equal => "No faster".to_owned(),
        Ordering::Greater => format!("Costs {change}"),
    };
    view! {
        <button type="button" class="route" on:click=move |_| editor.send(Action::Route(RouteAction::Take(index)))>
            <span class="passes">{format!("Route {}: {}", index + 1, figures(&choice))}</span>
            <span class="way">{choice.way}</span>
            <span class="gain" class:saves={then < now}>{gain}</span>
        </button>
    }
}

#[component]
fn OwnRoute() -> impl IntoView {
    let editor = use_editor();
    let form = editor.read(Editor::route_text).map(|text| {
        let text = RwSignal::new(text);
        view! {
            <div class="own-route">
                <textarea aria-label="Your route" rows="5" spellcheck="false" bind:value=text></textarea>
                <button type="button" on:click=move |_| editor.send(Action::Route(RouteAction::Try(text.get_untracked())))>
                    "Try my route"
                </button>
            </div>
        }
    });
    let about = match form {
        Some(_) => {
            "These lines take the place of the selected transfers. Each gets the racking that it needs."
        }
        None => "To write one, select transfers that have no stitch between them.",
    };
    view! { <div class="section"><h3>"A route of your own"</h3><p class="aside">{about}</p>{form}</div> }
}
