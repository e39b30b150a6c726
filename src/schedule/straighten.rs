//! Takes the detours out of a loop's way from one stitch to the next, by Swap and Reroute.

use super::keep::is_barrier;
use super::{positions_of, reorder};
use crate::kernel::{Move, Proof, Route, Step};
use crate::machine::{Dependencies, Id, Instruction, Needle, Op, Program};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// How many stitches of other loops one detour is carried past. Each costs a reading of all that lies between.
const MOST_STITCHES_PASSED: usize = 32;

/// Transfers of one loop or stack, one after another. All but one at most were made by a rewrite.
struct Leg {
    ids: Vec<Id>,
    /// Where the loop starts, and where each transfer leaves it.
    stops: Vec<Needle>,
    /// The file's own transfer, whose place the shorter way takes.
    own: Option<Id>,
}

/// Shortens each way in `window` that has a transfer with an id from `first_new` on. A new transfer racks no farther
/// than `widest`, or than those that it replaces.
pub(super) fn straighten(proof: &Proof, window: Range<usize>, first_new: Id, widest: i32) -> Proof {
    let legs = legs(proof.program(), window);
    let new = legs.iter().filter(|leg| leg.ids.iter().any(|&id| id >= first_new));
    new.fold(proof.clone(), |proof, leg| shorten(&proof, leg, widest).unwrap_or(proof))
}

fn legs(program: &Program, window: Range<usize>) -> Vec<Leg> {
    let mut state = program.state_at(window.start);
    let (mut legs, mut ending_on) = (Vec::<Leg>::new(), FxHashMap::<Needle, usize>::default());
    for instruction in program.range(window) {
        let (first, second) = instruction.op.needles();
        let [so_far, _] = [first, second].map(|needle| ending_on.remove(&needle?));
        if let Op::Xfer { from, to } = instruction.op
            && !state.is_empty(from)
        {
            let own = Some(instruction.id).filter(|_| !program.source().is_made(instruction));
            let at = so_far.filter(|&at| own.is_none() || legs[at].own.is_none()).unwrap_or_else(|| {
                legs.push(Leg { ids: Vec::new(), stops: vec![from], own: None });
                legs.len() - 1
            });
            legs[at].ids.push(instruction.id);
            legs[at].stops.push(to);
            legs[at].own = legs[at].own.or(own);
            ending_on.extend(state.is_empty(to).then_some((to, at)));
        }
        state.advance(instruction);
    }
    legs
}

impl Leg {
    /// The ways between its ends that take fewer transfers, as their stops, with the least racking first.
    fn shorter_ways(&self, widest: i32) -> Vec<Vec<Needle>> {
        let racking = |way: &[Needle]| way.windows(2).map(|hop| hop[0].aligning(hop[1]).abs()).max();
        let (from, to) = (self.stops[0], self.stops[self.stops.len() - 1]);
        let mut ways: Vec<Vec<Needle>> = if from == to {
            vec![vec![from]]
        } else if from.side() != to.side() {
            vec![vec![from, to]]
        } else {
            let opposite = self.stops.iter().filter(|stop| stop.side() != from.side());
            opposite.map(|&stop| vec![from, stop, to]).collect()
        };
        let limit = racking(&self.stops).max(Some(widest));
        ways.retain(|way| way.len() < self.stops.len() && racking(way) <= limit);
        ways.sort_by_key(|way| racking(way));
        ways
    }
}

fn shorten(proof: &Proof, leg: &Leg, widest: i32) -> Option<Proof> {
    let ways = Some(leg.shorter_ways(widest)).filter(|ways| !ways.is_empty())?;
    let anchor = leg.own.or(leg.ids.last().copied())?;
    let (proof, block) = gathered(proof, leg, anchor)?;
    let (program, like) = (proof.program(), proof.program().position(anchor)?);
    let (own, others) = split(program, &block, leg);
    let as_move = |hop: &[Needle]| {
        let wanted = Op::Xfer { from: hop[0], to: hop[1] };
        let kept =
            own.iter().find(|&&offset| program.get(block.start + offset).is_some_and(|it| it.op == wanted));
        kept.map_or(Move::Xfer(hop[0], hop[1]), |&offset| Move::Keep(offset))
    };
    let places = [others.partition_point(|offset| block.start + offset < like), 0, others.len()];
    ways.iter().flat_map(|way| places.map(|place| (way, place))).find_map(|(way, place)| {
        let mut moves: Vec<Move> = others.iter().copied().map(Move::Keep).collect();
        moves.splice(place..place, way.windows(2).map(as_move));
        rerouted(&proof, &block, like, moves)
    })
}

