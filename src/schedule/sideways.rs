//! Moving stitches across needles: Conjugate, then the Swaps, Squishes and Merges that tidy up (Fig. 18).

use super::rules::conjugate;
use super::tidy::{Scope, tidy_within};
use super::{Rejection, apply, positions_of};
use crate::kernel::{Proof, Step};
use crate::machine::{Direction, Id, Instruction, Op, Program, Racking};
use std::collections::BTreeMap;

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
    let mut proof = proof.clone();
    for stitches in columns.values() {
        for _ in 0..by.unsigned_abs() {
            proof = move_column(&proof, stitches, toward)?;
        }
    }
    Ok(proof)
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
    Ok(tidy_within(&proof, surroundings(proof.program(), &ids), Scope::RewriteLeftovers))
}

/// Wide enough to hold what an earlier move left in the rows before and after.
fn surroundings(program: &Program, ids: &[Id]) -> std::ops::Range<usize> {
    let positions = positions_of(program, ids);
    let (first, last) = (positions.first().copied().unwrap_or(0), positions.last().copied().unwrap_or(0));
    let margin = 256 + 8 * program.state_at(first).loop_count();
    first.saturating_sub(margin)..program.len().min(last + margin)
}
