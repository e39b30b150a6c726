//! The grammar of one statement, in both dialects.

use super::tokens::{Cursor, Fallible};
use super::{Dialect, Direction, Lengths, Names, Needle, Statement, StitchKind};
use crate::diagnostic::quote;

/// Each operation, with an example in actual and in formal knitout.
const OPERATIONS: [(&str, &str, &str); 15] = [
    ("knit", "knit + f3 1", "knit + f.3 8 (1,1)"),
    ("xfer", "xfer f3 b3", "xfer f.3 b.3"),
    ("rack", "rack 1", "rack 1"),
    ("miss", "miss + f3 1", "miss + f.3 1"),
    ("tuck", "tuck + f3 1", "tuck + f.3 8 (1,1)"),
    ("drop", "drop f3", "drop f.3"),
    ("split", "split + f3 b3 1", "split + f.3 b.3 8 (1,1)"),
    ("amiss", "amiss f3", "amiss f.3"),
    ("in", "in 1", "in - f.3 1"),
    ("inhook", "inhook 1", "inhook - f.3 1"),
    ("out", "out 1", "out + f.3 1"),
    ("outhook", "outhook 1", "outhook + f.3 1"),
    ("releasehook", "releasehook 1", "releasehook 1"),
    ("stitch", "stitch 30 25", "stitch 30 25"),
    ("pause", "pause", "pause"),
];

pub fn is_operation(word: &str) -> bool {
    OPERATIONS.iter().any(|(name, ..)| name.eq_ignore_ascii_case(word))
}

/// `written` is the cursor's text before it was made plain, character for character. Words that are left over
/// stay in the cursor.
pub fn statement<'a>(cursor: &mut Cursor<'a>, written: &'a str) -> Fallible<Statement<'a>> {
    let word = cursor.next_word();
    let known = (OPERATIONS.iter().find(|(name, ..)| *name == word))
        .or_else(|| OPERATIONS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(word)));
    let Some(&(name, actual, formal)) = known else { return unlisted(cursor, written) };
    cursor.skip(word);
    cursor.example = if cursor.dialect == Dialect::Formal { formal } else { actual };
    Ok(match name {
        "knit" | "tuck" | "split" => return stitch(cursor, name),
        "xfer" => Statement::Xfer { from: cursor.needle()?, to: cursor.needle()? },
        "miss" => Statement::Miss {
            direction: cursor.direction()?,
            needle: cursor.needle()?,
            carriers: names(cursor)?,
        },
        "drop" => Statement::Drop(cursor.needle()?),
        "amiss" => Statement::Amiss(cursor.needle()?),
        "rack" => Statement::Rack(cursor.racking()?),
        "in" | "inhook" => {
            Statement::In { hook: name == "inhook", place: place(cursor)?, carriers: some_names(cursor)? }
        }
        "out" | "outhook" => {
            Statement::Out { hook: name == "outhook", place: place(cursor)?, carriers: some_names(cursor)? }
        }
        "releasehook" => Statement::ReleaseHook(some_names(cursor)?),
        _ => other(cursor, name, written)?,
    })
}

/// An extension, or the formal `nop`.
fn unlisted<'a>(cursor: &mut Cursor<'a>, written: &'a str) -> Fallible<Statement<'a>> {
    let word = cursor.next_word();
    let is_nop = cursor.dialect == Dialect::Formal && word.eq_ignore_ascii_case("nop");
    if !is_nop && !word.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("x-")) {
        let message = format!("{} is not an operation", quote(word));
        return Err(cursor.error("unknown-operation", message, spelling_hint(word)));
    }
    cursor.skip(word);
    cursor.example = "nop";
    if is_nop { Ok(Statement::Nop) } else { other(cursor, word, written) }
}

fn other<'a>(cursor: &mut Cursor<'a>, name: &str, written: &'a str) -> Fallible<Statement<'a>> {
    let start = written.char_indices().nth(cursor.offset()).map_or(written.len(), |(at, _)| at);
    if name == "stitch" {
        cursor.number("a stitch value")?;
        if !cursor.is_done() {
            cursor.number("a stitch value")?;
        }
    } else {
        cursor.skip_rest();
    }
    Ok(Statement::Other { name: name.to_ascii_lowercase(), arguments: written[start..].trim() })
}

fn stitch<'a>(cursor: &mut Cursor<'a>, name: &str) -> Fallible<Statement<'a>> {
    let (direction, needle) = (cursor.direction()?, cursor.needle()?);
    let kind = match name {
        "knit" => StitchKind::Knit,
        "tuck" => StitchKind::Tuck,
        _ => StitchKind::Split(cursor.needle()?),
    };
    if cursor.is_done() {
        return Ok(match kind {
            StitchKind::Knit => Statement::Drop(needle),
            StitchKind::Tuck => Statement::Amiss(needle),
            StitchKind::Split(to) => Statement::Xfer { from: needle, to },
        });
    }
    if cursor.dialect == Dialect::Actual {
        return Ok(Statement::Stitch { kind, direction, needle, carriers: names(cursor)?, lengths: None });
    }
    let mut lengths = Lengths { loop_size: cursor.number("a loop size")? as f32, spans: Default::default() };
    let mut carriers = Names::new();
    while carriers.is_empty() || !cursor.is_done() {
        let (carrier, span) = cursor.yarn()?;
        carriers.push(carrier);
        lengths.spans.push(span as f32);
    }
    Ok(Statement::Stitch { kind, direction, needle, carriers, lengths: Some(lengths) })
}

fn place(cursor: &mut Cursor) -> Fallible<Option<(Direction, Needle)>> {
    match cursor.dialect {
        Dialect::Actual => Ok(None),
        Dialect::Formal => Ok(Some((cursor.direction()?, cursor.needle()?))),
    }
}

/// Commas separate names as spaces do, as in the `;;Carriers:` header.
fn names<'a>(cursor: &mut Cursor<'a>) -> Fallible<Names<'a>> {
    let mut names = Names::new();
    while !cursor.is_done() {
        let word = cursor.word("a carrier")?;
        if word.bytes().any(|byte| byte == b',') {
            names.extend(word.split(',').filter(|name| !name.is_empty()));
        } else {
            names.push(word);
        }
        if names.is_empty() && cursor.is_done() {
            cursor.word("a carrier")?;
        }
    }
    Ok(names)
}

fn some_names<'a>(cursor: &mut Cursor<'a>) -> Fallible<Names<'a>> {
    let names = names(cursor)?;
    if names.is_empty() {
        cursor.word("a carrier")?;
    }
    Ok(names)
}

fn spelling_hint(word: &str) -> String {
    let word = word.to_ascii_lowercase();
    let meant = match word.as_str() {
        "purl" => {
            return "A purl is a knit on the other bed: `xfer` the loop there, then `knit` it.".to_owned();
        }
        "transfer" => Some("xfer"),
        _ if word.len() > 16 => None,
        _ => {
            let distances = OPERATIONS.iter().map(|(name, ..)| (strsim::osa_distance(name, &word), *name));
            distances
                .filter(|&(distance, name)| distance <= name.len().div_ceil(4))
                .min()
                .map(|(_, name)| name)
        }
    };
    match meant {
        Some(name) => format!("Did you mean `{name}`?"),
        None => "Start a comment with `;`, and an extension with `x-`.".to_owned(),
    }
}
