//! The pictures of the program.

mod fabric;
mod key;
mod overview;
mod panes;
mod picture;
mod rows;

pub use panes::Views;
