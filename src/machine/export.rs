//! A program as text, with its headers, comments and settings.

use super::source::{Note, Settings};
use super::{Instruction, Line, Op, Program, Racking, Source, lines};
use crate::knitout::{Dialect, FORMAL_MAGIC, MAGIC, Notes, header, needs_guard};
use std::fmt::{Display, Write};
use std::ops::Range;

/// In bytes.
const USUAL_LINE: usize = 16;

/// Text that knows which instruction each of its lines stands for.
pub struct Listing {
    pub text: String,
    /// For each line, the position of its instruction.
    pub positions: Vec<Option<u32>>,
}

pub fn actual_text(program: &Program) -> String {
    listing(program, Dialect::Actual).text
}

pub fn formal_text(program: &Program) -> String {
    listing(program, Dialect::Formal).text
}

pub fn listing(program: &Program, dialect: Dialect) -> Listing {
    let mut printer = Printer::new(program, dialect);
    match dialect {
        Dialect::Actual => lines(program, |line| printer.actual(&line)),
        Dialect::Formal => {
            let previous = std::iter::once(None).chain(program.iter().map(Some));
            for (position, (instruction, previous)) in program.iter().zip(previous).enumerate() {
                printer.formal(
                    instruction,
                    position,
                    previous.is_some_and(|before| before.shares_line(instruction)),
                );
            }
        }
    }
    printer.notes(printer.unanchored..program.source().notes.len());
    printer.listing
}

/// What becomes of a line in an export for a machine. The comments and settings before it always stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Written,
    Commented,
    Dropped,
}

/// Actual knitout with the lines that `edit` gives, in place of the program's own.
pub fn edited_text(program: &Program, edit: impl FnOnce(&mut dyn FnMut(Line, Fate))) -> String {
    let mut printer = Printer::new(program, Dialect::Actual);
    edit(&mut |line, fate| match fate {
        Fate::Written => printer.actual(&line),
        _ => printer.leave_out(&line, fate),
    });
    printer.notes(printer.unanchored..program.source().notes.len());
    printer.listing.text
}

