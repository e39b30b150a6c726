//! The choice of machine, with the passes that each would make.

use crate::editor::{Action, Dialog, Editor, grouped, passes_in_words};
use crate::machine::estimated_time;
use crate::machine::profile::{Machine, Profile};
use crate::schedule::Goal;
use crate::web::components::widgets::{Menu, Toggle};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn MachineMenu() -> impl IntoView {
    let editor = use_editor();
    let header = editor.memo(|editor| Machine::from_header(editor.program().source()));
    let plain = editor.memo(|editor| editor.work.passes().count());
    let is_lesson = editor.memo(|editor| editor.work.goal() == Goal::Lesson);
    let about = move || match is_lesson.get() {
        true => "Lessons keep the plain count, whichever machine you choose.",
        false => {
            "A real machine adds passes, to move carriers aside or to return empty. Choose yours, and Reknit counts, optimizes, checks and exports for it."
        }
    };
    let no_choice = Signal::derive(move || match header.get() {
        Some(machine) => format!("As the file says: {}", machine.name()),
        None => "No machine".to_owned(),
    });
    view! {
        <Menu id="machines" class="machine-button" tip="Choose the machine to count, optimize and export for" face=|| view! { <Face /> }>
            <MachineRow name=no_choice machine=None action=Action::ChooseMachine(None) counted=header />
            <RealMachineRow profile=Profile::SHIMA />
            <RealMachineRow profile=Profile::KNITERATE />
            <MachineRow
                name="Custom limits…".to_owned()
                machine=Some(Machine::Custom)
                action=Action::ShowDialog(Some(Dialog::Limits))
                counted=Signal::stored(None)
            />
            <p class="aside">{about}</p>
            <p class="aside">{move || format!("By the plain count, this program has {}.", passes_in_words(plain.get()))}</p>
        </Menu>
    }
}

/// The machine's name. With none, both machines' passes.
#[component]
fn Face() -> impl IntoView {
    let editor = use_editor();
    let lines = editor.memo(|editor| match (editor.machine(), editor.checks.chosen_machine()) {
        (Some(profile), Some(_)) => ("Machine ", profile.machine.short_name().to_owned()),
        (Some(profile), None) => ("Machine, by the file ", profile.machine.short_name().to_owned()),
        (None, _) => ("Machine: none ", both_machines(editor)),
    });
    let has_none = editor.memo(|editor| editor.machine().is_none());
    let is_stale = editor.memo(move |editor| has_none.get() && editor.checks.is_stale());
    view! {
        <span class:words=move || !has_none.get() class:chosen=has_none>{move || lines.read().0}</span>
        <span class:words=has_none class:chosen=move || !has_none.get() class:stale=is_stale>{move || lines.get().1}</span>
    }
}

fn both_machines(editor: &Editor) -> String {
    let figure =
        |&(machine, passes): &(Machine, usize)| format!("{} {}", machine.short_name(), grouped(passes));
    editor.checks.survey().on_machines.iter().map(figure).collect::<Vec<_>>().join(" · ")
}

#[component]
fn RealMachineRow(profile: Profile) -> impl IntoView {
    let machine = Some(profile.machine);
    let (name, action) = (profile.machine.name().to_owned(), Action::ChooseMachine(Some(profile)));
    view! { <MachineRow name machine action counted=Signal::stored(machine) /> }
}

#[component]
fn MachineRow(
    #[prop(into)] name: Signal<String>,
    /// The choice that it stands for.
    machine: Option<Machine>,
    action: Action,
    /// Whose passes it would count, unless they are the plain ones.
    #[prop(into)]
    counted: Signal<Option<Machine>>,
) -> impl IntoView {
    let editor = use_editor();
    let pressed = editor.memo(move |editor| editor.checks.chosen_machine().map(|it| it.machine) == machine);
    let passes = editor.memo(move |editor| match counted.get() {
        Some(machine) => editor.checks.survey().passes_on(machine),
        None => Some(editor.work.passes().count()),
    });
    let is_stale = editor.memo(move |editor| counted.get().is_some() && editor.checks.is_stale());
    let figures = |passes| format!("{}, {}", passes_in_words(passes), estimated_time(passes));
    view! {
        <Toggle class="choice" pressed on_press=move || editor.send(action.clone())>
            <span class="title">{name}</span>
            " "
            <span class="aside" class:stale=is_stale>{move || passes.get().map_or("…".to_owned(), figures)}</span>
        </Toggle>
    }
}
