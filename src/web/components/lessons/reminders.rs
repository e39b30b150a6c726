//! What the learner is to do, in the places that would otherwise hide it.

use crate::editor::{Action, Dialog, Editor, LessonAction};
use crate::web::components::widgets::{ActionButton, DialogButton, Prose};
use crate::web::handle::use_editor;
use leptos::prelude::*;

/// The present task, for a dialog or a tab that is in front of the lesson.
#[component]
pub fn TaskReminder() -> impl IntoView {
    let task = use_editor().memo(|editor| {
        let course = editor.course_in_hand()?;
        Some(match course.task() {
            Some(task) => (format!("Task {} ", course.done + 1), task.words.join(" ")),
            None => ("✓ ".to_owned(), "That was the last task.".to_owned()),
        })
    });
    move || {
        task.get().map(|(label, text)| {
            view! { <div class="reminder"><span class="task-label">{label}</span><Prose text /></div> }
        })
    }
}

/// What to try on the first screen. It stays through every other message, until it is done.
#[component]
pub fn FirstAdvice() -> impl IntoView {
    let advice = use_editor().memo(Editor::first_advice);
    move || {
        advice.get().map(|advice| {
            let is_done = advice.is_done;
            view! {
                <div class="first-advice" class:done=is_done>
                    <span class="task-label">{if is_done { "✓ Done" } else { "Try this" }}</span>
                    <Prose class="sentence" text=advice.words />
                    {is_done.then(|| view! { <DialogButton dialog=Dialog::Lessons class="small">"Take a lesson"</DialogButton> })}
                    <ActionButton action=Action::Lesson(LessonAction::HideAdvice) class="plain small">"Hide"</ActionButton>
                </div>
            }
        })
    }
}
