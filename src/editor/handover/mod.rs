//! The last step before the machine: the user's choices, and the file and the facts that come of them.

mod sheet;
mod state;

pub use sheet::{Choices, RunSheet, Seat, Threading};
pub use state::{Handover, HandoverAction};
