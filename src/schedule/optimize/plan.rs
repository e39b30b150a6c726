//! A schedule under way: what is done, what is ready, and the passes that could come next.

use super::problem::{Carriage, Problem, Role, fixed_racking, line_of};
use crate::machine::{Instruction, Op, Racking};
use smallvec::SmallVec;

/// A set of nodes that holds all below some point. Only the part above that point is stored.
#[derive(Clone, Default, PartialEq)]
struct Done {
    full_words: u32,
    words: Vec<u64>,
}

impl Done {
    fn word(&self, index: u32) -> u64 {
        index
            .checked_sub(self.full_words)
            .map_or(u64::MAX, |at| self.words.get(at as usize).copied().unwrap_or(0))
    }

    fn has(&self, node: u32) -> bool {
        self.word(node / 64) >> (node % 64) & 1 == 1
    }

    fn insert(&mut self, node: u32) {
        let at = (node / 64 - self.full_words) as usize;
        if at >= self.words.len() {
            self.words.resize(at + 1, 0);
        }
        self.words[at] |= 1 << (node % 64);
    }

    fn trim(&mut self) {
        let full = self.words.iter().take_while(|&&word| word == u64::MAX).count();
        self.words.drain(..full);
        self.full_words += full as u32;
    }

    fn end(&self) -> u32 {
        64 * (self.full_words + self.words.len() as u32)
            - self.words.last().map_or(0, |word| word.leading_zeros())
    }

    fn includes(&self, other: &Done) -> bool {
        (self.full_words..other.full_words + other.words.len() as u32)
            .all(|index| other.word(index) & !self.word(index) == 0)
    }
}

/// One pass to try.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Choice {
    class: u32,
    pub racking: Racking,
    /// It may need a miss before it; the rest of the pass may not.
    first: u32,
    /// Nodes from here on are left for later.
    horizon: u32,
}

impl Choice {
    pub fn holds_back(&self) -> bool {
        self.horizon != u32::MAX
    }
}

#[derive(Clone)]
pub(super) struct Plan {
    done: Done,
    pub done_count: u32,
    /// An index into the problem's cuts: the next one to reach.
    cut: usize,
    /// Work and interruptions whose turn could be now.
    ready: Vec<u32>,
    carriage: Carriage,
    pub passes: u32,
    /// What has been done since the log was last taken.
    pub log: Vec<(u32, Racking)>,
}

impl Plan {
    pub fn new(problem: &Problem) -> Plan {
        let carriage = problem.start.clone();
        let mut plan = Plan {
            done: Done::default(),
            done_count: 0,
            cut: 0,
            ready: Vec::new(),
            carriage,
            passes: 0,
            log: Vec::new(),
        };
        let first: Vec<u32> =
            (0..problem.cuts[0]).rev().filter(|&node| plan.is_ready(problem, node)).collect();
        plan.release(problem, first);
        plan.end_pass(problem);
        plan
    }

    pub fn is_finished(&self) -> bool {
        self.ready.is_empty()
    }

    /// From the first node that is not done to the last that is.
    pub fn frontier(&self) -> std::ops::Range<u32> {
        let first = self.ready.iter().copied().min().unwrap_or(self.done_count);
        first..self.done.end().max(first + 1)
    }

    pub fn includes(&self, other: &Plan) -> bool {
        self.done_count >= other.done_count && self.done.includes(&other.done)
    }

    /// An estimate of the passes still to come.
    pub fn height(&self, problem: &Problem) -> u32 {
        self.ready.iter().map(|&node| problem.heights[node as usize]).max().unwrap_or(0)
    }

    pub fn cut(&self) -> usize {
        self.cut
    }

