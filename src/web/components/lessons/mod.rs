//! The lessons as the page shows them: the invitation, the list, the panel beside the views, and the glossary.

mod glossary;
mod list;
mod panel;
mod reminders;

pub use glossary::Glossary;
pub use list::{Invitation, LessonList};
pub use panel::LessonPanel;
pub use reminders::{FirstAdvice, TaskReminder};
