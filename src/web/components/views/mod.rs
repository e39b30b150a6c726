//! The pictures of the program.

mod overview;
mod panes;
mod picture;

pub use panes::Views;
