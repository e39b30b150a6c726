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
mod limits;
mod rows;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tokens;

pub use carried::{Pattern, cells_of_lines};
pub use chart::{Cell, Chart, LegendEntry, Symbol};
pub use fabric::Face;
#[cfg(not(target_arch = "wasm32"))]
pub use folder::Folder;
pub use limits::check_source;

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::text::{normalize, plain_char};
use fabric::Fabric;
use files::{Files, Recorder};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Rows,
    Kp,
}

impl Language {
    /// By the name's extension, or else by how the text starts. Knitout is neither language.
    pub fn detect(name: &str, text: &str) -> Option<Language> {
        let name = name.to_ascii_lowercase();
        match name.trim_end_matches(".txt").rsplit_once('.') {
            Some((_, "rows")) => Some(Language::Rows),
            Some((_, "kp")) => Some(Language::Kp),
            _ => Language::guess(text),
        }
    }

    pub fn ending(self) -> &'static str {
        if self == Language::Rows { "rows" } else { "kp" }
    }

    fn guess(text: &str) -> Option<Language> {
        let start: String =
            text.chars().map(plain_char).skip_while(|c| c.is_whitespace()).take(200).collect();
        let (word, rest) =
            start.split_at(start.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(start.len()));
        match word {
            _ if start.contains(";!knitout") => None,
            "Note" | "Row" | "StitchPattern" | "Pattern" => Some(Language::Rows),
            "" => (rest.starts_with("//") || rest.starts_with("/*")).then_some(Language::Kp),
            // Knitout has a `knit` too, but never gives it a value.
            "knit" if rest.trim_start().starts_with(['+', '-']) || !rest.contains('=') => None,
            _ => kp::starts_statement(word).then_some(Language::Kp),
        }
    }
}

/// What running a pattern gave. After an error, `printed` holds what came before it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    pub printed: String,
    fabric: Option<Fabric>,
    pub diagnostics: Vec<Diagnostic>,
    /// The name and text of each file that it read and had not written itself.
    read: Vec<(String, String)>,
}

impl Outcome {
    /// The fabric of a pattern that ran without error, or the reason why there is none to compile.
    pub fn knittable(&self) -> Result<&Fabric, Diagnostic> {
        if let Some(reason) = self.diagnostics.iter().find(|it| it.is_error() || it.code == kp::UNKNITTABLE) {
            return Err(Diagnostic { severity: Severity::Error, ..reason.clone() });
        }
        let hint = "Add one, such as `knit swatch = { row1: k, p; }`.";
        self.fabric
            .as_ref()
            .ok_or_else(|| Diagnostic::error("no-knit", Span::line(1), "this program defines no knit", hint))
    }
}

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
