//! Puts each stitch and drop on its partner's needle, at its partner's racking.

use super::goal::Goal;
use crate::kernel::{Move, Proof, Route, Scale, Step};
use crate::machine::{Dependencies, Direction, Id, Instruction, Needle, Op, Program, Stitch, StitchKind};
use crate::schedule::{Rejection, apply, move_sideways, positions_of, reorder};
use std::collections::BTreeMap;

/// How far stitches may be moved one at a time, in all. Each needle of the way is a few steps.
const MOST_NEEDLES: usize = 5_000;
/// Each distance that stitches must move by costs a reading of the program.
const MOST_DISTANCES: usize = 16;

pub fn on_the_same_needles(proof: &Proof, goal: &Goal) -> Result<Proof, Rejection> {
    if misplaced(proof.program(), goal).is_empty() {
        return Ok(proof.clone());
    }
    let proof = slide(&respaced(proof, goal).unwrap_or_else(|| proof.clone()), goal)?;
    let proof = swing(&sideways(&proof, goal), goal);
    match misplaced(proof.program(), goal).first() {
        None => Ok(proof),
        Some(Misplaced { own, theirs, .. }) => Err(Rejection::plain(format!(
            "no steps were found that move {}, on line {}, to its place on line {} of the second",
            proof.program().source().describe(own),
            own.line,
            theirs.line
        ))),
    }
}

struct Misplaced {
    position: usize,
    own: Instruction,
    theirs: Instruction,
    needles: [Needle; 2],
}

fn pairs<'a>(program: &'a Program, goal: &'a Goal) -> impl Iterator<Item = Misplaced> {
    program.iter().enumerate().filter_map(|(position, &own)| {
        let needle = own.op.needles().0?;
        let theirs = *goal.partner(&own)?;
        Some(Misplaced { position, own, theirs, needles: [needle, theirs.op.needles().0?] })
    })
}

fn misplaced(program: &Program, goal: &Goal) -> Vec<Misplaced> {
    let place = |instruction: &Instruction| (instruction.op.needles(), instruction.column());
    pairs(program, goal).filter(|pair| place(&pair.own) != place(&pair.theirs)).collect()
}

/// Renumbers the columns so that the outermost stitches meet their partners, if that puts more in place.
fn respaced(proof: &Proof, goal: &Goal) -> Option<Proof> {
    let indexes = || pairs(proof.program(), goal).map(|pair| pair.needles.map(|needle| needle.index));
    let ([left, their_left], [right, their_right]) = (indexes().min()?, indexes().max()?);
    let (span, their_span) = (right - left, their_right - their_left);
    let ratio = |wide: i32, narrow: i32| u16::try_from((wide + narrow / 2).checked_div(narrow)?).ok();
    let (numerator, denominator) = if their_span >= span {
        (ratio(their_span, span).unwrap_or(1), 1)
    } else {
        (1, ratio(span, their_span)?)
    };
    let offset =
        their_left.checked_mul(denominator.into())?.checked_sub(left.checked_mul(numerator.into())?)?;
    let respaced = proof.apply(Step::Respace { scale: Scale { numerator, denominator, offset } }).ok()?;
    (misplaced(respaced.program(), goal).len() < misplaced(proof.program(), goal).len()).then_some(respaced)
}

/// Slide needs a transfer just after the tuck: one that moves nothing, or else the next in that column.
fn slide(proof: &Proof, goal: &Goal) -> Result<Proof, Rejection> {
    let program = proof.program();
    let is_across = |pair: &Misplaced| {
        matches!(pair.own.op, Op::Stitch(Stitch { kind: StitchKind::Tuck, .. }))
            && pair.needles[0].side() != pair.needles[1].side()
    };
    let tucks: Vec<Misplaced> = misplaced(program, goal).into_iter().filter(is_across).collect();
    if tucks.is_empty() {
        return Ok(proof.clone());
    }
    let (mut state, mut dependencies) = (program.state_at(0), Dependencies::default());
    let (mut listed, mut waiting) = (tucks.iter().peekable(), BTreeMap::new());
    let (mut follows, mut empty): (Vec<u32>, Vec<_>) = ((0..program.len() as u32).collect(), Vec::new());
    for (position, instruction) in program.iter().enumerate() {
        let mut latest = None;
        dependencies.add(instruction, |earlier| latest = latest.max(Some(earlier)));
        if let (Op::Xfer { from, to }, Some(tuck)) = (instruction.op, latest)
            && waiting.get(&tuck).is_some_and(|needles| [[from, to], [to, from]].contains(needles))
        {
            waiting.remove(&tuck);
            follows[position] = tuck;
        }
        if let Some(&Misplaced { own, theirs, needles: [needle, _], .. }) =
            listed.next_if(|it| it.position == position)
        {
            let opposite = needle.opposite(if needle.bed.is_front() { theirs.racking } else { own.racking });
            if state.is_empty(opposite) {
                empty.push((own.id, Move::Xfer(opposite, needle)));
            } else {
                waiting.insert(position as u32, [needle, opposite]);
            }
        }
        state.advance(instruction);
    }
    let mut order: Vec<u32> = (0..program.len() as u32).collect();
    order.sort_by_key(|&position| follows[position as usize]);
    let mut proof = reorder(proof, 0, &order)?;
    let after = |&(tuck, step): &(Id, Move)| {
        proof.program().position(tuck).map(|at| Route {
            start: at + 1,
            end: at + 1,
            like: at,
            moves: vec![step],
        })
    };
    let routes: Vec<Route> = empty.iter().filter_map(after).collect();
    if !routes.is_empty() {
        proof = apply(&proof, Step::Reroute { routes })?;
    }
    let ids: Vec<Id> = tucks.iter().map(|tuck| tuck.own.id).collect();
    apply(&proof, Step::Slide { tucks: positions_of(proof.program(), &ids) })
}

/// Moves together all that go equally far. What is refused stays where it is.
fn sideways(proof: &Proof, goal: &Goal) -> Proof {
    let mut groups = BTreeMap::<i32, Vec<Id>>::new();
    for Misplaced { own, needles: [needle, wanted], .. } in misplaced(proof.program(), goal) {
        groups.entry(wanted.index - needle.index).or_default().push(own.id);
    }
    groups.remove(&0);
    // Those that go farthest make room for the others.
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(by, _)| -by.abs());
    let mut budget = MOST_NEEDLES;
    groups.iter().take(MOST_DISTANCES).fold(proof.clone(), |proof, &(by, ref ids)| {
        let stitches = positions_of(proof.program(), ids);
        let moved = match budget.checked_sub(ids.len() * by.unsigned_abs() as usize) {
            Some(left) => {
                budget = left;
                move_sideways(&proof, &stitches, by)
            }
            None => apply(&proof, Step::Reseat { stitches, by }),
        };
        moved.unwrap_or(proof)
    })
}

fn swing(proof: &Proof, goal: &Goal) -> Proof {
    let ways = misplaced(proof.program(), goal).into_iter().filter(|pair| pair.needles[0] == pair.needles[1]);
    let swings = ways.flat_map(|Misplaced { own, theirs, .. }| {
        let (from, to) = (own.racking.floor(), theirs.racking.floor());
        std::iter::repeat_n((own.id, Direction::between(from, to)), from.abs_diff(to) as usize)
    });
    swings.take(MOST_NEEDLES).fold(proof.clone(), |proof, (id, toward)| {
        let swung =
            proof.program().position(id).and_then(|stitch| proof.apply(Step::Swing { stitch, toward }).ok());
        swung.unwrap_or(proof)
    })
}
