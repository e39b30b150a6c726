//! The tabs, and the panel behind each.

use super::bad_file::BadFile;
use super::checks::ChecksPanel;
use super::machine_state::MachineState;
use super::steps::StepsPanel;
use super::text::TextPanel;
use crate::editor::{Action, Panel, grouped};
use crate::web::components::lessons::{Invitation, LessonPanel, TaskReminder};
use crate::web::components::pattern::LinkedChart;
use crate::web::components::widgets::{PutAwayButton, Splitter, Stub, Toggle};
use crate::web::handle::use_editor;
use crate::web::wiring::{Divider, Pane, Room};
use leptos::prelude::*;

#[component]
pub fn SidePanel() -> impl IntoView {
    let editor = use_editor();
    let has_lesson = editor.memo(|editor| editor.course.is_some());
    let shown = editor.memo(|editor| editor.layout.panel);
    let room = expect_context::<Room>();
    let size_after = move |divider| room.share(divider).map(|share| format!("{}%", 100.0 * (1.0 - share)));
    view! {
        <Show when=move || !room.is_put_away(Pane::Side)>
            <Splitter divider=Divider::LeftOfPanel class="beside" label="Width of the panel" />
            <Splitter divider=Divider::AbovePanel class="below" label="Height of the panel" />
        </Show>
        <Stub pane=Pane::Side />
        <aside
            class="side"
            class:away=move || !room.is_shown(Pane::Side)
            style:--beside=move || size_after(Divider::LeftOfPanel)
            style:--below=move || size_after(Divider::AbovePanel)
            aria-label="Text, steps and checks"
        >
            <div class="tabs">
                <Show when=move || has_lesson.get()>
                    <Tab panel=Panel::Lesson name="Lesson" />
                </Show>
                <Tab panel=Panel::Text name="Text" />
                <Tab panel=Panel::Steps name="Steps" count=editor.memo(|editor| editor.work.history().actions().count()) />
                <Tab panel=Panel::Checks name="Checks" count=editor.memo(|editor| editor.checks.survey().findings.len()) />
                <PutAwayButton pane=Pane::Side />
            </div>
            <Holder panel=Panel::Lesson>
                <Show when=move || has_lesson.get()><LessonPanel /></Show>
            </Holder>
            <Holder panel=Panel::Text><TextPanel /></Holder>
            <Holder panel=Panel::Steps>
                <Show when=move || shown.get() == Panel::Steps><StepsPanel /></Show>
            </Holder>
            <Holder panel=Panel::Checks>
                <Show when=move || shown.get() == Panel::Checks><ChecksPanel /></Show>
            </Holder>
            <Show when=move || shown.get() != Panel::Lesson><TaskReminder /></Show>
            <LinkedChart />
            <Show when=move || room.is_shown(Pane::MachineState)><MachineState /></Show>
            <Stub pane=Pane::MachineState />
            <Invitation />
            <BadFile />
        </aside>
    }
}

#[component]
fn Tab(panel: Panel, name: &'static str, #[prop(optional, into)] count: Signal<usize>) -> impl IntoView {
    let editor = use_editor();
    view! {
        <Toggle
            pressed=editor.memo(move |editor| editor.layout.panel == panel)
            on_press=move || editor.send(Action::ShowPanel(panel))
        >
            {move || match count.get() {
                0 => name.to_owned(),
                count => format!("{name} ({})", grouped(count)),
            }}
        </Toggle>
    }
}

#[component]
fn Holder(panel: Panel, children: Children) -> impl IntoView {
    let is_behind = use_editor().memo(move |editor| editor.layout.panel != panel);
    view! { <div class="holder" class:behind=is_behind>{children()}</div> }
}
