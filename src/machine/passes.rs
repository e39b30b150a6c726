//! Carriage passes by the plain model, counted on the exported lines.

use super::{
    Carriers, Change, Direction, Line, Mark, Needle, NumberSet, Op, Program, Racking, SettingsId, Source,
    StitchKind, Writer,
};

/// How many instructions a recount may have to go back.
const CHECKPOINT_SPACING: usize = if cfg!(test) { 8 } else { 256 };

/// Transfers to or from sliders are their own kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cam {
    /// Knits, tucks and misses.
    Knit,
    Split {
        to_slider: bool,
    },
    Xfer {
        from_slider: bool,
        to_slider: bool,
    },
    /// Drops and amisses.
    Drop,
}

/// What the instructions of one pass have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PassKind {
    pub cam: Cam,
    /// `None` without carriers.
    pub direction: Option<Direction>,
    pub carriers: Carriers,
    pub racking: Racking,
    pub settings: [u32; 3],
}

/// Why a pass is not part of the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Break {
    First,
    /// An `out`, `releasehook`, `pause` or `x-end-pass` came between.
    Interrupted,
    Cam,
    Carriers,
    Direction,
    Racking,
    Settings,
    /// Its first needle is not beyond the last one of the pass before.
    NotBeyond,
    ColumnUsed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pass {
    /// The positions from its first instruction to its last. A pass that is only an added miss has the
    /// position of the instruction that it makes way for.
    pub start: usize,
    pub end: usize,
    pub kind: PassKind,
    pub reason: Break,
    pub columns: (i32, i32),
    pub lines: u32,
}

impl PassKind {
    /// The kind of pass that a line belongs in, and the needle that it works.
    pub fn of(line: &Line, settings: [u32; 3]) -> Option<(PassKind, Needle)> {
        let racking = line.instruction.racking;
        let (cam, direction, needle) = match line.instruction.op {
            Op::Stitch(ref stitch) => match stitch.word {
                StitchKind::Split(to) => {
                    (Cam::Split { to_slider: to.bed.is_slider() }, Some(stitch.direction), stitch.needle)
                }
                _ => (Cam::Knit, Some(stitch.direction), stitch.needle),
            },
            Op::Miss { direction, column, written, .. } => {
                (Cam::Knit, Some(direction), Needle::at(written?, column, racking))
            }
            Op::BareMiss(_, needle) => (Cam::Knit, None, needle),
            Op::Xfer { from, to } => {
                (Cam::Xfer { from_slider: from.bed.is_slider(), to_slider: to.bed.is_slider() }, None, from)
            }
            Op::Drop(needle) | Op::Amiss(needle) => (Cam::Drop, None, needle),
            Op::In { .. } | Op::Out { .. } | Op::Mark(_) => return None,
        };
        Some((PassKind { cam, direction, carriers: *line.carriers, racking, settings }, needle))
    }

    /// Where a needle stands along the carriage's way, in half needles: a fractional racking puts the back
    /// bed between two front needles.
    pub fn station(needle: Needle, racking: Racking) -> i32 {
        2 * needle.column(racking) + i32::from(!needle.bed.is_front() && !racking.is_whole())
    }

    fn differs(&self, other: &PassKind) -> Option<Break> {
        Some(match () {
            _ if self.cam != other.cam => Break::Cam,
            _ if self.carriers != other.carriers => Break::Carriers,
            _ if self.direction != other.direction => Break::Direction,
            _ if self.racking != other.racking => Break::Racking,
            _ if self.settings != other.settings => Break::Settings,
            _ => return None,
        })
    }
}

/// Follows exported lines and says where each pass opens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PassCounter {
    kind: Option<PassKind>,
    is_interrupted: bool,
    last_station: i32,
    /// Only for a pass without carriers.
    stations: NumberSet,
    /// What the machine is set to. It outlasts an instruction's own settings, since none can be unset.
    settings: [u32; 3],
    latest_settings: SettingsId,
}

