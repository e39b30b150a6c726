//! What a refused Swap or Reroute would have made. The other program is for display only, and never becomes a proof.

use super::{Crossing, Lane, Move, Place, Row, Slab, Strand, Verdict, compare};
use crate::machine::{Dependencies, Id, Instruction, Program, Racking};
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct OtherOrder {
    pub program: Program,
    /// The positions of the original that were replaced.
    pub window: Range<usize>,
    /// Of the original against `program`.
    pub verdict: Verdict,
    /// Where to draw a ring: in the original, and in `program`. `None` where no crossing has changed, as when
    /// a stitch takes other loops; the verdict then names that stitch.
    pub crossings: [Option<ChangedCrossing>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChangedCrossing {
    pub position: usize,
    /// Whether it is in the change of racking just below that position.
    pub in_racking: bool,
    pub over: Strand,
    pub under: Strand,
    /// The place of the strand that the other one passes.
    pub place: Place,
}

/// Runs the later of two instructions just before the earlier, with whatever it needs from between them.
/// `None` if that would not run.
pub fn other_order(program: &Program, one: usize, other: usize) -> Option<OtherOrder> {
    let window = one.min(other)..one.max(other).checked_add(1)?;
    if one == other || window.end > program.len() {
        return None;
    }
    let old: Vec<Instruction> = program.range(window.clone()).copied().collect();
    let mut dependencies = Dependencies::default();
    let mut needs = Vec::new();
    for (later, instruction) in old.iter().enumerate() {
        dependencies.add(instruction, |earlier| needs.push((later, earlier as usize)));
    }
    let mut goes_first = vec![false; old.len()];
    goes_first[old.len() - 1] = true;
    for &(later, earlier) in needs.iter().rev().filter(|&&(_, earlier)| earlier != 0) {
        goes_first[earlier] |= goes_first[later];
    }
    let part =
        |first: bool| old.iter().zip(&goes_first).filter(move |(_, goes)| **goes == first).map(|(i, _)| i);
    let order: Vec<Instruction> = part(true).chain(part(false)).copied().collect();
    with_other(program, window, &order)
}

/// Runs `new` in the place of the instructions in `window`. `None` if that would not run.
pub fn with_other(original: &Program, window: Range<usize>, new: &[Instruction]) -> Option<OtherOrder> {
    let all = original.range(0..window.start).chain(new).chain(original.range(window.end..original.len()));
    let program = Program::new(original.source().clone(), original.state_at(0), all.copied()).ok()?;
    let verdict = compare(original, &program);
    let crossings = verdict.parting().map_or([None; 2], |parting| {
        let up_to = |ends: [usize; 2]| changed_crossings([original, &program], window.start, ends);
        let near = up_to([window.end, window.start + new.len()]);
        // A loop may only have been left on another needle, to be crossed differently later.
        let is_later = near == [None; 2] && parting.is_in_crossings;
        if is_later { up_to([original.len(), program.len()]) } else { near }
    });
    Some(OtherOrder { program, window, verdict, crossings })
}

/// A strand up to its next fence: a yarn, or a loop that is split, goes on as another.
type Piece = (Strand, Option<Id>);

struct Passing {
    crossing: ChangedCrossing,
    over_and_under: [Piece; 2],
    sign: i32,
}

/// In each program, a crossing that the other lacks: if possible, the same two strands the other way up.
fn changed_crossings(
    programs: [&Program; 2],
    start: usize,
    ends: [usize; 2],
) -> [Option<ChangedCrossing>; 2] {
    let passings = [0, 1].map(|at| passings(programs[at], &(start..ends[at])));
    // Signed, so that a strand which goes under another and comes back counts for nothing.
    let mut surplus: FxHashMap<[Piece; 2], i32> = FxHashMap::default();
    for (list, side) in passings.iter().zip([1, -1]) {
        list.iter()
            .for_each(|passing| *surplus.entry(passing.over_and_under).or_default() += side * passing.sign);
    }
    let [first, second] = [(0, 1), (1, -1)].map(|(at, side)| {
        let changed =
            passings[at].iter().filter(|passing| surplus[&passing.over_and_under] * side * passing.sign > 0);
        changed.collect::<Vec<_>>()
    });
    let by_pieces: FxHashMap<_, _> =
        second.iter().map(|&passing| (passing.over_and_under, passing)).collect();
    let flipped = first.iter().find_map(|passing| {
        let [over, under] = passing.over_and_under;
        Some([Some(passing.crossing), Some(by_pieces.get(&[under, over])?.crossing)])
    });
    flipped.unwrap_or_else(|| [first, second].map(|list| list.first().map(|passing| passing.crossing)))
}

/// The crossings in `window`, and in the change of racking that follows it.
fn passings(program: &Program, window: &Range<usize>) -> Vec<Passing> {
    let (mut row, mut slab) = (Row::at(program, window.start), Slab::default());
    let mut makers: FxHashMap<Strand, Id> = FxHashMap::default();
    let mut found = Vec::new();
    for position in window.start..=window.end {
        let mut note = |moves: &[Move], in_racking: bool, makers: &FxHashMap<Strand, Id>| {
            Crossing::each(moves, |Crossing { over, under, under_goes_left }| {
                let is_still =
                    |step: &&Move| (step.from.column, step.from.lane) == (step.to.column, step.to.lane);
                let passed = [over, under].into_iter().find(is_still).unwrap_or(over);
                let place = if passed.to.lane == Lane::Fence { passed.from } else { passed.to };
                found.push(Passing {
                    crossing: ChangedCrossing {
                        position,
                        in_racking,
                        over: over.strand,
                        under: under.strand,
                        place,
                    },
                    over_and_under: [over, under]
                        .map(|step| (step.strand, makers.get(&step.strand).copied())),
                    sign: if under_goes_left { 1 } else { -1 },
                });
            });
        };
        let instruction = program.get(position);
        row.rack(instruction.map_or(Racking::ZERO, |instruction| instruction.racking), &mut slab);
        note(&slab.below, true, &makers);
        if let Some(instruction) = instruction.filter(|_| position < window.end) {
            row.run(instruction, &mut slab);
            note(&slab.below, false, &makers);
            makers.extend(slab.leaving.iter().map(|&strand| (strand, instruction.id)));
            note(&slab.above, false, &makers);
        }
    }
    found
}
