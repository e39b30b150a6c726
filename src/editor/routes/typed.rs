//! A route as text: a line for each transfer, in the place of the selected ones.

use crate::diagnostic::quote;
use crate::kernel::{Move, Route};
use crate::knitout::{Dialect, Needle, actual_needle};
use crate::machine::{Instruction, Op, Program};
use crate::text::plain_char;
use std::ops::Range;

/// A longer stretch is too much to write by hand.
const MOST_LINES: usize = 500;

/// From the first selected transfer to the last. `None` if it has anything but transfers and misses.
pub fn stretch_of(program: &Program, selection: &[usize]) -> Option<Range<usize>> {
    let mut transfers =
        selection.iter().filter(|&&at| program.get(at).is_some_and(|it| matches!(it.op, Op::Xfer { .. })));
    let first = *transfers.next()?;
    let stretch = first..transfers.next_back().unwrap_or(&first) + 1;
    let is_braid = |it: &Instruction| matches!(it.op, Op::Xfer { .. } | Op::Miss { .. });
    (stretch.len() <= MOST_LINES && program.range(stretch.clone()).all(is_braid)).then_some(stretch)
}

pub fn stretch_text(program: &Program, stretch: Range<usize>) -> String {
    program
        .range(stretch)
        .map(|it| program.source().statement(it, None, Dialect::Actual).to_string() + "\n")
        .collect()
}

/// A line that the stretch has already keeps its instruction. An error says which line is wrong.
pub fn typed_route(program: &Program, stretch: Range<usize>, text: &str) -> Result<Route, String> {
    let old = stretch_text(program, stretch.clone());
    let mut unused: Vec<Option<Vec<&str>>> =
        old.lines().map(|line| Some(line.split_whitespace().collect())).collect();
    let (text, mut moves): (String, _) = (text.chars().map(plain_char).collect(), Vec::new());
    if text.lines().count() > 2 * MOST_LINES {
        return Err(format!("a route may have {} lines. Try a smaller selection", 2 * MOST_LINES));
    }
    for (line, number) in text.lines().zip(1..) {
        let words: Vec<&str> = line.split(';').next().unwrap_or_default().split_whitespace().collect();
        if let Some(offset) = unused.iter().position(|own| own.as_ref() == Some(&words)) {
            unused[offset] = None;
            moves.push(Move::Keep(offset));
            continue;
        }
        let wrong = || {
            format!(
                "line {number} of the route, {}, is not a transfer. Write it like `xfer f2 b3`",
                quote(line.trim())
            )
        };
        match words[..] {
            // Each transfer has the racking that aligns its needles.
            [] | ["rack", _] => {}
            ["xfer", from, to] => {
                let needles = needle(from)
                    .zip(needle(to))
                    .filter(|(from, to)| from.bed.is_front() != to.bed.is_front());
                moves.push(needles.map(|(from, to)| Move::Xfer(from, to)).ok_or_else(wrong)?);
            }
            _ => return Err(wrong()),
        }
    }
    Ok(Route { start: stretch.start, end: stretch.end, like: stretch.start, moves })
}

fn needle(word: &str) -> Option<Needle> {
    actual_needle(word).ok().filter(|(rest, _)| rest.is_empty()).map(|(_, needle)| needle)
}
