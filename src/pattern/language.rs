//! The two languages, and how to tell which a text is in.

use super::kp;
use crate::text::plain_char;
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

    pub(super) fn guess(text: &str) -> Option<Language> {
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
