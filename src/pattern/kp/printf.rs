//! The formats of KP's `print`, after C's `printf`.

use super::value::{Type, Value};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::pattern::limits;

const WIDEST_FIELD: usize = 200;

/// Fills the first value's `%` fields from the rest. Values left over follow, with spaces between.
pub fn format(values: &[(Value, Span)]) -> Result<String, Diagnostic> {
    let mut values = values.iter().peekable();
    let mut text = String::new();
    if let Some((Value::Text(template), span)) = values.next_if(|(value, _)| matches!(value, Value::Text(_)))
    {
        let mut rest = &**template;
        while let Some((before, after)) = rest.split_once('%') {
            text += before;
            let field = Field::read(after);
            rest = field.as_ref().map_or(after.strip_prefix('%').unwrap_or(after), |field| field.rest);
            let Some(field) = field else {
                text.push('%');
                continue;
            };
            let (value, at) = values.next().ok_or_else(|| {
                let written = quote(&format!("%{}", &after[..after.len() - rest.len()]));
                let hint = "Add a value for it, or write `%%` for a percent sign.";
                Diagnostic::error("arguments", *span, format!("there is no value for {written}"), hint)
            })?;
            text += &field.fill(value, *at)?;
            if text.len() > limits::PRINTED_BYTES {
                return Err(limits::too_much_text(*span));
            }
        }
        text += rest;
    }
    for (value, _) in values {
        if !text.is_empty() && !text.ends_with(char::is_whitespace) {
            text.push(' ');
        }
        text += &value.to_string();
    }
    Ok(text)
}

struct Field<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
    /// The template after this field.
    rest: &'a str,
}

fn split_while(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !wanted(c)).unwrap_or(text.len()))
}

fn size(text: &str) -> (usize, &str) {
    let (digits, rest) = split_while(text, |c| c.is_ascii_digit());
    (digits.bytes().fold(0, |size, digit| (size * 10 + usize::from(digit - b'0')).min(WIDEST_FIELD)), rest)
}

impl Field<'_> {
    fn read(text: &str) -> Option<Field<'_>> {
        let (flags, rest) = split_while(text, |c| "-+0".contains(c));
        let (width, rest) = size(rest);
        let (precision, rest) =
            rest.strip_prefix('.').map(size).map_or((None, rest), |(it, rest)| (Some(it), rest));
        let rest = rest.trim_start_matches('l');
        let conversion = rest.chars().next().filter(|&c| "diuxXofgcs".contains(c))?;
        Some(Field { flags, width, precision, conversion, rest: &rest[1..] })
    }

    fn fill(&self, value: &Value, span: Span) -> Result<String, Diagnostic> {
        let number = value.float().filter(|_| !"cs".contains(self.conversion));
        let int = || value.clone().converted(Type::Int, span).map(|int| int.int().unwrap_or(0));
        // A stitch shows as its letter in any field.
        let mut text = match (self.conversion, number) {
            ('d' | 'i' | 'u', Some(_)) => int()?.to_string(),
            ('x', Some(_)) => format!("{:x}", int()?),
            ('X', Some(_)) => format!("{:X}", int()?),
            ('o', Some(_)) => format!("{:o}", int()?),
            ('f', Some(float)) => format!("{float:.*}", self.precision.unwrap_or(6)),
            ('c', _) if value.int().is_some() => value.clone().converted(Type::Char, span)?.to_string(),
            ('s', _) => value.to_string().chars().take(self.precision.unwrap_or(usize::MAX)).collect(),
            _ => value.to_string(),
        };
        if number.is_some() && self.flags.contains('+') && !text.starts_with('-') {
            text.insert(0, '+');
        }
        let missing = self.width.saturating_sub(text.chars().count());
        if self.flags.contains('-') {
            text += &" ".repeat(missing);
        } else if number.is_some() && self.flags.contains('0') {
            text.insert_str(usize::from(text.starts_with(['+', '-'])), &"0".repeat(missing));
        } else {
            text.insert_str(0, &" ".repeat(missing));
        }
        Ok(text)
    }
}
