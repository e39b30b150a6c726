//! What is wrong with a user's text, where, and what to do about it.

use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// A place in a text. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub line: u32,
    pub column: u32,
    /// In characters; 0 stands for the whole line.
    pub length: u32,
}

impl Span {
    pub fn line(line: u32) -> Span {
        Span { line, column: 1, length: 0 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of fault, such as `unaligned`.
    pub code: String,
    #[serde(flatten)]
    pub span: Span,
    pub message: String,
    pub hint: String,
}

impl Diagnostic {
    pub fn error(code: &str, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        let (message, hint) = (message.into(), hint.into());
        Diagnostic { severity: Severity::Error, code: code.to_owned(), span, message, hint }
    }

    pub fn warning(
        code: &str,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message, hint) }
    }

    /// Joins `found`, in place of any warning that said the same.
    pub fn replace_in(&self, found: &mut Vec<Diagnostic>) {
        found.retain(|other| (other.span, &other.message) != (self.span, &self.message));
        found.push(self.clone());
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {}. {}", self.span.line, self.message, self.hint)
    }
}

/// A user's word as a message quotes it: short, and with no control characters.
pub fn quote(word: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String =
        word.chars().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    let more = if word.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{shown}{more}`")
}

/// A number with its noun: "1 pass", "3 passes".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
