//! The fabric view: the cloth that a job has made, and how it is looked at.

mod state;
mod swatch;

pub use state::{FabricAction, FabricView, Whose};
pub use swatch::{Ring, RingKind, Sketch};
