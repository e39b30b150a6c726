//! The help sheet.

use crate::editor::{Dialog, GESTURES, RULE_CARDS, SHORTCUTS};
use crate::web::components::widgets::DialogButton;
use leptos::prelude::*;

const READING: &str = "Time runs upward in both views. In the graph each needle has a front and a back column, with \
    green carrier columns between; orange ports are loops, green ones yarn, and the bands are carriage passes. \
    Fewer passes knit sooner. A rewrite is applied only when it is proved to make the same fabric.";

#[component]
pub fn HelpDialog() -> impl IntoView {
    let gestures =
        GESTURES.iter().map(|&(how, what)| view! { <Row words=how><span class="aside">{what}</span></Row> });
    let rules =
        RULE_CARDS.iter().map(|(_, card)| view! { <Row words=card.title><kbd>{card.key}</kbd></Row> });
    let groups = SHORTCUTS.iter().map(|&(title, shortcuts)| {
        let rows = shortcuts.iter().map(|shortcut| {
            let keys = shortcut.keys.iter().map(|(name, _)| view! { <kbd>{*name}</kbd> }).collect_view();
            view! { <Row words=shortcut.help>{keys}</Row> }
        });
        view! { <div class="section"><h3>{title}</h3>{rows.collect_view()}</div> }
    });
    view! {
        <p class="aside">{READING} " " <DialogButton dialog=Dialog::Glossary(None) class="small">"Glossary"</DialogButton></p>
        <div class="columns">
            <div class="section"><h3>"Pointer"</h3>{gestures.collect_view()}</div>
            <div class="section"><h3>"Rules"</h3>{rules.collect_view()}</div>
            {groups.collect_view()}
        </div>
    }
}

#[component]
fn Row(words: &'static str, children: Children) -> impl IntoView {
    view! {
        <div class="shortcut">
            <span>{words}</span>
            <div class="keys">{children()}</div>
        </div>
    }
}
