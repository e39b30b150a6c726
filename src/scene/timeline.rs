//! The time axis that the graph and the tangle share: how high in the world each instruction stands.

use super::Point;
use crate::machine::{Change, Direction, Id, Instruction, Pass, Passes, Program, Racking};
use std::ops::{Range, RangeInclusive};

/// The heights of the rows that are not a pass or an instruction, which have 1.
const ASIDE: f64 = 0.7;
const ADDED: f64 = 0.5;

/// A part of the world.
#[derive(Clone, Debug, PartialEq)]
pub struct Extent {
    pub columns: RangeInclusive<i32>,
    pub time: Range<f64>,
}

impl Extent {
    /// With the carriers' gap on either side.
    pub(super) fn size(&self) -> Point {
        let width = f64::from(self.columns.end() - self.columns.start()) + 1.6;
        Point::new(width, (self.time.end - self.time.start).max(1.0))
    }

    pub(super) fn centre(&self) -> Point {
        let x = f64::from(self.columns.start() + self.columns.end()) / 2.0;
        Point::new(x, (self.time.start + self.time.end) / 2.0)
    }
}

/// What gets a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Axis {
    #[default]
    Instructions,
    Passes,
}

/// A pass that a machine makes, and that the plain count does not have.
#[derive(Clone, Debug, PartialEq)]
pub struct AddedPass {
    /// It comes before the first plain pass that starts here or later.
    pub position: usize,
    pub direction: Option<Direction>,
    /// Of the carriage. Like ones in a run share a row.
    pub strokes: usize,
    pub name: String,
    /// In lower case, with no full stop.
    pub reason: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    Instruction,
    /// By its index, with the implied misses that lead up to it.
    Pass(usize),
    /// An `in`, `out` or mark between passes, with the implied misses that lead up to it.
    Aside,
    /// The back bed moves by so many needles.
    Rack(i32),
    /// By its index among the added passes.
    Added(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub kind: RowKind,
    pub positions: Range<usize>,
    pub time: Range<f64>,
    /// Where the back bed stands, or comes to stand.
    pub racking: Racking,
}

/// Later instructions never stand lower. A row of the kind [`RowKind::Instruction`] is kept as one run with its
/// like neighbours.
#[derive(Clone, Debug)]
pub struct Timeline {
    axis: Axis,
    program: Program,
    passes: Vec<Pass>,
    added: Vec<AddedPass>,
    opened: Option<Id>,
    runs: Vec<Row>,
}

impl Row {
    pub fn middle(&self) -> f64 {
        (self.time.start + self.time.end) / 2.0
    }

    pub fn height(&self) -> f64 {
        self.time.end - self.time.start
    }

    pub fn racking_below(&self) -> Racking {
        let by = if let RowKind::Rack(by) = self.kind { by } else { 0 };
        self.racking.with_floor(self.racking.floor() - by)
    }

    /// The row of one of a run's instructions; any other row is its own.
    fn part(&self, offset: usize) -> Row {
        if self.kind != RowKind::Instruction {
            return self.clone();
        }
        let (position, time) = (self.positions.start + offset, self.time.start + offset as f64);
        Row { positions: position..position + 1, time: time..time + 1.0, ..*self }
    }

    /// The offsets of the parts that lie at least partly in `time`.
    fn parts_in(&self, time: &Range<f64>) -> Range<usize> {
        let count = if self.kind == RowKind::Instruction { self.positions.len() } else { return 0..1 };
        let end = ((time.end - self.time.start).ceil() as usize).min(count);
        ((time.start - self.time.start) as usize).min(end)..end
    }
}

impl Timeline {
    pub fn new(program: &Program, passes: &Passes, axis: Axis) -> Timeline {
        Timeline::with(program, passes, axis, None, Vec::new())
    }

    /// By pass, the row that holds `opened` has a row for each instruction, and the passes in `added`, which are in
    /// order, have thin rows.
    pub fn with(
        program: &Program,
        passes: &Passes,
        axis: Axis,
        opened: Option<Id>,
        added: Vec<AddedPass>,
    ) -> Timeline {
        let mut stack = Stack { runs: Vec::new(), opened: opened.and_then(|id| program.position(id)) };
        match axis {
            Axis::Instructions => stack.instructions(program),
            Axis::Passes => stack.passes(program, passes.list(), &added),
        }
        stack.rack(Racking::ZERO, axis);
        let (program, passes) = (program.clone(), passes.list().to_vec());
        Timeline { axis, program, passes, added, opened, runs: stack.runs }
    }

