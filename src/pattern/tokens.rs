//! What both languages need to read text: characters with their places, and a stream of tokens.

use super::limits;
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::text::plain_char;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Name,
    /// A keyword, operator or separator.
    Fixed,
    Number,
    Text,
    Character,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Cow<'static, str>,
    pub span: Span,
}

impl Token {
    pub fn is(&self, fixed: &str) -> bool {
        self.kind == Kind::Fixed && self.text == fixed
    }
}

pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[derive(Clone)]
pub struct Cursor<'a> {
    rest: std::str::Chars<'a>,
    line: u32,
    column: u32,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        Cursor { rest: text.chars(), line: 1, column: 1 }
    }

    /// The characters to come, as their ASCII look-alikes.
    pub fn ahead(&self) -> impl Iterator<Item = char> + use<'a> {
        self.rest.clone().map(plain_char)
    }

    pub fn peek(&self) -> Option<char> {
        self.ahead().next()
    }

    /// The next character as it was typed.
    pub fn bump(&mut self) -> Option<char> {
        let c = self.rest.next()?;
        (self.line, self.column) = if c == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        Some(c)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let mut ahead = self.ahead();
        let found = text.chars().all(|c| ahead.next() == Some(c));
        if found {
            text.chars().for_each(|_| _ = self.bump());
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            taken.push(c);
            self.bump();
        }
        taken
    }

    pub fn word(&mut self) -> Result<String, Diagnostic> {
        let start = self.here();
        let word = self.take_while(is_word_char);
        if word.chars().count() > limits::NAME_CHARS {
            let span = self.since(start);
            return Err(limits::exceeded(span, "this name", limits::NAME_CHARS, "characters", "Shorten it."));
        }
        Ok(word)
    }

    pub fn here(&self) -> Span {
        Span { line: self.line, column: self.column, length: 1 }
    }

    pub fn since(&self, start: Span) -> Span {
        Span { length: self.column.saturating_sub(start.column).max(1), ..start }
    }

    pub fn stray(&self, hint: &str) -> Diagnostic {
        let symbol = quote(&self.rest.clone().take(1).collect::<String>());
        Diagnostic::error("syntax", self.here(), format!("{symbol} has no meaning here"), hint)
    }
}

pub struct Tokens {
    tokens: Vec<Token>,
    next: usize,
}

impl Tokens {
    pub fn new(mut tokens: Vec<Token>) -> Tokens {
        let span = tokens.last().map_or(Span::line(1), |last| last.span);
        tokens.push(Token { kind: Kind::End, text: "".into(), span });
        Tokens { tokens, next: 0 }
    }

    pub fn ahead(&self, by: usize) -> &Token {
        &self.tokens[(self.next + by).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub fn bump(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += 1;
        token
    }

    pub fn eat(&mut self, fixed: &str) -> bool {
        let found = self.peek().is(fixed);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, fixed: &str, hint: &str) -> Result<(), Diagnostic> {
        if self.eat(fixed) { Ok(()) } else { Err(self.expected(&format!("`{fixed}`"), hint)) }
    }

    pub fn expected(&self, what: &str, hint: &str) -> Diagnostic {
        let found = self.peek();
        let message = match found.kind {
            Kind::End => format!("expected {what}, but the pattern ends here"),
            _ => format!("expected {what}, but found {}", quote(&found.text)),
        };
        // A separator is missed at the end of the line before, not where the next line starts.
        let before = self.next.checked_sub(1).and_then(|at| self.tokens.get(at));
        let span = before.filter(|_| what == "`;`").map_or(found.span, |before| before.span);
        Diagnostic::error("syntax", span, message, hint)
    }

    pub fn name(&mut self, of: &str) -> Result<Token, Diagnostic> {
        let found = self.peek();
        match found.kind {
            Kind::Name => Ok(self.bump()),
            Kind::Fixed if found.text.starts_with(char::is_alphabetic) => Err(Diagnostic::error(
                "reserved",
                found.span,
                format!("{} is part of the language, so it cannot name {of}", quote(&found.text)),
                "Choose another name.",
            )),
            _ => Err(self.expected(&format!("the name of {of}"), "A name starts with a letter.")),
        }
    }
}
