//! The row language's words, numbers and symbols.

use crate::diagnostic::Diagnostic;
use crate::pattern::tokens::{Cursor, Kind, Token, Tokens};

const SYMBOLS: [&str; 8] = ["**", "*", ":", "(", ")", ";", ",", "="];
pub const KEYWORDS: [&str; 17] = [
    "BO",
    "CO",
    "count",
    "chart",
    "dec",
    "EndStitchPattern",
    "inc",
    "k",
    "p",
    "Pattern",
    "remain",
    "Row",
    "StitchPattern",
    "times",
    "total",
    "until",
    "Work",
];

fn keyword(word: &str) -> Option<&'static str> {
    let usual = match word {
        "B0" => "BO",
        "C0" => "CO",
        "Chart" => "chart",
        "Dec" => "dec",
        "EndStichPattern" => "EndStitchPattern",
        _ => word,
    };
    KEYWORDS.into_iter().find(|&keyword| keyword == usual)
}

pub fn tokens(text: &str) -> Result<Tokens, Diagnostic> {
    let mut cursor = Cursor::new(text);
    let mut tokens = Vec::new();
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.here();
        let Some(first) = cursor.peek() else { return Ok(Tokens::new(tokens)) };
        let (kind, text) = if first.is_ascii_digit() {
            (Kind::Number, cursor.take_while(|c| c.is_ascii_digit()).into())
        } else if first.is_alphabetic() {
            let at_word = cursor.clone();
            let word = cursor.word()?;
            if word == "Note" && cursor.ahead().find(|&c| c != ' ') == Some(':') {
                cursor.take_while(|c| c != '\n');
                continue;
            }
            match (keyword(&word), word.strip_prefix(['k', 'p'])) {
                (Some(keyword), _) => (Kind::Fixed, keyword.into()),
                // `k2` is `k 2`.
                (None, Some(count)) if count.bytes().all(|byte| byte.is_ascii_digit()) => {
                    cursor = at_word;
                    cursor.bump();
                    (Kind::Fixed, if first == 'k' { "k" } else { "p" }.into())
                }
                _ => (Kind::Name, word.into()),
            }
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| cursor.eat(symbol)) {
            (Kind::Fixed, symbol.into())
        } else {
            return Err(
                cursor.stray("The only symbols are : ( ) ; , * and =. A comment starts with `Note:`.")
            );
        };
        tokens.push(Token { kind, text, span: cursor.since(start) });
    }
}