impl PassCounter {
    /// The pass that `line` opens, if it opens one.
    pub fn add(&mut self, source: &Source, line: &Line) -> Option<(&PassKind, Break)> {
        if !line.is_added && line.instruction.settings != self.latest_settings {
            self.latest_settings = line.instruction.settings;
            for (current, own) in self.settings.iter_mut().zip(source.pass_settings(self.latest_settings)) {
                *current = if own == 0 { *current } else { own };
            }
        }
        let Some((kind, needle)) = PassKind::of(line, self.settings) else {
            self.is_interrupted |=
                !matches!(line.instruction.op, Op::In { .. } | Op::Mark(Mark::Extension(_)));
            return None;
        };
        let station = PassKind::station(needle, kind.racking);
        let reason = self.reason_to_open(&kind, station);
        if reason.is_some() {
            (self.kind, self.is_interrupted) = (Some(kind), false);
            self.stations.clear();
        }
        self.last_station = station;
        if kind.direction.is_none() {
            self.stations.set(station, true);
        }
        self.kind.as_ref().zip(reason)
    }

    /// Whether a line with the settings of the open pass would join it.
    pub fn has_room_for(&self, line: &Line) -> bool {
        let fits = |(kind, needle): (PassKind, Needle)| {
            self.reason_to_open(&kind, PassKind::station(needle, kind.racking)).is_none()
        };
        PassKind::of(line, self.settings).is_some_and(fits)
    }

    fn reason_to_open(&self, kind: &PassKind, station: i32) -> Option<Break> {
        let Some(open) = &self.kind else { return Some(Break::First) };
        open.differs(kind).or_else(|| match kind.direction {
            Some(way) if (station - self.last_station) * way.sign() <= 0 => Some(Break::NotBeyond),
            None if self.stations.contains(station) => Some(Break::ColumnUsed),
            _ => self.is_interrupted.then_some(Break::Interrupted),
        })
    }
}

/// The export just after an instruction that opened a pass.
#[derive(Clone, Debug)]
struct Checkpoint {
    position: usize,
    passes: usize,
    /// The newest pass as it then was.
    open: Option<Pass>,
    writer: Writer,
    counter: PassCounter,
}

/// The passes of a program, kept up to date across rewrites without reading the whole program again.
#[derive(Clone, Debug)]
pub struct Passes {
    list: Vec<Pass>,
    checkpoints: Vec<Checkpoint>,
}

impl Passes {
    pub fn of(program: &Program) -> Passes {
        let (writer, counter) = Default::default();
        let start = Checkpoint { position: 0, passes: 0, open: None, writer, counter };
        let mut passes = Passes { list: Vec::new(), checkpoints: vec![start] };
        passes.update(program, Change { start: 0, old_end: 0, new_end: program.len() });
        passes
    }

