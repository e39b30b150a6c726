//! Reknit schedules machine-knitting programs with rewrites that a small kernel proves valid.
//!
//! Its interfaces are the command line, the page's `window.reknit` and the file formats. This library only
//! starts the first two, and offers nothing else to other crates.

// Each module imports only from those above it. See docs/architecture.md.
mod diagnostic;

mod text;

mod knitout;

mod machine;

mod kernel;

mod saved;

mod tangle;

mod kcode;

mod cloth;

mod schedule;

mod pattern;

mod scene;

// Natively nothing calls it, but it keeps what it uses in the modules above from counting as dead code.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]
mod editor;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use cli::main;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use web::start;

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
