//! What takes a reading of the whole program: its findings, its lower bound, and comparing it with another.

mod judge;
mod reading;
mod state;
mod survey;

pub use judge::{Likeness, judge};
pub use reading::{first_error, read_program};
pub use state::Checks;
pub use survey::Survey;
