//! Statements to formal instructions (appendix C). Each move of a parked carrier becomes implied misses.

use super::notes::SourceBuilder;
use super::runs::Runs;
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::knitout::{Dialect, Lengths, Notes, Statement};
use crate::machine::{
    Carrier, Carriers, Direction, Fault, Id, Instruction, Invalid, MAX_INSTRUCTIONS, Mark, Needle, Op,
    Parking, Program, Racking, Source, State, Stitch, StitchKind,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Default)]
pub struct Translator {
    runs: Runs,
    count: usize,
    state: State,
    parking: Parking,
    racking: Racking,
    /// Whether the beds have racked since the formal trace was last level with the parked carriers.
    has_racked: bool,
    /// Carriers that are in but not yet used, with the index of their `in`.
    unplaced: Vec<(Carrier, usize)>,
    /// For each name that is no carrier's: the index of its error, and how many more lines have it.
    unknown: FxHashMap<String, (usize, usize)>,
    line: u32,
}

/// The translator, with what it needs for one statement.
struct Step<'a> {
    own: &'a mut Translator,
    source: &'a mut SourceBuilder,
    found: &'a mut Vec<Diagnostic>,
}

impl Translator {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn is_full(&self) -> bool {
        self.count > MAX_INSTRUCTIONS
    }

    pub fn translate(
        &mut self,
        line: u32,
        statement: &Statement,
        notes: &Notes,
        source: &mut SourceBuilder,
        found: &mut Vec<Diagnostic>,
    ) {
        if !notes.joined {
            self.line = line;
        }
        Step { own: self, source, found }.statement(statement, notes);
    }

    /// The end state is taken at racking 0, and carriers parked on the back bed ride there.
    pub fn finish(&mut self, source: &mut SourceBuilder, found: &mut Vec<Diagnostic>) {
        (self.racking, self.has_racked) = (Racking::ZERO, true);
        Step { own: self, source, found }.ride(&[]);
        for &(index, more) in self.unknown.values().filter(|(_, more)| *more > 0) {
            found[index].message += &format!(" (and {more} more like it)");
        }
    }

    pub fn into_program(self, source: Arc<Source>) -> Result<Program, Invalid> {
        Program::build(source, State::default(), |builder| self.runs.try_for_each(|next| builder.push(next)))
    }
}

