//! Taking instructions out of their pass and into another.
//!
//! Time is counted in slots: pass `p` is slot `2p + 1`, and what stands just before it is slot `2p`.

use crate::kernel::{Proof, Step};
use crate::machine::{
    Dependencies, Direction, Instruction, Mark, Op, Pass, PassKind, Program, Racking, SettingsId,
};
use crate::schedule::keep::is_barrier;
use crate::schedule::{Rejection, apply, reorder};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// An instruction, and the slot that it goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub position: usize,
    pub slot: usize,
}

/// Where instructions try to go.
#[derive(Clone, Copy)]
pub enum Aim<'a> {
    /// The nearest pass of their kind, if only their own pass moves.
    Nearest,
    /// The farthest pass of their kind within two courses, as all move together.
    Farthest,
    /// Just past the next passes, if these are the ones that have yarn.
    Past(&'a [bool]),
}

impl Hop {
    /// The pass that it joins.
    pub fn pass(self) -> Option<usize> {
        (self.slot % 2 == 1).then_some(self.slot / 2)
    }

    /// The instruction, and those that it may cross.
    pub fn window(self, passes: &[Pass]) -> Range<usize> {
        let before = self.slot.div_ceil(2).checked_sub(1).map_or(0, |index| passes[index].end);
        let after = passes.get(self.slot / 2).map_or(before, |pass| pass.start);
        if self.position >= before.max(after) { before..self.position + 1 } else { self.position..after }
    }
}

/// Work that moves by itself stays on its side of these.
pub fn is_wall(instruction: &Instruction) -> bool {
    is_barrier(instruction)
        || matches!(instruction.op, Op::In { hook: true, .. } | Op::Mark(Mark::ReleaseHook(_)))
}

fn slots(passes: &[Pass], positions: Range<usize>) -> Vec<usize> {
    let mut ended = passes.partition_point(|pass| pass.end <= positions.start);
    let slot = |position: usize| {
        ended += passes[ended..].iter().take_while(|pass| pass.end <= position).count();
        2 * ended + usize::from(passes.get(ended).is_some_and(|pass| pass.start <= position))
    };
    positions.map(slot).collect()
}

/// What an instruction asks of a pass. One that does not reach the back bed takes any racking.
type Need = (PassKind, SettingsId, bool);

fn need(kind: PassKind, settings: SettingsId, is_racking_fixed: bool) -> Need {
    (
        PassKind { racking: if is_racking_fixed { kind.racking } else { Racking::ZERO }, ..kind },
        settings,
        is_racking_fixed,
    )
}

/// Meets the instructions in the order opposite to the way that they move. Going later, slots and passes are
/// counted from the end, so that both ways are "earlier" here.
struct Sweep<'a> {
    passes: &'a [Pass],
    later: bool,
    aim: Aim<'a>,
    /// The passes so far that still have work, in order.
    open: FxHashMap<Need, Vec<usize>>,
    /// For each pass with carriers, how far along the carriage has come.
    stations: Vec<i32>,
    /// The slots of the last wall, of the last `in`, `out` or mark, and of the last two turns of the yarn.
    wall: usize,
    aside: usize,
    turns: [usize; 2],
    way: Option<Direction>,
}

/// The hops that the wanted instructions can make, by position.
pub fn hops(
    program: &Program,
    passes: &[Pass],
    later: bool,
    aim: Aim,
    is_wanted: impl Fn(&Instruction) -> bool,
) -> Vec<Hop> {
    let mirrored = |slot: usize| if later { 2 * passes.len() - slot } else { slot };
    let own_slots = slots(passes, 0..program.len()).into_iter().map(mirrored);
    let mut all: Vec<_> = program.iter().zip(own_slots).enumerate().collect();
    if later {
        all.reverse();
    }
    let (open, stations) = (FxHashMap::default(), vec![0; passes.len()]);
    let mut sweep = Sweep { passes, later, aim, open, stations, wall: 0, aside: 0, turns: [0; 2], way: None };
    // For each instruction met: the slot that it ends in or, for an implied miss, the first that it could have.
    let (mut reached, mut dependencies, mut found) =
        (Vec::<usize>::new(), Dependencies::default(), Vec::new());
    for group in all.chunk_by(|(_, (_, a)), (_, (_, b))| a == b) {
        let (slot, first, mut stayer, mut moved_on) = (group[0].1.1, reached.len(), None, None);
        for &(position, (instruction, _)) in group {
            let mut bound = sweep.wall;
            dependencies.add(instruction, |earlier| bound = bound.max(reached[earlier as usize]));
            let is_work = instruction.op.works_a_needle() && slot % 2 == 1;
            let target = (is_work && is_wanted(instruction))
                .then(|| sweep.target(instruction, slot / 2, bound, &mut moved_on))
                .flatten();
            found.extend(target.map(|slot| Hop { position, slot: mirrored(slot) }));
            reached.push(target.unwrap_or(if instruction.op.is_implied() { bound.min(slot) } else { slot }));
            if is_work && (target.is_none() || matches!(aim, Aim::Nearest)) {
                stayer = Some(instruction);
            }
            sweep.wall = if is_wall(instruction) { slot + slot % 2 } else { sweep.wall };
            sweep.aside = if instruction.reach().is_none() { slot + slot % 2 } else { sweep.aside };
        }
        match (aim, moved_on) {
            (Aim::Nearest, _) if slot % 2 == 1 => reached[first..].fill(slot),
            (_, Some((index, station))) => sweep.stations[index] = station,
            _ => {}
        }
        stayer.into_iter().for_each(|last| sweep.close(slot / 2, last));
    }
    found.sort_unstable_by_key(|hop| hop.position);
    found
}

