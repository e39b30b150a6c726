//! Finds moves, each one gesture of the learner's, that lead from a program to a goal.

use super::format::MOST_BY_HAND;
use super::goal::{Deed, Goal, Measure, Target, gauge_shortfalls, needle_of, span_of, work_of_pass};
use super::lesson::{Lesson, Tools};
use crate::editor::by_hand::Offer;
use crate::editor::document::Rewrite;
use crate::kernel::Proof;
use crate::machine::{Id, Instruction, Op, Passes, Program, stats};
use crate::schedule::{self, Rule, TimeDrag, apply_rule, optimize_for, repeat, savings};
use crate::tangle::other_order;

const MOST_MOVES: usize = 300;

/// Instructions are named by position.
#[derive(Clone, Debug)]
pub enum Move {
    Select(Vec<usize>),
    SelectPass(usize),
    /// To an insertion point.
    Drag(Vec<usize>, usize),
    Rewrite(Rewrite),
    /// One that is going to be refused.
    Attempt(Rewrite),
    /// That of the pass with this index.
    MakeSaving(usize),
    Repeat,
    SeeMistake,
    SeeFabric,
    Do(Deed),
    /// To an entry of the history, since no route is known from here.
    GoBack(usize),
}

#[derive(Clone)]
pub struct Stage {
    pub before: Program,
    pub next: Move,
    pub after: Program,
}

#[derive(Clone)]
struct Route<'a> {
    lesson: &'a Lesson,
    proof: Proof,
    stages: Vec<Stage>,
    /// The move that Repeat would make again.
    latest: Option<schedule::Move>,
}

/// `task` is an index, and `latest` is the move that led to `proof`.
pub fn route(
    lesson: &Lesson,
    task: usize,
    proof: &Proof,
    latest: Option<&schedule::Move>,
) -> Option<Vec<Stage>> {
    let mut route = Route { lesson, proof: proof.clone(), stages: Vec::new(), latest: latest.cloned() };
    let program = proof.program();
    match &lesson.tasks[task].goal {
        Goal::Select(ids) => route.note(Move::Select(route.positions(ids)?)),
        Goal::SelectPass(index) => {
            work_of_pass(program, &Passes::of(program), *index).filter(|work| !work.is_empty())?;
            route.note(Move::SelectPass(*index));
        }
        Goal::RefusedSwap(pair) => route.be_refused(*pair)?,
        Goal::RefusedMove(carrier, by) => {
            let attempt = Rewrite::MovePiece(*carrier, *by);
            attempt.run(proof, &mut |_| ()).err()?;
            route.note(Move::Attempt(attempt));
        }
        Goal::Mistake(pair) => {
            route.be_refused(*pair)?;
            let at = route.positions(pair)?;
            other_order(route.program(), at[0], at[1])?;
        }
        Goal::Fabric => route.note(Move::SeeFabric),
        Goal::Do(deed) => route.note(Move::Do(*deed)),
        Goal::Reach(targets) => {
            // Implied misses are left alone unless they are what stands in the way.
            let direct = [false, true].into_iter().find_map(|implied| route.clone().reach(targets, implied));
            // A task may build on earlier ones, whose work has been undone.
            let by_way_of_earlier_tasks = || {
                lesson.tasks[..=task].iter().try_fold(route.clone(), |route, task| match &task.goal {
                    Goal::Reach(targets) => route.reach(targets, false),
                    _ => Some(route),
                })
            };
            route = direct.or_else(by_way_of_earlier_tasks)?;
        }
    }
    Some(route.stages)
}