    /// The passes that could come next, and apart from them those that would stretch the yarn too far.
    pub fn choices(&mut self, problem: &Problem) -> (Vec<Choice>, Vec<Choice>) {
        let (mut gauge, current) = (self.carriage.gauge.take(), self.carriage.racking);
        let mut is_safe = |racking: Racking| {
            racking == current
                || gauge.as_mut().is_none_or(|gauge| gauge.stretch_at(racking) <= problem.stretch_limit)
        };
        // For each pass: the choice, and whether its first node needs a miss.
        let mut found: Vec<(Choice, bool)> = Vec::new();
        for &node in &self.ready {
            let (Role::Work(class), instruction) =
                (problem.classes.roles[node as usize], problem.graph.first(node))
            else {
                continue;
            };
            let racking = fixed_racking(instruction).unwrap_or_else(|| {
                let liked = [
                    problem.row_rackings[node as usize],
                    Some(instruction.racking),
                    Some(self.carriage.racking),
                ];
                let liked: SmallVec<[Racking; 3]> =
                    liked.into_iter().flatten().filter(|&racking| is_safe(racking)).collect();
                *liked
                    .iter()
                    .find(|&&racking| !self.needs_miss(instruction, racking))
                    .or(liked.first())
                    .unwrap_or(&instruction.racking)
            });
            let needs_miss = self.needs_miss(instruction, racking);
            if !found
                .iter()
                .any(|(other, needs)| (other.class, other.racking, *needs) == (class, racking, needs_miss))
            {
                found.push((Choice { class, racking, first: node, horizon: u32::MAX }, needs_miss));
            }
        }
        let (mut safe, harmful): (Vec<Choice>, Vec<Choice>) =
            found.into_iter().map(|(choice, _)| choice).partition(|c| is_safe(c.racking));
        self.carriage.gauge = gauge;
        // Transfers made early can leave loops where the next racking would stretch them.
        if let Some(&earliest) =
            safe.first().filter(|c| self.carriage.gauge.is_some() && problem.direction(c.class).is_none())
        {
            let racks_away = |&node: &u32| {
                !self.done.has(node)
                    && fixed_racking(problem.graph.first(node)).is_some_and(|r| r != earliest.racking)
            };
            let last = self.ready.last().copied().unwrap_or(0);
            safe.extend(
                (earliest.first..last).find(racks_away).map(|horizon| Choice { horizon, ..earliest }),
            );
        }
        (safe, harmful)
    }

    /// Makes the pass as full as it can be.
    pub fn make_pass(&mut self, problem: &Problem, choice: Choice) {
        self.ready.retain(|&node| node != choice.first);
        let mut waiting = std::mem::take(&mut self.ready);
        self.execute(problem, choice.first, choice.racking);
        let mut left = Vec::new();
        waiting.append(&mut self.ready);
        while !waiting.is_empty() {
            for node in waiting.drain(..) {
                if self.joins(problem, node, choice) {
                    self.execute(problem, node, choice.racking)
                } else {
                    left.push(node)
                }
            }
            std::mem::swap(&mut waiting, &mut self.ready);
        }
        self.ready = left;
        self.end_pass(problem);
    }

    fn joins(&self, problem: &Problem, node: u32, choice: Choice) -> bool {
        let instruction = problem.graph.first(node);
        problem.classes.roles[node as usize] == Role::Work(choice.class)
            && node < choice.horizon
            && fixed_racking(instruction).is_none_or(|own| own == choice.racking)
            && self.carriage.counter.has_room_for(&line_of(&problem.graph, node, choice.racking))
            && !self.needs_miss(instruction, choice.racking)
    }

    fn needs_miss(&self, instruction: &Instruction, racking: Racking) -> bool {
        self.carriage.writer.needs_miss(&Instruction { racking, ..*instruction })
    }

    fn end_pass(&mut self, problem: &Problem) {
        while let Some(at) =
            self.ready.iter().position(|&node| problem.classes.roles[node as usize] == Role::Interrupts)
        {
            let node = self.ready.swap_remove(at);
            self.execute(problem, node, self.carriage.racking);
        }
        self.ready.sort_unstable();
        self.done.trim();
    }

    fn execute(&mut self, problem: &Problem, node: u32, racking: Racking) {
        let mut freed = Vec::new();
        self.record(problem, node, racking, &mut freed);
        self.release(problem, freed);
    }

    /// Takes nodes that have just become ready, and does the free ones.
    fn release(&mut self, problem: &Problem, mut freed: Vec<u32>) {
        loop {
            while let Some(node) = freed.pop() {
                match problem.classes.roles[node as usize] {
                    Role::Free => self.record(problem, node, self.carriage.racking, &mut freed),
                    _ => self.ready.push(node),
                }
            }
            let reached = problem.cuts[self.cut];
            if self.done_count < reached || self.cut + 1 == problem.cuts.len() {
                return;
            }
            self.cut += 1;
            freed
                .extend((reached..problem.cuts[self.cut]).rev().filter(|&node| self.is_ready(problem, node)));
        }
    }

    fn record(&mut self, problem: &Problem, node: u32, racking: Racking, freed: &mut Vec<u32>) {
        let first = problem.graph.first(node);
        // An operator may look at the beds during a pause.
        let racking = if matches!(first.op, Op::Mark(_)) { first.racking } else { racking };
        let members: SmallVec<[Instruction; 1]> =
            problem.graph.members(node).iter().map(|own| Instruction { racking, ..*own }).collect();
        self.passes += self.carriage.run(members.iter(), &problem.source);
        self.log.push((node, racking));
        self.done.insert(node);
        self.done_count += 1;
        let next = problem.later.of(node).iter().take_while(|&&next| next < problem.cuts[self.cut]);
        freed.extend(next.filter(|&&next| self.is_ready(problem, next)));
    }

    fn is_ready(&self, problem: &Problem, node: u32) -> bool {
        problem.graph.earlier.of(node).iter().all(|&earlier| self.done.has(earlier))
    }
}
