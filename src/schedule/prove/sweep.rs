//! Cuts two programs into parts that match: one fence in both, or moves that weave the same braid.
//!
//! Each program is read as the order that Swap must keep, so a move waits until a fence needs it. The moves that one
//! fence needs in the two programs are then filled out, strand by strand, until they leave everything in one place.

use super::goal::Goal;
use super::roles::Role;
use super::side::{Node, Side, Status, Strand};
use crate::kernel::same_braid;
use crate::machine::{Bed, Instruction, Needle, Op, Program, State};
use crate::schedule::Rejection;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// How often each instruction may be looked at, on average, before the search gives up.
const MOST_LOOKS: usize = 64;

/// Positions in the first program, and in the goal.
pub struct Part {
    pub own: SmallVec<[usize; 1]>,
    pub theirs: SmallVec<[usize; 1]>,
}

/// A needle, or with no bed a gap.
type Stop = (Option<Bed>, i32);

/// Where a move takes its strands from, and to.
fn stops(instruction: &Instruction) -> [Stop; 2] {
    match instruction.op {
        Op::Xfer { from, to } => [from, to].map(|Needle { bed, index }| (Some(bed), index)),
        _ => [instruction.gap_before(), instruction.gap_after()].map(|gap| (None, gap.unwrap_or_default())),
    }
}

struct Sweep<'a> {
    sides: [Side<'a>; 2],
    /// What both have come to.
    state: State,
    parts: Vec<Part>,
}

/// Covers the moves, the idle work on needles, and the fences but for each `in`.
pub fn parts(program: &Program, roles: &[Role], goal: &Goal) -> Result<Vec<Part>, Rejection> {
    let counts = |role: Role, instruction: &Instruction| match role {
        Role::Fence => !matches!(instruction.op, Op::In { .. }),
        Role::Idle => instruction.reach().is_some(),
        _ => role == Role::Move,
    };
    let is_paired =
        |at: usize| goal.roles[at] != Role::Idle || goal.partners.get(&goal.instructions[at].id) == Some(&at);
    let state = program.state_at(0);
    let own = Side::new(state.clone(), program.iter().enumerate().filter(|&(at, it)| counts(roles[at], it)));
    let theirs =
        goal.instructions.iter().enumerate().filter(|&(at, it)| counts(goal.roles[at], it) && is_paired(at));
    let mut sweep = Sweep { sides: [own, Side::new(state.clone(), theirs)], state, parts: Vec::new() };
    let most_looks = MOST_LOOKS * (program.len() + goal.instructions.len()) + 100_000;
    // Fences that are free in one program, by their position in the goal; and those free in both, in the goal's order.
    let (mut half_free, mut ready, mut put_off) = (FxHashMap::default(), BTreeSet::new(), Vec::new());
    let mut has_moved_on = false;
    while sweep.sides[0].looks + sweep.sides[1].looks < most_looks {
        for (nth, side) in sweep.sides.iter_mut().enumerate() {
            for node in std::mem::take(&mut side.freed) {
                let Node { position, instruction, .. } = *side.node(node);
                let Some(&place) =
                    (if nth == 0 { goal.partners.get(&instruction.id) } else { Some(&position) })
                else {
                    ready.insert((0, [Some(node), None]));
                    continue;
                };
                let pair: &mut [Option<u32>; 2] = half_free.entry(place).or_default();
                pair[nth] = Some(node);
                if pair.iter().all(Option::is_some) {
                    // A yarn goes out as soon as it can, and is in no braid after that.
                    ready.insert((if matches!(instruction.op, Op::Out { .. }) { 0 } else { place }, *pair));
                    half_free.remove(&place);
                }
            }
        }
        match ready.pop_first() {
            Some((_, fences)) if sweep.reach(fences) => has_moved_on = true,
            Some(failed) => put_off.push(failed),
            None if std::mem::take(&mut has_moved_on) || sweep.take_most() => ready.extend(put_off.drain(..)),
            None => break,
        }
    }
    let left = |side: &Side| {
        side.nodes.iter().find(|node| node.status != Status::Done).map(|node| node.instruction.line)
    };
    match sweep.sides.each_ref().map(left) {
        [None, None] => Ok(sweep.parts),
        [own, theirs] => {
            let place = |line: Option<u32>| line.map_or("the end".to_owned(), |line| format!("line {line}"));
            let (own, theirs) = (place(own), place(theirs));
            Err(Rejection::plain(format!(
                "no steps were found from {own} of the first and {theirs} of the second on"
            )))
        }
    }
}

