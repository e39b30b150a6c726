//! Which lessons are done, and the one in hand: kept in the browser's storage, if it has any, and in the address.

use super::app::App;
use super::browser::{listen, recall, remember, set_address, shared_storage};
use super::widgets::effect;
use crate::editor::{Action, Course, Dialog, LESSONS, LessonAction, Verdict};
use leptos::prelude::*;
use std::cell::Cell;

const PREFIX: &str = "#lesson=";
/// In the tab's own storage, for a reload: the tasks done, whether any was shown, and the lesson's text.
const BOOKMARK: &str = "reknit-lesson";

/// A better one is never replaced by a worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Shown,
    Solved,
}

thread_local! {
    /// For as long as the page lasts, in case storage is blocked.
    static MARKS: [Cell<Option<Mark>>; LESSONS.len()] = const { [const { Cell::new(None) }; LESSONS.len()] };
}

fn key(index: usize) -> String {
    format!("{BOOKMARK}-{}", LESSONS[index].name)
}

pub fn address(index: usize) -> String {
    format!("{PREFIX}{}", LESSONS[index].name)
}

pub fn mark(index: usize) -> Option<Mark> {
    let stored = shared_storage().and_then(|storage| storage.get_item(&key(index)).ok()?);
    let stored = stored.map(|word| if word == "solved" { Mark::Solved } else { Mark::Shown });
    stored.max(MARKS.with(|marks| marks[index].get()))
}

fn record(index: usize, new: Mark) {
    let best = mark(index).max(Some(new));
    MARKS.with(|marks| marks[index].set(best));
    let word = if best == Some(Mark::Solved) { "solved" } else { "shown" };
    shared_storage().into_iter().for_each(|storage| _ = storage.set_item(&key(index), word));
}

/// `None` if the address names no lesson, and `Some(None)` if it names an unknown one.
fn named() -> Option<Option<usize>> {
    let fragment = window().location().hash().ok()?;
    let name = fragment.strip_prefix(PREFIX)?;
    Some(LESSONS.iter().position(|lesson| lesson.name.eq_ignore_ascii_case(name)))
}

fn open_named(app: App) {
    match named() {
        Some(Some(index)) => app.send(Action::Lesson(LessonAction::Open(index))),
        Some(None) => {
            app.send(Action::Say(Verdict::note("that link names no lesson; choose one from the list")));
            app.send(Action::ShowDialog(Some(Dialog::Lessons)));
        }
        None => {}
    }
}

/// Restores the work that was here last and the lesson that it was for, unless the address names another lesson.
pub async fn open_first(app: App) {
    let bookmark = recall(BOOKMARK);
    let resumption = || {
        let (done, rest) = bookmark.split_once(' ')?;
        let (was_shown, text) = rest.split_once(' ')?;
        let (done, was_shown) = (done.parse().ok()?, was_shown == "true");
        let is_wanted = named().is_none_or(|index| index.is_some_and(|index| LESSONS[index].text == text));
        is_wanted.then(|| LessonAction::Resume { text: text.to_owned(), done, was_shown })
    };
    let resumption = resumption();
    if resumption.is_none() && named().is_some() {
        return open_named(app);
    }
    app.storage.restore(app).await;
    resumption.into_iter().for_each(|action| app.send(Action::Lesson(action)));
}

pub fn follow(app: App) {
    listen(&window(), "hashchange", move |_| open_named(app));
    effect(move |before: Option<Option<(u32, usize, bool)>>| {
        app.watch(|editor| {
            let (course, document) = (editor.course_in_hand(), editor.history().document().number);
            let now = course.map(|course| (document, course.done, course.was_shown));
            if now != before.flatten() {
                keep(course);
            }
            now
        })
    });
}

fn keep(course: Option<&Course>) {
    // Emptied first, so that an old bookmark does not stay where the new one has no room.
    remember(BOOKMARK, "");
    if let Some(Course { done, was_shown, text, .. }) = course {
        remember(BOOKMARK, &format!("{done} {was_shown} {text}"));
    }
    let built_in = course.and_then(|course| course.built_in);
    if let (Some(index), Some(course)) = (built_in, course.filter(|course| course.task().is_none())) {
        record(index, if course.was_shown { Mark::Shown } else { Mark::Solved });
    }
    set_address(&built_in.map(address).unwrap_or_default());
}
