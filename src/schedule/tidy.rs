//! Removes transfers and misses that do nothing: Swaps bring a pair together, and Squish or Merge cancels it.

use super::keep::{Pins, is_barrier};
use super::{Rejection, apply, reorder};
use crate::kernel::{Proof, Step};
use crate::machine::{Dependencies, Instruction, MAX_CARRIERS, NeedleTable, Op, Program, StitchKind};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Each round cancels every pair that is free, which frees the pairs around it.
const MAX_ROUNDS: usize = 64;
const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Everything,
    /// Not a pair of transfers with a change of racking between, which may be there to spare the yarn.
    AtOneRacking,
    /// Only what has to do with instructions that a rewrite made.
    RewriteLeftovers,
}

pub fn tidy(proof: &Proof, range: Range<usize>) -> Proof {
    tidy_within(proof, range, Scope::Everything)
}

pub(super) fn tidy_within(proof: &Proof, range: Range<usize>, scope: Scope) -> Proof {
    let after = proof.program().len().saturating_sub(range.end);
    let program = proof.program();
    // Only a file's own instructions are pinned, so a rewrite's leftovers are spared the sweep that finds them.
    let pins = if scope == Scope::RewriteLeftovers {
        Pins::default()
    } else {
        Pins::among(program.iter(), program.source())
    };
    let mut proof = proof.clone();
    for _ in 0..MAX_ROUNDS {
        let range = range.start..proof.program().len() - after;
        match round(&proof, range, scope, &pins) {
            Ok(next) if next.step_count() > proof.step_count() => proof = next,
            _ => break,
        }
    }
    proof
}

fn round(proof: &Proof, range: Range<usize>, scope: Scope, pins: &Pins) -> Result<Proof, Rejection> {
    let program = proof.program();
    let is_in_scope = |instruction: &Instruction| match scope {
        Scope::RewriteLeftovers => program.source().is_made(instruction),
        _ => !pins.keeps(instruction.id),
    };
    let empty = empty_transfers(program, range.clone(), is_in_scope);
    if !empty.is_empty() {
        return apply(proof, Step::Squish { xfers: empty });
    }
    if !turns_back(program.range(range.clone())) {
        return Ok(proof.clone());
    }
    let all = program.listed(range.clone());
    let blockers = first_blockers(&all);
    // Each instruction to remove waits for the last of those that cancel with it.
    let mut waits_for: Vec<u32> = (0..all.len() as u32).collect();
    let misses = cancelling_misses(&all, &blockers, &mut waits_for, is_in_scope);
    let mut pairs = cancelling_transfers(&all, &blockers, scope, is_in_scope);
    pairs.retain(|&(there, back)| !pins.keeps(all[there as usize].id) && !pins.keeps(all[back as usize].id));
    if misses.is_empty() && pairs.is_empty() {
        return Ok(proof.clone());
    }
    pairs.iter().for_each(|&(there, back)| waits_for[there as usize] = back);
    let mut order: Vec<u32> = (0..all.len() as u32).collect();
    order.sort_by_key(|&offset| waits_for[offset as usize]);
    let mut proof = reorder(proof, range.start, &order)?;
    if !misses.is_empty() {
        let listed = order.iter().zip(range.start..).filter(|(offset, _)| misses.contains(offset));
        proof = apply(&proof, Step::Merge { misses: listed.map(|(_, position)| position).collect() })?;
    }
    order.retain(|offset| !misses.contains(offset));
    let firsts: FxHashSet<u32> = pairs.iter().map(|&(there, _)| there).collect();
    let listed: Vec<usize> = order
        .iter()
        .zip(range.start..)
        .filter(|(offset, _)| firsts.contains(offset))
        .map(|(_, at)| at)
        .collect();
    if listed.is_empty() { Ok(proof) } else { squish_pairs(&proof, &listed) }
}

/// Squishes the transfer at each position with the one after it, and that one too if it then moves nothing.
pub(super) fn squish_pairs(proof: &Proof, firsts: &[usize]) -> Result<Proof, Rejection> {
    let (program, start) = (proof.program(), firsts.first().copied().unwrap_or(0));
    let mut state = program.state_at(start);
    let (mut xfers, mut listed) = (Vec::new(), firsts.iter().peekable());
    for (instruction, position) in program.range(start..firsts.last().map_or(0, |last| last + 1)).zip(start..)
    {
        if listed.next_if_eq(&&position).is_some() {
            xfers.push(position);
            if let Op::Xfer { from, to } = instruction.op {
                let is_undone =
                    program.get(position + 1).is_some_and(|next| next.op == Op::Xfer { from: to, to: from });
                xfers.extend((is_undone && state.is_empty(to)).then_some(position + 1));
            }
        }
        state.advance(instruction);
    }
    xfers.dedup();
    apply(proof, Step::Squish { xfers })
}

