//! The one dialog element, and what goes in it.

use super::compare::CompareDialog;
use super::help::HelpDialog;
use super::limits::LimitsDialog;
use super::open::OpenDialog;
use super::player::PlayerDialog;
use super::rearrange::RearrangeDialog;
use super::reroute::RerouteDialog;
use super::save::SaveDialog;
use super::select::SelectDialog;
use super::text::TextDialog;
use crate::editor::{Action, Dialog};
use crate::web::components::knit::KnitDialog;
use crate::web::components::lessons::{Glossary, LessonList, TaskReminder};
use crate::web::components::widgets::ActionButton;
use crate::web::handle::use_editor;
use leptos::ev::Event;
use leptos::html;
use leptos::prelude::*;

#[component]
pub fn DialogHost() -> impl IntoView {
    let (editor, node) = (use_editor(), NodeRef::<html::Dialog>::new());
    let which = editor.memo(|editor| editor.layout.dialog);
    Effect::new(move |_| {
        let (Some(element), is_wanted) = (node.get(), which.get().is_some()) else { return };
        // The contents must be there first, to take the focus.
        queue_microtask(move || match (is_wanted, element.open()) {
            (true, false) => _ = element.show_modal(),
            (false, true) => element.close(),
            _ => {}
        });
    });
    // The event comes late, perhaps after another dialog has opened.
    let closed = move |_: Event| {
        if node.get_untracked().is_some_and(|element| !element.open()) {
            editor.send(Action::ShowDialog(None));
        }
    };
    view! {
        <dialog node_ref=node aria-labelledby="dialog-title" on:close=closed>
            {move || which.get().map(|dialog| view! { <Contents dialog /> })}
        </dialog>
    }
}

#[component]
fn Contents(dialog: Dialog) -> impl IntoView {
    let (title, class, body) = match dialog {
        Dialog::Open => ("Open", "dialog", view! { <OpenDialog /> }.into_any()),
        Dialog::Save => ("Save and share", "dialog", view! { <SaveDialog /> }.into_any()),
        Dialog::Select => ("Select", "dialog", view! { <SelectDialog /> }.into_any()),
        Dialog::Rearrange => ("Rearrange", "dialog", view! { <RearrangeDialog /> }.into_any()),
        Dialog::Reroute => ("Reroute", "dialog", view! { <RerouteDialog /> }.into_any()),
        Dialog::Knit => ("Take it to the machine", "dialog knit", view! { <KnitDialog /> }.into_any()),
        Dialog::Compare => ("Compare", "dialog", view! { <CompareDialog /> }.into_any()),
        Dialog::Limits => ("Your machine's limits", "dialog", view! { <LimitsDialog /> }.into_any()),
        Dialog::Text => ("Edit the text", "dialog wide", view! { <TextDialog /> }.into_any()),
        Dialog::Lessons => ("Lessons", "dialog", view! { <LessonList /> }.into_any()),
        Dialog::Glossary(wanted) => ("Glossary", "dialog", view! { <Glossary wanted /> }.into_any()),
        Dialog::Player => ("See the passes", "dialog player", view! { <PlayerDialog /> }.into_any()),
        Dialog::Help => ("Help", "dialog wide", view! { <HelpDialog /> }.into_any()),
    };
    view! {
        <div class=class>
            <h2 id="dialog-title">{title}</h2>
            {(dialog != Dialog::Lessons).then(TaskReminder)}
            <div class="dialog-body">{body}</div>
            <ActionButton action=Action::ShowDialog(None) class="plain close">"Close"</ActionButton>
        </div>
    }
}
