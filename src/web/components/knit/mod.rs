//! The dialog that takes a person to the machine.

mod bed;
mod departure;
mod dialog;
mod waste;

pub use dialog::KnitDialog;
