//! The lesson being taken: the story so far, and the present task.

use super::glossary::Paragraphs;
use crate::editor::{
    Action, Course, Dialog, Editor, Exercise, Format, LESSONS, LEVELS, LessonAction, grouped, pass_change,
};
use crate::web::components::widgets::{ActionButton, DialogButton, Prose};
use crate::web::handle::use_editor;
use crate::web::wiring::fresh_seed;
use gloo_timers::callback::Interval;
use leptos::either::EitherOf3;
use leptos::html::Div;
use leptos::prelude::*;

/// The pause between naming a move and making it, in milliseconds.
const BEAT: u32 = 1500;
const MACHINE: &str = include_str!("../../../../assets/machine.svg");

#[component]
pub fn LessonPanel() -> impl IntoView {
    let editor = use_editor();
    let title = editor.memo(|editor| editor.course.as_ref().map(|course| course.lesson.title.clone()));
    let place = editor.memo(|editor| {
        Some(format!("Lesson {} of {}", editor.course.as_ref()?.built_in? + 1, LESSONS.len()))
    });
    let is_showing = editor.memo(|editor| editor.course.as_ref().is_some_and(|course| course.is_showing));
    Effect::new(move |_| {
        is_showing.get().then(|| Interval::new(BEAT, move || editor.send(Action::Lesson(LessonAction::Beat))))
    });
    let is_in_hand = editor.memo(|editor| editor.course_in_hand().is_some());
    let has_task = editor.memo(|editor| editor.course_in_hand().and_then(Course::task).is_some());
    view! {
        <div class="panel lesson">
            <div class="lesson-title">
                <div class="aside">{place}</div>
                <h2>{title}</h2>
            </div>
            <Story />
            <div id="task" aria-live="polite">
                {move || match (is_in_hand.get(), has_task.get()) {
                    (false, _) => EitherOf3::A(view! { <Paused /> }),
                    (true, true) => EitherOf3::B(view! { <Task is_showing /> }),
                    (true, false) => EitherOf3::C(view! { <Complete /> }),
                }}
            </div>
            <div class="lesson-foot">
                <ActionButton action=Action::Lesson(LessonAction::Restart) class="plain small">"Start again"</ActionButton>
                <DialogButton dialog=Dialog::Glossary(None) class="plain small">"Glossary"</DialogButton>
                <ActionButton action=Action::Lesson(LessonAction::Leave) class="plain small">"Leave the lesson"</ActionButton>
            </div>
        </div>
    }
}

#[component]
fn Story() -> impl IntoView {
    let (editor, node) = (use_editor(), NodeRef::<Div>::new());
    let introduction =
        editor.memo(|editor| editor.course_in_hand().map(|course| course.lesson.introduction.clone()));
    let shows_machine =
        editor.memo(|editor| editor.course_in_hand().is_some_and(|course| course.lesson.shows_machine));
    let afterwords = editor.memo(|editor| {
        let done = editor.course_in_hand().map_or(&[][..], |course| &course.lesson.tasks[..course.done]);
        done.iter().map(|task| task.afterword.clone()).collect::<Vec<_>>()
    });
    // A finished task adds to the story, and a hint takes room from it.
    let place = editor.memo(|editor| {
        editor.course_in_hand().map(|course| (course.done, course.hint.is_some() || course.answer.is_some()))
    });
    Effect::new(move |_| {
        let (done, _) = place.get().unwrap_or_default();
        if let Some(story) = node.get() {
            request_animation_frame(move || {
                story.set_scroll_top(if done == 0 { 0 } else { story.scroll_height() })
            });
        }
    });
    let finished = |(all, number): (Vec<String>, usize)| {
        view! {
            <div class="finished">
                <div class="tick">{format!("✓ Task {number} done")}</div>
                <Paragraphs all />
            </div>
        }
    };
    view! {
        <div id="story" node_ref=node tabindex="0" role="log" aria-label="The lesson so far">
            {move || shows_machine.get().then(|| view! { <div inner_html=MACHINE></div> })}
            {move || introduction.get().map(|all| view! { <Paragraphs all /> })}
            {move || afterwords.get().into_iter().zip(1..).map(finished).collect_view()}
        </div>
    }
}

