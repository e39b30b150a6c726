//! What the editor says of the latest action.

use super::advice::advice;
use crate::machine::Id;
use crate::schedule::Rejection;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    #[default]
    Note,
    Proved,
    Refused,
    /// Two programs that were compared.
    Differs,
    Warning,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub tone: Tone,
    pub text: String,
    /// The instructions to mark in both views.
    pub marks: Vec<Id>,
    pub column: Option<i32>,
}

impl Verdict {
    pub fn new(tone: Tone, text: &str) -> Verdict {
        Verdict { tone, text: sentence(text), ..Verdict::default() }
    }

    pub fn note(text: &str) -> Verdict {
        Verdict::new(Tone::Note, text)
    }

    pub fn refused(text: &str) -> Verdict {
        Verdict::new(Tone::Refused, text)
    }
}

impl From<Rejection> for Verdict {
    fn from(rejection: Rejection) -> Verdict {
        let mut text = sentence(&rejection.message);
        text.extend(rejection.condition.map(|condition| format!(" {}", advice(condition))));
        Verdict { tone: Tone::Refused, text, marks: rejection.instructions, column: rejection.column }
    }
}

/// A message with its capital and its full stop. A needle or a file that starts it keeps its spelling.
pub fn sentence(message: &str) -> String {
    let mut rest = message.chars();
    let Some(first) = rest.next() else { return String::new() };
    let stop = if message.ends_with(['.', '…']) { "" } else { "." };
    let is_a_name =
        message.split(' ').next().is_some_and(|word| word.contains(|c: char| c == '.' || c.is_ascii_digit()));
    format!("{}{}{stop}", if is_a_name { first } else { first.to_ascii_uppercase() }, rest.as_str())
}

/// A number with its thousands set off: "81,213".
pub fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

pub fn passes_in_words(count: usize) -> String {
    format!("{} {}", grouped(count), if count == 1 { "pass" } else { "passes" })
}

/// Such as "5 → 3 passes" or "still 5 passes".
pub fn pass_change(before: usize, after: usize) -> String {
    let passes = passes_in_words(after);
    if before == after { format!("still {passes}") } else { format!("{} → {passes}", grouped(before)) }
}
