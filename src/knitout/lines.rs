//! A file as a sequence of statements and comments.

use super::parse::{is_operation, statement};
use super::tokens::{Cursor, actual_needle, formal_needle};
use super::{Dialect, FORMAL_MAGIC, Notes, Statement, StitchKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::text::{decimal, plain_char};
use std::borrow::Cow;
use std::ops::ControlFlow;

/// The second is an East Asian keyboard's.
pub const SEMICOLONS: [char; 2] = [';', '；'];

pub enum Item<'a, 'text> {
    /// A line with no statement: what follows its `;`, or `None` if it is blank.
    Comment(Option<&'a str>),
    Statement {
        statement: &'a Statement<'text>,
        notes: &'a Notes,
        comment: Option<&'a str>,
    },
    Error(Diagnostic),
}

/// Calls `each` with every item and its line number, until it breaks. Lines end in `\n`.
pub fn read(text: &str, dialect: Dialect, mut each: impl FnMut(u32, Item) -> ControlFlow<()>) {
    for (line, number) in text.split_terminator('\n').zip(1..) {
        if read_line(line, number, dialect, &mut each).is_break() {
            return;
        }
    }
}

fn read_line(
    mut rest: &str,
    number: u32,
    dialect: Dialect,
    each: &mut impl FnMut(u32, Item) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut start = Span::line(number);
    loop {
        let (written, code, after) = split(rest);
        let mut cursor = Cursor::new(&code, start, dialect);
        if cursor.is_done() {
            return each(number, Item::Comment(after));
        }
        // The paper ends each instruction with `;`, which in knitout starts a comment.
        let next = after.filter(|after| dialect == Dialect::Formal && looks_formal(after));
        let mut notes = Notes::default();
        let comment = match after.filter(|_| next.is_none()) {
            Some(after) if dialect == Dialect::Formal => read_notes(after, &mut notes),
            comment => comment,
        };
        match statement(&mut cursor, written) {
            Ok(ref statement) => match cursor.finish() {
                Ok(()) => each(number, Item::Statement { statement, notes: &notes, comment })?,
                Err(error) => each(number, Item::Error(*error))?,
            },
            Err(error) => each(number, Item::Error(*error))?,
        }
        let Some(next) = next else { return ControlFlow::Continue(()) };
        start.column += written.chars().count() as u32 + 1;
        rest = next;
    }
}

/// Formal text is told by its magic line, or else by its first needle, which has a point in it.
pub fn dialect_of(text: &str) -> Dialect {
    let start = text.trim_start().get(..FORMAL_MAGIC.len() - 1);
    if start.is_some_and(|start| FORMAL_MAGIC.starts_with(&start.to_ascii_lowercase())) {
        return Dialect::Formal;
    }
    for line in text.lines() {
        for code in line.split(SEMICOLONS).map(plain) {
            if names_formal_needle(&code) {
                return Dialect::Formal;
            }
            match code.split_whitespace().next().unwrap_or_default().to_ascii_lowercase().as_str() {
                "knit" | "tuck" | "split" | "miss" | "xfer" | "drop" | "amiss"
                    if has_actual_needle(&code) =>
                {
                    return Dialect::Actual;
                }
                // Only after these, which are alike in both dialects, may an instruction follow the `;`.
                "rack" | "nop" => {}
                _ => break,
            }
        }
    }
    Dialect::Actual
}

fn has_actual_needle(code: &str) -> bool {
    code.split(' ').any(|word| actual_needle(word.trim_start_matches(['+', '-'])).is_ok())
}

/// Whether what follows a `;` in formal text is a further instruction, and not a comment.
fn looks_formal(after: &str) -> bool {
    let code = plain(after.split(SEMICOLONS).next().unwrap_or_default());
    let mut words = code.split_whitespace();
    match (words.next(), words.next(), words.next()) {
        (Some(only), None, _) => only.eq_ignore_ascii_case("nop"),
        (Some(first), Some(value), None) if first.eq_ignore_ascii_case("rack") => decimal(value).is_some(),
        _ => names_formal_needle(&code),
    }
}

/// Whether formal text would take this comment for an instruction or a note, unless `;!` stood before it.
pub fn needs_guard(comment: &str) -> bool {
    looks_formal(comment) || read_notes(comment, &mut Notes::default()) != Some(comment)
}

/// The name and value of a comment such as `;Gauge: 15`, given what follows its first `;`.
pub fn header(comment: &str) -> Option<(&str, &str)> {
    let (name, value) = comment.strip_prefix(SEMICOLONS)?.split_once(':')?;
    let name = name.trim();
    let is_name = name.starts_with(char::is_alphabetic) && !name.contains(char::is_whitespace);
    is_name.then(|| (name, value.trim()))
}

fn names_formal_needle(code: &str) -> bool {
    let Some((operation, rest)) = code.trim_start().split_once(' ') else { return false };
    let has_needle = is_operation(operation) && !operation.eq_ignore_ascii_case("pause");
    has_needle && formal_needle(rest.trim_start_matches([' ', '+', '-'])).is_ok()
}

/// A line's code as written, the same made plain, and what follows its `;`.
fn split(line: &str) -> (&str, Cow<'_, str>, Option<&str>) {
    let (code, after) = line.split_once(SEMICOLONS).map_or((line, None), |(code, after)| (code, Some(after)));
    (code, plain(code), after)
}

fn plain(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.chars().map(plain_char).collect())
    }
}

/// Takes the `;!` notes of a formal instruction, and gives its comment.
fn read_notes<'a>(after: &'a str, notes: &mut Notes) -> Option<&'a str> {
    let mut rest = after;
    loop {
        let (note, more) = rest.split_once(';').unwrap_or((rest, ""));
        match note.trim_end() {
            "!hook" => notes.hook = true,
            "!written" => notes.written = true,
            "!joined" => notes.joined = true,
            "!knit" => notes.word = Some(StitchKind::Knit),
            "!" => return rest.split_once(';').map(|(_, comment)| comment),
            other => {
                let needle = |text| Cursor::new(text, Span::line(1), Dialect::Formal).needle().ok();
                let Some(to) = other.strip_prefix("!split").and_then(needle) else {
                    return Some(rest).filter(|comment| !comment.trim().is_empty());
                };
                notes.word = Some(StitchKind::Split(to));
            }
        }
        rest = more;
    }
}
