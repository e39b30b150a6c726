//! The rule buttons: from a selection to kernel steps.

use super::drag::{TimeDrag, join_neighbours};
use super::tidy::squish_pairs;
use super::{Rejection, apply, ids_at, positions_of, relocate, reorder};
use crate::kernel::{Proof, Step};
use crate::machine::{Direction, Instruction, Op, Program, Racking, StitchKind};
use std::ops::Range;

/// How many ways to split one selected stretch into two blocks are tried.
const MAX_SPLITS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Rule {
    Swap,
    Merge,
    Squish,
    Slide,
    ConjugateLeft,
    ConjugateRight,
    Unmerge,
    Unsquish,
    Unconjugate,
}

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page lists and names the rules"))]
impl Rule {
    pub const ALL: [Rule; 9] = [
        Rule::Swap,
        Rule::Merge,
        Rule::Squish,
        Rule::Slide,
        Rule::ConjugateLeft,
        Rule::ConjugateRight,
        Rule::Unmerge,
        Rule::Unsquish,
        Rule::Unconjugate,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Rule::Swap => "swap",
            Rule::Merge => "merge",
            Rule::Squish => "squish",
            Rule::Slide => "slide",
            Rule::ConjugateLeft => "conjugate-left",
            Rule::ConjugateRight => "conjugate-right",
            Rule::Unmerge => "unmerge",
            Rule::Unsquish => "unsquish",
            Rule::Unconjugate => "unconjugate",
        }
    }

    pub fn from_name(name: &str) -> Option<Rule> {
        Rule::ALL.into_iter().find(|rule| rule.name() == name)
    }

    fn wants(self) -> &'static str {
        match self {
            Rule::Swap => "select two instructions, or two blocks of them, to swap",
            Rule::Merge => "select a miss and the miss straight back over the same needle",
            Rule::Squish => {
                "select a transfer and the transfer straight back, or a transfer from an empty needle"
            }
            Rule::Slide => "select a tuck that a transfer follows",
            Rule::ConjugateLeft | Rule::ConjugateRight => "select a knit, a tuck or a drop to move",
            Rule::Unmerge => {
                "select one instruction that uses a carrier: it will step aside and back after it"
            }
            Rule::Unsquish => {
                "select one instruction that leaves a loop: the loop will cross over and back after it"
            }
            Rule::Unconjugate => "select one stitch that Conjugate moved",
        }
    }
}

/// `selection` holds positions in rising order.
pub fn apply_rule(proof: &Proof, rule: Rule, selection: &[usize]) -> Result<Proof, Rejection> {
    let program = proof.program();
    let picked: Vec<Instruction> =
        selection.iter().filter_map(|&position| program.get(position).copied()).collect();
    let unsuited = || Rejection::plain(rule.wants());
    match (rule, selection, picked.as_slice()) {
        (_, _, []) => Err(unsuited()),
        _ if picked.len() != selection.len() => Err(unsuited()),
        (Rule::Swap, [_, _, ..], _) => swap(proof, selection),
        (Rule::Merge, [_, _, ..], _) => {
            let misses = |proof: &Proof, misses: Vec<usize>| apply(proof, Step::Merge { misses });
            cancel(proof, selection, |op| matches!(op, Op::Miss { .. }), misses)
        }
        (Rule::Squish, ..) => cancel(proof, selection, |op| matches!(op, Op::Xfer { .. }), squish),
        (Rule::Slide, ..) => slide(proof, selection),
        (Rule::ConjugateLeft, ..) => conjugate(proof, selection, Direction::Left),
        (Rule::ConjugateRight, ..) => conjugate(proof, selection, Direction::Right),
        (Rule::Unmerge, &[position], [one]) => {
            let &carrier = one.op.carriers().first().ok_or_else(unsuited)?;
            let direction = one
                .gap_before()
                .zip(one.gap_after())
                .map_or(Direction::Right, |(a, b)| Direction::between(a, b));
            apply(proof, Step::Unmerge { before: position + 1, carrier, direction })
        }
        (Rule::Unsquish, &[position], [one]) => {
            let home = if let Op::Xfer { to, .. } = one.op { Some(to) } else { one.op.needles().0 }
                .ok_or_else(unsuited)?;
            let (before, away) = (position + 1, home.opposite(Racking::whole(one.racking.floor())));
            let back = apply(proof, Step::Unsquish { before, from: away, to: home })?;
            apply(&back, Step::Unsquish { before, from: home, to: away })
        }
        (Rule::Unconjugate, &[stitch], _) => {
            let undo = |toward| apply(proof, Step::Unconjugate { stitch, toward });
            undo(Direction::Left).or_else(|_| undo(Direction::Right))
        }
        _ => Err(unsuited()),
    }
}

fn swap(proof: &Proof, selection: &[usize]) -> Result<Proof, Rejection> {
    let program = proof.program();
    let is_implied = |position| program.get(position).is_some_and(|instruction| instruction.op.is_implied());
    let mut runs: Vec<&[usize]> = selection.chunk_by(|a, b| a + 1 == *b).collect();
    if runs.len() > 2 {
        runs = selection.chunk_by(|a, b| (a + 1..*b).all(is_implied)).collect();
    }
    let span = |run: &[usize]| run[0]..run[run.len() - 1] + 1;
    match runs[..] {
        [first, second] => exchange(proof, span(first), span(second)),
        [all] => {
            // One stretch is two blocks that touch: split it where the work changes, as near the middle as can be.
            let name = |index: usize| program.get(all[index]).map(|i| (i.op.name(), i.op.carriers()));
            let mut splits: Vec<usize> = (1..all.len()).collect();
            splits.sort_by_key(|&at| (name(at - 1) == name(at), (2 * at).abs_diff(all.len())));
            let mut tries =
                splits.iter().take(MAX_SPLITS).map(|&at| exchange(proof, span(&all[..at]), span(&all[at..])));
            let first = tries.next().unwrap_or_else(|| Err(Rejection::plain(Rule::Swap.wants())));
            first.or_else(|rejection| tries.find_map(Result::ok).ok_or(rejection))
        }
        _ => Err(Rejection::plain(Rule::Swap.wants())),
    }
}

