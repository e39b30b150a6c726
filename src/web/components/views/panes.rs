//! The panes, side by side, with their titles.

use super::fabric::FabricPicture;
use super::key::KeyButton;
use super::overview::Overview;
use super::picture::Picture;
use super::rows::RowControls;
use crate::editor::{Action, Dialog, Editor, FabricAction, OVERVIEW_WIDTH, View, Whose, passes_in_words};
use crate::web::components::widgets::{
    ActionButton, DialogButton, PutAwayButton, Splitter, Stub, Toggle, ZoomButtons,
};
use crate::web::handle::use_editor;
use crate::web::wiring::{Divider, Pane, Room, Screen};
use leptos::either::Either;
use leptos::prelude::*;

#[component]
pub fn Views() -> impl IntoView {
    let (room, shows_fabric) = (expect_context::<Room>(), use_editor().memo(Editor::shows_fabric));
    let share = move || room.share(Divider::BetweenViews).unwrap_or(0.5);
    let columns = move || {
        let stub = |pane| if room.is_put_away(pane) { "auto" } else { "" };
        let panes = match room.shows_both_views() {
            true => format!("minmax(0, {}fr) 1px minmax(0, {}fr)", share(), 1.0 - share()),
            false => format!("{} minmax(0, 1fr) {}", stub(Pane::Graph), stub(Pane::Tangle)),
        };
        format!("{panes} {OVERVIEW_WIDTH}px")
    };
    // The graph and the tangle share one viewport, so the narrower pane shows only a part of its picture.
    let stretch = move |own: f64| match room.shows_both_views() && !shows_fabric.get() {
        true => own.max(1.0 - own) / own,
        false => 1.0,
    };
    view! {
        <div class="views" style:grid-template-columns=columns>
            <ViewPane pane=Pane::Graph stretch=Signal::derive(move || stretch(share()))><GraphPane shows_fabric /></ViewPane>
            <Show when=move || room.shows_both_views()>
                <Splitter divider=Divider::BetweenViews class="between" label="Width of the views" reserved=OVERVIEW_WIDTH />
            </Show>
            <ViewPane pane=Pane::Tangle stretch=Signal::derive(move || stretch(1.0 - share()))><TanglePane shows_fabric /></ViewPane>
            <Overview />
        </div>
    }
}

#[component]
fn ViewPane(pane: Pane, stretch: Signal<f64>, children: Children) -> impl IntoView {
    let room = expect_context::<Room>();
    view! {
        <Stub pane />
        <div class="pane" class:away=move || !room.is_shown(pane) style:--picture=move || format!("{}%", 100.0 * stretch.get())>
            {children()}
        </div>
    }
}

/// During a comparison it has the other program's tangle, or its fabric.
#[component]
fn GraphPane(shows_fabric: Memo<bool>) -> impl IntoView {
    let (editor, screen, room) = (use_editor(), expect_context::<Screen>(), expect_context::<Room>());
    let other =
        editor.memo(|editor| editor.comparison.as_ref().map(|it| (it.name.clone(), it.passes.count())));
    let title = move || match other.get() {
        Some((name, passes)) => Either::Left(view! {
            <span class="name">{name}</span>
            <span class="aside">{passes_in_words(passes)}</span>
            <ActionButton action=Action::CloseComparison class="small">"Close comparison"</ActionButton>
        }),
        None => Either::Right(view! {
            <span class="name view-name">"Instructions"</span>
            <span class="aside gloss" title="Time runs upward">"time ↑"</span>
            <RowControls />
            <DialogButton dialog=Dialog::Player class="small spare" tip="Play the program on the beds (Shift+P)">
                "See the passes"
            </DialogButton>
        }),
    };
    let graph = move || {
        view! { <Picture view=View::Graph node=screen.graph label="Instruction graph. The arrow keys walk through it." /> }
    };
    view! {
        <div class="pane-title">
            {title}
            <Show when=move || !room.is_shown(Pane::Tangle)><TimelineTools /></Show>
            <PutAwayButton pane=Pane::Graph />
        </div>
        <Show when=move || shows_fabric.get() && other.read().is_some() fallback=graph>
            <FabricPicture whose=Whose::Other />
        </Show>
    }
}

#[component]
fn TanglePane(shows_fabric: Memo<bool>) -> impl IntoView {
    let (editor, screen) = (use_editor(), expect_context::<Screen>());
    let compared = editor.memo(|editor| editor.comparison.as_ref().map(|_| editor.work.passes().count()));
    let gloss = move || match (compared.get(), shows_fabric.get()) {
        (Some(passes), _) => format!("Now: {}", passes_in_words(passes)),
        (None, true) => "the cloth that it makes".to_owned(),
        (None, false) => "the fenced tangle".to_owned(),
    };
    let choice = move |name: &'static str, is_fabric: bool, tip| {
        let show = move || editor.send(Action::Fabric(FabricAction::Show(Some(is_fabric))));
        view! { <Toggle class="small" tip pressed=Signal::derive(move || shows_fabric.get() == is_fabric) on_press=show>{name}</Toggle> }
    };
    let tangle = move || view! { <Picture view=View::Tangle node=screen.tangle label="Fenced tangle" /> };
    view! {
        <div class="pane-title">
            <div class="segments name">
                {choice("Yarn", false, "How the yarn moves in time (Shift+F)")}
                {choice("Fabric", true, "The cloth that the program makes (Shift+F)")}
            </div>
            <span class="aside" class:gloss=move || compared.get().is_none()>{gloss}</span>
            <Show when=move || shows_fabric.get() fallback=TimelineTools><FabricTools /></Show>
            <PutAwayButton pane=Pane::Tangle />
        </div>
        <Show when=move || shows_fabric.get() fallback=tangle><FabricPicture whose=Whose::Own /></Show>
    }
}

#[component]
fn TimelineTools() -> impl IntoView {
    view! {
        <KeyButton />
        <ZoomButtons zoom=|factor| Action::Zoom { at: None, factor } />
        <ActionButton action=Action::Fit class="small" tip="Show the whole program (F)">"Fit"</ActionButton>
        <ActionButton action=Action::FitSelection class="small to-selection" tip="Zoom to the selection (Z)">"To selection"</ActionButton>
    }
}

#[component]
fn FabricTools() -> impl IntoView {
    view! {
        <KeyButton />
        <ZoomButtons zoom=|factor| Action::Fabric(FabricAction::Zoom(None, factor)) />
        <ActionButton action=Action::Fabric(FabricAction::Fit) class="small" tip="Show the whole fabric">"Fit"</ActionButton>
        <ActionButton action=Action::Fabric(FabricAction::FitSelection) class="small to-selection" tip="Zoom to the selected stitches">
            "To selection"
        </ActionButton>
    }
}
