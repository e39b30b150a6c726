//! Joins the editor to the browser: it carries out the editor's effects, and turns outside events into actions.

mod api;
mod autosave;
mod carets;
mod files;
mod host;
mod jobs;
mod keyboard;
mod lesson_progress;
mod links;
mod machine_choice;
mod pattern_jobs;
mod pattern_shelf;
mod room;
mod screen;
mod start;
mod worker;

pub use autosave::{Autosave, SaveStatus};
pub use carets::Carets;
pub use files::{FileUse, OPEN, read_file};
pub use lesson_progress::{LessonProgress, Mark, fresh_seed};
pub use pattern_shelf::PatternShelf;
pub use room::{Divider, Pane, Room};
pub use screen::{Frame, Screen};
pub use start::provide_editor;
pub use worker::serve;
