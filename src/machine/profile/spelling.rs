//! Reknit reads a file however it was saved or typed, and a backend does not. This holds the text itself to what
//! the backends read.

use super::export::carriers_header;
use super::findings::{EXPORT_HINT, Findings};
use super::limits::refusal;
use super::values::{Support, header_fault, is_digits, number};
use super::{Machine, Profile};
use crate::diagnostic::quote;

/// `is_plain` is false for a file that had to be decoded, or had a byte-order mark.
pub fn check(text: &str, is_plain: bool, profile: &Profile, findings: &mut Findings) {
    let (machine, name) = (profile.machine, profile.machine.name());
    let mut refuse = |code: &str, line: u32, message: String| {
        findings.refuse_line((code, ""), line, (message, EXPORT_HINT.into()));
    };
    let mut lines = text.lines().zip(1..).peekable();
    let has_magic =
        lines.next_if(|(line, _)| line.strip_prefix(";!knitout-").is_some_and(is_digits)).is_some();
    if !is_plain {
        refuse(
            "spelling",
            1,
            format!("{name} reads only UTF-8 with no byte-order mark, and LF or CRLF line ends"),
        );
    } else if !has_magic {
        refuse("spelling", 1, format!("{name} needs `;!knitout-2` as the very first line"));
    }
    let (mut carriers, mut faults) = (None, Vec::new());
    while let Some((header, value, line)) = lines.peek().and_then(|&(text, line)| {
        text.strip_prefix(";;")?.split_once(": ").map(|(header, value)| (header, value, line))
    }) {
        lines.next();
        if header == "Carriers" {
            carriers = Some((value, line));
        }
        faults.extend(header_fault(header, value).map(|wanted| (header, value, wanted, line)));
    }
    let wanted = carriers_header(profile);
    let is_wanted = |listed: &str| listed.trim_matches(' ') == listed && words(listed).eq(words(&wanted));
    match carriers {
        Some((listed, _)) if is_wanted(listed) => {}
        Some((_, line)) => {
            refuse("carriers-header", line, format!("{name} takes only `;;Carriers: {wanted}`"))
        }
        None => refuse(
            "carriers-header",
            1,
            format!(
                "{name} needs `;;Carriers: {wanted}` among the headers, before any comment or blank line"
            ),
        ),
    }
    for (header, value, wanted, line) in faults {
        let words = refusal(machine, &format!(";;{header}:"), value, wanted);
        findings.refuse_line(("header-value", header), line, words);
    }
    let listed: Vec<&str> = carriers.map_or_else(Vec::new, |(listed, _)| words(listed).collect());
    for (text, line) in lines {
        statement(text.split(';').next().unwrap_or_default(), line, machine, &listed, findings);
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ').filter(|word| !word.is_empty())
}

fn statement(code: &str, line: u32, machine: Machine, carriers: &[&str], findings: &mut Findings) {
    let mut words = words(code);
    let Some(operation) = words.next() else { return };
    let is_direction = |word: &str| matches!(word, "+" | "-");
    let is_needle = |word: &str| {
        let index = word.strip_prefix(['f', 'b']).map(|rest| rest.strip_prefix('s').unwrap_or(rest));
        index.is_some_and(|index| is_digits(index.strip_prefix('-').unwrap_or(index)))
    };
    let is_racking = |word: &str| number(word).is_some();
    // With no header there is nothing to hold a name to, and that has been reported.
    let is_carrier = |word: &str| carriers.is_empty() || carriers.contains(&word);
    let fixed: &[&dyn Fn(&str) -> bool] = match operation {
        "knit" | "tuck" | "miss" => &[&is_direction, &is_needle],
        "split" => &[&is_direction, &is_needle, &is_needle],
        "xfer" => &[&is_needle, &is_needle],
        "drop" | "amiss" => &[&is_needle],
        "rack" => &[&is_racking],
        "in" | "inhook" | "out" | "outhook" | "releasehook" => &[],
        _ if matches!(operation, "stitch" | "pause") || operation.starts_with("x-") => {
            let value = words.collect::<Vec<_>>().join(" ");
            // One that is never in force is refused all the same.
            if let Support::Refused(wanted) = machine.support(operation, &value) {
                let code = if machine.takes(operation, &value) { "spelling" } else { "setting-value" };
                findings.refuse_line((code, operation), line, refusal(machine, operation, &value, wanted));
            }
            return;
        }
        _ => return unreadable(operation, line, machine, findings),
    };
    for (index, word) in words.enumerate() {
        if !fixed.get(index).map_or_else(|| is_carrier(word), |fits| fits(word)) {
            return unreadable(word, line, machine, findings);
        }
        let fraction = number(word).filter(|_| operation == "rack").map(|racking| racking - racking.floor());
        let is_read = |part: f64| part == 0.0 || part == 0.25 || part == 0.5 && machine == Machine::Kniterate;
        if fraction.is_some_and(|part| !is_read(part)) {
            let message = format!("{} cannot rack to {word}", machine.name());
            findings.refuse_line(("racking-fraction", ""), line, (message, EXPORT_HINT.into()));
        }
    }
}

fn unreadable(word: &str, line: u32, machine: Machine, findings: &mut Findings) {
    let message = format!(
        "{} cannot read {}: it needs plain knitout in lower case, parted by spaces",
        machine.name(),
        quote(word)
    );
    findings.refuse_line(("spelling", "word"), line, (message, EXPORT_HINT.into()));
}
