//! The words of a statement, as nom parsers, and a cursor that turns their failures into diagnostics.

use super::{Bed, Dialect, Direction, MAX_NEEDLE, Needle, Racking};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::text::decimal;
use nom::branch::alt;
use nom::character::complete::{char, space0};
use nom::combinator::verify;
use nom::number::complete::recognize_float;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

type Parsed<'a, T> = IResult<&'a str, T, ()>;
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

const NO_MATCH: nom::Err<()> = nom::Err::Error(());

// The parsers that every line goes through look at bytes: all of the grammar's own characters are ASCII.

fn boundary(input: &str) -> Parsed<'_, ()> {
    match input.as_bytes() {
        [] | [b' ' | b'(' | b',' | b')', ..] => Ok((input, ())),
        _ => Err(NO_MATCH),
    }
}

/// One or more bytes, up to the first that is not `wanted`.
fn run_of(input: &str, wanted: impl Fn(u8) -> bool) -> Parsed<'_, &str> {
    let (run, rest) = input.split_at(input.bytes().take_while(|&byte| wanted(byte)).count());
    if run.is_empty() { Err(NO_MATCH) } else { Ok((rest, run)) }
}

fn without_spaces(input: &str) -> &str {
    input.trim_start_matches(' ')
}

fn word(input: &str) -> Parsed<'_, &str> {
    run_of(input, |byte| byte != b' ')
}

/// A carrier's name inside a formal `(y, s)` pair.
fn yarn_name(input: &str) -> Parsed<'_, &str> {
    run_of(input, |byte| !matches!(byte, b' ' | b','))
}

fn direction(input: &str) -> Parsed<'_, Direction> {
    match input.as_bytes() {
        [b'+', ..] => Ok((&input[1..], Direction::Right)),
        [b'-', ..] => Ok((&input[1..], Direction::Left)),
        _ => Err(NO_MATCH),
    }
}

fn bed(input: &str) -> Parsed<'_, Bed> {
    let letter = |at: usize| input.as_bytes().get(at).map(u8::to_ascii_lowercase);
    let bed = match letter(0) {
        Some(b'f') => Bed::Front,
        Some(b'b') => Bed::Back,
        _ => return Err(NO_MATCH),
    };
    Ok(if letter(1) == Some(b's') { (&input[2..], bed.slider()) } else { (&input[1..], bed) })
}

/// One that is too large to hold comes out as the largest.
fn integer(input: &str) -> Parsed<'_, i32> {
    let (unsigned, sign) = direction(input).unwrap_or((input, Direction::Right));
    let (mut length, mut value) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = unsigned.as_bytes().get(length) {
        (length, value) = (length + 1, (10 * value + i64::from(digit - b'0')).min(i32::MAX.into()));
    }
    if length == 0 { Err(NO_MATCH) } else { Ok((&unsigned[length..], sign.sign() * value as i32)) }
}

pub fn actual_needle(input: &str) -> Parsed<'_, Needle> {
    let (rest, bed) = bed(input)?;
    let (rest, index) = integer(rest)?;
    Ok((boundary(rest)?.0, Needle { bed, index }))
}

pub fn formal_needle(input: &str) -> Parsed<'_, Needle> {
    let index = alt((integer, delimited(char('('), integer, char(')'))));
    let needle =
        (bed, preceded((space0, char('.'), space0), index)).map(|(bed, index)| Needle { bed, index });
    terminated(needle, boundary).parse(input)
}

fn number(input: &str) -> Parsed<'_, f64> {
    let digits = terminated(recognize_float, boundary);
    verify(digits.map_opt(decimal), |n: &f64| (*n as f32).is_finite()).parse(input)
}

fn yarn(input: &str) -> Parsed<'_, (&str, f64)> {
    let comma = (space0, char(','), space0);
    delimited((char('('), space0), (terminated(yarn_name, comma), number), (space0, char(')'))).parse(input)
}

