//! Relaxes the cloth in the plane. Each stitch may turn, and its springs turn with it: short rows fan out, and
//! lace ripples. This is "as rigid as possible" fitting (Sorkine and Alexa, 2007), for a fixed number of rounds.

use super::multigrid::Multigrid;
use super::springs::Spring;
use super::stitch::{COURSE, Stitch, Vector, direction};
use super::web::Web;

/// Rounds with every stitch upright, and then rounds in which they turn.
const UPRIGHT_ROUNDS: usize = 12;
const TURNING_ROUNDS: usize = 48;
/// The share of its last move that a stitch repeats. A bend would otherwise spread only a stitch or so a round.
const MOMENTUM: f32 = 0.8;
/// How firmly a stitch stays upright, against about 4 for its springs.
const UPRIGHTNESS: f32 = 0.004;
/// The cloth is at rest when no spring changes by more than this in a round.
const AT_REST: f32 = 0.0003;

pub fn relax(web: &mut Web, springs: &[Spring]) {
    let count = web.stitches.len();
    let grid = Multigrid::new(count, springs.iter().map(|it| (it.from, it.to, it.stiffness)));
    let mut places = first_guess(web, springs);
    let mut turns = vec![Vector::ONE; count];
    let upright = forces(springs, &turns);
    (0..UPRIGHT_ROUNDS).for_each(|_| grid.improve(&upright, &mut places));
    let mut before = places.clone();
    for _ in 0..TURNING_ROUNDS {
        for (place, before) in places.iter_mut().zip(&mut before) {
            *place += (*place - std::mem::replace(before, *place)) * MOMENTUM;
        }
        turns = best_turns(springs, &places);
        grid.improve(&forces(springs, &turns), &mut places);
        let change = |it: &Spring| places[it.to] - places[it.from] - before[it.to] + before[it.from];
        if springs.iter().all(|spring| change(spring).norm_sqr() < AT_REST * AT_REST) {
            break;
        }
    }
    for ((stitch, at), across) in web.stitches.iter_mut().zip(places).zip(turns) {
        (stitch.at, stitch.across) = (at, across);
    }
}

/// Each stitch above its first parent, or else beside the stitch before it: right already for plain knitting.
fn first_guess(web: &Web, springs: &[Spring]) -> Vec<Vector> {
    let mut places: Vec<Vector> =
        web.making.iter().map(|it| Vector::new(0.0, it.level as f32 * COURSE)).collect();
    for own in springs.chunk_by(|a, b| a.to == b.to) {
        places[own[0].to] = places[own[0].from] + own[0].rest;
    }
    places
}

fn forces(springs: &[Spring], turns: &[Vector]) -> Vec<Vector> {
    let mut forces = vec![Vector::ZERO; turns.len()];
    for &Spring { from, to, rest, stiffness } in springs {
        let push = (turns[from] + turns[to]) * rest * (stiffness / 2.0);
        forces[to] += push;
        forces[from] -= push;
    }
    forces
}

fn best_turns(springs: &[Spring], places: &[Vector]) -> Vec<Vector> {
    let mut turns = vec![Vector::new(UPRIGHTNESS, 0.0); places.len()];
    for &Spring { from, to, rest, stiffness } in springs {
        let turn = (places[to] - places[from]) * rest.conj() * stiffness;
        turns[to] += turn;
        turns[from] += turn;
    }
    turns.into_iter().map(|turn| direction(turn, Vector::ONE)).collect()
}

/// A cable crosses in one course, but its wales bend over several, and stay in front or behind while they do.
pub fn ease_cables(stitches: &mut [Stitch], is_crossed: &[bool]) {
    let below = |stitch: &Stitch| stitch.parent_indices().next();
    let above = |stitch: &Stitch| stitch.child.map(|child| child as usize);
    let (mut moves, mut lifts) = (Vec::new(), Vec::new());
    for foot in (0..stitches.len()).filter(|&at| is_crossed[at]) {
        let Some(head) = above(&stitches[foot]) else { continue };
        let across = stitches[foot].across;
        let travel = across * ((stitches[head].at - stitches[foot].at) * across.conj()).re;
        let down = std::iter::successors(Some(foot), |&at| below(&stitches[at]));
        let up = std::iter::successors(Some(head), |&at| above(&stitches[at]));
        const SHARES: [f32; 2] = [0.33, 0.09];
        moves.extend(down.clone().zip(SHARES).map(|(at, share)| (at, travel * share)));
        moves.extend(up.clone().zip(SHARES).map(|(at, share)| (at, travel * -share)));
        lifts.extend(down.skip(1).take(2).chain(up.take(2)).map(|at| (at, stitches[foot].lift)));
    }
    moves.into_iter().for_each(|(at, step)| stitches[at].at += step);
    for (at, lift) in lifts.into_iter().filter(|&(at, _)| !is_crossed[at]) {
        stitches[at].lift = lift;
    }
}
