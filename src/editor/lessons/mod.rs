//! Lessons: tasks that are done in the editor, and judged from what it then holds. docs/lessons.md has the format.

mod built_in;
mod course;
mod format;
mod goal;
mod goal_reader;
mod hint;
mod lesson;
mod route;

pub use built_in::LESSONS;
pub use course::{Course, LessonAction};
pub use format::is_lesson;
pub use goal::Situation;
pub use lesson::Lesson;
pub use route::{Move, Stage};
