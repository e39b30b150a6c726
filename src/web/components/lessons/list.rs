//! The ways into a lesson.

use crate::editor::{Action, Dialog, Exercise, LESSONS, LEVELS, LessonAction};
use crate::web::components::widgets::{DialogButton, OpenPicker, Section, pick_file};
use crate::web::handle::use_editor;
use crate::web::wiring::{LessonProgress, Mark, fresh_seed};
use leptos::ev::MouseEvent;
use leptos::prelude::*;

/// On the first screen, until something is done.
#[component]
pub fn Invitation() -> impl IntoView {
    let (editor, progress) = (use_editor(), expect_context::<LessonProgress>());
    let is_untouched = editor.memo(|editor| editor.work.revision() == 0);
    let next = Memo::new(move |_| progress.next_to_take());
    let start = move |_| editor.send(Action::Lesson(LessonAction::Open(next.get_untracked())));
    view! {
        <Show when=move || is_untouched.get()>
            <div class="invitation">
                <p class="state-title">"New here?"</p>
                <p>{format!("{} short lessons show how to make a program knit faster.", LESSONS.len())}</p>
                <div class="controls">
                    <button type="button" class="primary" on:click=start>
                        {move || format!("Start lesson {}", next.get() + 1)}
                    </button>
                    <DialogButton dialog=Dialog::Lessons class="">"All lessons"</DialogButton>
                </div>
            </div>
        </Show>
    }
}

#[component]
pub fn LessonList() -> impl IntoView {
    let OpenPicker(picker) = expect_context();
    view! {
        <div class="section">
            <p class="aside">"Each takes a few minutes, in the editor itself. Your progress is kept in this browser."</p>
            <div class="menu lessons">{(0..LESSONS.len()).map(|index| view! { <LessonLink index /> }).collect_view()}</div>
        </div>
        <div class="section">
            <h3>"Practice"</h3>
            <p class="aside">"Each click makes a new exercise, with its par."</p>
            <div class="menu lessons levels">{(0..LEVELS.len()).map(|level| view! { <LevelLink level /> }).collect_view()}</div>
        </div>
        <Section
            title="For teachers"
            about="Each lesson and level above is a link that you can copy. A level's link gives everyone their own exercise, and the address of an open exercise gives everyone the same one. A lesson of your own is a short text file."
        >
            <button type="button" on:click=move |_| pick_file(picker)>"Choose a lesson file"</button>
            <DialogButton dialog=Dialog::Glossary(None) class="">"Glossary"</DialogButton>
        </Section>
    }
}

#[component]
fn LessonLink(index: usize) -> impl IntoView {
    let (editor, progress) = (use_editor(), expect_context::<LessonProgress>());
    let state = move || match progress.mark(index) {
        Some(Mark::Solved) => "✓ Done",
        Some(Mark::Shown) => "✓ Done with Show me",
        None if index == progress.next_to_take() => "Next",
        None => "",
    };
    let follow = move |event: MouseEvent| {
        event.prevent_default();
        editor.send(Action::Lesson(LessonAction::Open(index)));
    };
    view! {
        <a class="step" href=LESSONS[index].link() on:click=follow>
            <span class="number">{format!("{} ", index + 1)}</span>
            <span class="title">{LESSONS[index].title()}</span>
            <span class="lesson-state" class:done=move || progress.mark(index) == Some(Mark::Solved)>{state}</span>
        </a>
    }
}

#[component]
fn LevelLink(level: usize) -> impl IntoView {
    let editor = use_editor();
    let follow = move |event: MouseEvent| {
        event.prevent_default();
        editor.send(Action::Lesson(LessonAction::Practise(Exercise { level, seed: fresh_seed() })));
    };
    view! {
        <a class="step" href=Exercise::link_to_level(level) on:click=follow>
            <span class="title">{format!("Level {}: {}", level + 1, LEVELS[level].title)}</span>
        </a>
    }
}
