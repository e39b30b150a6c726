//! The lists of passes that are worth solving for.

use super::block::{Plan, kind};
use super::puzzle::Puzzle;
use super::solver::{Effort, MOST_PASSES, Pass};
use crate::machine::Bed;
use crate::schedule::router::Transfer;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

/// The needles that a stack can have reached on each side, as bits about the middle one.
type Reached = [u128; 2];
const MIDDLE: i32 = 64;
/// This many lists are weighed in the time of one unit of effort.
const LISTS_A_UNIT: usize = 4;

/// Goes through every list of one length that could take each stack to its end.
pub(super) struct Lists {
    alphabet: Vec<Pass>,
    /// For stacks that start on each side.
    wanted: [Reached; 2],
    /// With every loop on the front bed at both ends, only the differences between rackings matter.
    has_free_start: bool,
    list: Vec<Pass>,
    weighed: usize,
}

impl Lists {
    pub fn new(puzzle: &Puzzle, is_one_way: bool) -> Option<Lists> {
        let mut wanted = [[0; 2]; 2];
        for need in &puzzle.needs {
            let bit = 1_u128.checked_shl(u32::try_from(MIDDLE + need.end.index).ok()?)?;
            wanted[usize::from(need.start == Bed::Back)][need.end.side()] |= bit;
        }
        let farthest = puzzle.needs.iter().map(|need| need.end.index.abs()).max()?;
        let widest = farthest.clamp(1, puzzle.block.detour.min(MIDDLE));
        let mut rackings: Vec<i32> = (-widest..=widest).filter(|&racking| puzzle.can_rack(racking)).collect();
        rackings.sort_by_key(|racking| racking.abs());
        let sides: &[Option<usize>] = if is_one_way { &[Some(0), Some(1)] } else { &[None] };
        let passes = |&racking: &i32| sides.iter().map(move |&from| Pass { racking, from });
        let has_free_start = wanted[1] == [0, 0] && wanted[0][1] == 0;
        Some(Lists {
            alphabet: rackings.iter().flat_map(passes).collect(),
            wanted,
            has_free_start,
            list: Vec::new(),
            weighed: 0,
        })
    }

    pub fn each(
        &mut self,
        length: usize,
        effort: &mut Effort,
        visit: &mut impl FnMut(&[Pass], &mut Effort) -> ControlFlow<()>,
    ) {
        self.list.clear();
        let _ = self.extend([[1 << MIDDLE, 0], [0, 1 << MIDDLE]], length, effort, visit);
    }

