//! Reknit schedules machine-knitting programs with rewrites that a small kernel proves valid.

pub mod diagnostic;
pub mod editor;
pub mod kernel;
pub mod knitout;
pub mod machine;
pub mod pattern;
pub mod saved;
pub mod scene;
pub mod schedule;
mod sorting;
pub mod tangle;
pub mod text;

#[cfg(not(target_arch = "wasm32"))]
pub mod cli;
#[cfg(target_arch = "wasm32")]
pub mod web;

/// For the benchmarks only.
#[cfg(feature = "unstable")]
#[doc(hidden)]
pub mod unstable {
    pub use crate::kernel::Proof;
    pub use crate::machine::{Program, actual_text, import, profile::check};
    pub use crate::saved::{Saved, SavedAction};
    pub use crate::schedule::optimize;
    pub use crate::tangle::compare;
}
