//! The panes, side by side, with their titles.

use super::key::KeyButton;
use super::overview::Overview;
use super::picture::Picture;
use super::rows::RowControls;
use crate::editor::{Action, Dialog, View, passes_in_words};
use crate::web::components::widgets::{ActionButton, DialogButton, ZoomButtons};
use crate::web::handle::use_editor;
use crate::web::wiring::Screen;
use leptos::either::Either;
use leptos::prelude::*;

#[component]
pub fn Views() -> impl IntoView {
    view! {
        <div class="views">
            <GraphPane />
            <TanglePane />
            <Overview />
        </div>
    }
}

/// During a comparison it has the other program's tangle.
#[component]
fn GraphPane() -> impl IntoView {
    let screen = expect_context::<Screen>();
    let other =
        use_editor().memo(|editor| editor.comparison.as_ref().map(|it| (it.name.clone(), it.passes.count())));
    let title = move || match other.get() {
        Some((name, passes)) => Either::Left(view! {
            <span class="name">{name}</span>
            <span class="aside">{passes_in_words(passes)}</span>
            <ActionButton action=Action::CloseComparison class="small">"Close comparison"</ActionButton>
        }),
        None => Either::Right(view! {
            <span class="name">"Instructions"</span>
            <span class="aside gloss">"time runs upward ↑"</span>
            <RowControls />
            <DialogButton dialog=Dialog::Player class="small" tip="Play the program on the beds (Shift+P)">
                "See the passes"
            </DialogButton>
        }),
    };
    view! {
        <div class="pane">
            <div class="pane-title">{title}</div>
            <Picture
                view=View::Graph
                node=screen.graph
                label="Instruction graph. The arrow keys walk through it."
            />
        </div>
    }
}

#[component]
fn TanglePane() -> impl IntoView {
    let compared =
        use_editor().memo(|editor| editor.comparison.as_ref().map(|_| editor.work.passes().count()));
    view! {
        <div class="pane">
            <div class="pane-title">
                <span class="name">{move || if compared.get().is_some() { "Now" } else { "Yarn" }}</span>
                <span class="aside" class:gloss=move || compared.get().is_none()>
                    {move || compared.get().map_or("the fenced tangle".to_owned(), passes_in_words)}
                </span>
                <KeyButton />
                <ZoomButtons zoom=|factor| Action::Zoom { at: None, factor } />
                <ActionButton action=Action::Fit class="small" tip="Show the whole program (F)">"Fit"</ActionButton>
                <ActionButton action=Action::FitSelection class="small" tip="Zoom to the selection (Z)">
                    "To selection"
                </ActionButton>
            </div>
            <Picture view=View::Tangle node=NodeRef::new() label="Fenced tangle" />
        </div>
    }
}
