//! Loose ends. Nothing holds a yarn before its first stitch or after its last, so Trim can pull it in, and let it out
//! along any other path.

use super::arrange::Placed;
use super::goal::{Goal, as_move};
use super::roles::{Role, roles};
use crate::kernel::{Move, Proof, Route, Step};
use crate::machine::{Id, Instruction, Op};
use crate::schedule::{Rejection, apply, relocate};

/// Each loose end's position, with those of its misses from the `in` or `out` inward.
fn loose_ends(roles: &[Role]) -> Vec<(usize, Vec<usize>)> {
    let loose =
        |(miss, role): (usize, &Role)| if let Role::Loose(end) = *role { Some((end, miss)) } else { None };
    let mut all: Vec<(usize, usize)> = roles.iter().enumerate().filter_map(loose).collect();
    all.sort_by_key(|&(end, miss)| (end, end.abs_diff(miss)));
    all.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|it| it.1).collect())).collect()
}

fn position(proof: &Proof, id: Id) -> Result<usize, Rejection> {
    proof.program().position(id).ok_or_else(|| Rejection::plain("a yarn's end could not be followed"))
}

/// Moves `id` to just before what is now at `place`, and gives its new position.
fn put_before(proof: &Proof, id: Id, place: usize) -> Result<(Proof, usize), Rejection> {
    let from = position(proof, id)?;
    let to = if from < place { place - 1 } else { place };
    Ok((relocate(proof, from, to)?, to))
}

pub fn pull_in(proof: &Proof) -> Result<Proof, Rejection> {
    let (all, mut pulled) = (proof.program().listed(0..proof.program().len()), proof.clone());
    for (end, misses) in loose_ends(&roles(proof.program())) {
        for miss in misses {
            let place = position(&pulled, all[miss].id)? + usize::from(end > miss);
            let (beside, at) = put_before(&pulled, all[end].id, place)?;
            pulled = apply(&beside, Step::Trim { miss: if end > miss { at - 1 } else { at + 1 } })?;
        }
    }
    Ok(pulled)
}

/// Gives each yarn the loose misses that it has in the goal: each goes in with the miss back, which Trim takes.
pub fn let_out(proof: &Proof, goal: &Goal, placed: &mut Placed) -> Result<Proof, Rejection> {
    let mut proof = proof.clone();
    for (end, misses) in
        loose_ends(&goal.roles).into_iter().filter(|(end, _)| goal.roles[*end] == Role::Fence)
    {
        let Some(id) = placed.ids[end].take() else { continue };
        for miss in misses.into_iter().rev() {
            let (there, is_out) = (goal.instructions[miss], end > miss);
            let Op::Miss { direction, column, carrier, .. } = there.op else { continue };
            let back = Op::Miss { direction: direction.reversed(), column, carrier, written: None };
            let back = Instruction { op: back, ..there };
            let pair = if is_out { [there, back] } else { [back, there] };
            let moves: Vec<Move> = pair.iter().filter_map(as_move).collect();
            let (beside, at) = put_before(&proof, id, placed.place_of(miss, proof.program()))?;
            let start = at + usize::from(!is_out);
            let longer =
                apply(&beside, Step::Reroute { routes: vec![Route { start, end: start, like: at, moves }] })?;
            placed.ids[miss] = longer.program().get(start + usize::from(!is_out)).map(|made| made.id);
            proof = apply(&longer, Step::Trim { miss: at + 1 })?;
        }
        proof = put_before(&proof, id, placed.place_of(end, proof.program()))?.0;
        placed.ids[end] = Some(id);
    }
    Ok(proof)
}
