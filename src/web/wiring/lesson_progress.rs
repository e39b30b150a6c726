//! Which lessons are done, and the one in hand: kept in the browser's storage, if it has any, and in the address.

use super::autosave::Autosave;
use crate::editor::{Action, BuiltIn, Course, Dialog, Exercise, LESSONS, LessonAction, Verdict};
use crate::web::browser::address;
use crate::web::browser::events::listen;
use crate::web::browser::storage::Storage;
use crate::web::handle::EditorHandle;
use leptos::prelude::*;
use web_sys::Event;

/// In the tab's own storage, for a reload: the tasks done, whether any was shown, and the lesson's text.
const BOOKMARK: &str = "reknit-lesson";

/// A better one is never replaced by a worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Shown,
    Solved,
}

#[derive(Clone, Copy)]
pub struct LessonProgress {
    editor: EditorHandle,
    /// For as long as the page lasts, in case storage is blocked.
    marks: RwSignal<[Option<Mark>; LESSONS.len()]>,
}

impl LessonProgress {
    pub fn start(editor: EditorHandle) -> LessonProgress {
        let progress = LessonProgress { editor, marks: RwSignal::new([None; LESSONS.len()]) };
        listen(&window(), "hashchange", move |_: &Event| progress.open_named());
        let place = editor.memo(|editor| {
            editor.course_in_hand().map(|course| (editor.work.number(), course.done, course.was_shown))
        });
        Effect::new(move |before: Option<Option<_>>| {
            if place.get() != before.flatten() {
                editor.read(|editor| progress.keep(editor.course_in_hand()));
            }
            place.get()
        });
        progress
    }

    pub fn mark(self, index: usize) -> Option<Mark> {
        stored_mark(index).max(self.marks.read()[index])
    }

    pub fn next_to_take(self) -> usize {
        (0..LESSONS.len()).find(|&index| self.mark(index).is_none()).unwrap_or(0)
    }

    /// Restores the work that was here last and the lesson that it was for, unless the address names another lesson.
    pub async fn resume(self, autosave: Autosave) {
        let resumption = bookmark();
        if resumption.is_none() && named().is_some() {
            return self.open_named();
        }
        autosave.restore().await;
        if let Some(action) = resumption {
            self.editor.send(Action::Lesson(action));
        }
    }

    fn open_named(self) {
        match named() {
            Some(Ok(action)) => self.editor.send(Action::Lesson(action)),
            Some(Err(cause)) => {
                self.editor.send(Action::Say(Verdict::note(&format!("{cause}; choose one from the list"))));
                self.editor.send(Action::ShowDialog(Some(Dialog::Lessons)));
            }
            None => {}
        }
    }

    fn keep(self, course: Option<&Course>) {
        // Emptied first, so that an old bookmark does not stay where the new one has no room.
        Storage::Tab.set(BOOKMARK, "");
        if let Some(Course { done, was_shown, text, .. }) = course {
            Storage::Tab.set(BOOKMARK, &format!("{done} {was_shown} {text}"));
        }
        let built_in = course.and_then(|course| course.built_in);
        if let (Some(index), Some(course)) = (built_in, course.filter(|course| course.task().is_none())) {
            self.record(index, if course.was_shown { Mark::Shown } else { Mark::Solved });
        }
        address::replace(&course.and_then(Course::link).unwrap_or_default());
    }

    fn record(self, index: usize, new: Mark) {
        let best = stored_mark(index).max(self.marks.get_untracked()[index]).max(Some(new));
        self.marks.write()[index] = best;
        Storage::Shared.set(&key(index), if best == Some(Mark::Solved) { "solved" } else { "shown" });
    }
}

fn key(index: usize) -> String {
    format!("{BOOKMARK}-{}", LESSONS[index].name)
}

/// For an exercise that nobody has chosen.
pub fn fresh_seed() -> String {
    format!("{:.0}", js_sys::Math::random() * 1e6)
}

fn stored_mark(index: usize) -> Option<Mark> {
    Storage::Shared.get(&key(index)).map(|word| if word == "solved" { Mark::Solved } else { Mark::Shown })
}

/// What opens the lesson or the exercise that the address names, or why that cannot be done.
fn named() -> Option<Result<LessonAction, String>> {
    let fragment = address::fragment();
    let lesson = BuiltIn::of_link(&fragment).map(|named| named.map(LessonAction::Open));
    lesson.or_else(|| Some(Exercise::of_link(&fragment, &fresh_seed())?.map(LessonAction::Practise)))
}

/// The lesson that this tab was taking, unless the address names another.
fn bookmark() -> Option<LessonAction> {
    let bookmark = Storage::Tab.get(BOOKMARK)?;
    let (done, rest) = bookmark.split_once(' ')?;
    let (was_shown, text) = rest.split_once(' ')?;
    let (done, was_shown) = (done.parse().ok()?, was_shown == "true");
    let built_in = match named() {
        None => None,
        Some(Ok(LessonAction::Open(index))) if LESSONS[index].is_edition(text) => Some(index),
        Some(Ok(LessonAction::Practise(exercise))) if exercise.lesson() == text => None,
        Some(_) => return None,
    };
    Some(LessonAction::Resume { text: text.to_owned(), done, was_shown, built_in })
}
