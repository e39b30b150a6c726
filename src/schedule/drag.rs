//! Moving instructions in time.

use super::{Rejection, apply, reorder};
use crate::kernel::{Condition, Proof, Refusal, Step};
use crate::machine::{Dependencies, Instruction, Op, Program, conflict};
use std::ops::RangeInclusive;

/// A selection on its way to an insertion point: the selected instructions gather there, in their order.
pub struct TimeDrag {
    selection: Vec<usize>,
    earlier: Sweep,
    later: Sweep,
    length: usize,
}

/// What a selection meets as it moves one way.
struct Sweep {
    /// The selection and what it must take along, as met.
    carried: Vec<usize>,
    blocker: Option<(usize, Rejection)>,
}

impl TimeDrag {
    /// Implied misses always come along, since they only say where a carrier is.
    pub fn new(program: &Program, selection: &[usize], take_dependents: bool) -> TimeDrag {
        let selection: Vec<usize> = selection.iter().copied().filter(|&at| at < program.len()).collect();
        let (first, end) = (
            selection.first().copied().unwrap_or(program.len()),
            selection.last().map_or(0, |last| last + 1),
        );
        let earlier = sweep(program, (0..end).rev(), &selection, take_dependents);
        let later = sweep(program, first..program.len(), &selection, take_dependents);
        TimeDrag { selection, earlier, later, length: program.len() }
    }

    /// The insertion points that can be reached. It is empty if something stands between the selected
    /// instructions that keeps them apart.
    pub fn range(&self) -> RangeInclusive<usize> {
        self.earlier.blocker.as_ref().map_or(0, |(at, _)| at + 1)
            ..=self.later.blocker.as_ref().map_or(self.length, |(at, _)| *at)
    }

    pub fn blocker(&self, later: bool) -> Option<Rejection> {
        (if later { &self.later } else { &self.earlier })
            .blocker
            .as_ref()
            .map(|(_, rejection)| rejection.clone())
    }

    pub fn drop_at(&self, proof: &Proof, point: usize) -> Result<Proof, Rejection> {
        let (Some(&first), Some(&last)) = (self.selection.first(), self.selection.last()) else {
            return Err(Rejection::plain("select the instructions to move first"));
        };
        let point = point.min(self.length);
        if let Some(rejection) =
            self.blocker(point > *self.range().end()).filter(|_| !self.range().contains(&point))
        {
            return Err(rejection);
        }
        let window = first.min(point)..point.max(last + 1);
        let mut is_moving = vec![false; window.len()];
        let going_later = self.later.carried.iter().take_while(|&&at| at < point);
        let going_earlier = self.earlier.carried.iter().take_while(|&&at| at >= point);
        going_later.chain(going_earlier).for_each(|at| is_moving[at - window.start] = true);
        let group = |offset: u32| match is_moving[offset as usize] {
            true => 1,
            false if window.start + (offset as usize) < point => 0,
            false => 2,
        };
        let mut order: Vec<u32> = (0..window.len() as u32).collect();
        order.sort_by_key(|&offset| group(offset));
        let landed = window.start + order.partition_point(|&offset| group(offset) < 1);
        let moved = reorder(proof, window.start, &order)?;
        Ok(join_neighbours(moved, landed..window.start + order.partition_point(|&offset| group(offset) < 2)))
    }
}

fn sweep(
    program: &Program,
    positions: impl Iterator<Item = usize>,
    selection: &[usize],
    take_dependents: bool,
) -> Sweep {
    let mut dependencies = Dependencies::default();
    let mut carried = Vec::new();
    // For each instruction met: its position and, if it is carried, the conflict with the selection that is to blame.
    let mut met: Vec<(usize, Option<(usize, usize)>)> = Vec::new();
    for (position, instruction) in positions.filter_map(|position| Some((position, program.get(position)?))) {
        let mut cause = None;
        dependencies.add(instruction, |other| {
            let (at, blame) = met[other as usize];
            let own =
                blame.map(
                    |(selected, first)| {
                        if first == at && selected == at { (at, position) } else { (selected, first) }
                    },
                );
            cause = if own.is_some_and(|(_, first)| first == position) { own } else { cause.or(own) };
        });
        if selection.binary_search(&position).is_ok() {
            cause = Some((position, position));
        } else if let Some((a, b)) = cause.filter(|_| !take_dependents && !instruction.op.is_implied()) {
            let pair: Vec<Instruction> =
                [a.min(b), a.max(b)].iter().filter_map(|&at| program.get(at).copied()).collect();
            let condition = conflict(&pair[0], &pair[1]).map_or(Condition::BadArguments, Condition::Conflict);
            return Sweep {
                carried,
                blocker: Some((position, Rejection::refused(&Refusal::of(condition, pair), program))),
            };
        }
        carried.extend(cause.map(|_| position));
        met.push((position, cause));
    }
    Sweep { carried, blocker: None }
}

/// Front-bed work that lands beside its like takes that work's racking, so that the two can share a pass.
pub(super) fn join_neighbours(proof: Proof, landed: std::ops::Range<usize>) -> Proof {
    let program = proof.program();
    let is_work = |instruction: &&Instruction| !instruction.op.is_implied();
    let Some(own) = program.range(landed.clone()).find(is_work) else { return proof };
    if program.range(landed.clone()).any(Instruction::reaches_back) {
        return proof;
    }
    let before = (0..landed.start).rev().filter_map(|at| program.get(at)).find(is_work);
    let after = program.range(landed.end..program.len()).find(is_work);
    let is_alike = |other: &&Instruction| match (own.op, other.op) {
        (Op::Stitch(a), Op::Stitch(b)) => (a.direction, a.carriers) == (b.direction, b.carriers),
        (Op::Drop(_), Op::Drop(_)) => true,
        _ => false,
    };
    let alike: Vec<&Instruction> = before.into_iter().chain(after).filter(is_alike).collect();
    match alike.first() {
        Some(other) if alike.iter().all(|other| other.racking != own.racking) => {
            let rackings = landed.map(|position| (position, other.racking)).collect();
            apply(&proof, Step::Rerack { rackings }).unwrap_or(proof)
        }
        _ => proof,
    }
}

/// The selection, with everything that must come before it.
pub fn dependencies_of(program: &Program, selection: &[usize]) -> Vec<usize> {
    let end = selection.last().map_or(0, |last| last + 1);
    let mut found = sweep(program, (0..end).rev(), selection, true).carried;
    found.reverse();
    found
}