struct Printer<'a> {
    source: &'a Source,
    dialect: Dialect,
    listing: Listing,
    racking: Racking,
    settings: Settings,
    /// Those of `settings` that were printed ahead of their own line, for an instruction that has moved.
    set_early: Settings,
    /// Notes travel with the next instruction of the source that is still there. For each such line, in
    /// order: its number, and the notes that it has yet to print.
    anchors: Vec<(u32, Range<usize>)>,
    /// The first note after the last anchor.
    unanchored: usize,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, dialect: Dialect) -> Printer<'a> {
        let source = &**program.source();
        let is_printed =
            |i: &&Instruction| source.owns_line(i) && (dialect == Dialect::Formal || !i.op.is_implied());
        // For each count of notes, the first printed line that has that many at or before it.
        let (mut firsts, mut count) = (vec![u32::MAX; source.notes.len() + 1], 0);
        for instruction in program.iter().filter(is_printed) {
            let first = &mut firsts[source.notes.partition_point(|(line, _)| *line <= instruction.line)];
            (*first, count) = (instruction.line.min(*first), count + 1);
        }
        let (mut anchors, mut unanchored) = (Vec::new(), 0);
        for (notes, &anchor) in firsts.iter().enumerate().skip(1).filter(|(_, line)| **line != u32::MAX) {
            anchors.push((anchor, unanchored..notes));
            unanchored = notes;
        }
        // With some room for racks and added misses.
        let count = count + count / 4 + source.notes.len();
        let listing =
            Listing { text: String::with_capacity(USUAL_LINE * count), positions: Vec::with_capacity(count) };
        let mut printer = Printer {
            source,
            dialect,
            listing,
            racking: Racking::ZERO,
            settings: Settings::default(),
            set_early: Settings::default(),
            anchors,
            unanchored,
        };
        printer.line(None, if dialect == Dialect::Actual { MAGIC } else { FORMAL_MAGIC }, None);
        for (name, value) in &source.headers {
            printer.line(None, format_args!(";;{name}: {value}"), None);
        }
        printer
    }

    fn actual(&mut self, line: &Line) {
        let instruction = line.instruction;
        let comment = if line.is_added { None } else { self.prepare(instruction) };
        if line.needs_racking() {
            self.rack(instruction.racking);
        }
        let statement = self.source.statement(instruction, Some(line.carriers), Dialect::Actual);
        statement.print(&mut self.listing.text, Dialect::Actual);
        self.end_line(Some(line.position), comment);
    }

    fn leave_out(&mut self, line: &Line, fate: Fate) {
        let comment = self.prepare(line.instruction);
        if fate == Fate::Commented {
            let statement = self.source.statement(line.instruction, Some(line.carriers), Dialect::Actual);
            self.line(None, format_args!(";{statement}"), comment);
        } else if let Some(text) = comment {
            self.line(None, format_args!(";{}{text}", if header(text).is_some() { " " } else { "" }), None);
        }
    }

    fn formal(&mut self, instruction: &Instruction, position: usize, joined: bool) {
        let comment = self.prepare(instruction);
        let target = instruction.racking.floor();
        while (target - self.racking.floor()).abs() > 1 {
            self.rack(Racking::whole(self.racking.floor() + (target - self.racking.floor()).signum()));
        }
        self.rack(instruction.racking);
        let mut notes = Notes { joined, ..Notes::default() };
        match instruction.op {
            Op::In { hook, .. } | Op::Out { hook, .. } => notes.hook = hook,
            Op::Miss { written, .. } => notes.written = written.is_some(),
            Op::Stitch(stitch) => notes.word = Some(stitch.word).filter(|&word| word != stitch.kind),
            _ => {}
        }
        let statement = self.source.statement(instruction, None, Dialect::Formal);
        statement.print(&mut self.listing.text, Dialect::Formal);
        self.line(Some(position), notes, comment);
    }

    /// Prints the notes and settings that go before an instruction, and gives its own comment.
    fn prepare(&mut self, instruction: &Instruction) -> Option<&'a str> {
        let source = self.source;
        let mut comment = None;
        if let Ok(at) = self.anchors.binary_search_by_key(&instruction.line, |(line, _)| *line)
            && source.owns_line(instruction)
        {
            let mut notes = std::mem::take(&mut self.anchors[at].1);
            if let Some((line, Note::Trailing(text))) = source.notes[notes.clone()].last()
                && *line == instruction.line
            {
                comment = Some(&**text);
                notes.end -= 1;
            }
            self.notes(notes);
        }
        let wanted = &source.settings[instruction.settings.0 as usize];
        if *wanted != self.settings && !instruction.op.is_implied() {
            let sizes = [1 - wanted.sized_by, wanted.sized_by];
            for slot in sizes.into_iter().chain(2..wanted.texts.len()) {
                let is_overridden = slot == wanted.sized_by && slot != self.settings.sized_by;
                let text = wanted.texts[slot];
                if text != 0 && (text != self.settings.texts[slot] || is_overridden) {
                    self.setting(slot, text, None);
                    self.set_early.texts[slot] = text;
                }
            }
        }
        comment
    }

    fn notes(&mut self, notes: Range<usize>) {
        let source = self.source;
        for (_, note) in &source.notes[notes] {
            match note {
                Note::Blank => self.line(None, "", None),
                // On a line of its own, it must not turn into a header.
                Note::Trailing(text) if header(text).is_some() => {
                    self.line(None, format_args!("; {text}"), None)
                }
                Note::Comment(text) | Note::Trailing(text) => self.line(None, format_args!(";{text}"), None),
                Note::Setting { slot, text, comment: None } if self.set_early.texts[*slot] == *text => {
                    self.set_early.texts[*slot] = 0
                }
                Note::Setting { slot, text, comment } => self.setting(*slot, *text, comment.as_deref()),
                Note::Colour { text, comment } => self.line(None, source.other(*text), comment.as_deref()),
            }
        }
    }

    fn setting(&mut self, slot: usize, text: u32, comment: Option<&str>) {
        self.settings.set(slot, text);
        self.set_early.texts[slot] = 0;
        self.line(None, self.source.other(text), comment);
    }

    fn rack(&mut self, racking: Racking) {
        if std::mem::replace(&mut self.racking, racking) != racking {
            self.line(None, format_args!("rack {racking}"), None);
        }
    }

    fn line(&mut self, position: Option<usize>, code: impl Display, comment: Option<&str>) {
        // Writing to a string cannot fail.
        let _ = write!(self.listing.text, "{code}");
        self.end_line(position, comment);
    }

    fn end_line(&mut self, position: Option<usize>, comment: Option<&str>) {
        let text = &mut self.listing.text;
        if let Some(comment) = comment {
            // An empty note keeps a comment from being taken for an instruction or a note.
            text.push_str(if self.dialect == Dialect::Formal && needs_guard(comment) {
                " ;! ;"
            } else {
                " ;"
            });
            text.push_str(comment);
        }
        text.push('\n');
        self.listing.positions.push(position.map(|position| position as u32));
    }
}