    /// The like timeline of a changed program. The added passes only keep their places, and may no longer be true.
    pub fn after(&self, program: &Program, passes: &Passes, change: Change) -> Timeline {
        let moved = |pass: &AddedPass| {
            let past = pass.position.checked_sub(change.old_end);
            let position = past.map_or(pass.position.min(change.new_end), |past| change.new_end + past);
            AddedPass { position, ..pass.clone() }
        };
        Timeline::with(program, passes, self.axis, self.opened, self.added.iter().map(moved).collect())
    }

    pub fn opened(&self) -> Option<Id> {
        self.opened
    }

    pub fn axis(&self) -> Axis {
        self.axis
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn passes(&self) -> &[Pass] {
        &self.passes
    }

    pub fn added(&self) -> &[AddedPass] {
        &self.added
    }

    pub fn height(&self) -> f64 {
        self.runs.last().map_or(0.0, |last| last.time.end)
    }

    pub fn extent(&self) -> Extent {
        let (left, right) = self.program.columns().unwrap_or((0, 0));
        Extent { columns: left..=right, time: 0.0..self.height() }
    }

    /// The part of the world in which some instructions stand.
    pub fn extent_of(&self, positions: Range<usize>) -> Extent {
        let columns = self.program.range(positions.clone()).filter_map(Instruction::column);
        let hull = columns.map(|z| (z, z)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (left, right) = hull.or(self.program.columns()).unwrap_or((0, 0));
        Extent { columns: left..=right, time: self.span(positions) }
    }

    pub fn row_of(&self, position: usize) -> Option<Row> {
        let run = self.runs.get(self.runs.partition_point(|run| run.positions.end <= position))?;
        Some(run.part(position - run.positions.start))
    }

    pub fn row_at(&self, time: f64) -> Option<Row> {
        let run = self.runs.get(self.runs.partition_point(|run| run.time.end <= time))?;
        let offset = ((time - run.time.start) as usize).min(run.positions.len().saturating_sub(1));
        (time >= 0.0).then(|| run.part(offset))
    }

    /// The rows that lie at least partly in `time`, from the bottom.
    pub fn rows_in(&self, time: Range<f64>) -> impl DoubleEndedIterator<Item = Row> + Clone {
        let end = self.runs.partition_point(|run| run.time.start < time.end);
        let runs = &self.runs[self.runs[..end].partition_point(|run| run.time.end <= time.start)..end];
        runs.iter().flat_map(move |run| run.parts_in(&time).map(|offset| run.part(offset)))
    }

    /// The nearest row above or below `row` that has instructions.
    pub fn next_row(&self, row: &Row, later: bool) -> Option<Row> {
        self.row_of(if later { row.positions.end } else { row.positions.start.checked_sub(1)? })
    }

    /// The instruction of a row that stands nearest to `x`. An implied miss counts only if there is nothing else.
    pub fn nearest_in(&self, row: &Row, x: f64) -> Option<usize> {
        let distance =
            |it: &Instruction| it.column().map_or(u32::MAX, |column| column.abs_diff(x.round() as i32));
        let own = self.program.range(row.positions.clone()).zip(row.positions.clone());
        own.min_by_key(|(it, _)| (it.op.is_implied(), distance(it))).map(|(_, position)| position)
    }

    /// The instructions of the rows that lie at least partly in `time`.
    pub fn positions_in(&self, time: Range<f64>) -> Range<usize> {
        let beyond = if time.end <= 0.0 { 0 } else { self.program.len() };
        let mut rows = self.rows_in(time).map(|row| row.positions);
        rows.next().map_or(beyond..beyond, |first| first.start..rows.next_back().unwrap_or(first).end)
    }

    /// The time of an instruction's row. Past the last instruction, it is the top.
    pub fn time_of(&self, position: usize) -> Range<f64> {
        self.row_of(position).map_or(self.height()..self.height(), |row| row.time)
    }

    pub fn middle(&self, position: usize) -> f64 {
        self.row_of(position).map_or(self.height(), |row| row.middle())
    }

    /// From the bottom of the first one's row to the top of the last one's.
    pub fn span(&self, positions: Range<usize>) -> Range<f64> {
        let bottom = self.time_of(positions.start).start;
        bottom..if positions.is_empty() { bottom } else { self.time_of(positions.end - 1).end }
    }

    /// The index of the pass that holds `position`, or of the last one before it.
    pub fn pass_at(&self, position: usize) -> Option<usize> {
        self.passes.partition_point(|pass| pass.start <= position).checked_sub(1)
    }

    /// The indices of the passes that have an instruction among `positions`.
    pub fn passes_in(&self, positions: Range<usize>) -> Range<usize> {
        let end = self.passes.partition_point(|pass| pass.start < positions.end);
        let is_before = |pass: &Pass| pass.end <= positions.start && pass.start < positions.start;
        self.passes[..end].partition_point(is_before)..end
    }

    pub fn pass_time(&self, index: usize) -> Range<f64> {
        let Pass { start, end, .. } = self.passes[index];
        // A pass that is only an added miss has no instruction to be found by.
        let first = self.runs.partition_point(|run| run.positions.end < start);
        let mut near =
            self.runs[first..].iter().take_while(|run| start == end && run.positions.start <= start + 1);
        near.find(|run| run.kind == RowKind::Pass(index))
            .map_or(self.span(start..end), |run| run.time.clone())
    }
}

/// Rows as they are laid one on another.
struct Stack {
    runs: Vec<Row>,
    opened: Option<usize>,
}

impl Stack {
    fn instructions(&mut self, program: &Program) {
        let mut racking = Racking::ZERO;
        for (instruction, position) in program.iter().zip(0..) {
            if instruction.racking != racking {
                self.each_until(position, racking);
                racking = instruction.racking;
                self.rack(racking, Axis::Instructions);
            }
        }
        self.each_until(program.len(), racking);
    }

    /// Implied misses and marks may have any racking, but only the next work shows where the beds must be.
    fn passes(&mut self, program: &Program, passes: &[Pass], added: &[AddedPass]) {
        let mut added = added.iter().zip(0..).peekable();
        for index in 0..=passes.len() {
            let between =
                self.end()..passes.get(index).map_or(program.len(), |pass| pass.start).max(self.end());
            let asides = program.range(between.clone()).zip(between).filter(|(it, _)| !it.op.is_implied());
            for (instruction, position) in asides {
                if instruction.column().is_some() {
                    self.rack(instruction.racking, Axis::Passes);
                }
                self.work(RowKind::Aside, position + 1, ASIDE, self.racking());
            }
            let start = passes.get(index).map_or(usize::MAX, |pass| pass.start);
            while let Some((_, number)) = added.next_if(|(pass, _)| pass.position <= start) {
                self.push(RowKind::Added(number), self.end(), ADDED, self.racking());
            }
            if let Some(pass) = passes.get(index) {
                self.rack(pass.kind.racking, Axis::Passes);
                self.work(RowKind::Pass(index), pass.end.max(self.end()), 1.0, pass.kind.racking);
            }
        }
        if self.end() < program.len() {
            self.work(RowKind::Aside, program.len(), ASIDE, self.racking());
        }
    }

    fn work(&mut self, kind: RowKind, end: usize, height: f64, racking: Racking) {
        if self.opened.is_some_and(|opened| (self.end()..end).contains(&opened)) {
            self.each_until(end, racking);
        } else {
            self.push(kind, end, height, racking);
        }
    }

    fn each_until(&mut self, end: usize, racking: Racking) {
        if self.end() < end {
            self.push(RowKind::Instruction, end, (end - self.end()) as f64, racking);
        }
    }

    /// The farther the loops go, the more height they get to cross in. An instruction's cell is the flatter.
    fn rack(&mut self, to: Racking, axis: Axis) {
        let by = to.floor() - self.racking().floor();
        let height = if axis == Axis::Passes { 0.55 } else { 0.9 } * f64::from(by.abs()).powf(0.7);
        if by != 0 {
            self.push(RowKind::Rack(by), self.end(), height.min(4.0), to);
        }
    }

    fn push(&mut self, kind: RowKind, end: usize, height: f64, racking: Racking) {
        let bottom = self.runs.last().map_or(0.0, |last| last.time.end);
        self.runs.push(Row { kind, positions: self.end()..end, time: bottom..bottom + height, racking });
    }

    fn end(&self) -> usize {
        self.runs.last().map_or(0, |last| last.positions.end)
    }

    fn racking(&self) -> Racking {
        self.runs.last().map_or(Racking::ZERO, |last| last.racking)
    }
}
