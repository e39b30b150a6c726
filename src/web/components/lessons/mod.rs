//! The lessons as the page shows them: the invitation, the list, and the panel beside the views.

mod list;
mod panel;

pub use list::{Invitation, LessonList};
pub use panel::LessonPanel;