fn empty_transfers(
    program: &Program,
    range: Range<usize>,
    is_in_scope: impl Fn(&Instruction) -> bool,
) -> Vec<usize> {
    let mut state = program.state_at(range.start);
    let mut found = Vec::new();
    for (instruction, position) in program.range(range.clone()).zip(range.start..) {
        if matches!(instruction.op, Op::Xfer { from, .. } if state.is_empty(from)) && is_in_scope(instruction)
        {
            found.push(position);
        }
        state.advance(instruction);
    }
    found
}

/// Whether any loop or carrier goes back the way it came with no stitch between. Nothing else can cancel.
fn turns_back<'a>(mut instructions: impl Iterator<Item = &'a Instruction>) -> bool {
    let (mut origins, mut ways) = (NeedleTable::default(), [None; MAX_CARRIERS]);
    instructions.any(|instruction| match instruction.op {
        Op::Xfer { from, to } => {
            *origins.entry(to) = Some(from);
            origins.entry(from).take() == Some(to)
        }
        Op::Miss { direction, carrier, .. } => {
            ways[usize::from(carrier.0)].replace(direction) == Some(direction.reversed())
        }
        Op::Stitch(ref stitch) => {
            *origins.entry(stitch.needle) = None;
            stitch.carriers.iter().for_each(|carrier| ways[usize::from(carrier.0)] = None);
            false
        }
        _ => false,
    })
}

/// For each instruction, the first later one that it conflicts with, other than by sharing a carrier.
fn first_blockers(all: &[&Instruction]) -> Vec<u32> {
    let mut blockers = vec![NEVER; all.len()];
    let mut dependencies = Dependencies::default();
    for (instruction, later) in all.iter().zip(0..) {
        dependencies.add(instruction, |earlier| {
            let shares = |carrier| instruction.op.carriers().contains(carrier);
            if !all[earlier as usize].op.carriers().iter().any(shares) {
                blockers[earlier as usize] = blockers[earlier as usize].min(later);
            }
        });
    }
    blockers
}

fn cancelling_transfers(
    all: &[&Instruction],
    blockers: &[u32],
    scope: Scope,
    is_in_scope: impl Fn(&Instruction) -> bool,
) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    let (mut barrier, mut stitch, mut other_racking) = (NEVER, NEVER, NEVER);
    let (mut racking, mut taken) = (None, FxHashSet::default());
    for (offset, &there) in all.iter().enumerate().rev() {
        let (offset, back) = (offset as u32, blockers[offset]);
        if is_barrier(there) {
            barrier = offset;
        } else if there.op.works_a_needle() {
            if let Some((_, at)) =
                racking.replace((there.racking, offset)).filter(|(later, _)| *later != there.racking)
            {
                other_racking = at;
            }
            stitch = if matches!(there.op, Op::Stitch(_)) { offset } else { stitch };
        }
        let Op::Xfer { from, to } = there.op else { continue };
        // A loop left on a slider would be in the way of the stitches between.
        let limit = barrier
            .min(if from.bed.is_slider() { stitch } else { NEVER })
            .min(if scope == Scope::AtOneRacking { other_racking } else { NEVER });
        if back < limit
            && all[back as usize].op == (Op::Xfer { from: to, to: from })
            && (is_in_scope(there) || is_in_scope(all[back as usize]))
            && !taken.contains(&back)
        {
            taken.insert(offset);
            pairs.push((offset, back));
        }
    }
    pairs
}

/// One carrier's misses since its last stitch.
#[derive(Clone, Default)]
struct Path {
    misses: Vec<u32>,
    /// Those not yet cancelled: the index in `misses`, and the first blocker of it or of those cancelled after it.
    open: Vec<(usize, u32)>,
    /// Stretches of `misses` that cancel, from the inside out.
    groups: Vec<Range<usize>>,
}

/// A written miss is there on purpose, so it cancels only against another.
fn cancelling_misses(
    all: &[&Instruction],
    blockers: &[u32],
    waits_for: &mut [u32],
    is_in_scope: impl Fn(&Instruction) -> bool,
) -> FxHashSet<u32> {
    let mut paths = vec![Path::default(); MAX_CARRIERS];
    for (&instruction, offset) in all.iter().zip(0..) {
        let Op::Miss { direction, carrier, written, .. } = instruction.op else {
            instruction.op.carriers().iter().for_each(|carrier| paths[usize::from(carrier.0)].open.clear());
            if is_barrier(instruction) {
                paths.iter_mut().for_each(|path| path.open.clear());
            }
            continue;
        };
        let Path { misses, open, groups } = &mut paths[usize::from(carrier.0)];
        let cancels = |&mut (index, blocker): &mut (usize, u32)| {
            let earlier = all[misses[index] as usize];
            matches!(earlier.op, Op::Miss { direction: way, written: own, .. } if way != direction && own.is_some() == written.is_some())
                && blocker > offset
                && (written.is_none() || is_in_scope(earlier))
        };
        if let Some((index, blocker)) = open.pop_if(cancels) {
            while groups.pop_if(|inner| inner.start > index).is_some() {}
            groups.push(index..misses.len() + 1);
            if let Some((_, outer)) = open.last_mut() {
                *outer = (*outer).min(blocker).min(blockers[offset as usize]);
            }
        } else {
            open.push((misses.len(), blockers[offset as usize]));
        }
        misses.push(offset);
    }
    let mut cancelled = FxHashSet::default();
    for Path { misses, groups, .. } in paths {
        for group in groups {
            for &offset in &misses[group.clone()] {
                waits_for[offset as usize] = misses[group.end - 1];
                cancelled.insert(offset);
            }
        }
    }
    cancelled
}

