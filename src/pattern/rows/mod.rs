//! The row language: works a program's rows on a fabric, and answers its queries.

mod lexer;
mod parser;
mod syntax;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub(super) use lexer::KEYWORDS;

use super::fabric::{Fabric, Kind, Loops, Worked, miscount};
use super::limits::{self, Steps};
use super::words::{Cross, Word, Work};
use super::{Chart, Outcome};
use crate::diagnostic::{Diagnostic, Span, counted};
use syntax::{Block, Instruction, Number, Query, Repeat, Row, Run, Stitch};

/// Parameters or variables. A variable is `None` until its assignment has run.
type Values = [Option<u64>];

struct Knitter {
    fabric: Fabric,
    steps: Steps,
}

pub fn run(text: &str, outcome: &mut Outcome) -> Result<(), Diagnostic> {
    let program = parser::parse(lexer::tokens(text)?)?;
    let (stitches, span) = program.cast_on;
    let mut knitter = Knitter { fabric: Fabric::cast_on(stitches as usize, span)?, steps: Steps::default() };
    knitter.block(&program.body, &mut vec![None; program.variables])?;
    let fabric = outcome.fabric.insert(knitter.fabric);
    for (query, span) in program.queries {
        let answer = match query {
            Query::Rows => format!("{}\n", fabric.rows.len()),
            Query::Stitches(row) => format!("{}\n", stitches_after(fabric, row, span)?),
            Query::Chart => Chart::new(fabric).text(),
        };
        limits::print(&mut outcome.printed, &answer, span)?;
    }
    Ok(())
}

fn stitches_after(fabric: &Fabric, row: u64, span: Span) -> Result<usize, Diagnostic> {
    (row as usize).checked_sub(1).and_then(|index| fabric.rows.get(index)).map(Vec::len).ok_or_else(|| {
        let message =
            format!("there is no row {row}: the pattern has {}", counted(fabric.rows.len(), "row", "rows"));
        Diagnostic::error("no-row", span, message, "Rows count from 1, after the cast-on.")
    })
}

fn value(number: Number, values: &Values) -> Result<u64, Diagnostic> {
    match number {
        Number::Literal(value) => Ok(value),
        Number::Named(place, span) => values[place].ok_or_else(|| {
            let hint = "It is set inside a repeat that was worked 0 times. Set it before the repeat too.";
            Diagnostic::error("undeclared", span, "this name has no value yet", hint)
        }),
    }
}

fn arguments(numbers: &[Number], values: &Values) -> Result<Vec<Option<u64>>, Diagnostic> {
    numbers.iter().map(|&number| value(number, values).map(Some)).collect()
}

/// A list of stitches with its counts worked out.
#[derive(Default)]
struct Stretch {
    runs: Vec<(Stitch, u64, Span)>,
    takes: u64,
    makes: u64,
}

/// What the stitch makes of the loops from `first` on.
fn worked(stitch: Stitch, first: u16, span: Span) -> Vec<Worked> {
    let Stitch::Word(word) = stitch else {
        let half =
            || Worked { kind: Kind::Increase, ..Work::Knit.worked(Loops::from_slice(&[first]), None, span) };
        return vec![half(), half()];
    };
    let mut next = first;
    let each = |(work, Cross { by, side }): (Work, Cross)| {
        let start = next.wrapping_add_signed(by);
        next += work.takes() as u16;
        work.worked((start..).take(work.takes()).collect(), side, span)
    };
    word.stitches().into_iter().map(each).collect()
}

/// How many loops the stitch takes, and how many it makes.
fn size(stitch: Stitch) -> (u64, u64) {
    match stitch {
        Stitch::Increase => (1, 2),
        Stitch::Word(Word::Run(work, count)) => ((work.takes() * count) as u64, count as u64),
        Stitch::Word(Word::Cable { width, .. }) => (width as u64, width as u64),
    }
}

impl Knitter {
    fn block(&mut self, block: &Block, values: &mut Values) -> Result<(), Diagnostic> {
        for &(ref instruction, span) in block {
            self.steps.spend(1, span)?;
            match instruction {
                Instruction::Assign(place, value) => values[*place] = Some(*value),
                Instruction::AssignCount(place) => values[*place] = Some(self.fabric.on_needle() as u64),
                Instruction::Row(row, None) => self.row(row, values, span)?,
                Instruction::Row(row, Some(given)) => {
                    self.steps.spend(given.len(), span)?;
                    self.row(row, &arguments(given, values)?, span)?;
                }
                Instruction::StitchPattern(rows, given) => {
                    self.steps.spend(given.len(), span)?;
                    self.block(rows, &mut arguments(given, values)?)?;
                }
                Instruction::Repeat(body, Repeat::Times(times)) => {
                    (0..value(*times, values)?).try_for_each(|_| self.block(body, values))?;
                }
                Instruction::Repeat(body, Repeat::Until(total, span)) => {
                    self.until_total(body, value(*total, values)? as i64, values, *span)?;
                }
            }
        }
        Ok(())
    }

