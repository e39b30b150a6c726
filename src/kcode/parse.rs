//! Text to passes. Reading stops at the first line that is not understood.

use super::pass::{Cams, MAKE_IT_AGAIN, PLACES, Pass, Selected};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::machine::profile::{BED, HOMES, MARGIN, Stops};
use crate::machine::{Direction, Racking};
use crate::text::{decimal, plain_char};
use std::borrow::Cow;

pub const MOST_PASSES: usize = 100_000;
/// In all passes together.
pub const MOST_NEEDLES: usize = 2_000_000;
pub const MOST_LINES: u32 = 2_000_000;
const LONGEST_NUMBER: usize = 24;

/// The lines that come before each command, in their order.
const NAMES: [&str; 4] = ["FRNT", "STIF", "REAR", "STIR"];

/// By how the text starts, or else by the file's name.
pub fn is_kcode(name: &str, text: &str) -> bool {
    let mut lines = text.lines().map(plain).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let Some(first) = lines.next() else { return false };
    let is_named = name.rsplit_once('.').is_some_and(|(_, ending)| ending.eq_ignore_ascii_case("kc"));
    let starts = ["RACK", "FRNT"].iter().any(|name| field(&first, name).is_some());
    first.eq_ignore_ascii_case("HOME") || starts || is_named && !first.starts_with([';', '{'])
}

fn plain(line: &str) -> Cow<'_, str> {
    match line.is_ascii() {
        true => line.trim().into(),
        false => line.chars().map(plain_char).collect::<String>().trim().to_owned().into(),
    }
}

/// What follows `NAME:`.
fn field<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (own, value) = line.split_once(':')?;
    own.trim_end().eq_ignore_ascii_case(name).then(|| value.trim_start())
}

/// What one bed's line of needles says.
#[derive(Default)]
struct BedLine {
    places: usize,
    needles: Vec<Selected>,
    /// Each mark, with its gap.
    marks: Vec<(u8, i32)>,
}

#[derive(Default)]
struct Parser {
    passes: Vec<Pass>,
    needles: usize,
    racking: Racking,
    comments: Vec<String>,
    beds: [BedLine; 2],
    /// How many of the four lines this pass has had.
    seen: usize,
    line: u32,
}

/// The text has plain line ends.
pub fn parse(text: &str) -> Result<Vec<Pass>, Diagnostic> {
    let mut parser = Parser::default();
    for (written, number) in text.lines().zip(1..) {
        if number > MOST_LINES {
            return Err(past_limit(&format!("{MOST_LINES} lines"), number));
        }
        let line = plain(written);
        match line.strip_prefix("//").map(str::trim) {
            Some("") => {}
            Some(comment) => parser.comments.push(comment.to_owned()),
            None if line.is_empty() => {}
            None => {
                parser.line = number;
                parser.statement(&line)?;
            }
        }
    }
    match parser.seen {
        0 => Ok(parser.passes),
        _ => {
            Err(parser
                .error("the file ends in the middle of a pass".into(), "It was cut short: copy it again."))
        }
    }
}

pub fn check_size(passes: usize, needles: usize, line: u32) -> Result<(), Diagnostic> {
    match (passes > MOST_PASSES, needles > MOST_NEEDLES) {
        (true, _) => Err(past_limit(&format!("{MOST_PASSES} passes"), line)),
        (_, true) => Err(past_limit(&format!("{MOST_NEEDLES} working needles"), line)),
        _ => Ok(()),
    }
}

fn past_limit(limit: &str, line: u32) -> Diagnostic {
    let message = format!("the K-code is past the limit of {limit}");
    Diagnostic::error("limit", Span::line(line), message, "Split it into several pieces.")
}

impl Parser {
    fn error(&self, message: String, hint: &str) -> Diagnostic {
        Diagnostic::error("kcode", Span::line(self.line), message, hint)
    }

    fn statement(&mut self, line: &str) -> Result<(), Diagnostic> {
        let Some(name) = NAMES.get(self.seen) else { return self.command(line) };
        if let Some(value) = field(line, name) {
            let side = self.seen / 2;
            self.seen += 1;
            return if self.seen % 2 == 1 { self.selection(side, value) } else { self.sizes(side, value) };
        }
        match field(line, "RACK") {
            _ if self.seen > 0 => Err(self.error(
                format!("expected `{name}:`, but found {}", quote(line)),
                "Each pass has the lines FRNT, STIF, REAR and STIR, and then its command.",
            )),
            Some(value) => self.rack(value),
            None if line.eq_ignore_ascii_case("HOME") && self.passes.is_empty() => Ok(()),
            None => Err(self.error(
                format!("Reknit does not know the K-code line {}", quote(line)),
                "It knows HOME at the start, RACK, and passes. If the line is only a remark, start it with `//`.",
            )),
        }
    }

    fn rack(&mut self, value: &str) -> Result<(), Diagnostic> {
        let racking = decimal(value).filter(|racking| racking % 0.5 == 0.0).and_then(|it| it.try_into().ok());
        self.racking = racking.ok_or_else(|| {
            self.error(format!("{} is not a racking", quote(value)), "Write it in halves, like `RACK:-0.5`.")
        })?;
        Ok(())
    }