impl Sweep<'_> {
    fn pass(&self, index: usize) -> &Pass {
        &self.passes[if self.later { self.passes.len() - 1 - index } else { index }]
    }

    /// It rises along a pass, as the sweep meets it.
    fn station(&self, instruction: &Instruction, kind: &PassKind) -> i32 {
        let own = match instruction.op.needles().0 {
            Some(needle) => PassKind::station(needle, kind.racking),
            None => 2 * instruction.column().unwrap_or_default(),
        };
        own * kind.direction.map_or(0, Direction::sign) * if self.later { -1 } else { 1 }
    }

    /// `moved_on` is the pass that this one's yarn has joined so far, and its station there.
    fn target(
        &self,
        instruction: &Instruction,
        own: usize,
        bound: usize,
        moved_on: &mut Option<(usize, i32)>,
    ) -> Option<usize> {
        let is_drop = matches!(instruction.op, Op::Drop(_));
        let bound = if is_drop { bound.max(self.aside).max(self.turns[1]) } else { bound };
        if let Aim::Past(yarns) = self.aim {
            let first = own.checked_sub(yarns.len())?;
            let crossed = (first..own).rev().map(|index| self.pass(index).kind.direction.is_some());
            return (bound <= 2 * first && crossed.eq(yarns.iter().copied())).then_some(2 * first);
        }
        let kind = self.pass(own).kind;
        let like = self.open.get(&need(kind, instruction.settings, instruction.reaches_back()))?;
        if kind.direction.is_some() {
            let index = like.last().copied().filter(|index| bound <= 2 * index + 1)?;
            let station = self.station(instruction, &self.pass(index).kind);
            let last = moved_on
                .filter(|&(joined, _)| joined == index)
                .map_or(self.stations[index], |(_, last)| last);
            (station > last).then(|| *moved_on = Some((index, station)))?;
            return Some(2 * index + 1);
        }
        // What it must follow has its column, so it cannot share that pass.
        let free = &like[like.partition_point(|index| 2 * index < bound.max(self.turns[0]))..];
        if let Aim::Nearest = self.aim { free.last() } else { free.first() }.map(|index| 2 * index + 1)
    }

    fn close(&mut self, index: usize, last: &Instruction) {
        let kind = self.pass(index).kind;
        self.stations[index] = self.station(last, &kind);
        for is_racking_fixed in [false, true] {
            self.open.entry(need(kind, last.settings, is_racking_fixed)).or_default().push(index);
        }
        if kind.direction.is_some() && std::mem::replace(&mut self.way, kind.direction) != kind.direction {
            self.turns = [self.turns[1], (2 * index).saturating_sub(2)];
        }
    }
}

/// Makes the hops, which are sorted, with the implied misses that they need. `passes` need only be true where the
/// hops go.
pub fn make_hops(proof: &Proof, passes: &[Pass], hops: &[Hop]) -> Result<Proof, Rejection> {
    let windows = hops.iter().map(|hop| hop.window(passes));
    let Some(window) = windows.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else {
        return Ok(proof.clone());
    };
    let (all, mut slots) = (proof.program().listed(window.clone()), slots(passes, window.clone()));
    let mut rackings = Vec::new();
    for hop in hops {
        let offset = hop.position - window.start;
        slots[offset] = hop.slot;
        let racking = hop.pass().map(|index| passes[index].kind.racking);
        rackings.extend(racking.filter(|&it| it != all[offset].racking).map(|it| (hop.position, it)));
    }
    let (forward, backward) = (Vec::from_iter(0..all.len()), Vec::from_iter((0..all.len()).rev()));
    for (order, keep) in [(forward, usize::max as fn(usize, usize) -> usize), (backward, usize::min)] {
        let mut dependencies = Dependencies::default();
        for &offset in &order {
            dependencies.add(all[offset], |met| {
                if all[offset].op.is_implied() {
                    slots[offset] = keep(slots[offset], slots[order[met as usize]]);
                }
            });
        }
    }
    let mut order: Vec<u32> = (0..all.len() as u32).collect();
    order.sort_by_key(|&offset| slots[offset as usize]);
    let reracked = if rackings.is_empty() { proof.clone() } else { apply(proof, Step::Rerack { rackings })? };
    reorder(&reracked, window.start, &order)
}