/// Brings a leg's transfers into one stretch with no stitch in it. Where a yarn floats past the loop on its way to a
/// stitch, the transfers change places with its misses, and so get past that stitch, toward `anchor`.
fn gathered(proof: &Proof, leg: &Leg, anchor: Id) -> Option<(Proof, Range<usize>)> {
    let mut proof = proof.clone();
    for _ in 0..MOST_STITCHES_PASSED {
        let (program, positions) = (proof.program(), positions_of(proof.program(), &leg.ids));
        let (first, last, anchor) = (*positions.first()?, *positions.last()?, program.position(anchor)?);
        if program.range(first..last).any(is_barrier) {
            return None;
        }
        let ranks = ranks(program, first..last + 1);
        let is_move = |it: &Instruction| matches!(it.op, Op::Xfer { .. } | Op::Miss { .. });
        let mut fences = (first..=last)
            .filter(|&at| ranks[at - first] == Rank::Between && !program.get(at).is_some_and(is_move));
        let (is_early, ends) = match fences.next() {
            None => return together(&proof, first..last + 1),
            Some(fence) if fence < anchor => (true, first..fence + 1),
            Some(fence) => (false, fences.next_back().unwrap_or(fence)..last + 1),
        };
        let (near, block) = together(&proof, ends)?;
        let block = if is_early { block.start..block.end - 1 } else { block.start + 1..block.end };
        let (own, others) =
            Some(split(near.program(), &block, leg)).filter(|(_, others)| !others.is_empty())?;
        let order = if is_early { [others, own] } else { [own, others] };
        proof = rerouted(&near, &block, block.start, order.concat().into_iter().map(Move::Keep).collect())?;
    }
    None
}

/// Where Swap can put an instruction, against the first and the last of a window.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Before,
    Between,
    After,
}

fn ranks(program: &Program, window: Range<usize>) -> Vec<Rank> {
    let (mut ranks, mut edges) = (vec![Rank::Before; window.len()], Vec::new());
    let mut dependencies = Dependencies::default();
    ranks[0] = Rank::After;
    for (later, instruction) in program.range(window).enumerate() {
        dependencies.add(instruction, |earlier| {
            if ranks[earlier as usize] == Rank::After {
                ranks[later] = Rank::After;
                edges.push((earlier as usize, later));
            }
        });
    }
    let last = ranks.len() - 1;
    ranks[last] = Rank::Between;
    for &(earlier, later) in edges.iter().rev() {
        ranks[earlier] = ranks[earlier].min(ranks[later]);
    }
    ranks
}

/// Leaves between a window's two ends only what must be there, and gives the stretch that they then bound.
fn together(proof: &Proof, window: Range<usize>) -> Option<(Proof, Range<usize>)> {
    let ranks = ranks(proof.program(), window.clone());
    let mut order: Vec<u32> = (0..ranks.len() as u32).collect();
    order.sort_by_key(|&offset| ranks[offset as usize]);
    let start_of = |rank| window.start + order.partition_point(|&offset| ranks[offset as usize] < rank);
    Some((reorder(proof, window.start, &order).ok()?, start_of(Rank::Between)..start_of(Rank::After)))
}

/// The offsets in `block` of the leg's transfers, and of the rest.
fn split(program: &Program, block: &Range<usize>, leg: &Leg) -> (Vec<usize>, Vec<usize>) {
    (0..block.len())
        .partition(|offset| program.get(block.start + offset).is_some_and(|it| leg.ids.contains(&it.id)))
}

fn rerouted(proof: &Proof, block: &Range<usize>, like: usize, moves: Vec<Move>) -> Option<Proof> {
    proof
        .apply(Step::Reroute { routes: vec![Route { start: block.start, end: block.end, like, moves }] })
        .ok()
}
