//! Solves a puzzle for one list of passes, by arc consistency and backtracking.

use super::block::Plan;
use super::itinerary::{Hop, Itinerary};
use super::puzzle::{Need, Puzzle};
use crate::machine::{Needle, Racking};
use std::collections::VecDeque;

/// Every set of passes is tried as an itinerary, so there cannot be many.
pub(super) const MOST_PASSES: usize = 14;
const MOST_BACKTRACKS: usize = 64;
/// How many of the stacks that have refuted a list of passes are asked first about the next.
const SUSPECTS: usize = 6;

/// A pass that a plan may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pass {
    pub racking: i32,
    /// The side that it takes loops from, if only one.
    pub from: Option<usize>,
}

/// Work that is left, in about the time that it takes to check two itineraries.
#[derive(Clone, Copy)]
pub(super) struct Effort(pub usize);

impl Effort {
    pub fn spend(&mut self, work: usize) {
        self.0 = self.0.saturating_sub(work);
    }

    pub fn is_spent(self) -> bool {
        self.0 == 0
    }
}

/// A bit for each itinerary that a stack may still take.
type Choices = u64;

pub(super) struct Solver<'a> {
    pub puzzle: Puzzle<'a>,
    suspects: Vec<usize>,
}

struct Attempt<'a> {
    puzzle: &'a Puzzle<'a>,
    rackings: Vec<i32>,
    /// For each need, shortest first.
    itineraries: Vec<Vec<Itinerary>>,
    /// For each rule, once it is wanted: what each choice of its first stack leaves to its second.
    tables: Vec<Vec<Choices>>,
    choices: Vec<Choices>,
    /// The choices that stacks had before each change.
    trail: Vec<(usize, Choices)>,
    work: usize,
}

impl<'a> Solver<'a> {
    pub fn new(puzzle: Puzzle<'a>) -> Solver<'a> {
        Solver { puzzle, suspects: Vec::new() }
    }

    pub fn solve(&mut self, passes: &[Pass], effort: &mut Effort) -> Option<Plan> {
        let puzzle = &self.puzzle;
        (passes.len() <= MOST_PASSES && passes.iter().all(|pass| puzzle.can_rack(pass.racking)))
            .then_some(())?;
        effort.spend(
            (puzzle.needs.len() << passes.len()) / 4 + puzzle.need_of.len() / 8 + puzzle.rules.len() / 8,
        );
        let ways =
            |need: &Need| Some(itineraries(need, passes, puzzle.block.detour)).filter(|all| !all.is_empty());
        let itineraries: Vec<_> = puzzle.needs.iter().map(ways).collect::<Option<_>>()?;
        let all = |&need: &usize| Choices::MAX >> (Choices::BITS as usize - itineraries[need].len());
        let mut attempt = Attempt {
            puzzle,
            rackings: passes.iter().map(|pass| pass.racking).collect(),
            choices: puzzle.need_of.iter().map(all).collect(),
            itineraries,
            tables: vec![Vec::new(); puzzle.rules.len()],
            trail: Vec::new(),
            work: 0,
        };
        let nearby = |&stack: &usize| puzzle.neighbours[stack].iter().take(2).map(|own| own.0).chain([stack]);
        let mut stacks = self.suspects.iter().flat_map(nearby).chain(0..puzzle.need_of.len());
        let plan = match stacks.try_for_each(|stack| attempt.narrow_around(stack)) {
            Ok(()) => attempt.choose(),
            Err(suspect) => {
                self.suspects.retain(|&other| other != suspect);
                self.suspects.insert(0, suspect);
                self.suspects.truncate(SUSPECTS);
                None
            }
        };
        effort.spend(attempt.work);
        plan
    }
}

impl Attempt<'_> {
    /// Strikes out what this stack's choices forbid, and so on. Fails with a stack that has no choice left.
    fn narrow_around(&mut self, stack: usize) -> Result<(), usize> {
        let mut changed = VecDeque::from([stack]);
        while let Some(stack) = changed.pop_front() {
            for &(other, rule) in &self.puzzle.neighbours[stack] {
                let (own, others) = (self.choices[stack], self.choices[other]);
                let rows = self.table(rule).iter().enumerate();
                let left = others
                    & if stack < other {
                        rows.filter(|(choice, _)| own >> choice & 1 == 1).fold(0, |all, (_, row)| all | row)
                    } else {
                        rows.filter(|&(_, row)| row & own != 0).fold(0, |all, (choice, _)| all | 1 << choice)
                    };
                if left == 0 {
                    return Err(other);
                }
                if left != others {
                    self.set(other, left);
                    changed.push_back(other);
                }
            }
            self.work += self.puzzle.neighbours[stack].len() / 2;
        }
        Ok(())
    }

