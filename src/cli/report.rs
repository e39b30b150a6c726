//! Messages for a terminal. A user's text never reaches it as control codes.

use crate::diagnostic::{Diagnostic, Span};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

/// How many characters of a line are shown, and how many of them may come before the place.
const LONGEST_LINE: usize = 120;
const LONGEST_LEAD: usize = 60;

/// One line on standard error.
pub fn say(message: impl Display) {
    to_standard_error(&format!("{}\n", tamed(&message.to_string())));
}

pub fn diagnostics(name: &str, text: &str, found: &[Diagnostic]) {
    to_standard_error(&rendered(name, text, found, &io::stderr()));
}

fn to_standard_error(text: &str) {
    // If this fails, there is nowhere left to say so.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn tamed(text: &str) -> String {
    text.chars().map(tame).collect()
}

pub fn tamed_lines(text: &str) -> String {
    text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { tame(c) }).collect()
}

fn tame(c: char) -> char {
    match c {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Each diagnostic with its source line, in colour if `stream` is a terminal.
pub fn rendered(name: &str, text: &str, found: &[Diagnostic], stream: &impl IsTerminal) -> String {
    let is_styled = stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
    let mut found: Vec<&Diagnostic> = found.iter().collect();
    found.sort_by_key(|diagnostic| diagnostic.span);
    let (name, mut cursor) = (tamed(name), Cursor { rest: text, line: 1, skipped: 0 });
    let render = |diagnostic: &Diagnostic| {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(tamed(&diagnostic.message)).id(&diagnostic.code);
        let Span { line, column, .. } = diagnostic.span;
        let (excerpt, place) = cursor.excerpt(diagnostic.span);
        let counted = format!("{name}:{line}:{}\n", excerpt[..place.start].chars().count() + 1);
        let snippet = Snippet::source(excerpt).path(&name).line_start(line as usize);
        let group = if text.is_empty() {
            title.element(Origin::path(&name))
        } else {
            title.element(snippet.annotation(AnnotationKind::Primary.span(place)))
        };
        let hint = Level::HELP.with_name("hint").message(tamed(&diagnostic.hint));
        // The snippet counts its column from where the excerpt starts.
        renderer.render(&[group.element(hint)]).replacen(&counted, &format!("{name}:{line}:{column}\n"), 1)
            + "\n\n"
    };
    found.into_iter().map(render).collect()
}

/// Only moves forward, so that many errors in a long text cost one reading of it.
struct Cursor<'a> {
    rest: &'a str,
    line: u32,
    /// How many characters of this line come before `rest`.
    skipped: usize,
}

impl Cursor<'_> {
    /// The part of a line around `span`, and the bytes of the span in that part.
    fn excerpt(&mut self, span: Span) -> (String, Range<usize>) {
        while self.line < span.line {
            let rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            *self = Cursor { rest, line: self.line + 1, skipped: 0 };
        }
        let column = (span.column as usize).saturating_sub(1);
        let mut characters = self.rest.chars();
        while self.skipped + LONGEST_LEAD < column && characters.next().is_some_and(|c| c != '\n') {
            (self.rest, self.skipped) = (characters.as_str(), self.skipped + 1);
        }
        let mut shown: Vec<char> =
            self.rest.chars().take_while(|&c| c != '\n').take(LONGEST_LINE + 1).map(tame).collect();
        shown.get_mut(LONGEST_LINE).into_iter().for_each(|last| *last = '…');
        shown.first_mut().filter(|_| self.skipped > 0).into_iter().for_each(|first| *first = '…');
        let start = column.saturating_sub(self.skipped);
        let end = if span.length == 0 { shown.len() } else { start + span.length as usize };
        let byte = |at: usize| shown.iter().take(at).map(|c| c.len_utf8()).sum();
        (shown.iter().collect(), byte(start)..byte(end))
    }
}

/// A line of a file, after its name and number.
pub fn quoted(name: &str, text: &str, span: Span) -> String {
    let (excerpt, _) = Cursor { rest: text, line: 1, skipped: 0 }.excerpt(span);
    format!("  {}:{}: {}\n", tamed(name), span.line, excerpt.trim())
}
