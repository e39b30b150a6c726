//! A knit written out for `printk` and `savek`: as a picture, or as KP.

use super::draft::{Draft, Row, Work};
use crate::pattern::chart::{Symbol, crossings, legend_text};
use crate::pattern::fabric::{Face, is_right_side};
use std::collections::BTreeSet;

/// Symbols as worked, top row first. Row 1 reads from the left, and even rows are mirrored.
pub fn picture(draft: &Draft) -> String {
    let widest = draft.rows.iter().map(|row| row.steps.len()).max().unwrap_or(0);
    let mut used = BTreeSet::new();
    let mut text = String::new();
    for (index, row) in draft.rows.iter().enumerate().rev() {
        let symbols = symbols(row, is_right_side(index));
        text += &" ".repeat(widest - symbols.len());
        text.extend(symbols.iter().flat_map(|&(symbol, face)| [symbol.glyph(face), ' ']));
        text.pop();
        text.push('\n');
        used.extend(symbols);
    }
    text += "\nAs worked, in mirror image: odd rows read from the left, even rows from the right.\n";
    text + &legend_text(used.into_iter().map(|(symbol, face)| (symbol.glyph(face), symbol.meaning(face))))
}

fn symbols(row: &Row, from_left: bool) -> Vec<(Symbol, Face)> {
    let mut cells = Vec::new();
    for (at, ((step, taken), partner)) in row.taken().zip(row.partners()).enumerate() {
        let symbol = match (step.work, step.takes) {
            (Work::Slip, _) => Symbol::Slip,
            (Work::YarnOver, _) => Symbol::YarnOver,
            (Work::MakeOne, _) => Symbol::MakeOne,
            (Work::Decrease, _) if partner.is_some_and(|(partner, _)| partner > at) == from_left => {
                Symbol::DecreaseRight
            }
            // The picture mirrors the fabric, in which `tg` leans right.
            (Work::Decrease, _) | (_, 2) => Symbol::DecreaseLeft,
            (_, 1) => Symbol::Plain,
            _ => Symbol::Gather,
        };
        let source = taken.first().map(|&place| if from_left { place as i32 } else { -(place as i32) });
        cells.push((symbol, if step.work == Work::Purl { Face::Purl } else { Face::Knit }, source));
    }
    if !from_left {
        cells.reverse();
    }
    let sources: Vec<_> = cells.iter().map(|&(_, _, source)| source).collect();
    let crossed = cells.into_iter().zip(crossings(&sources, from_left)).zip(0..);
    crossed.map(|(((symbol, face, _), crossing), column)| (symbol.crossed(crossing, column), face)).collect()
}

/// Rows where they can say everything, and otherwise eyes.
pub fn instructions(name: &str, draft: &Draft) -> String {
    let is_plain =
        |row: &Row| row.order.is_sorted() && row.steps.iter().all(|step| step.takes == step.work.takes());
    let mut text = format!("knit {name} = {{\n");
    if draft.rows.iter().all(is_plain) {
        for (row, number) in draft.rows.iter().zip(1..) {
            let words: Vec<_> = row.steps.iter().map(|step| step.work.word()).collect();
            text += &format!("  row{number}: {};\n", words.join(", "));
        }
    } else {
        eyes(draft, &mut text);
    }
    text + "}\n"
}

fn eyes(draft: &Draft, text: &mut String) {
    let mut needle = Vec::new();
    for (row, number) in draft.rows.iter().zip(1..) {
        *text += &format!("  // row {number}\n");
        for ((step, taken), at) in row.taken().zip(1..) {
            *text += &format!("  eye r{number}_{at}.stitch = {};", step.work.word());
            if at > 1 {
                *text += &format!(" r{number}_{}.side = r{number}_{at};", at - 1);
            }
            for &place in taken.iter().filter(|_| row.order.len() == needle.len()) {
                *text += &format!(" r{}_{}.up = r{number}_{at};", number - 1, needle[place]);
            }
            text.push('\n');
        }
        needle = row.made().rev().map(|(at, _)| at + 1).collect();
    }
}