    fn extend(
        &mut self,
        reached: [Reached; 2],
        left: usize,
        effort: &mut Effort,
        visit: &mut impl FnMut(&[Pass], &mut Effort) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.weighed += 1;
        effort.spend(usize::from(self.weighed.is_multiple_of(LISTS_A_UNIT)));
        if effort.is_spent() {
            return ControlFlow::Break(());
        }
        if left == 0 {
            let mut both = self.wanted.as_flattened().iter().zip(reached.as_flattened());
            let is_useful = both.all(|(wanted, reached)| wanted & !reached == 0) && !self.has_nearer_twin();
            return if is_useful { visit(&self.list, effort) } else { ControlFlow::Continue(()) };
        }
        for at in 0..self.alphabet.len() {
            let pass = self.alphabet[at];
            // Such loops leave the front bed first, and come back to it last.
            let is_idle = self.list.is_empty() && pass.from == Some(1) || left == 1 && pass.from == Some(0);
            if self.list.last() != Some(&pass) && !(self.has_free_start && is_idle) {
                self.list.push(pass);
                self.extend(reached.map(|own| after(own, pass)), left - 1, effort, visit)?;
                self.list.pop();
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether the same list is also tried with its first racking nearer 0.
    fn has_nearer_twin(&self) -> bool {
        let step = self.list.first().map_or(0, |first| -first.racking.signum());
        let is_listed = |pass: &Pass| self.alphabet.iter().any(|own| own.racking == pass.racking + step);
        self.has_free_start && step != 0 && self.list.iter().all(is_listed)
    }
}

fn after([front, back]: Reached, pass: Pass) -> Reached {
    let shifted = |bits: u128, by: i32| if by >= 0 { bits << by } else { bits >> -by };
    let leaving = |side: usize, bits: u128| if pass.from.is_none_or(|own| own == side) { bits } else { 0 };
    [front | shifted(leaving(1, back), pass.racking), back | shifted(leaving(0, front), -pass.racking)]
}

/// The passes that a plan uses.
pub(super) fn of(plan: &Plan, is_one_way: bool) -> Vec<Pass> {
    let pass = |transfers: &Vec<Transfer>| {
        let side = transfers[0].0.side();
        let is_alone = is_one_way && transfers.iter().all(|(from, _)| from.side() == side);
        Pass { racking: kind(transfers[0]).0, from: is_alone.then_some(side) }
    };
    plan.0.iter().map(pass).collect()
}

/// Those of ever wider parts of the old plan. What did for one repeat of a motif may do for all of them at once.
pub(super) fn borrowed(old: &Plan) -> Vec<Vec<Pass>> {
    let mut lists: Vec<Vec<Pass>> = Vec::new();
    let middle = old.transfers().map(|(from, _)| from.index).max().unwrap_or(0) / 2;
    for half in [2, 3, 4, 6, 9, 14, 20] {
        let part = old.transfers().filter(|(from, _)| (from.index - middle).abs() <= half);
        let mut list = of(&Plan::of(part), false);
        list.dedup();
        if !lists.contains(&list) {
            lists.push(list);
        }
    }
    lists
}

/// Rackings that swing from side to side, which can walk loops any distance in short steps.
pub(super) fn swings(puzzle: &Puzzle) -> Vec<Vec<Pass>> {
    let (least, most) =
        (puzzle.least_racking.max(-puzzle.block.detour), puzzle.most_racking.min(puzzle.block.detour));
    let cycles: [&[i32]; 4] =
        [&[0, 1, 0, -1], &[0, -1, -2, 0, 1, 2], &[least, most], &[0, most, 0, least, 0, 1, -1]];
    let list = |cycle: &[i32], length| {
        let usable = cycle.iter().cycle().take(length).filter(|&&racking| puzzle.can_rack(racking));
        let mut list: Vec<Pass> = usable.map(|&racking| Pass { racking, from: None }).collect();
        list.dedup();
        list
    };
    [7, 10, MOST_PASSES].into_iter().flat_map(|length| cycles.map(|cycle| list(cycle, length))).collect()
}

/// Round trips that take the loops which go farthest each way to their ends, in steps as long as the beds allow.
pub(super) fn strides(puzzle: &Puzzle) -> Vec<Pass> {
    let (least, most) = (puzzle.least_racking, puzzle.most_racking);
    let distances = puzzle.needs.iter().map(|need| need.end.index);
    let mut rackings = Vec::new();
    for mut rest in
        [distances.clone().max(), distances.min()].into_iter().flatten().collect::<BTreeSet<i32>>()
    {
        while rest != 0 && least < most && rackings.len() <= MOST_PASSES {
            let step = rest.clamp(least - most, most - least);
            let start = if step > 0 { least.max(-step) } else { most.min(-step) };
            rackings.extend([start, start + step]);
            rest -= step;
        }
    }
    rackings.extend(puzzle.needs.iter().any(|need| need.start != need.end.bed).then_some(0));
    rackings.into_iter().map(|racking| Pass { racking, from: None }).collect()
}

/// Lists that cost one pass less.
pub(super) fn shorter(list: &[Pass], is_one_way: bool) -> impl Iterator<Item = Vec<Pass>> {
    (0..list.len()).rev().flat_map(move |at| {
        let with = move |pass: Option<Pass>| [&list[..at], pass.as_slice(), &list[at + 1..]].concat();
        let sides = (0..2).filter(move |_| is_one_way && list[at].from.is_none());
        std::iter::once(None)
            .chain(sides.map(move |side| Some(Pass { from: Some(side), ..list[at] })))
            .map(with)
    })
}