    fn table(&mut self, number: usize) -> &[Choices] {
        if self.tables[number].is_empty() {
            let rule = &self.puzzle.rules[number];
            let [firsts, seconds] = rule.needs.map(|need| &self.itineraries[need]);
            let row = |first| {
                let allowed =
                    seconds.iter().zip(0..).filter(|(second, _)| rule.allows(first, second, &self.rackings));
                allowed.fold(0, |row, (_, choice)| row | 1 << choice)
            };
            self.tables[number] = firsts.iter().map(row).collect();
            self.work += firsts.len() * seconds.len();
        }
        &self.tables[number]
    }

    fn set(&mut self, stack: usize, choices: Choices) {
        self.trail.push((stack, std::mem::replace(&mut self.choices[stack], choices)));
    }

    /// From left to right, each stack takes the shortest itinerary that it can.
    fn choose(&mut self) -> Option<Plan> {
        // Each decision: the stack, the choices that it passed over, and the length of the trail before it.
        let mut decisions: Vec<(usize, Choices, usize)> = Vec::new();
        let (mut next, mut backtracks) = (0, 0);
        while let Some(stack) = (next..self.choices.len()).find(|&own| self.choices[own].count_ones() > 1) {
            let shortest = 1 << self.choices[stack].trailing_zeros();
            decisions.push((stack, self.choices[stack] ^ shortest, self.trail.len()));
            self.set(stack, shortest);
            next = stack;
            while self.narrow_around(next).is_err() {
                let (stack, others, length) = decisions.pop().filter(|_| backtracks < MOST_BACKTRACKS)?;
                self.trail.drain(length..).rev().for_each(|(stack, choices)| self.choices[stack] = choices);
                self.set(stack, others);
                (next, backtracks) = (stack, backtracks + 1);
            }
        }
        let chosen = self.puzzle.need_of.iter().zip(&self.choices);
        let chosen =
            chosen.map(|(&need, choices)| &self.itineraries[need][choices.trailing_zeros() as usize]);
        Some(self.puzzle.block.plan(self.rackings.len(), chosen))
    }
}

/// The ways to meet a need, fewest transfers first, and of those the briefest.
fn itineraries(need: &Need, passes: &[Pass], detour: i32) -> Vec<Itinerary> {
    let zone = need.end.index.min(0) - detour..=need.end.index.max(0) + detour;
    let (start, mut found) = (Needle { bed: need.start, index: 0 }, Vec::new());
    let mut open = vec![Itinerary::new()];
    while let Some(hops) = open.pop() {
        let (first, needle) = hops.last().map_or((0, start), |hop| (hop.pass + 1, hop.to));
        for (pass, own) in passes.iter().enumerate().skip(first).filter(|_| need.may_move) {
            let to = needle.opposite(Racking::whole(own.racking));
            if own.from.is_none_or(|side| side == needle.side()) && zone.contains(&to.index) {
                open.push(hops.iter().copied().chain([Hop { pass, to }]).collect());
            }
        }
        found.extend((needle == need.end).then_some(hops));
    }
    found.sort_by_key(|hops| (hops.len(), hops.last().map(|last| (last.pass - hops[0].pass, last.pass))));
    found.truncate(Choices::BITS as usize);
    found
}
