//! Hand-knitting patterns: two languages, one fabric, its chart, and a compiler to knitout.

mod carried;
mod chart;
mod compile;
mod fabric;
mod files;
#[cfg(not(target_arch = "wasm32"))]
mod folder;
mod habits;
mod kp;
mod language;
mod limits;
mod outcome;
mod rows;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tokens;
mod words;

pub use carried::{Pattern, cells_of_lines};
pub use chart::{Cell, Chart, LegendEntry, Symbol};
pub use fabric::Face;
#[cfg(not(target_arch = "wasm32"))]
pub use folder::Folder;
pub use language::Language;
pub use limits::check_source;
pub use outcome::Outcome;

use crate::text::normalize;
use files::{Files, Recorder};

/// Runs a pattern's own queries and prints, and builds its fabric.
pub fn run(text: &str, language: Language, files: &mut dyn Files) -> Outcome {
    let (mut outcome, mut files) = (Outcome::default(), Recorder::new(files));
    let result = limits::check_source(text).and_then(|()| {
        let text = &normalize(text);
        let result = match language {
            Language::Rows => rows::run(text, &mut outcome),
            Language::Kp => kp::run(text, &mut files, &mut outcome),
        };
        result.map_err(|error| habits::explained(error, text, language))
    });
    outcome.diagnostics.extend(result.err());
    Outcome { read: files.read, ..outcome }
}
