//! The lessons as the page shows them: the invitation, the list, and the panel beside the views.

use super::app::App;
use super::files;
use super::progress::{self, Mark};
use super::widgets::{Button, div, effect, element, heading, nothing, paragraph, prose, span};
use crate::editor::{Action, Course, Dialog, Editor, Format, LESSONS, LessonAction, grouped, pass_change};
use gloo_timers::callback::{Interval, Timeout};
use leptos::prelude::*;

/// The pause between naming a move and making it, in milliseconds.
const BEAT: u32 = 1500;
const LIST: Action = Action::ShowDialog(Some(Dialog::Lessons));

fn open(index: usize) -> Action {
    Action::Lesson(LessonAction::Open(index))
}

fn next_to_take() -> usize {
    (0..LESSONS.len()).find(|&index| progress::mark(index).is_none()).unwrap_or(0)
}

/// On the first screen, until something is done.
pub fn invitation(app: App, editor: &Editor) -> AnyView {
    if editor.revision() > 0 {
        return nothing();
    }
    let next = next_to_take();
    let buttons = vec![
        Button::new(format!("Start lesson {}", next + 1)).class("primary").sends(app, open(next)),
        Button::new("All lessons").sends(app, LIST),
    ];
    let about = format!("{} short lessons show how to make a program knit faster.", LESSONS.len());
    div(
        "invitation",
        vec![paragraph("state-title", "New here?"), paragraph("", about), div("controls", buttons)],
    )
}

pub fn list(app: App) -> Vec<AnyView> {
    let next = next_to_take();
    let row = |index: usize| {
        let (class, state) = match progress::mark(index) {
            Some(Mark::Solved) => ("lesson-state done", "✓ Done"),
            Some(Mark::Shown) => ("lesson-state", "✓ Done with Show me"),
            None => ("lesson-state", if index == next { "Next" } else { "" }),
        };
        let parts = vec![
            span("number", format!("{} ", index + 1)),
            span("title", LESSONS[index].title()),
            span(class, state),
        ];
        let follow = move |event: web_sys::MouseEvent| {
            event.prevent_default();
            app.send(open(index));
        };
        view! { <a class="step" href=progress::address(index) on:click=follow>{parts}</a> }.into_any()
    };
    let own = Button::new("Choose a lesson file").calls(Box::new(|| files::pick("open-file")));
    let about = "Each takes a few minutes, in the editor itself. Your progress is kept in this browser.";
    let teachers =
        "Each lesson above is a link that you can copy. A lesson of your own is a short text file.";
    vec![
        div(
            "section",
            vec![paragraph("aside", about), div("menu lessons", (0..LESSONS.len()).map(row).collect())],
        ),
        div(
            "section",
            vec![heading("For teachers"), paragraph("aside", teachers), div("controls", vec![own])],
        ),
    ]
}

pub fn panel(app: App) -> AnyView {
    keep_time(app);
    view! {
        <div class="panel lesson">
            {app.show(title)}
            <div id="story" tabindex="0" role="log" aria-label="The lesson so far">{app.show(story)}</div>
            <div id="task" aria-live="polite">{app.show(task)}</div>
            {app.show(foot)}
        </div>
    }
    .into_any()
}

/// Beats while "Show me" plays, and scrolls to what a finished task has added.
fn keep_time(app: App) {
    effect(move |beat: Option<Option<Interval>>| {
        let is_showing = app.watch(|editor| editor.course().is_some_and(|course| course.is_showing));
        let start = || Interval::new(BEAT, move || app.send(Action::Lesson(LessonAction::Beat)));
        is_showing.then(|| beat.flatten().unwrap_or_else(start))
    });
    effect(move |before: Option<(usize, bool)>| {
        let place = |course: &Course| (course.done, course.hint.is_some());
        let now = app.watch(|editor| editor.course_in_hand().map(place)).unwrap_or_default();
        if before != Some(now) {
            let scroll = move || {
                for story in document().get_element_by_id("story").iter() {
                    story.set_scroll_top(if now.0 == 0 { 0 } else { story.scroll_height() });
                }
            };
            Timeout::new(0, scroll).forget();
        }
        now
    });
}

