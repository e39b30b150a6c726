//! KP's tokens.

use crate::diagnostic::{Diagnostic, Span};
use crate::pattern::limits;
use crate::pattern::tokens::{Cursor, Kind, Token, Tokens, is_word_char};
use crate::text::plain_char;
use rustc_hash::FxHashSet;

const KEYWORDS: [&str; 25] = [
    "knit", "row", "eye", "stitch", "up", "side", "k", "p", "dec", "inc", "tg", "yo", "begin", "end",
    "break", "else", "elseif", "loop", "if", "for", "char", "string", "int", "float", "func",
];

/// Longer symbols come first.
const SYMBOLS: [&str; 41] = [
    "++", "--", "+=", "-=", "*=", "/=", "%=", ">\\", ">/", "</", "<\\", ">>", "<<", "&&", "||", "<=", ">=",
    "==", "!=", "=", "+", "-", "*", "/", "%", "~", "&", "|", "!", ".", "<", ">", "(", ")", "[", "]", "{",
    "}", ",", ";", ":",
];

pub fn tokens(text: &str) -> Result<Tokens, Diagnostic> {
    let mut cursor = Cursor::new(text);
    let mut tokens: Vec<Token> = Vec::new();
    let mut hyphenated = FxHashSet::default();
    loop {
        skip_blanks(&mut cursor)?;
        let start = cursor.here();
        let Some(first) = cursor.peek() else { return Ok(Tokens::new(tokens)) };
        let (kind, text) = if first.is_ascii_digit() {
            let mut digits = cursor.take_while(|c| c.is_ascii_digit());
            if cursor.eat(".") {
                digits = format!("{digits}.{}", cursor.take_while(|c| c.is_ascii_digit()));
            }
            (Kind::Number, digits.into())
        } else if is_word_char(first) {
            let declares = tokens.last().is_some_and(|last| last.is("knit"));
            let word = name(&mut cursor, declares, &mut hyphenated)?;
            match KEYWORDS.into_iter().find(|&keyword| keyword == word) {
                Some(keyword) => (Kind::Fixed, keyword.into()),
                None => (Kind::Name, word.into()),
            }
        } else if first == '"' {
            (Kind::Text, quoted(&mut cursor, first)?.into())
        } else if first == '\'' {
            (Kind::Character, quoted(&mut cursor, first)?.into())
        } else {
            (Kind::Fixed, symbol(&mut cursor, first)?.into())
        };
        tokens.push(Token { kind, text, span: cursor.since(start) });
    }
}

fn skip_blanks(cursor: &mut Cursor) -> Result<(), Diagnostic> {
    loop {
        cursor.take_while(char::is_whitespace);
        let start = Span { length: 2, ..cursor.here() };
        if cursor.eat("//") {
            cursor.take_while(|c| c != '\n');
        } else if cursor.eat("/*") {
            while !cursor.eat("*/") {
                let open =
                    || Diagnostic::error("syntax", start, "this comment never ends", "Close it with `*/`.");
                cursor.bump().ok_or_else(open)?;
            }
        } else {
            return Ok(());
        }
    }
}

fn symbol(cursor: &mut Cursor, first: char) -> Result<&'static str, Diagnostic> {
    // In `a </* why */ b` the slash belongs to the comment.
    let mut after = cursor.ahead().skip(1);
    let comment_follows = after.next() == Some('/') && matches!(after.next(), Some('/' | '*'));
    SYMBOLS
        .into_iter()
        .filter(|symbol| symbol.starts_with(first) && !(comment_follows && symbol.len() > 1))
        .find(|symbol| cursor.eat(symbol))
        .ok_or_else(|| cursor.stray("Remove it, or start a comment with `//`."))
}

/// A word. A knit may be declared with hyphens in its name, which from then on are not minus signs.
fn name(
    cursor: &mut Cursor,
    declares: bool,
    hyphenated: &mut FxHashSet<String>,
) -> Result<String, Diagnostic> {
    let mut word = cursor.word()?;
    if cursor.peek() != Some('-') || (!declares && hyphenated.is_empty()) {
        return Ok(word);
    }
    let (mut ahead, mut longer) = (cursor.clone(), word.clone());
    while longer.len() < limits::NAME_CHARS && ahead.eat("-") && ahead.peek().is_some_and(is_word_char) {
        longer.push('-');
        longer += &ahead.word()?;
        if declares || hyphenated.contains(&longer) {
            word.clone_from(&longer);
            *cursor = ahead.clone();
        }
    }
    if declares {
        hyphenated.insert(word.clone());
    }
    Ok(word)
}

fn quoted(cursor: &mut Cursor, quote: char) -> Result<String, Diagnostic> {
    let start = cursor.here();
    // Between straight quotes, curly ones are text.
    let straight = cursor.bump() == Some(quote);
    let mut text = String::new();
    loop {
        let at = cursor.here();
        match cursor.bump() {
            None | Some('\n') => {
                let hint = format!("Close it with {quote} on the same line.");
                return Err(Diagnostic::error("syntax", start, "this quotation never ends", hint));
            }
            Some(c) if c == quote || (!straight && plain_char(c) == quote) => return Ok(text),
            Some('\\') => text.push(match cursor.bump().map(plain_char) {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                Some(c @ ('\\' | '"' | '\'')) => c,
                _ => {
                    let hint = r#"Write \\ for a backslash. The other escapes are \n, \t, \r, \" and \'."#;
                    return Err(Diagnostic::error("syntax", at, "this backslash starts no escape", hint));
                }
            }),
            Some(c) => text.push(c),
        }
    }
}
