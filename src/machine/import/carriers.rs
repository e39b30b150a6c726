//! The order of the carriers, front to back.

use crate::diagnostic::{Diagnostic, Span, quote};
use crate::knitout::{self, Dialect, Item, SEMICOLONS, Statement};
use crate::machine::MAX_CARRIERS;
use crate::text::plain_char;
use std::ops::ControlFlow;

pub struct CarrierOrder {
    pub names: Vec<String>,
    /// The header's value, rails and all.
    pub header: String,
    pub is_assumed: bool,
}

pub fn carrier_order(text: &str, dialect: Dialect) -> Result<CarrierOrder, Diagnostic> {
    let mut order: Option<CarrierOrder> = None;
    for (line, number) in text.lines().zip(1..) {
        let comment = line.trim_start_matches(|c| plain_char(c) == ' ').strip_prefix(SEMICOLONS);
        let Some((_, value)) = comment.and_then(knitout::header).filter(|(name, _)| is_carriers(name)) else {
            continue;
        };
        let header: String = value.chars().map(plain_char).collect();
        let names = header.split([' ', ',', ';']).filter(|name| !name.is_empty()).take(MAX_CARRIERS + 1);
        let names: Vec<String> = names.map(str::to_owned).collect();
        let error =
            |code, message: String, hint| Err(Diagnostic::error(code, Span::line(number), message, hint));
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
