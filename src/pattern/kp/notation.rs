//! A knit written out for `printk` and `savek`: as a picture, or as KP.

use super::draft::{Draft, Row};
use crate::pattern::chart::{Symbol, crossings, legend_text};
use crate::pattern::fabric::{Face, Side, Stitch, is_right_side};
use crate::pattern::words::{Cross, Word, Work};
use std::collections::BTreeSet;

/// Symbols as worked, top row first. Row 1 reads from the left, and even rows are mirrored.
pub fn picture(draft: &Draft) -> String {
    let widest = draft.rows.iter().map(|row| row.steps.len()).max().unwrap_or(0);
    let mut used = BTreeSet::new();
    let mut text = String::new();
    for (index, row) in draft.rows.iter().enumerate().rev() {
        let symbols = symbols(row, is_right_side(index));
        text += &" ".repeat(widest - symbols.len());
        text.extend(symbols.iter().flat_map(|&(symbol, face)| [symbol.mirrored().glyph(face), ' ']));
        text.pop();
        text.push('\n');
        used.extend(symbols);
    }
    text += "\nAs worked, in mirror image: odd rows read from the left, even rows from the right.\n";
    text += "Left and right below are those of the fabric, as in the chart.\n";
    text + &legend_text(
        used.into_iter().map(|(symbol, face)| (symbol.mirrored().glyph(face), symbol.meaning(face))),
    )
}

/// What each step makes in the fabric, with the face that it is worked with, from the picture's left.
fn symbols(row: &Row, right_side: bool) -> Vec<(Symbol, Face)> {
    let mut cells: Vec<(Stitch, (Symbol, Face))> = Vec::new();
    for (at, ((step, taken), partner)) in row.taken().zip(row.partners()).enumerate() {
        let stitch = step.worked(taken).seen(right_side, row.order.len());
        let symbol = match step.work {
            Work::Decrease if partner.is_some_and(|(partner, _)| partner > at) == right_side => {
                Symbol::DecreaseLeft
            }
            Work::Decrease => Symbol::DecreaseRight,
            _ => Symbol::of(&stitch),
        };
        cells.push((stitch, (symbol, if step.work.is_purl() { Face::Purl } else { Face::Knit })));
    }
    if right_side {
        cells.reverse();
    }
    let (stitches, symbols): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
    let crossed = symbols.into_iter().zip(crossings(&stitches, !right_side)).enumerate();
    crossed
        .rev()
        .map(|(column, ((symbol, face), crossing))| (symbol.crossed(crossing, column as u32), face))
        .collect()
}

/// Rows where they can say everything, and otherwise eyes.
pub fn instructions(name: &str, draft: &Draft) -> String {
    let mut text = format!("knit {name} = {{\n");
    match draft.rows.iter().map(words).collect::<Option<Vec<_>>>() {
        Some(rows) => {
            text.extend(rows.iter().zip(1..).map(|(words, number)| format!("  row{number}: {words};\n")))
        }
        None => eyes(draft, &mut text),
    }
    text + "}\n"
}

/// `None` if the row does something that has no word.
fn words(row: &Row) -> Option<String> {
    let is_regular = row.steps.iter().all(|step| step.takes == step.work.takes());
    if !is_regular || Row::new(row.steps.clone(), row.span).order != row.order {
        return None;
    }
    let stitches: Vec<_> = row.steps.iter().map(|step| (step.work, step.cross)).collect();
    let (mut words, mut rest) = (Vec::new(), &stitches[..]);
    while let Some(&(work, cross)) = rest.first() {
        let (word, width) =
            if cross == Cross::default() { (work.word().to_owned(), 1) } else { Word::cable_at(rest)? };
        words.push(word);
        rest = &rest[width..];
    }
    Some(words.join(", "))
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
            if let Some(side) = step.cross.side {
                *text += &format!(" r{number}_{at}.front = {};", u8::from(side == Side::Near));
            }
            if step.cross.by != 0 {
                *text += &format!(" r{number}_{at}.cross = {};", step.cross.by);
            }
            text.push('\n');
        }
        needle = row.made().rev().map(|(at, _)| at + 1).collect();
    }
}
