//! What a task asks for, and when it is met.

use crate::editor::document::{Rewrite, Work};
use crate::editor::view::Selection;
use crate::editor::words::{Tone, Verdict};
use crate::machine::{Carrier, Id, Needle, Op, Passes, Program, Stats, stats};

#[derive(Debug)]
pub enum Goal {
    Select(Vec<Id>),
    /// By its index.
    SelectPass(usize),
    /// The earlier one first.
    RefusedSwap([Id; 2]),
    RefusedMove(Carrier, i32),
    Mistake([Id; 2]),
    Fabric,
    Do(Deed),
    /// All at once.
    Reach(Vec<Target>),
}

/// Something that a learner does, which leaves the program as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Deed {
    /// Sees the passes to their end.
    Watch,
    /// Gets the file for a machine.
    Download,
}

/// All that a goal may look at.
pub struct Situation<'a> {
    pub work: &'a Work,
    pub selection: &'a Selection,
    pub verdict: &'a Verdict,
    /// The pair whose other order is on show.
    pub mistake: Option<[Id; 2]>,
    pub shows_fabric: bool,
}

/// Something true of a program.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    AtMost(Measure, usize),
    Order(Id, Id),
    Put(Id, Needle),
    /// Stitches are so many times as far apart as they were at the start.
    Gauge(i32),
    /// The first carrier's stitches are within the columns of the second's, or the other way round.
    Stacked(Carrier, Carrier),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Passes,
    Transfers,
    Misses,
}

impl Measure {
    pub fn of(self, stats: Stats) -> usize {
        match self {
            Measure::Passes => stats.passes,
            Measure::Transfers => stats.xfers,
            Measure::Misses => stats.misses,
        }
    }
}

impl Target {
    pub fn holds(self, start: &Program, program: &Program) -> bool {
        match self {
            Target::AtMost(measure, most) => measure.of(stats(program)) <= most,
            Target::Order(first, second) => {
                program.position(first).zip(program.position(second)).is_some_and(|(a, b)| a < b)
            }
            Target::Put(id, needle) => needle_of(program, id) == Some(needle),
            Target::Gauge(factor) => gauge_shortfalls(start, program, factor).iter().all(|it| it.by == 0),
            Target::Stacked(one, other) => match (span_of(program, one), span_of(program, other)) {
                (Some(a), Some(b)) => (a.0 - b.0).signum() * (a.1 - b.1).signum() <= 0,
                _ => false,
            },
        }
    }
}

pub fn needle_of(program: &Program, id: Id) -> Option<Needle> {
    program.get(program.position(id)?)?.op.needles().0
}

/// The first and last column of a carrier's stitches.
pub fn span_of(program: &Program, carrier: Carrier) -> Option<(i32, i32)> {
    let own =
        program.iter().filter(|it| matches!(it.op, Op::Stitch(stitch) if stitch.carriers.contains(&carrier)));
    own.filter_map(|stitch| stitch.column()).map(|z| (z, z)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// How far a stitch or a drop is from its place in a new gauge.
pub struct Shortfall {
    pub position: usize,
    /// The number of its needle at the start.
    pub home: i32,
    pub by: i32,
}

/// The first stitch of the leftmost needle is taken to be in its place.
pub fn gauge_shortfalls(start: &Program, program: &Program, factor: i32) -> Vec<Shortfall> {
    let work = start.iter().filter(|it| matches!(it.op, Op::Stitch(_) | Op::Drop(_)));
    let mut all: Vec<Shortfall> = work
        .filter_map(|it| {
            let (home, now) = (it.op.needles().0?.index, needle_of(program, it.id)?.index);
            Some(Shortfall { position: program.position(it.id)?, home, by: factor * home - now })
        })
        .collect();
    let offset = all.iter().min_by_key(|it| it.home).map_or(0, |leftmost| leftmost.by);
    all.iter_mut().for_each(|it| it.by -= offset);
    all
}

/// The positions of a pass's own instructions.
pub fn work_of_pass(program: &Program, passes: &Passes, index: usize) -> Option<Vec<usize>> {
    let pass = passes.list().get(index)?;
    Some((pass.start..pass.end).filter(|&at| is_work(program, at)).collect())
}

fn is_work(program: &Program, position: usize) -> bool {
    program.get(position).is_some_and(|it| it.op.works_a_needle())
}

impl Goal {
    /// A deed is not a state of the editor, so it is never met here.
    pub fn is_met(&self, start: &Program, now: &Situation) -> bool {
        let (program, selection, verdict) = (now.work.program(), now.selection, now.verdict);
        match self {
            Goal::Select(ids) => {
                selection.ids().len() == ids.len() && ids.iter().all(|id| selection.ids().contains(id))
            }
            Goal::SelectPass(index) => work_of_pass(program, now.work.passes(), *index).is_some_and(|work| {
                !work.is_empty() && selection.positions().iter().filter(|&&at| is_work(program, at)).eq(&work)
            }),
            Goal::RefusedSwap(pair) => verdict.marks == pair,
            Goal::RefusedMove(carrier, by) => {
                let attempt = || Rewrite::MovePiece(*carrier, *by).run(now.work.proof(), &mut |_| ());
                verdict.tone == Tone::Refused && attempt().err().as_ref() == Some(verdict)
            }
            Goal::Mistake(pair) => now.mistake == Some(*pair),
            Goal::Fabric => now.shows_fabric,
            Goal::Do(_) => false,
            Goal::Reach(targets) => targets.iter().all(|target| target.holds(start, program)),
        }
    }
}