    pub fn list(&self) -> &[Pass] {
        &self.list
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The index of the pass that holds `position`, or of the last one before it.
    pub fn index_at(&self, position: usize) -> Option<usize> {
        self.list.partition_point(|pass| pass.start <= position).checked_sub(1)
    }

    /// Counts again from just before the change until the export is in step with the old one.
    pub fn update(&mut self, program: &Program, change: Change) {
        let first = self.checkpoints.partition_point(|at| at.position < change.start).saturating_sub(1);
        let Checkpoint { position, passes, open, mut writer, mut counter } = self.checkpoints[first].clone();
        let kept = passes - usize::from(open.is_some());
        let (mut list, mut checkpoints) = (Vec::from_iter(open), Vec::new());
        let mut rest = program.range(position..program.len()).zip(position..).peekable();
        let (mut latest, mut old) = (position, first + 1);
        let resumed = loop {
            let before = list.len();
            let mut record = |line: Line| record(&mut list, counter.add(program.source(), &line), &line);
            let Some(position) = writer.write_next(&mut rest, &mut record) else {
                writer.finish(program, record);
                break None;
            };
            if list.len() == before {
                continue;
            }
            if let Some(old_position) =
                position.checked_sub(change.new_end + 1).map(|past| change.old_end + 1 + past)
            {
                old += self.checkpoints[old..].partition_point(|at| at.position < old_position);
                let is_in_step = |at: &Checkpoint| {
                    at.position == old_position && at.writer == writer && at.counter == counter
                };
                if self.checkpoints.get(old).is_some_and(is_in_step)
                    && list.last().is_some_and(|pass| pass.lines == 1)
                {
                    break Some(old).filter(|&old| self.checkpoints[old].open.is_some());
                }
            }
            if position - latest >= CHECKPOINT_SPACING && list.last().is_some_and(|pass| pass.lines == 1) {
                latest = position;
                let (writer, counter) = (writer.clone(), counter.clone());
                checkpoints.push(Checkpoint {
                    position,
                    passes: kept + list.len(),
                    open: list.last().copied(),
                    writer,
                    counter,
                });
            }
        };
        let Some(old) = resumed else {
            self.list.splice(kept.., list);
            self.checkpoints.splice(first + 1.., checkpoints);
            return;
        };
        // The pass that has just opened goes on as it did before; only the reason for it may be new.
        let resumed_pass = self.checkpoints[old].passes - 1;
        if let (Some(new), Some(open)) = (list.pop(), &mut self.checkpoints[old].open) {
            (open.reason, self.list[resumed_pass].reason) = (new.reason, new.reason);
        }
        self.renumber(old, resumed_pass, change, kept + list.len());
        self.list.splice(kept..resumed_pass, list);
        self.checkpoints.splice(first + 1..old, checkpoints);
    }

    /// Moves what follows a change to its new positions, with `first_pass` becoming number `new_number`.
    fn renumber(&mut self, first_checkpoint: usize, first_pass: usize, change: Change, new_number: usize) {
        if change.old_end == change.new_end && first_pass == new_number {
            return;
        }
        let moved = |position: usize| position + change.new_end - change.old_end;
        let move_pass = |pass: &mut Pass| (pass.start, pass.end) = (moved(pass.start), moved(pass.end));
        self.list[first_pass..].iter_mut().for_each(move_pass);
        for checkpoint in &mut self.checkpoints[first_checkpoint..] {
            checkpoint.position = moved(checkpoint.position);
            checkpoint.passes = checkpoint.passes + new_number - first_pass;
            checkpoint.open.iter_mut().for_each(move_pass);
        }
    }
}

/// The passes as far as the first that starts after `position`, without reading the rest of the program.
pub fn passes_through(program: &Program, position: usize) -> Vec<Pass> {
    let (mut writer, mut counter, mut list) = (Writer::default(), PassCounter::default(), Vec::<Pass>::new());
    let mut rest = program.iter().zip(0..).peekable();
    // A pass is whole once the next has opened.
    while list.iter().nth_back(1).is_none_or(|pass| pass.start <= position) {
        let mut record = |line: Line| record(&mut list, counter.add(program.source(), &line), &line);
        if writer.write_next(&mut rest, &mut record).is_none() {
            writer.finish(program, record);
            return list;
        }
    }
    list.pop();
    list
}

fn record(list: &mut Vec<Pass>, opened: Option<(&PassKind, Break)>, line: &Line) {
    let Some(column) = line.instruction.reach().map(|reach| reach.column) else { return };
    if let Some((&kind, reason)) = opened {
        list.push(Pass {
            start: line.position,
            end: line.position,
            kind,
            reason,
            columns: (column, column),
            lines: 0,
        });
    }
    let Some(pass) = list.last_mut() else { return };
    pass.lines += 1;
    pass.columns = (pass.columns.0.min(column), pass.columns.1.max(column));
    if !line.is_added {
        let joined = if matches!(line.instruction.op, Op::Miss { .. }) { line.carriers.len() } else { 1 };
        pass.end = line.position + joined;
    }
}
