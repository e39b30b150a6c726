//! The order of the carriers, front to back.

use crate::diagnostic::{Diagnostic, Span, quote};
use crate::knitout::{self, Dialect, Item, SEMICOLONS, Statement};
use crate::machine::MAX_CARRIERS;
use crate::text::plain_char;
use memchr::memchr2_iter;
use std::ops::ControlFlow;

pub struct CarrierOrder {
    pub names: Vec<String>,
    /// The header's value, rails and all.
    pub header: String,
    pub is_assumed: bool,
}

pub fn carrier_order(text: &str, dialect: Dialect) -> Result<CarrierOrder, Diagnostic> {
    let mut order: Option<CarrierOrder> = None;
    // Most lines have no `;`, and are passed over in bulk.
    let first_bytes = SEMICOLONS.map(|semicolon| semicolon.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    let starts = memchr2_iter(first_bytes[0], first_bytes[1], text.as_bytes())
        .filter(|&at| text[at..].starts_with(SEMICOLONS) && starts_line(text, at));
    for at in starts {
        let comment = text[at..].lines().next().and_then(|line| line.strip_prefix(SEMICOLONS));
        let Some((_, value)) = comment.and_then(knitout::header).filter(|(name, _)| is_carriers(name)) else {
            continue;
        };
        let header: String = value.chars().map(plain_char).collect();
        let names = header.split([' ', ',', ';']).filter(|name| !name.is_empty()).take(MAX_CARRIERS + 1);
        let names: Vec<String> = names.map(str::to_owned).collect();
        let error = |code, message: String, hint| {
            let line = text[..at].matches('\n').count() as u32 + 1;
            Err(Diagnostic::error(code, Span::line(line), message, hint))
        };
        if names.len() > MAX_CARRIERS {
            return error(
                "limit",
                format!("there are more than the limit of {MAX_CARRIERS} carriers"),
                "Name only the machine's own.",
            );
        }
        if let Some((_, name)) = names.iter().enumerate().find(|&(at, name)| names[..at].contains(name)) {
            return error(
                "header",
                format!("carrier {} is listed twice", quote(name)),
                "List each once, front to back.",
            );
        }
        match &order {
            Some(first) if first.names != names => {
                let message = "this `;;Carriers:` header disagrees with an earlier one".to_owned();
                return error(
                    "header",
                    message,
                    "Keep only one: the order decides which yarn passes in front.",
                );
            }
            None if !names.is_empty() => order = Some(CarrierOrder { names, header, is_assumed: false }),
            _ => {}
        }
    }
    Ok(order.unwrap_or_else(|| usual_order(text, dialect)))
}

fn starts_line(text: &str, at: usize) -> bool {
    text[..at].chars().rev().find(|&c| plain_char(c) != ' ').is_none_or(|c| c == '\n')
}

pub fn is_carriers(header: &str) -> bool {
    header.eq_ignore_ascii_case("carriers")
}

/// 1 to 10, with any others that the program brings in: numbers by value, then names by letter and number.
fn usual_order(text: &str, dialect: Dialect) -> CarrierOrder {
    let mut names: Vec<String> = (1..=10).map(|number: u8| number.to_string()).collect();
    knitout::read(text, dialect, |_, item| {
        if let Item::Statement { statement: Statement::In { carriers, .. }, .. } = item {
            for &name in carriers {
                if names.len() < MAX_CARRIERS && !names.iter().any(|known| known.eq_ignore_ascii_case(name)) {
                    names.push(name.to_owned());
                }
            }
        }
        ControlFlow::Continue(())
    });
    names.sort_by_key(|name| {
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (letters.to_ascii_lowercase(), name[letters.len()..].parse::<u64>().ok())
    });
    CarrierOrder { header: names.join(" "), names, is_assumed: true }
}
