//! Lessons: tasks that are done in the editor, and judged from what it then holds. docs/lessons.md has the format.

mod answer;
mod built_in;
mod course;
mod format;
mod glossary;
mod goal;
mod goal_reader;
mod hint;
mod lesson;
mod practice;
mod route;

pub use built_in::{BuiltIn, LESSONS};
pub use course::{Course, LessonAction};
pub use format::is_lesson;
pub use glossary::{GLOSSARY, Phrase, phrases};
pub use goal::{Deed, Situation};
pub use lesson::Lesson;
pub use practice::{Exercise, LEVELS};
pub use route::{Move, Stage};