/// Reads one statement from left to right. Its text has plain spaces only.
pub struct Cursor<'a> {
    text: &'a str,
    rest: &'a str,
    /// Where `text` starts in the file.
    start: Span,
    pub dialect: Dialect,
    /// How the statement should look, for hints.
    pub example: &'static str,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, start: Span, dialect: Dialect) -> Cursor<'a> {
        Cursor { text, rest: without_spaces(text), start, dialect, example: "" }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// How many characters have been read.
    pub fn offset(&self) -> usize {
        self.text[..self.text.len() - self.rest.len()].chars().count()
    }

    pub fn next_word(&self) -> &'a str {
        word(self.rest).map_or("", |(_, word)| word)
    }

    /// An error that points at the next word.
    pub fn error(&self, code: &str, message: String, hint: impl Into<String>) -> Box<Diagnostic> {
        let length = self.next_word().chars().count().max(1) as u32;
        let span = Span { column: self.start.column + self.offset() as u32, length, ..self.start };
        Box::new(Diagnostic::error(code, span, message, hint))
    }

    fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let message = match self.next_word() {
            "" => format!("{expected} is missing"),
            found => format!("expected {expected}, but found {}", quote(found)),
        };
        self.error("syntax", message, format!("Write it like `{}`.", self.example))
    }

    fn peek<T>(&self, parser: impl Fn(&'a str) -> Parsed<'a, T>, expected: &str) -> Fallible<(&'a str, T)> {
        let (rest, found) = parser(self.rest).map_err(|_| self.unexpected(expected))?;
        Ok((without_spaces(rest), found))
    }

    fn take<T>(&mut self, parser: impl Fn(&'a str) -> Parsed<'a, T>, expected: &str) -> Fallible<T> {
        let (rest, found) = self.peek(parser, expected)?;
        self.rest = rest;
        Ok(found)
    }

    /// Moves past the word that `next_word` gave.
    pub fn skip(&mut self, word: &str) {
        self.rest = without_spaces(&self.rest[word.len()..]);
    }

    pub fn skip_rest(&mut self) {
        self.rest = "";
    }

    pub fn word(&mut self, expected: &str) -> Fallible<&'a str> {
        self.take(word, expected)
    }

    pub fn direction(&mut self) -> Fallible<Direction> {
        self.take(direction, "a direction (+ or -)")
    }

    pub fn number(&mut self, expected: &str) -> Fallible<f64> {
        self.take(number, expected)
    }

    pub fn yarn(&mut self) -> Fallible<(&'a str, f64)> {
        self.take(yarn, "a carrier with its yarn length")
    }

    pub fn needle(&mut self) -> Fallible<Needle> {
        let (rest, needle) = match self.dialect {
            Dialect::Actual => self.peek(actual_needle, "a needle such as f3 or b3")?,
            Dialect::Formal => self.peek(formal_needle, "a needle such as f.3 or b.3")?,
        };
        if needle.index.abs() > MAX_NEEDLE {
            return Err(self.needle_past_limit(rest));
        }
        self.rest = rest;
        Ok(needle)
    }

    fn needle_past_limit(&self, after: &str) -> Box<Diagnostic> {
        let written = &self.rest[..self.rest.len() - after.len()];
        let digits = written.trim_matches(|c: char| !c.is_ascii_digit() && !matches!(c, '+' | '-'));
        let message = format!("needle {} is past the limit of ±{MAX_NEEDLE}", quote(digits));
        self.error("limit", message, "Check the number: real beds have a few hundred needles.")
    }

    pub fn racking(&mut self) -> Fallible<Racking> {
        let (rest, value) = self.peek(number, "a racking")?;
        if rest.starts_with(',') {
            let message = format!("{} has a comma in it", quote(self.next_word()));
            return Err(self.error("syntax", message, "Write a fraction with a point, like `rack 0.25`."));
        }
        let hint = "Check the number: real machines rack by a few needles.";
        let racking = Racking::try_from(value).map_err(|why| self.error("limit", why, hint))?;
        self.rest = rest;
        Ok(racking)
    }

    pub fn finish(&self) -> Fallible<()> {
        if self.is_done() { Ok(()) } else { Err(self.unexpected("the end of the instruction")) }
    }
}