/// Implied misses between the blocks go with whichever block needs them.
fn exchange(proof: &Proof, first: Range<usize>, second: Range<usize>) -> Result<Proof, Rejection> {
    let between = first.end..second.start;
    let order: Vec<u32> = second
        .clone()
        .chain(between.clone())
        .chain(first.clone())
        .map(|at| (at - first.start) as u32)
        .collect();
    match reorder(proof, first.start, &order) {
        Ok(swapped) => {
            let swapped = join_neighbours(swapped, first.start..first.start + second.len());
            Ok(join_neighbours(swapped, second.end - first.len()..second.end))
        }
        Err(_) if !between.is_empty() && proof.program().range(between).all(|i| i.op.is_implied()) => {
            let ids = ids_at(proof.program(), &Vec::from_iter(second.clone()));
            let swapped =
                TimeDrag::new(proof.program(), &Vec::from_iter(first), false).drop_at(proof, second.end)?;
            let start = positions_of(swapped.program(), &ids)[0];
            Ok(join_neighbours(swapped, start..start + second.len()))
        }
        Err(rejection) => Err(rejection),
    }
}

/// Applies a cancelling rule as the selection stands, or else after Swaps have brought it together.
fn cancel(
    proof: &Proof,
    selection: &[usize],
    suits: impl Fn(&Op) -> bool,
    rule: impl Fn(&Proof, Vec<usize>) -> Result<Proof, Rejection>,
) -> Result<Proof, Rejection> {
    let program = proof.program();
    rule(proof, selection.to_vec()).or_else(|rejection| {
        if !selection.iter().all(|&at| program.get(at).is_some_and(|instruction| suits(&instruction.op))) {
            return Err(rejection);
        }
        // The first and last in each column make a pair.
        let mut ordered: Vec<&Instruction> = selection.iter().filter_map(|&at| program.get(at)).collect();
        ordered.sort_by_key(|instruction| instruction.column());
        ordered.chunks(2).try_fold(proof.clone(), |proof, pair| {
            let ids: Vec<_> = pair.iter().map(|instruction| instruction.id).collect();
            let together = match positions_of(proof.program(), &ids)[..] {
                [first, second] if pair[0].column() == pair[1].column() => {
                    bring_together(&proof, first, second)?
                }
                _ => proof,
            };
            rule(&together, positions_of(together.program(), &ids))
        })
    })
}

/// Moves one of two instructions up to the other, whichever can go.
fn bring_together(proof: &Proof, first: usize, second: usize) -> Result<Proof, Rejection> {
    relocate(proof, first, second - 1)
        .or_else(|rejection| relocate(proof, second, first + 1).map_err(|_| rejection))
}

/// Of a selected pair that goes out and back, the second stays if it still moves a loop.
fn squish(proof: &Proof, selection: Vec<usize>) -> Result<Proof, Rejection> {
    let op = |position: usize| proof.program().get(position).map(|instruction| instruction.op);
    let mut firsts: Vec<usize> = Vec::new();
    for position in selection {
        let undoes = |before: &usize| {
            before + 1 == position
                && matches!(op(*before), Some(Op::Xfer { from, to }) if op(position) == Some(Op::Xfer { from: to, to: from }))
        };
        if !firsts.last().is_some_and(undoes) {
            firsts.push(position);
        }
    }
    squish_pairs(proof, &firsts)
}

/// A selected transfer only says which is meant; each tuck finds the next one on its needle.
fn slide(proof: &Proof, selection: &[usize]) -> Result<Proof, Rejection> {
    let program = proof.program();
    let is_xfer = |at: &usize| matches!(program.get(*at), Some(Instruction { op: Op::Xfer { .. }, .. }));
    let tucks: Vec<usize> = selection.iter().copied().filter(|at| !is_xfer(at)).collect();
    if tucks.is_empty() {
        return Err(Rejection::plain(Rule::Slide.wants()));
    }
    ids_at(program, &tucks).into_iter().try_fold(proof.clone(), |proof, id| {
        let at = proof.program().position(id).unwrap_or_default();
        let together = match next_transfer(proof.program(), at) {
            Some(xfer) => bring_together(&proof, at, xfer)?,
            None => proof,
        };
        apply(&together, Step::Slide { tucks: positions_of(together.program(), &[id]) })
    })
}

fn next_transfer(program: &Program, position: usize) -> Option<usize> {
    let Op::Stitch(tuck) = program.get(position)?.op else { return None };
    let uses_needle = |other: &Instruction| <[_; 2]>::from(other.op.needles()).contains(&Some(tuck.needle));
    let (next, at) = program
        .range(position + 1..program.len())
        .zip(position + 1..)
        .find(|(other, _)| uses_needle(other))?;
    (tuck.kind == StitchKind::Tuck && matches!(next.op, Op::Xfer { .. })).then_some(at)
}

/// From the last to the first, so that the positions still to come do not change.
pub(super) fn conjugate(proof: &Proof, selection: &[usize], toward: Direction) -> Result<Proof, Rejection> {
    selection
        .iter()
        .rev()
        .try_fold(proof.clone(), |proof, &stitch| apply(&proof, Step::Conjugate { stitch, toward }))
}
