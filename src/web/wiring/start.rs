//! Starts the editor and its services.

use super::autosave::Autosave;
use super::carets::Carets;
use super::host::Services;
use super::jobs::JobRunner;
use super::lesson_progress::LessonProgress;
use super::pattern_jobs::PatternRunner;
use super::pattern_shelf::PatternShelf;
use super::room::Room;
use super::screen::Screen;
use super::{api, files, keyboard, links, machine_choice};
use crate::web::handle::EditorHandle;
use leptos::prelude::*;
use leptos::task::spawn_local;

/// Puts the editor, and the services that components use, in the context.
pub fn provide_editor() {
    let editor = EditorHandle::new();
    let (autosave, shelf, progress) =
        (Autosave::start(editor), PatternShelf::start(editor), LessonProgress::start(editor));
    let (screen, room, carets) = (Screen::start(editor), Room::recall(editor), Carets::default());
    editor.set_host(Services {
        editor,
        autosave,
        shelf,
        screen,
        room,
        carets,
        jobs: JobRunner::new(editor),
        patterns: PatternRunner::new(editor),
        catch_up: Default::default(),
    });
    provide_context(editor);
    provide_context(autosave);
    provide_context(shelf);
    provide_context(progress);
    provide_context(screen);
    provide_context(room);
    provide_context(carets);

    machine_choice::remember(editor);
    shelf.read();
    api::install(editor, screen);
    keyboard::follow(editor);
    files::accept_drops_and_pastes(editor);
    links::follow_address(editor);
    // What the address asks for comes first, or else the work that was here last.
    spawn_local(async move {
        if !files::open_offered(editor).await && !links::open_from_address(editor) {
            progress.resume(autosave).await;
            shelf.resume();
        }
    });
}
