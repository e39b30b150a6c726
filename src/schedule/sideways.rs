//! Moving stitches across needles: Conjugate, then the Swaps, Squishes and Merges that tidy up (Fig. 18), and
//! Reroute for the SHIFTs that those leave.

use super::keep::FREE_STRETCH;
use super::rules::conjugate;
use super::straighten::straighten;
use super::tidy::{Scope, tidy_within};
use super::{Rejection, apply, positions_of, relocate};
use crate::kernel::{Proof, Step};
use crate::machine::{Direction, Id, Instruction, Op, Program, Racking, stretch};
use std::collections::BTreeMap;
use std::ops::Range;

/// Both known machines rack this far.
const WIDEST_SHIFT: i32 = 4;

/// Misses and transfers in the selection are passed over: they follow from where the stitches are.
pub fn move_sideways(proof: &Proof, selection: &[usize], by: i32) -> Result<Proof, Rejection> {
    let toward = Direction::between(0, by);
    let picked = selection.iter().filter_map(|&position| proof.program().get(position));
    // The leading column goes first, and leaves its needle free for the next.
    let mut columns: BTreeMap<(i32, bool), Vec<(Id, Racking)>> = BTreeMap::new();
    for stitch in picked.filter(|instruction| matches!(instruction.op, Op::Stitch(_) | Op::Drop(_))) {
        let key = (-toward.sign() * stitch.column().unwrap_or_default(), stitch.reaches_back());
        columns.entry(key).or_default().push((stitch.id, stitch.racking));
    }
    if columns.is_empty() {
        return Err(Rejection::plain("select knits, tucks or drops to move across needles"));
    }
    if let Some(reseated) = reseat(proof, selection, by) {
        return Ok(reseated);
    }
    let (first_new, mut proof) = (proof.program().next_id(), proof.clone());
    for stitches in columns.values() {
        for _ in 0..by.unsigned_abs() {
            proof = move_column(&proof, stitches, toward)?;
        }
    }
    let ids: Vec<Id> = columns.values().flatten().map(|(id, _)| *id).collect();
    Ok(without_spare_shifts(proof, &ids, first_new))
}

/// Several SHIFTs in a row become one, unless its racking would stretch the yarn more than theirs did.
fn without_spare_shifts(proof: Proof, ids: &[Id], first_new: Id) -> Proof {
    let window = |proof: &Proof| surroundings(proof.program(), ids);
    let stretch_of = |proof: &Proof| stretch(proof.program().range(window(proof))).max(FREE_STRETCH);
    let tries =
        [WIDEST_SHIFT, 0].into_iter().map(|widest| straighten(&proof, window(&proof), first_new, widest));
    let mut shorter = tries.take_while(|straight| straight.step_count() > proof.step_count());
    match shorter.find(|straight| stretch_of(straight) <= stretch_of(&proof)) {
        Some(straight) => tidy_within(&straight, window(&straight), Scope::RewriteLeftovers),
        None => proof,
    }
}

/// A column that is selected from its cast-on up needs no transfer at all, even where yarn floats past it or
/// its loops change beds. Tidying after Conjugate could not remove those.
fn reseat(proof: &Proof, selection: &[usize], by: i32) -> Option<Proof> {
    let program = proof.program();
    let is_stitch =
        |at: &usize| program.get(*at).is_some_and(|instruction| matches!(instruction.op, Op::Stitch(_)));
    let stitches: Vec<usize> = selection.iter().copied().filter(is_stitch).collect();
    // The step reads the whole program, so it is tried only if the selection does start a column.
    let first = *stitches.first().filter(|_| by != 0)?;
    let starts_column = program.state_at(first).is_empty(program.get(first)?.op.needles().0?);
    starts_column.then(|| proof.apply(Step::Reseat { stitches, by }).ok())?
}

fn move_column(proof: &Proof, stitches: &[(Id, Racking)], toward: Direction) -> Result<Proof, Rejection> {
    let ids: Vec<Id> = stitches.iter().map(|(id, _)| *id).collect();
    let mut proof = conjugate(proof, &positions_of(proof.program(), &ids), toward)?;
    // Conjugate leaves each stitch one racking off, and so in a pass of its own.
    for &(id, racking) in stitches {
        let Some(stitch) = proof.program().position(id) else { continue };
        let step = match proof.program().get(stitch).is_some_and(Instruction::reaches_back) {
            true => Step::Swing { stitch, toward },
            false => Step::Rerack { rackings: vec![(stitch, racking)] },
        };
        proof = apply(&proof, step).unwrap_or(proof);
    }
    let tidy =
        |proof: &Proof| tidy_within(proof, surroundings(proof.program(), &ids), Scope::RewriteLeftovers);
    let tidied = tidy(&proof);
    let trimmed = trim_ends(&tidied, surroundings(tidied.program(), &ids))?;
    Ok(if trimmed.step_count() > tidied.step_count() { tidy(&trimmed) } else { tidied })
}

/// Lets each `in` and `out` follow its stitch, by taking in the misses that Conjugate left next to it.
fn trim_ends(proof: &Proof, window: Range<usize>) -> Result<Proof, Rejection> {
    let is_end = |instruction: &&Instruction| matches!(instruction.op, Op::In { .. } | Op::Out { .. });
    let ends: Vec<Instruction> = proof.program().range(window.clone()).filter(is_end).copied().collect();
    let mut proof = proof.clone();
    for end in ends {
        while let Some(at) = proof.program().position(end.id) {
            let program = proof.program();
            let is_own = |other: &usize| {
                program.get(*other).is_some_and(|other| other.op.carriers().contains(&end.op.carriers()[0]))
            };
            let nearest = if matches!(end.op, Op::In { .. }) {
                (at + 1..window.end).find(is_own)
            } else {
                (window.start..at).rfind(is_own)
            };
            let is_left_over = |miss: &Instruction| miss.op.is_implied() && program.source().is_made(miss);
            let Some(miss) = nearest.filter(|&miss| program.get(miss).is_some_and(is_left_over)) else {
                break;
            };
            // The end goes to the miss and back, so that it keeps its place among the other lines.
            let (beside, home) = if miss > at { (miss - 1, at) } else { (miss + 1, at - 1) };
            let trimmed = apply(&relocate(&proof, at, beside)?, Step::Trim { miss })?;
            proof = relocate(&trimmed, beside.min(miss), home)?;
        }
    }
    Ok(proof)
}

/// Wide enough to hold what an earlier move left in the rows before and after.
fn surroundings(program: &Program, ids: &[Id]) -> Range<usize> {
    let positions = positions_of(program, ids);
    let (first, last) = (positions.first().copied().unwrap_or(0), positions.last().copied().unwrap_or(0));
    let margin = 256 + 8 * program.state_at(first).loop_count();
    first.saturating_sub(margin)..program.len().min(last + margin)
}
