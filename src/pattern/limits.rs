//! The limits that end a runaway pattern, all small enough for a browser tab.

use crate::diagnostic::{Diagnostic, Span};

pub const SOURCE_BYTES: usize = 4 << 20;
pub const NAME_CHARS: usize = 100;
/// Parsing and running recurse once a level, and WebAssembly has a stack of 1 MB.
pub const DEPTH: usize = 64;
pub const STEPS: usize = 10_000_000;
pub const PRINTED_BYTES: usize = 2 << 20;
pub const SAVED_FILES: usize = 100;
pub const WIDTH: usize = 1_000;
pub const ROWS: usize = 10_000;
pub const STITCHES: usize = 250_000;
/// Over all the knits of a KP program.
pub const EYES: usize = 1_000_000;
pub const KNITOUT_LINES: usize = 1_000_000;

pub fn exceeded(span: Span, what: &str, limit: usize, unit: &str, hint: &str) -> Diagnostic {
    Diagnostic::error("limit", span, format!("{what} passes the limit of {limit} {unit}"), hint)
}

pub fn check_source(text: &str) -> Result<(), Diagnostic> {
    if text.len() <= SOURCE_BYTES {
        return Ok(());
    }
    Err(exceeded(Span::line(1), "the pattern", SOURCE_BYTES >> 20, "MB", "Write what recurs as a repeat."))
}

pub fn check_size(width: usize, rows: usize, stitches: usize, span: Span) -> Result<(), Diagnostic> {
    let hint = "Check the numbers in the repeats, or make the piece in parts.";
    if width > WIDTH {
        Err(exceeded(span, "this row", WIDTH, "stitches", hint))
    } else if rows > ROWS {
        Err(exceeded(span, "the piece", ROWS, "rows", hint))
    } else if stitches > STITCHES {
        Err(exceeded(span, "the piece", STITCHES, "stitches", hint))
    } else {
        Ok(())
    }
}

pub fn print(printed: &mut String, text: &str, span: Span) -> Result<(), Diagnostic> {
    if printed.len() + text.len() > PRINTED_BYTES {
        return Err(too_much_text(span));
    }
    printed.push_str(text);
    Ok(())
}

pub fn too_much_text(span: Span) -> Diagnostic {
    exceeded(
        span,
        "the text",
        PRINTED_BYTES >> 20,
        "MB",
        "Look for a loop that prints or joins text without end.",
    )
}

/// The work done so far.
#[derive(Default)]
pub struct Steps(usize);

impl Steps {
    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 += steps;
        if self.0 <= STEPS {
            return Ok(());
        }
        Err(exceeded(span, "the pattern", STEPS, "steps", "Look for a loop or repeat that never ends."))
    }
}