    fn until_total(
        &mut self,
        body: &Block,
        total: i64,
        values: &mut Values,
        span: Span,
    ) -> Result<(), Diagnostic> {
        // A round that strays may yet be followed by one that lands, so it is blamed only if none does.
        let mut strayed = None;
        loop {
            let before = self.fabric.on_needle() as i64;
            if before == total {
                return Ok(());
            }
            self.block(body, values).map_err(|error| match strayed {
                None => error,
                Some((from, to)) => {
                    let does = if from == to {
                        format!("stays at {from}")
                    } else {
                        format!("goes from {from} to {to}")
                    };
                    let total = counted(total as usize, "stitch", "stitches");
                    let hint =
                        "Choose a total that whole repeats reach, or change their increases and decreases.";
                    Diagnostic::error(
                        "never-met",
                        span,
                        format!("this repeat never reaches {total}: it {does}"),
                        hint,
                    )
                }
            })?;
            let after = self.fabric.on_needle() as i64;
            if after == before || !(before.min(total)..=before.max(total)).contains(&after) {
                strayed.get_or_insert((before, after));
            }
        }
    }

    fn stretch(&mut self, runs: &[Run], values: &Values) -> Result<Stretch, Diagnostic> {
        let mut stretch = Stretch::default();
        for run in runs {
            self.steps.spend(1, run.span)?;
            let count = value(run.count, values)?;
            let (takes, makes) = size(run.stitch);
            stretch.takes += takes * count;
            stretch.makes += makes * count;
            stretch.runs.extend((count > 0).then_some((run.stitch, count, run.span)));
        }
        Ok(stretch)
    }

    fn row(&mut self, row: &Row, values: &Values, span: Span) -> Result<(), Diagnostic> {
        let (beginning, ending) = (self.stretch(&row.beginning, values)?, self.stretch(&row.ending, values)?);
        let (repeated, times) = match &row.repeated {
            None => (Stretch::default(), 0),
            Some((runs, Repeat::Times(times))) => (self.stretch(runs, values)?, value(*times, values)?),
            Some((runs, Repeat::Until(remain, span))) => {
                let repeated = self.stretch(runs, values)?;
                let times =
                    self.times_until(beginning.takes, repeated.takes, value(*remain, values)?, *span)?;
                (repeated, times)
            }
        };
        let works = repeated.takes.saturating_mul(times).saturating_add(beginning.takes + ending.takes);
        if works != self.fabric.on_needle() as u64 {
            let declared = Some(row.line).filter(|&line| line != span.line);
            return Err(miscount(self.fabric.rows.len(), works, self.fabric.on_needle(), span, declared));
        }
        let makes = repeated.makes.saturating_mul(times).saturating_add(beginning.makes + ending.makes);
        limits::check_size(makes.try_into().unwrap_or(usize::MAX), 0, 0, span)?;
        let repeats = std::iter::repeat_n(&repeated.runs, times.min(makes) as usize).flatten();
        let (mut stitches, mut next) = (Vec::new(), 0);
        for &(stitch, count, span) in beginning.runs.iter().chain(repeats).chain(&ending.runs) {
            for _ in 0..count {
                stitches.extend(worked(stitch, next, span));
                next += size(stitch).0 as u16;
            }
        }
        self.fabric.work(stitches, span)
    }

    fn times_until(&self, begun: u64, each: u64, remain: u64, span: Span) -> Result<u64, Diagnostic> {
        let on_needle = self.fabric.on_needle() as u64;
        let why = match on_needle.checked_sub(begun + remain) {
            Some(0) => return Ok(0),
            Some(room) if room.is_multiple_of(each) => return Ok(room / each),
            Some(room) => format!("that leaves {room} of the {on_needle} stitches for repeats of {each}"),
            None => format!("it starts after {begun} of the {on_needle} stitches on the needle"),
        };
        let message =
            format!("row {} cannot repeat until {remain} remain: {why}", self.fabric.rows.len() + 1);
        let hint = "Change the number that remain, or cast on a number that the repeat fits.";
        Err(Diagnostic::error("never-met", span, message, hint))
    }
}