/// Where a tuck on an empty needle is only transferred away, makes it on the other bed. That leaves the
/// transfer with nothing to move. `spare` names tucks and transfers to leave alone.
pub(super) fn slide_tucks(
    proof: &Proof,
    range: Range<usize>,
    spare: impl Fn(&Instruction) -> bool,
) -> Result<Proof, Rejection> {
    let program = proof.program();
    if !transfers_a_tuck(program.range(range.clone())) {
        return Ok(proof.clone());
    }
    let all = program.listed(range.clone());
    let mut state = program.state_at(range.start);
    let mut dependencies = Dependencies::default();
    let mut is_lone_tuck = vec![false; all.len()];
    let mut follows: Vec<u32> = (0..all.len() as u32).collect();
    let mut barrier = 0;
    for (&instruction, offset) in all.iter().zip(0..) {
        let mut latest = None;
        dependencies.add(instruction, |earlier| latest = latest.max(Some(earlier)));
        match (instruction.op, latest.filter(|&tuck| is_lone_tuck[tuck as usize] && tuck >= barrier)) {
            (Op::Stitch(stitch), _) => {
                let is_single = stitch.kind == StitchKind::Tuck && stitch.carriers.len() == 1;
                is_lone_tuck[offset as usize] = is_single && state.is_empty(stitch.needle);
            }
            (Op::Xfer { from, to }, Some(at)) => {
                let tuck = all[at as usize];
                let is_its_transfer =
                    tuck.op.needles().0 == Some(from) && tuck.column() == instruction.column();
                if is_its_transfer && !to.bed.is_slider() && !spare(tuck) && !spare(instruction) {
                    follows[offset as usize] = at;
                    is_lone_tuck[at as usize] = false;
                }
            }
            _ if is_barrier(instruction) => barrier = offset,
            _ => {}
        }
        state.advance(instruction);
    }
    let mut order: Vec<u32> = (0..all.len() as u32).collect();
    order.sort_by_key(|&offset| follows[offset as usize]);
    let moved = order.iter().zip(range.start..).filter(|&(&offset, _)| follows[offset as usize] != offset);
    let tucks: Vec<usize> = moved.map(|(_, position)| position - 1).collect();
    if tucks.is_empty() {
        return Ok(proof.clone());
    }
    let xfers = tucks.iter().map(|tuck| tuck + 1).collect();
    let slid = apply(&reorder(proof, range.start, &order)?, Step::Slide { tucks })?;
    apply(&slid, Step::Squish { xfers })
}

fn transfers_a_tuck<'a>(mut instructions: impl Iterator<Item = &'a Instruction>) -> bool {
    let mut was_tucked = NeedleTable::default();
    instructions.any(|instruction| match &instruction.op {
        Op::Stitch(stitch) => {
            *was_tucked.entry(stitch.needle) = stitch.kind == StitchKind::Tuck;
            false
        }
        Op::Xfer { from, .. } => was_tucked.get(*from) == Some(&true),
        _ => false,
    })
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::machine::testing::{load, random_text};

    #[test]
    fn nothing_cancels_where_nothing_turns_back() {
        let (mut skipped, mut cancelled) = (0, 0);
        for seed in 0..100 {
            let program = load(&random_text(seed));
            for all in program.listed(0..program.len()).windows(8) {
                let (blockers, mut waits_for) = (first_blockers(all), [0; 8]);
                let cancels = !cancelling_misses(all, &blockers, &mut waits_for, |_| true).is_empty()
                    || !cancelling_transfers(all, &blockers, Scope::Everything, |_| true).is_empty();
                let turns = turns_back(all.iter().copied());
                assert!(turns || !cancels, "seed {seed}: {all:?}");
                skipped += usize::from(!turns);
                cancelled += usize::from(cancels);
            }
        }
        assert!(skipped > 100 && cancelled > 100, "{skipped} skipped, {cancelled} cancelled");
    }
}
