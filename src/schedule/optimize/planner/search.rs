//! What is tried for one block, within a bound on the work. Rows repeat, so solved blocks are remembered.

use super::block::{Block, Limits, Plan, Site};
use super::groups::{LONGEST, groups, in_step};
use super::puzzle::{Care, Puzzle};
use super::sequences::{self, Lists};
use super::solver::{Effort, MOST_PASSES, Pass, Solver};
use crate::machine::Needle;
use crate::schedule::keep::FREE_STRETCH;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// Loops this near a transfer may be moved out of its way, or taken along to spare the yarn.
const MARGIN: i32 = 2;
/// For each way of searching one block, with more for each of its stacks.
const EFFORT_FOR_A_BLOCK: usize = 400_000;
const EFFORT_FOR_A_STACK: usize = 400;
/// For a whole program. Past it, a block gets only the effort for its stacks.
const EFFORT_IN_ALL: usize = 24_000_000;
/// How many plans are given for a block. The kernel may refuse one, and a machine may add passes to another.
const PLANS_KEPT: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::schedule::optimize) struct Found {
    pub plan: Plan,
    /// It stretches no yarn by more than is always allowed, and moves no stack that it need not.
    pub is_gentle: bool,
}

#[derive(Clone, Default)]
pub(in crate::schedule::optimize) struct Planned {
    /// Best first, and none worse than the old plan.
    pub found: Vec<Found>,
    pub was_gentle: bool,
}

pub(in crate::schedule::optimize) struct Planner {
    known: FxHashMap<Block, Planned>,
    effort: Effort,
    /// Looks on for other plans after one that cannot be bettered.
    pub wants_choices: bool,
}

/// The search for one block.
struct Search<'a> {
    block: &'a Block,
    /// The gentle one first.
    solvers: Vec<Solver<'a>>,
    /// Best first.
    found: Vec<Found>,
    /// What there is to beat, if the old plan can be run at all.
    old: Option<Rank>,
    allowance: usize,
    spent: usize,
}

/// Passes, roughness, transfers.
type Rank = (usize, bool, usize);

impl Planner {
    pub fn new() -> Planner {
        Planner { known: FxHashMap::default(), effort: Effort(EFFORT_IN_ALL), wants_choices: false }
    }

    /// Other plans that do what `old` does.
    pub fn plans(&mut self, site: Site, old: &Plan, limits: Limits) -> Planned {
        self.plans_with(site, old, limits, None)
    }

    /// A group is given the calm rackings of its block, and may move only its own loops.
    fn plans_with(&mut self, site: Site, old: &Plan, limits: Limits, calm: Option<(i32, i32)>) -> Planned {
        let margin = if calm.is_some() { 0 } else { MARGIN };
        let Some((mut block, origin)) = Block::at(site, old, margin, limits) else {
            return Planned::default();
        };
        block.calm = calm.unwrap_or(block.calm);
        let mut planned = self.known.get(&block).cloned().unwrap_or_else(|| {
            let planned = self.search(site, &block, origin);
            self.known.insert(block, planned.clone());
            planned
        });
        planned.found.iter_mut().for_each(|own| own.plan = own.plan.shifted(origin));
        planned
    }

    fn search(&mut self, site: Site, block: &Block, origin: i32) -> Planned {
        let is_one_way = block.limits.is_one_way;
        let Some(mut search) = Search::new(block, self.effort) else { return Planned::default() };
        if !search.try_every_list(is_one_way, self.wants_choices) {
            if is_one_way {
                search.try_every_list(false, self.wants_choices);
            }
            let parts = groups(&block.old);
            if parts.len() > 1 {
                let alone = |part: &Plan| {
                    let found =
                        self.plans_with(site, &part.shifted(origin), block.limits, Some(block.calm)).found;
                    found.first().map_or(part.clone(), |best| best.plan.shifted(-origin))
                };
                let planned = parts.iter().map(alone).collect();
                [planned, parts].into_iter().for_each(|parts| search.try_in_step(parts));
            }
            search.try_beside_sliders();
            search.try_long_lists();
            search.shorten();
        }
        self.effort.spend(search.spent);
        Planned { was_gentle: search.old.is_some_and(|(_, is_rough, _)| !is_rough), found: search.found }
    }
}

