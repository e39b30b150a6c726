//! What takes a reading of the whole program: its findings, its lower bound, and comparing it with another.

mod judge;
mod state;
mod survey;

pub use judge::judge;
pub use state::Checks;
pub use survey::Survey;