fn text(paragraphs: &[String]) -> Vec<AnyView> {
    paragraphs.iter().map(|words| element("p", "", vec![prose("", words)])).collect()
}

fn title(_: App, editor: &Editor) -> AnyView {
    let Some(course) = editor.course() else { return nothing() };
    let place = course.built_in.map(|index| format!("Lesson {} of {}", index + 1, LESSONS.len()));
    let name = element("h2", "", vec![span("", &course.lesson.title)]);
    div("lesson-title", vec![paragraph("aside", place.unwrap_or_default()), name])
}

fn story(_: App, editor: &Editor) -> AnyView {
    let Some(course) = editor.course_in_hand() else { return nothing() };
    let mut parts = vec![div("", text(&course.lesson.introduction))];
    for (task, number) in course.lesson.tasks[..course.done].iter().zip(1..) {
        let tick = paragraph("tick", format!("✓ Task {number} done"));
        parts.push(div("finished", vec![tick, div("", text(&task.afterword))]));
    }
    div("", parts)
}

fn task(app: App, editor: &Editor) -> AnyView {
    let button =
        |label: &str, class, tip, action| Button::new(label).class(class).tip(tip).sends(app, action);
    let (class, label, words, hint, buttons) = match editor.course_in_hand().map(|it| (it, it.task())) {
        None if editor.course().is_none() => return nothing(),
        None => (
            "task",
            "Paused".to_owned(),
            text(&["The open program is not this lesson's, so nothing done to it counts.".to_owned()]),
            None,
            vec![button("Back to the lesson", "strong", "", Action::Lesson(LessonAction::Return))],
        ),
        Some((course, Some(task))) => (
            "task",
            format!("Task {} of {}", course.done + 1, course.lesson.tasks.len()),
            text(&task.words),
            course.hint.as_deref(),
            vec![
                button(
                    "Hint",
                    "",
                    "What to do next, from where you are (H)",
                    Action::Lesson(LessonAction::Hint),
                ),
                button(
                    if course.is_showing { "Stop showing" } else { "Show me" },
                    "",
                    "Play the steps of this task (Shift+H)",
                    Action::Lesson(LessonAction::ShowMe),
                ),
            ],
        ),
        Some((course, None)) => {
            let next = course.built_in.map(|index| index + 1).filter(|&next| next < LESSONS.len());
            let tip = "Download your steps as a .reknit file, which a teacher can check";
            let buttons = vec![
                button(
                    if next.is_some() { "Next lesson" } else { "All lessons" },
                    "primary",
                    "",
                    next.map_or(LIST, open),
                ),
                button("Hand in", "", tip, Action::Save(Format::Work)),
            ];
            ("task complete", "✓ Lesson complete".to_owned(), Vec::new(), None, buttons)
        }
    };
    let hint = hint.map_or_else(nothing, |hint| div("lesson-hint", vec![prose("", hint)]));
    let top = div("task-top", vec![span("task-label", label), span("score", score(editor))]);
    div(class, vec![top, div("", words), hint, div("controls", buttons)])
}

fn score(editor: &Editor) -> String {
    let Some((course, par)) = editor.course_in_hand().and_then(|it| Some((it, it.lesson.par?))) else {
        return String::new();
    };
    let (now, start) = (editor.passes().count(), course.passes_at_start);
    match course.task() {
        Some(_) => format!("Passes: {} · par {}", grouped(now), grouped(par)),
        None => pass_change(start, now),
    }
}

fn foot(app: App, editor: &Editor) -> AnyView {
    if editor.course().is_none() {
        return nothing();
    }
    let button = |label, action| Button::new(label).class("plain small").sends(app, Action::Lesson(action));
    div(
        "lesson-foot",
        vec![button("Start again", LessonAction::Restart), button("Leave the lesson", LessonAction::Leave)],
    )
}
