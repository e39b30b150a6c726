//! The transfer passes that any routes need.
//!
//! Each stitch gets a depth: a number of transfer passes that must come before it. It is no less than that of
//! the stitch before it on its yarn. And if some loops that were made at depth `d` or more must change needles
//! before it, it is `d` and the passes that those moves need together.

use crate::machine::profile::Machine;
use crate::machine::{Id, MAX_CARRIERS, Needle, NeedleTable, Op, Program, StitchKind};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cmp::Reverse;

/// No set of moves is known to need more passes than this, so older ones can be forgotten.
const MOST_NEEDED: u32 = 6;

/// Where a loop was made, and the depth of its stitch.
#[derive(Clone, Copy)]
struct Origin {
    needle: Needle,
    depth: u32,
    stitch: Id,
}

pub(super) struct Moves {
    pub passes: usize,
    /// Stitches that take a loop from another needle, each with the stitch that made it. A transfer lies between them.
    pub waits: FxHashMap<Id, Id>,
}

#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// To the other bed, onto the needle that faces it at this racking. It takes an odd number of passes.
    Across(i32),
    /// Along its bed. It takes an even number, whose rackings differ by this much in turn.
    Along(i32),
    /// A transfer from this side.
    From(usize),
}

/// The moves that must be over before a yarn's next stitch, each with the depth where its loop was made.
#[derive(Clone, Default)]
struct Yarn {
    depth: u32,
    /// Deepest first.
    needs: SmallVec<[(u32, Need); 8]>,
}

pub(super) fn needed(program: &Program, lead: Option<Machine>) -> Moves {
    let is_two_pass = program.source().values("x-xfer-style").any(|style| style == "two-pass");
    let strokes = if lead != Some(Machine::Kniterate) { 0 } else { 2 - usize::from(is_two_pass) };
    let mut beds: NeedleTable<SmallVec<[Origin; 1]>> = NeedleTable::default();
    // Every move is over before the end, which is like one more yarn.
    let (mut yarns, mut end) = (vec![Yarn::default(); MAX_CARRIERS], Yarn::default());
    let mut waits = FxHashMap::default();
    for instruction in program.iter() {
        match instruction.op {
            Op::Xfer { from, to } => {
                let moved = std::mem::take(beds.entry(from));
                beds.entry(to).extend(moved);
            }
            Op::Drop(needle) => end.receive(&std::mem::take(beds.entry(needle)), needle, strokes),
            Op::Stitch(stitch) => {
                let yarn = &mut yarns[usize::from(stitch.carriers[0].0)];
                let stack = beds.entry(stitch.needle);
                // A split's old loops are forgotten: Shima may move them on for nothing.
                if stitch.kind != StitchKind::Tuck {
                    let moved = stack.iter().filter(|origin| origin.needle != stitch.needle);
                    waits.extend(
                        moved.max_by_key(|origin| origin.depth).map(|origin| (instruction.id, origin.stitch)),
                    );
                    yarn.receive(&std::mem::take(stack), stitch.needle, strokes);
                }
                stack.push(Origin { needle: stitch.needle, depth: yarn.depth, stitch: instruction.id });
            }
            _ => {}
        }
    }
    for (needle, _) in program.state_at(program.len()).stacks() {
        end.receive(beds.entry(needle), needle, strokes);
    }
    Moves { passes: yarns.iter().chain([&end]).map(|yarn| yarn.depth as usize).max().unwrap_or(0), waits }
}

impl Yarn {
    /// Takes the loops on one needle. Kniterate takes up to `strokes` for the transfers from each bed in one pass.
    fn receive(&mut self, stack: &[Origin], needle: Needle, strokes: usize) {
        // Loops of one stack may have come by one transfer.
        let (mut from_sides, mut is_changed) = ([None; 2], false);
        for &Origin { needle: origin, depth, .. } in stack {
            self.depth = self.depth.max(depth);
            if origin.side() != needle.side() {
                is_changed |= self.note(depth, Need::Across(origin.aligning(needle)), 1);
                from_sides[origin.side()] = from_sides[origin.side()].max(Some(depth));
            } else if origin.index != needle.index {
                let way = if needle.bed.is_front() { 1 } else { -1 };
                is_changed |= self.note(depth, Need::Along(way * (needle.index - origin.index)), 1);
                from_sides = from_sides.map(|own| own.max(Some(depth)));
            }
        }
        for (side, depth) in from_sides.into_iter().enumerate().filter(|_| strokes > 0) {
            is_changed |= depth.is_some_and(|depth| self.note(depth, Need::From(side), strokes));
        }
        if is_changed {
            self.deepen();
        }
    }

    /// Keeps the deepest `most` of each need. False if this was not among them.
    fn note(&mut self, depth: u32, need: Need, most: usize) -> bool {
        let mut alike = self.needs.iter().enumerate().filter(|(_, own)| own.1 == need);
        match alike.nth(most - 1) {
            Some((_, &(shallowest, _))) if shallowest >= depth => return false,
            Some((at, _)) => _ = self.needs.remove(at),
            None => {}
        }
        let at = self.needs.partition_point(|&(own, _)| Reverse(own) <= Reverse(depth));
        self.needs.insert(at, (depth, need));
        true
    }

    fn deepen(&mut self) {
        let (mut across, mut along, mut strokes) = (0_u32, 0_u32, 0);
        for &(depth, need) in &self.needs {
            match need {
                Need::Across(_) => across += 1,
                Need::Along(_) => along += 1,
                Need::From(_) => strokes += 1,
            }
            // Of the sets of n passes, half are odd. The rest are even, and one of those is no move at all.
            let routes = across.max(along + 1);
            let passes = if across + along == 0 { 0 } else { 1 + routes.next_power_of_two().ilog2() };
            self.depth = self.depth.max(depth + passes.max(strokes));
        }
        self.needs.retain(|&mut (depth, _)| depth + MOST_NEEDED > self.depth);
        self.needs.truncate(1 << MOST_NEEDED);
    }
}