impl Route<'_> {
    fn program(&self) -> &Program {
        self.proof.program()
    }

    /// In rising order. `None` if one of them is gone.
    fn positions(&self, ids: &[Id]) -> Option<Vec<usize>> {
        let mut all = ids.iter().map(|&id| self.program().position(id)).collect::<Option<Vec<usize>>>()?;
        all.sort_unstable();
        Some(all)
    }

    fn note(&mut self, next: Move) {
        self.stages.push(Stage { before: self.program().clone(), next, after: self.program().clone() });
    }

    /// `None`, with nothing changed, if the move is refused or does nothing.
    fn make(&mut self, next: Move) -> Option<()> {
        let proof = match &next {
            Move::Drag(moved, to) => {
                TimeDrag::new(self.program(), moved, false).drop_at(&self.proof, *to).ok()?
            }
            Move::Rewrite(rewrite) if Tools::needed_for(rewrite) <= self.lesson.tools => {
                rewrite.run(&self.proof, &mut |_| ()).ok()?
            }
            _ => return None,
        };
        self.take(next, proof)
    }

    /// `None`, with nothing changed, unless `proof` has further steps.
    fn take(&mut self, next: Move, proof: Proof) -> Option<()> {
        (proof.step_count() > self.proof.step_count() && self.stages.len() < MOST_MOVES).then(|| {
            self.stages.push(Stage { before: self.program().clone(), next, after: proof.program().clone() });
            self.proof = proof;
        })
    }

    fn rule(&mut self, rule: Rule, positions: &[usize]) -> Option<()> {
        self.make(Move::Rewrite(Rewrite::Rule(rule, positions.to_vec())))
    }

    fn holds(&self, target: Target) -> bool {
        target.holds(&self.lesson.start, self.program())
    }

    fn be_refused(&mut self, pair: [Id; 2]) -> Option<()> {
        let is_refused = |route: &Route| {
            let at = route.positions(&pair)?;
            (apply_rule(&route.proof, Rule::Swap, &at).err()?.instructions == pair).then_some(at)
        };
        if is_refused(self).is_none() {
            let at = self.positions(&pair)?;
            self.make(Move::Drag(vec![at[1]], at[0] + 1))
                .or_else(|| self.make(Move::Drag(vec![at[0]], at[1])))?;
        }
        self.note(Move::Attempt(Rewrite::Rule(Rule::Swap, is_refused(self)?)));
        Some(())
    }

    fn reach(mut self, targets: &[Target], merges_implied: bool) -> Option<Self> {
        let (counts, places): (Vec<Target>, Vec<Target>) =
            targets.iter().partition(|target| matches!(target, Target::AtMost(..)));
        // A loop that is away on some trip would not keep up with its needle.
        while places.iter().any(|&target| matches!(target, Target::Gauge(_)) && !self.holds(target))
            && self.cancel(Measure::Transfers, false, &[]).is_some()
        {}
        for &target in &places {
            while !self.holds(target) {
                self.approach(target)?;
            }
        }
        for &target in &counts {
            let Target::AtMost(measure, _) = target else { continue };
            let everything = 0..self.program().len();
            while !self.holds(target) && self.save_passes().is_some() {}
            if !self.holds(target)
                && self.make(Move::Rewrite(Rewrite::Optimize(everything.clone()))).is_none()
            {
                self.make(Move::Rewrite(Rewrite::Tidy(everything)));
            }
            if self.program().len() > 2 * MOST_BY_HAND {
                continue;
            }
            while !self.holds(target) && self.cancel(measure, merges_implied, &places).is_some() {}
            if measure == Measure::Passes {
                self.reorder(target)?;
            }
        }
        targets.iter().all(|&target| self.holds(target)).then_some(self)
    }

    /// One move with the tool that the lesson is about, if it is Repeat or Reroute.
    fn save_passes(&mut self) -> Option<()> {
        let (program, passes) = (self.program().clone(), Passes::of(self.program()));
        let saves = |after: &Proof| stats(after.program()).passes < passes.count();
        match self.lesson.tools {
            Tools::Repeat => {
                let repeated = self.latest.take().map(|like| repeat(&self.proof, &like, None, &mut |_| ()).0);
                if let Some(proof) = repeated.filter(saves) {
                    return self.take(Move::Repeat, proof);
                }
                let all = savings(&program, passes.list());
                let Offer { pass, proof, .. } =
                    all.iter().find_map(|it| Offer::of(it, &self.proof, &passes, None))?;
                let selection = work_of_pass(&program, &passes, pass)?;
                let after = (proof.program(), &Passes::of(proof.program()));
                self.latest = schedule::Move::in_time(&selection, (&program, &passes), after);
                self.take(Move::MakeSaving(pass), proof)
            }
            Tools::Reroute => {
                let starts = passes.list().iter().map(|pass| pass.start);
                let mut transfers =
                    starts.filter(|&at| program.get(at).is_some_and(|it| matches!(it.op, Op::Xfer { .. })));
                let (rewrite, proof) = transfers.find_map(|at| {
                    let rewrite = Rewrite::Reroute(vec![at]);
                    rewrite.run(&self.proof, &mut |_| ()).ok().filter(saves).map(|proof| (rewrite, proof))
                })?;
                self.take(Move::Rewrite(rewrite), proof)
            }
            _ => None,
        }
    }

    /// One move toward a target that says where or when something is.
    fn approach(&mut self, target: Target) -> Option<()> {
        let program = self.program().clone();
        match target {
            Target::Order(first, second) => {
                let (late, early) = (program.position(first)?, program.position(second)?);
                let is_adjacent = late == early + 1;
                (is_adjacent.then(|| self.rule(Rule::Swap, &[early, late])).flatten())
                    .or_else(|| self.make(Move::Drag(vec![late], early)))
                    .or_else(|| self.make(Move::Drag(vec![early], late + 1)))
            }
            Target::Put(id, wanted) => {
                let rule = match needle_of(&program, id)? {
                    now if now.index < wanted.index => Rule::ConjugateRight,
                    now if now.index > wanted.index => Rule::ConjugateLeft,
                    _ => Rule::Slide,
                };
                let at = [program.position(id)?];
                let back = apply_rule(&self.proof, Rule::Unconjugate, &at);
                let is_way_back = back.is_ok_and(|back| needle_of(back.program(), id) == Some(wanted));
                self.rule(if is_way_back { Rule::Unconjugate } else { rule }, &at)
            }
            Target::Gauge(factor) => self.spread(factor),
            Target::Stacked(one, other) => {
                let by = span_of(&program, other)?.0 - span_of(&program, one)?.0;
                self.make(Move::Rewrite(Rewrite::MovePiece(one, by)))
            }
            Target::AtMost(..) => None,
        }
    }

    fn spread(&mut self, factor: i32) -> Option<()> {
        let mut short = gauge_shortfalls(&self.lesson.start, self.program(), factor);
        if short.iter().all(|it| it.by - short[0].by == (factor - 1) * (it.home - short[0].home))
            && self.make(Move::Rewrite(Rewrite::Regauge(factor.to_string()))).is_some()
        {
            return Some(());
        }
        // The leading needle goes first, and on it the stitches that lag.
        short.retain(|it| it.by != 0);
        short.sort_by_key(|it| (it.by.signum(), -it.by.signum() * it.home, -it.by.abs(), it.position));
        let groups: Vec<_> = short.chunk_by(|a, b| (a.home, a.by) == (b.home, b.by)).collect();
        groups.iter().enumerate().find_map(|(index, group)| {
            let ahead = groups.get(index + 1).map(|next| &next[0]).filter(|next| next.home == group[0].home);
            let by = group[0].by - ahead.map_or(0, |ahead| ahead.by);
            let positions = group.iter().map(|it| it.position).collect();
            self.make(Move::Rewrite(Rewrite::Sideways(positions, by)))
        })
    }

    /// Removes some transfers or misses, and keeps `places` true.
    fn cancel(&mut self, measure: Measure, merges_implied: bool, places: &[Target]) -> Option<()> {
        let all = self.program().to_vec();
        let wants_transfers = measure != Measure::Misses;
        // First, since a Squish would spoil the shape that Move back looks for.
        let move_back = |route: &mut Self, at| route.rule(Rule::Unconjugate, &[at]);
        if wants_transfers && self.at_some_stitch(places, &move_back).or_else(|| self.squish()).is_some() {
            return Some(());
        }
        let mut pairs = opposite_misses(&all).filter(|pair| {
            merges_implied
                || (measure != Measure::Transfers && pair.iter().any(|&at| !all[at].op.is_implied()))
        });
        if pairs.any(|pair| self.rule(Rule::Merge, &pair).is_some()) {
            return Some(());
        }
        let slide = |route: &mut Self, at| route.rule(Rule::Slide, &[at]).and_then(|()| route.squish());
        wants_transfers.then(|| self.at_some_stitch(places, &slide))?
    }

    /// Makes `moves` at the first stitch where they can all be made and leave `places` true.
    fn at_some_stitch(
        &mut self,
        places: &[Target],
        moves: &dyn Fn(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        let is_stitch = |(_, it): &(usize, &Instruction)| matches!(it.op, Op::Stitch(_) | Op::Drop(_));
        let found = self.program().iter().enumerate().filter(is_stitch).find_map(|(at, _)| {
            let mut tried =
                Route { lesson: self.lesson, proof: self.proof.clone(), stages: Vec::new(), latest: None };
            moves(&mut tried, at)?;
            places.iter().all(|&place| tried.holds(place)).then_some(tried)
        })?;
        self.stages.extend(found.stages);
        self.proof = found.proof;
        Some(())
    }

    /// The nearest pair that goes out and back, or else a transfer with nothing to move.
    fn squish(&mut self) -> Option<()> {
        let (all, mut state) = (self.program().to_vec(), self.program().state_at(0));
        let mut spare: Vec<Vec<usize>> = Vec::new();
        for (at, instruction) in all.iter().enumerate() {
            if let Op::Xfer { from, to } = instruction.op {
                let uses_it = |other: &Instruction| <[_; 2]>::from(other.op.needles()).contains(&Some(to));
                let next = (at + 1..all.len()).find(|&later| uses_it(&all[later]));
                if state.is_empty(from) {
                    spare.push(vec![at]);
                } else if let Some(next) =
                    next.filter(|&next| all[next].op == Op::Xfer { from: to, to: from })
                {
                    spare.push(vec![at, next]);
                }
            }
            state.advance(instruction);
        }
        spare.sort_by_key(|it| (it[it.len() - 1] - it[0], it[0]));
        spare.iter().find_map(|positions| self.rule(Rule::Squish, positions))
    }

    /// Drags the optimizer's passes together, from the first, until the target holds.
    fn reorder(&mut self, target: Target) -> Option<()> {
        if self.holds(target) {
            return Some(());
        }
        let best = optimize_for(&self.proof, 0..self.program().len(), schedule::Goal::Lesson, &mut |_| ());
        let mut placed = 0;
        for group in groups_of(best.program()) {
            let ids: Vec<Id> =
                group.into_iter().filter(|&id| self.program().position(id).is_some()).collect();
            let (members, program) = (self.positions(&ids)?, self.program().clone());
            let Some(&last) = members.last().filter(|_| !self.holds(target)) else { continue };
            let is_other =
                |at: &usize| !members.contains(at) && program.get(*at).is_some_and(|it| !it.op.is_implied());
            let between: Vec<usize> = (placed..last).filter(is_other).collect();
            if let Some(&first) = between.first() {
                // Either drag gives the same order, so the one with fewer stitches to select is chosen.
                let late: Vec<usize> = members.iter().copied().filter(|&at| at > first).collect();
                let is_stitch =
                    |at: &&usize| matches!(program.get(**at).map(|it| it.op), Some(Op::Stitch(_)));
                let effort = |moved: &[usize]| (moved.iter().filter(is_stitch).count(), moved.len());
                let is_fewer = effort(&between) < effort(&late);
                let (down, up) = (Move::Drag(late, first), Move::Drag(between, last + 1));
                self.make(if is_fewer { up } else { down })?;
            }
            placed = self.positions(&ids)?.last()? + 1;
        }
        Some(())
    }
}

/// Each pass's instructions, and each instruction outside a pass by itself.
fn groups_of(program: &Program) -> Vec<Vec<Id>> {
    let passes = Passes::of(program);
    let pass_at = |at: usize| passes.index_at(at).filter(|&index| at < passes.list()[index].end);
    let written: Vec<(usize, &Instruction)> =
        program.iter().enumerate().filter(|(_, it)| !it.op.is_implied()).collect();
    let runs = written.chunk_by(|a, b| pass_at(a.0).is_some() && pass_at(a.0) == pass_at(b.0));
    runs.map(|run| run.iter().map(|(_, it)| it.id).collect()).collect()
}

fn opposite_misses(all: &[Instruction]) -> impl Iterator<Item = [usize; 2]> {
    all.iter().enumerate().filter_map(|(at, instruction)| {
        let Op::Miss { carrier, column, .. } = instruction.op else { return None };
        let next = (at + 1..all.len()).find(|&later| all[later].op.carriers().contains(&carrier))?;
        matches!(all[next].op, Op::Miss { column: back, .. } if back == column).then_some([at, next])
    })
}
