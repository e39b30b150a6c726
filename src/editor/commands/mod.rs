//! What actions do, and the readings that take several parts. Each file adds methods to the editor.

// Each module calls only those above it.
mod scenes;

mod viewing;

mod rows;

mod selecting;

mod running;

mod fabric;

mod checking;

mod changing;

mod rewriting;

mod rerouting;

mod comparing;

mod mistake;

mod by_hand;

mod pointing;

mod saving;

mod handing_over;

mod opening;

mod advising;

mod learning;

mod patterns;

mod files;

mod drafting;

mod dispatch;

pub use dispatch::Response;
pub use scenes::OVERVIEW_WIDTH;