#[component]
fn TaskCard(
    #[prop(into)] label: Signal<String>,
    #[prop(optional)] complete: bool,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="task" class:complete=complete>
            <div class="task-top">
                <span class="task-label">{label}</span>
                <span class="score">{use_editor().memo(score)}</span>
            </div>
            {children()}
        </div>
    }
}

fn score(editor: &Editor) -> Option<String> {
    let course = editor.course_in_hand()?;
    let (now, par) = (editor.work.passes().count(), course.lesson.par?);
    Some(match course.task() {
        Some(_) => format!("Passes: {} · par {}", grouped(now), grouped(par)),
        None => pass_change(course.passes_at_start, now),
    })
}

#[component]
fn Task(is_showing: Memo<bool>) -> impl IntoView {
    let editor = use_editor();
    let label = editor.memo(|editor| {
        let label = |course: &Course| format!("Task {} of {}", course.done + 1, course.lesson.tasks.len());
        editor.course_in_hand().map(label).unwrap_or_default()
    });
    let words = editor.memo(|editor| Some(editor.course_in_hand()?.task()?.words.clone()));
    let hint = editor.memo(|editor| editor.course_in_hand()?.hint.clone());
    let answer =
        editor.memo(|editor| editor.course_in_hand().filter(|course| course.hint.is_none())?.answer.clone());
    view! {
        <TaskCard label>
            {move || words.get().map(|all| view! { <Paragraphs all /> })}
            {move || hint.get().map(|text| view! { <div class="lesson-hint"><Prose text /></div> })}
            {move || answer.get().map(|text| view! { <div class="lesson-hint answer"><Prose text /></div> })}
            <div class="controls">
                <ActionButton action=Action::Lesson(LessonAction::Hint) tip="What to do next, from where you are (H)">
                    "Hint"
                </ActionButton>
                <ActionButton action=Action::Lesson(LessonAction::ShowMe) tip="Play the steps of this task (Shift+H)">
                    {move || if is_showing.get() { "Stop showing" } else { "Show me" }}
                </ActionButton>
            </div>
        </TaskCard>
    }
}

#[component]
fn Paused() -> impl IntoView {
    view! {
        <TaskCard label="Paused">
            <p>"The open program is not this lesson's, so nothing done to it counts."</p>
            <div class="controls">
                <ActionButton action=Action::Lesson(LessonAction::Return) class="strong">"Back to the lesson"</ActionButton>
            </div>
        </TaskCard>
    }
}

#[component]
fn Complete() -> impl IntoView {
    let next = use_editor()
        .memo(|editor| Some(editor.course_in_hand()?.built_in? + 1).filter(|&next| next < LESSONS.len()));
    let level = use_editor().memo(|editor| Some(editor.course_in_hand()?.exercise.as_ref()?.level));
    view! {
        <TaskCard label="✓ Lesson complete" complete=true>
            <div class="controls">
                {move || match (next.get(), level.get()) {
                    (_, Some(level)) => EitherOf3::A(view! { <MorePractice level /> }),
                    (Some(index), _) => EitherOf3::B(view! {
                        <ActionButton action=Action::Lesson(LessonAction::Open(index)) class="primary">"Next lesson"</ActionButton>
                    }),
                    (None, None) => EitherOf3::C(view! {
                        <DialogButton dialog=Dialog::Lessons class="primary">"All lessons, and practice"</DialogButton>
                    }),
                }}
                <ActionButton
                    action=Action::Save(Format::Work)
                    tip="Download your steps as a .reknit file, which a teacher can check. It says what help you had"
                >
                    "Hand in"
                </ActionButton>
            </div>
        </TaskCard>
    }
}

#[component]
fn MorePractice(level: usize) -> impl IntoView {
    let editor = use_editor();
    let practise = move |level| {
        editor.send(Action::Lesson(LessonAction::Practise(Exercise { level, seed: fresh_seed() })))
    };
    view! {
        <button type="button" class="primary" on:click=move |_| practise(level)>"Another"</button>
        {(level + 1 < LEVELS.len()).then(|| view! { <button type="button" on:click=move |_| practise(level + 1)>"Next level"</button> })}
    }
}