impl Step<'_> {
    fn statement(&mut self, statement: &Statement, notes: &Notes) -> Option<()> {
        let racking = self.own.racking;
        match *statement {
            Statement::Stitch { kind, direction, needle, ref carriers, ref lengths } => {
                let carriers = self.carriers(carriers)?;
                let mut stitch = Stitch { kind, word: kind, direction, needle, carriers, lengths: 0 };
                self.approach(&carriers, direction, needle.column(racking));
                stitch.lengths = self.lengths(&stitch, lengths.as_ref());
                self.stitch(stitch, notes);
            }
            Statement::Miss { direction, needle, ref carriers } if carriers.is_empty() => {
                self.needle_work(Op::BareMiss(direction, needle));
            }
            Statement::Miss { direction, needle, ref carriers } => {
                let (carriers, column) = (self.carriers(carriers)?, needle.column(racking));
                let written = (self.is_actual() || notes.written).then_some(needle.bed);
                self.approach(&carriers, direction, column);
                carriers
                    .iter()
                    .for_each(|&carrier| self.push(Op::Miss { direction, column, carrier, written }));
            }
            Statement::Xfer { from, to } => self.needle_work(Op::Xfer { from, to }),
            Statement::Drop(needle) => self.needle_work(Op::Drop(needle)),
            Statement::Amiss(needle) => self.needle_work(Op::Amiss(needle)),
            Statement::Rack(to) => self.rack(to),
            Statement::In { hook, place, ref carriers } => {
                let carriers = self.carriers(carriers)?;
                carriers.iter().for_each(|&carrier| self.bring_in(carrier, hook || notes.hook, place));
            }
            Statement::Out { hook, place, ref carriers } => {
                let carriers = self.carriers(carriers)?;
                self.ride(&[]);
                carriers.iter().for_each(|&carrier| self.take_out(carrier, hook || notes.hook, place));
            }
            Statement::ReleaseHook(ref carriers) => {
                let carriers = self.carriers(carriers)?;
                self.push(Op::Mark(Mark::ReleaseHook(carriers)));
            }
            Statement::Other { ref name, arguments } => {
                let text = self.source.text(name, arguments);
                self.push(Op::Mark(match name.as_str() {
                    "pause" => Mark::Pause(text),
                    "x-end-pass" => Mark::EndPass(text),
                    _ => Mark::Extension(text),
                }));
            }
            Statement::Nop => {}
        }
        Some(())
    }

    fn is_actual(&self) -> bool {
        self.source.source.dialect() == Dialect::Actual
    }

    fn error(&mut self, code: &str, message: String, hint: impl Into<String>) {
        self.found.push(Diagnostic::error(code, Span::line(self.own.line), message, hint));
    }

    fn fault(&mut self, fault: Fault) {
        self.found.push(fault.diagnostic(&self.source.source, self.own.line));
    }

    fn carriers(&mut self, names: &[&str]) -> Option<Carriers> {
        let mut carriers = Carriers::default();
        for name in names {
            if !self.source.source.carrier_named(name).is_some_and(|carrier| carriers.push(carrier)) {
                self.refuse_carrier(name, &carriers);
                return None;
            }
        }
        Some(carriers)
    }

    fn refuse_carrier(&mut self, name: &str, earlier: &[Carrier]) {
        match self.source.source.carrier_named(name) {
            None => {
                if let Some((_, more)) = self.own.unknown.get_mut(name) {
                    return *more += 1;
                }
                self.own.unknown.insert(name.to_owned(), (self.found.len(), 0));
                let known = self.source.source.carrier_names().join(" ");
                let hint = format!("Use one of {known}, or add it to the `;;Carriers:` header.");
                self.error("unknown-carrier", format!("there is no carrier {}", quote(name)), hint);
            }
            Some(carrier) if earlier.contains(&carrier) => {
                let message = format!("carrier {} is named twice", quote(name));
                self.error("carrier-twice", message, "Name each carrier once.");
            }
            Some(_) => {
                let message =
                    format!("this names more than the limit of {} carriers at once", Carriers::CAPACITY);
                self.error("limit", message, "Use fewer carriers together.");
            }
        }
    }

    /// Actual knitout gives each yarn the length that it spans.
    fn lengths(&mut self, stitch: &Stitch, given: Option<&Lengths>) -> u32 {
        let Translator { state, racking, .. } = &self.own;
        let span = |&carrier: &Carrier| {
            let attached = state.carrier(carrier).and_then(|active| active.attached).unwrap_or(stitch.needle);
            attached.column(*racking).abs_diff(stitch.needle.column(*racking)).max(1) as f32
        };
        let mut spanned = Lengths { loop_size: self.source.loop_size, spans: SmallVec::new() };
        stitch.carriers.iter().for_each(|carrier| spanned.spans.push(span(carrier)));
        self.source.lengths(given.unwrap_or(&spanned))
    }

    fn stitch(&mut self, mut stitch: Stitch, notes: &Notes) {
        if stitch.kind == StitchKind::Tuck {
            stitch.word = notes.word.unwrap_or(stitch.word);
        } else if self.own.state.is_empty(stitch.needle) {
            if let StitchKind::Split(to) = stitch.kind
                && let Err(fault) = self.own.state.check_transfer(stitch.needle, to, self.own.racking)
            {
                self.fault(fault);
            }
            stitch.kind = StitchKind::Tuck;
        }
        self.push(Op::Stitch(stitch));
    }

    fn needle_work(&mut self, op: Op) {
        self.ride(&[]);
        self.push(op);
    }

    fn rack(&mut self, to: Racking) {
        let from = std::mem::replace(&mut self.own.racking, to);
        let steps = to.floor() - from.floor();
        self.own.has_racked |= steps != 0;
        if !self.is_actual() && steps.abs() > 1 {
            let hint = format!(
                "Formal knitout racks one needle at a time: start with `rack {}`.",
                from.floor() + steps.signum()
            );
            self.error("rack-step", format!("this racks from {from} to {to} in one step"), hint);
        }
    }

    fn bring_in(&mut self, carrier: Carrier, hook: bool, place: Option<(Direction, Needle)>) {
        if place.is_none() && self.own.state.carrier(carrier).is_none() {
            self.own.unplaced.push((carrier, self.own.runs.next_index()));
        }
        // A carrier that is never used stays beside the latest work.
        let nearby = || self.own.runs.latest_first().take(8).find_map(Instruction::column).unwrap_or(0);
        let (direction, column) = place.map_or_else(
            || (Direction::Left, nearby()),
            |(side, needle)| (side, needle.column(self.own.racking)),
        );
        self.push(Op::In { direction, column, carrier, hook });
    }

    fn take_out(&mut self, carrier: Carrier, hook: bool, place: Option<(Direction, Needle)>) {
        self.own.unplaced.retain(|(unused, _)| *unused != carrier);
        let (direction, column) = match place {
            Some((side, needle)) => (side, needle.column(self.own.racking)),
            None => self.own.state.carrier(carrier).map_or((Direction::Left, 0), |active| {
                let hangs_left =
                    active.attached.is_some_and(|needle| needle.column(self.own.racking) < active.gap);
                let side = if hangs_left { Direction::Right } else { Direction::Left };
                (side, side.reversed().column_after(active.gap))
            }),
        };
        self.push(Op::Out { direction, column, carrier, hook });
    }

    /// Brings actual carriers to where they can cross `column`.
    fn approach(&mut self, carriers: &[Carrier], direction: Direction, column: i32) {
        if !self.is_actual() {
            return;
        }
        self.ride(carriers);
        let gap = direction.gap_before(column);
        for &carrier in carriers {
            if let Some(at) = self.own.unplaced.iter().position(|(unused, _)| *unused == carrier) {
                let (_, index) = self.own.unplaced.swap_remove(at);
                if let Some(Instruction { op: Op::In { direction: side, column: beside, .. }, .. }) =
                    self.own.runs.get_mut(index)
                {
                    (*side, *beside) = (direction.reversed(), column);
                }
                self.own.state.place(carrier, gap);
            }
            self.travel(carrier, gap);
        }
    }

    /// Brings the formal trace level with carriers that rode with the back bed.
    fn ride(&mut self, except: &[Carrier]) {
        if self.own.has_racked && self.is_actual() {
            self.follow_parked(except);
        }
    }

    fn follow_parked(&mut self, except: &[Carrier]) {
        self.own.has_racked = false;
        let parked: SmallVec<[_; 4]> = self.own.parking.gaps(self.own.racking).collect();
        parked
            .into_iter()
            .filter(|(carrier, _)| !except.contains(carrier))
            .for_each(|(carrier, gap)| self.travel(carrier, gap));
    }

    fn travel(&mut self, carrier: Carrier, to: i32) {
        let Some(from) = self.own.state.carrier(carrier).map(|active| active.gap).filter(|&from| from != to)
        else {
            return;
        };
        let first = self.instruction(Op::miss_from(from, Direction::between(from, to), carrier));
        self.own.state.place(carrier, to);
        self.record(&first, from.abs_diff(to));
    }

    fn instruction(&self, op: Op) -> Instruction {
        Instruction {
            id: Id(0),
            op,
            racking: self.own.racking,
            settings: self.source.settings,
            line: self.own.line,
        }
    }

    fn push(&mut self, op: Op) {
        self.run(&self.instruction(op));
    }

    /// After a fault the instruction still takes effect where it can, so that one slip gives one error.
    fn run(&mut self, instruction: &Instruction) {
        let op = &instruction.op;
        if let Err(fault) = self.own.state.run(instruction) {
            self.fault(fault);
            if !matches!(
                fault,
                Fault::NotIn(_) | Fault::Misplaced { .. } | Fault::Unaligned { .. } | Fault::SameBed { .. }
            ) {
                return;
            }
            if op.needles().0.is_some_and(|needle| matches!(op, Op::Stitch(_)) && needle.bed.is_slider()) {
                return;
            }
            self.own.state.advance(instruction);
        }
        self.own.parking.follow(instruction);
        self.record(instruction, 1);
    }

    fn record(&mut self, first: &Instruction, count: u32) {
        let was_full = self.own.is_full();
        self.own.count += count as usize;
        self.own.runs.push(first, count);
        if self.own.is_full() && !was_full {
            self.fault(Fault::TooManyInstructions);
        }
    }
}
