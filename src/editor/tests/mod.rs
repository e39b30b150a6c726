//! Tests that drive the whole editor, as the page does.

mod editing;
mod fabric;
mod handover;
mod lessons;
mod machines;
mod passes;
mod patterns;
mod routes;