impl<'a> Search<'a> {
    fn new(block: &'a Block, left: Effort) -> Option<Search<'a>> {
        let gentle = Puzzle::of(block, Care { stretch: FREE_STRETCH, moves_stacks: false })?;
        let is_gentle = block.old.0.len() <= LONGEST && gentle.admits(&block.old);
        let mut solvers = vec![Solver::new(gentle)];
        if !is_gentle {
            solvers.push(Solver::new(Puzzle::of(
                block,
                Care { stretch: block.limits.stretch, moves_stacks: true },
            )?));
        }
        let old = block.old.fits(&block.limits).then(|| rank(&block.old, is_gentle, block));
        // A block that the machine cannot run is always worth a full search.
        let base = if left.is_spent() && old.is_some() { 0 } else { EFFORT_FOR_A_BLOCK };
        let allowance = base + EFFORT_FOR_A_STACK * block.stacks.len();
        Some(Search { block, solvers, found: Vec::new(), old, allowance, spent: 0 })
    }

    fn best(&self) -> Option<Rank> {
        let found = self.found.first().map(|own| rank(&own.plan, own.is_gentle, self.block));
        found.into_iter().chain(self.old).min()
    }

    fn keep(&mut self, plan: Plan, is_gentle: bool) {
        let is_new = self.found.iter().all(|other| other.plan != plan);
        if is_new && self.old.is_none_or(|old| rank(&plan, is_gentle, self.block) <= old) {
            self.found.push(Found { plan, is_gentle });
            self.found.sort_by_key(|own| rank(&own.plan, own.is_gentle, self.block));
            self.found.truncate(PLANS_KEPT);
        }
    }

    fn try_list(&mut self, list: &[Pass], effort: &mut Effort) -> bool {
        let mut solvers = self.solvers.iter_mut().enumerate();
        let solved = solvers.find_map(|(at, solver)| Some((solver.solve(list, effort)?, at == 0)));
        solved.map(|(plan, is_gentle)| self.keep(plan, is_gentle)).is_some()
    }

    fn with_effort<T>(&mut self, work: impl FnOnce(&mut Search<'a>, &mut Effort) -> T) -> T {
        let mut effort = Effort(self.allowance);
        let result = work(self, &mut effort);
        self.spent += self.allowance - effort.0;
        result
    }

    /// Shortest first. True if no shorter plan is left to find in this way.
    fn try_every_list(&mut self, is_one_way: bool, wants_choices: bool) -> bool {
        let puzzle = &self.solvers[self.solvers.len() - 1].puzzle;
        let Some(mut lists) = Lists::new(puzzle, is_one_way) else { return false };
        let fewest = puzzle.fewest_transfers();
        let is_ideal = |search: &Search, length| {
            !wants_choices && search.best().is_some_and(|best| best <= (length, false, fewest))
        };
        self.with_effort(|search, effort| {
            for length in 0..=MOST_PASSES {
                if is_ideal(search, length) {
                    return true;
                }
                let mut solved = 0;
                lists.each(length, effort, &mut |list, effort| {
                    solved += usize::from(search.try_list(list, effort));
                    let is_enough = solved >= 4 * PLANS_KEPT || is_ideal(search, length);
                    if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
                });
                if solved > 0 || search.best().is_some_and(|best| best.0 <= length) {
                    return true;
                }
                if effort.is_spent() {
                    break;
                }
            }
            false
        })
    }

    fn try_in_step(&mut self, parts: Vec<Plan>) {
        let mut solvers = self.solvers.iter().enumerate();
        if let Some((plan, at)) =
            solvers.find_map(|(at, own)| Some((in_step(&own.puzzle, parts.clone())?, at)))
        {
            self.keep(plan, at == 0);
        }
    }

    /// At half gauge, the empty needle beside a slider does that slider's job.
    fn try_beside_sliders(&mut self) {
        for side in [1, -1].into_iter().filter(|_| !self.block.limits.has_sliders) {
            let beside = |own: Needle| if own.bed.is_slider() { own.hook().shifted(side) } else { own };
            let plan = Plan::of(self.block.old.transfers().map(|(from, to)| (beside(from), beside(to))));
            if let Some(at) = self.solvers.iter().position(|solver| solver.puzzle.admits(&plan)) {
                self.keep(plan, at == 0);
            }
        }
    }

    fn try_long_lists(&mut self) {
        let (puzzle, mut lists) =
            (&self.solvers[self.solvers.len() - 1].puzzle, sequences::borrowed(&self.block.old));
        lists.extend(sequences::swings(puzzle).into_iter().chain([sequences::strides(puzzle)]));
        lists.sort_by_key(Vec::len);
        self.with_effort(|search, effort| {
            for list in lists {
                if search.best().is_none_or(|best| !effort.is_spent() && list.len() < best.0) {
                    search.try_list(&list, effort);
                }
            }
        });
    }

    /// Takes passes out of the best plan, for as long as its loops can find other ways.
    fn shorten(&mut self) {
        let is_one_way = self.block.limits.is_one_way;
        self.with_effort(|search, effort| {
            while !effort.is_spent() {
                let (before, best) =
                    (search.best(), search.found.first().map_or(&search.block.old, |own| &own.plan));
                let list = sequences::of(best, is_one_way);
                let mut shorter =
                    sequences::shorter(&list, is_one_way).filter(|_| list.len() <= MOST_PASSES + 1);
                if !shorter.any(|list| {
                    !effort.is_spent() && search.try_list(&list, effort) && search.best() != before
                }) {
                    return;
                }
            }
        });
    }
}

fn rank(plan: &Plan, is_gentle: bool, block: &Block) -> Rank {
    (plan.length(block.limits.is_one_way), !is_gentle, plan.transfers().count())
}