    fn selection(&mut self, side: usize, value: &str) -> Result<(), Diagnostic> {
        let mut bed = BedLine::default();
        for character in value.chars().take(2 * PLACES) {
            let place = bed.places as i32 - MARGIN;
            match character {
                '.' | '_' => bed.places += 1,
                '-' if (0..=BED).contains(&place) => {
                    bed.needles.push((place, 0));
                    bed.places += 1;
                }
                '-' => {
                    return Err(self.error("this selects a needle that is off the bed".into(), MAKE_IT_AGAIN));
                }
                '/' | '\\' | '0'..='9' => bed.marks.push((character as u8, place)),
                _ => {
                    let message = format!("{} means nothing among needles", quote(&character.to_string()));
                    return Err(self.error(message, "A needle is `-` if it works, and `_` if it rests."));
                }
            }
        }
        self.check_width(bed.places)?;
        if side == 1 && bed.marks != self.beds[0].marks {
            return Err(
                self.error("the stops on this line are not those on the FRNT line".into(), MAKE_IT_AGAIN)
            );
        }
        self.beds[side] = bed;
        Ok(())
    }

    fn check_width(&self, places: usize) -> Result<(), Diagnostic> {
        if (PLACES - 1..=PLACES).contains(&places) {
            return Ok(());
        }
        let message = format!(
            "this line is {} than the {PLACES} places of the rail",
            if places < PLACES { "shorter" } else { "longer" }
        );
        Err(self.error(
            message,
            "If an editor or a mail program has wrapped or cut its lines, copy the file again.",
        ))
    }

    fn sizes(&mut self, side: usize, value: &str) -> Result<(), Diagnostic> {
        if let Some(wrong) = value.chars().find(|size| !size.is_ascii_alphanumeric()) {
            let message = format!("{} is not a stitch size", quote(&wrong.to_string()));
            return Err(self.error(message, "Each place has a digit or a letter."));
        }
        self.check_width(value.len())?;
        for (needle, size) in &mut self.beds[side].needles {
            *size = value.as_bytes()[(*needle + MARGIN) as usize].to_ascii_uppercase();
        }
        Ok(())
    }

    fn command(&mut self, line: &str) -> Result<(), Diagnostic> {
        let wrong = |what: &str, found: &str| {
            let hint = "A command has a direction, cams, a carrier, a speed and a roller advance: `>> Kn-Kn 3 300 450`.";
            self.error(format!("expected {what}, but found {}", quote(found)), hint)
        };
        let [arrows, cams, carrier, speed, roller] = line.split_whitespace().take(6).collect::<Vec<_>>()[..]
        else {
            return Err(wrong("a command of five words", line));
        };
        let direction = match arrows {
            ">>" => Direction::Right,
            "<<" => Direction::Left,
            _ => return Err(wrong("`>>` or `<<`", arrows)),
        };
        let cams = (Cams::ALL.into_iter().find(|own| own.word(direction).eq_ignore_ascii_case(cams)))
            .ok_or_else(|| wrong(&format!("cams that work in the direction {arrows}"), cams))?;
        let carrier = (carrier.parse::<u8>().ok().filter(|&number| usize::from(number) <= HOMES.len()))
            .ok_or_else(|| wrong("a carrier from 0 to 6", carrier))?;
        let number = |word: &str, what: &str| {
            let is_plain = word.len() <= LONGEST_NUMBER && !word.contains(['e', 'E']);
            decimal(word).filter(|_| is_plain).ok_or_else(|| wrong(what, word))
        };
        let (_, roller) = (number(speed, "a speed")?, number(roller, "a roller advance")?);
        let stops = self.stops(carrier)?;
        let needles = std::mem::take(&mut self.beds).map(|bed| bed.needles);
        self.needles += needles[0].len() + needles[1].len();
        check_size(self.passes.len() + 1, self.needles, self.line)?;
        let (line, racking, comments, speed) =
            (self.line, self.racking, std::mem::take(&mut self.comments), speed.to_owned());
        self.passes.push(Pass { line, comments, racking, direction, cams, stops, needles, speed, roller });
        self.seen = 0;
        Ok(())
    }

    fn stops(&self, number: u8) -> Result<Stops, Diagnostic> {
        let digit = b'0' + number;
        match self.beds[0].marks[..] {
            [(b'/', left), (b'\\', right)] if number == 0 => {
                Ok(Stops { carriage: [left, right], carrier: None })
            }
            [(b'/', left), (first, from), (second, to), (b'\\', right)]
                if number > 0 && [first, second] == [digit; 2] =>
            {
                Ok(Stops { carriage: [left, right], carrier: Some((number, [from, to])) })
            }
            _ => {
                let wanted = if number == 0 {
                    "`/` and `\\`".to_owned()
                } else {
                    format!("`/`, `{number}`, `{number}` and `\\`")
                };
                let message = format!("the needles of this pass must be marked with {wanted}, in that order");
                Err(self.error(
                    message,
                    "Those are its stops. The backend muddles them if a yarn's first use runs leftward.",
                ))
            }
        }
    }
}