impl Sweep<'_> {
    /// Passes a fence, if the fewest moves that lead to it in both programs are the same braid.
    fn reach(&mut self, fences: [Option<u32>; 2]) -> bool {
        let mut moved = Vec::new();
        for (side, fence) in self.sides.iter_mut().zip(fences) {
            side.turn(
                fence.map_or(Vec::new(), |fence| side.node(fence).earlier.to_vec()),
                Status::Taken,
                &mut moved,
            );
            side.looks += 1;
        }
        if !moved.is_empty() && !self.settle(moved, Status::Taken) {
            return false;
        }
        fences[0].into_iter().for_each(|fence| self.state.advance(self.sides[0].node(fence).instruction));
        let [own, theirs] = [0, 1]
            .map(|nth| fences[nth].map(|fence| self.sides[nth].pass_fence(fence)).into_iter().collect());
        self.parts.push(Part { own, theirs });
        true
    }

    /// Makes a part of the most free moves that end alike, if they are the same braid.
    fn take_most(&mut self) -> bool {
        let mut moved = Vec::new();
        for side in &mut self.sides {
            side.turn(side.free.iter().copied().collect(), Status::Taken, &mut moved);
        }
        self.settle(moved, Status::Free)
    }

    /// Takes more moves, or frees some, until every strand is in one place in both. Then makes a part, if it can.
    fn settle(&mut self, mut unsettled: Vec<Strand>, by: Status) -> bool {
        let mut is_settled = true;
        while let Some(strand) = unsettled.pop().filter(|_| is_settled) {
            let Some(nodes) = self.meeting(strand, by) else {
                is_settled = false;
                continue;
            };
            for (side, node) in self.sides.iter_mut().zip(nodes) {
                side.turn(Vec::from_iter(node), by, &mut unsettled);
            }
        }
        let (old, new): (Vec<_>, Vec<_>) =
            (self.sides[0].instructions().collect(), self.sides[1].instructions().copied().collect());
        let is_alike = || old.iter().map(|it| it.op).eq(new.iter().map(|it| it.op));
        let holds = is_settled
            && old.len() + new.len() > 0
            && (is_alike() || same_braid(&self.state, &old, &new).is_ok());
        let [own, theirs] =
            self.sides.each_mut().map(|side| side.close(if holds { Status::Done } else { Status::Free }));
        if holds {
            old.iter().for_each(|instruction| self.state.advance(instruction));
            self.parts.push(Part { own, theirs });
        }
        holds
    }

    /// The nearest place where a strand's two paths meet, onward or back: the last move to take or free in each.
    fn meeting(&mut self, strand: Strand, by: Status) -> Option<[Option<u32>; 2]> {
        let paths = self.sides.each_ref().map(|side| side.path(strand));
        let stop = |nth: usize, node: u32, end: usize| stops(self.sides[nth].node(node).instruction)[end];
        let Some(home) = (0..2).find_map(|nth| Some(stop(nth, *paths[nth].0.first()?, 0))) else {
            return Some([None; 2]);
        };
        // Where it is after `count` more moves are taken or freed, and the last of those.
        let after = |nth: usize, count: usize| {
            let (taken, free) = paths[nth];
            match count.checked_sub(1) {
                None => Some((taken.last().map_or(home, |&node| stop(nth, node, 1)), None)),
                Some(at) if by == Status::Taken => free.get(at).map(|&node| (stop(nth, node, 1), Some(node))),
                Some(at) => taken.iter().nth_back(at).map(|&node| (stop(nth, node, 0), Some(node))),
            }
        };
        let mut seen = FxHashMap::<Stop, [Option<Option<u32>>; 2]>::default();
        let steps = (0..)
            .map(|count| [0, 1].map(|nth| after(nth, count)))
            .take_while(|both| both.iter().any(Option::is_some));
        let found = steps.flat_map(|both| both.into_iter().enumerate()).find_map(|(nth, step)| {
            let (stop, node) = step?;
            let visits = seen.entry(stop).or_default();
            visits[nth].get_or_insert(node);
            Some([visits[0]?, visits[1]?])
        });
        self.sides[0].looks += seen.len() - 1;
        found
    }
}
