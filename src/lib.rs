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
pub mod tangle;
pub mod text;

#[cfg(not(target_arch = "wasm32"))]
pub mod cli;
#[cfg(target_arch = "wasm32")]
pub mod web;
