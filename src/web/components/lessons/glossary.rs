//! The glossary, and the text of a lesson with links into it.

use crate::editor::{Action, Dialog, GLOSSARY, Phrase, phrases};
use crate::web::components::widgets::Prose;
use crate::web::handle::use_editor;
use leptos::either::Either;
use leptos::ev::MouseEvent;
use leptos::html::Div;
use leptos::prelude::*;

#[component]
pub fn Paragraphs(all: Vec<String>) -> impl IntoView {
    let part = |Phrase { text, is_code, term }| match term {
        Some(term) => {
            Either::Left(view! { <TermLink term><span class:code=is_code>{text}</span></TermLink> })
        }
        None => Either::Right(view! { <span class:code=is_code>{text}</span> }),
    };
    let paragraph = |parts: Vec<Phrase>| view! { <p>{parts.into_iter().map(part).collect_view()}</p> };
    phrases(&all).into_iter().map(paragraph).collect_view()
}

#[component]
fn TermLink(term: usize, children: Children) -> impl IntoView {
    let editor = use_editor();
    let follow = move |event: MouseEvent| {
        event.prevent_default();
        editor.send(Action::ShowDialog(Some(Dialog::Glossary(Some(term)))));
    };
    view! { <a class="term" href="#glossary" title=GLOSSARY[term].meaning.replace('`', "") on:click=follow>{children()}</a> }
}

/// `wanted` is the index of the term to show first.
#[component]
pub fn Glossary(wanted: Option<usize>) -> impl IntoView {
    let mut order: Vec<usize> = (0..GLOSSARY.len()).collect();
    order.sort_by_key(|&index| GLOSSARY[index].spellings[0].to_lowercase());
    let entries = order.into_iter().map(|index| view! { <Entry index is_wanted=wanted == Some(index) /> });
    view! { <dl class="glossary" tabindex="0" aria-label="Words and their meanings">{entries.collect_view()}</dl> }
}

#[component]
fn Entry(index: usize, is_wanted: bool) -> impl IntoView {
    let (term, node) = (&GLOSSARY[index], NodeRef::<Div>::new());
    if is_wanted {
        // The dialog is shown, and takes the focus, only once its contents are there.
        node.on_load(|entry| request_animation_frame(move || _ = entry.focus()));
    }
    view! {
        <div node_ref=node class:wanted=is_wanted tabindex="-1">
            <dt>{term.spellings[0]}</dt>
            <dd><Prose text=term.meaning /></dd>
        </div>
    }
}
