//! Reknit schedules machine-knitting programs with rewrites that a small kernel proves valid.

pub mod diagnostic;
pub mod text;
