//! Moves loops to the needles where the next row works them, by way of the back bed.
//!
//! A loop that returns to the front bed earlier ends in front of those that return later, both on one
//! needle and where they cross. So the order of return decides a decrease's lean and a cable's twist.
//!
//! Loops that are purled together are stacked on the back bed instead, so that no stack is ever transferred.

use super::writer::{Bed, Writer};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Move {
    pub from: i32,
    pub to: i32,
    pub cell: u32,
    pub is_purled: bool,
    /// For the loop that the carrier follows, the side of it that the carrier is on: `1` or `-1`.
    pub carrier_side: Option<i32>,
}

impl Move {
    fn distance(&self) -> i32 {
        self.to - self.from
    }
}

/// Loops that stack or cross among themselves and with no other, frontmost first.
type Group = Vec<Move>;

/// The cell of a loop that must pass others by more than the machine racks, and how far.
pub type TooFar = (u32, i32);

/// Ordered so that each kind finds its needles cleared by those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Travel {
    Within,
    Left,
    Right,
    Outward,
}

/// The needles at the ends of a group, as seen when facing `way`: the foremost first.
fn ends(group: &[Move], way: i32, needle: fn(&Move) -> i32) -> (i32, i32) {
    let ahead = group.iter().map(|it| needle(it) * way);
    ahead.fold((i32::MIN, i32::MAX), |(first, last), at| (first.max(at), last.min(at)))
}

fn is_purled_stack(group: &[Move]) -> bool {
    group.len() > 1 && group.iter().all(|it| it.is_purled && it.to == group[0].to)
}

fn travel(group: &[Move]) -> Travel {
    let ((from_right, from_left), (to_right, to_left)) =
        (ends(group, 1, |it| it.from), ends(group, 1, |it| it.to));
    match (to_left < from_left, to_right > from_right) {
        (false, false) => Travel::Within,
        (true, false) => Travel::Left,
        (false, true) => Travel::Right,
        (true, true) => Travel::Outward,
    }
}

fn groups(moves: Vec<Move>) -> Vec<Group> {
    let mut by_source: Vec<(usize, Move)> = moves.into_iter().enumerate().collect();
    by_source.sort_by_key(|(_, it)| it.from);
    // Each entry holds where a group starts and its rightmost target.
    let mut open: Vec<(usize, i32)> = Vec::new();
    for (at, (_, it)) in by_source.iter().enumerate() {
        let mut joined = (at, it.to);
        while let Some((start, rightmost)) = open.pop_if(|(_, rightmost)| *rightmost >= it.to) {
            joined = (start, joined.1.max(rightmost));
        }
        open.push(joined);
    }
    let mut groups = Vec::new();
    for (start, _) in open.into_iter().rev() {
        let mut group = by_source.split_off(start);
        group.sort_by_key(|&(depth, _)| depth);
        groups.push(group.into_iter().map(|(_, it)| it).collect());
    }
    groups.reverse();
    groups
}

/// Carries out `moves`, which are given frontmost first, racking no further than `reach`. Gives the needles whose
/// loops it leaves on the back bed.
pub fn arrange(out: &mut Writer, moves: Vec<Move>, reach: i32) -> Result<BTreeSet<i32>, TooFar> {
    let groups = groups(moves);
    // Neighbours that travel the same way go together, so the yarn between them is not stretched.
    let together =
        |a: &Group, b: &Group| travel(a) == travel(b) && matches!(travel(a), Travel::Left | Travel::Right);
    let mut convoys: Vec<&[Group]> = groups.chunk_by(together).collect();
    convoys.sort_by_key(|convoy| (travel(&convoy[0]), is_purled_stack(&convoy[0])));
    let mut on_back = BTreeSet::new();
    for convoy in convoys {
        let mut waiting = convoy.to_vec();
        let way = if travel(&convoy[0]) == Travel::Right { 1 } else { -1 };
        waiting.sort_by_key(|group| -group[0].from * way);
        while let Some(first) = waiting.first() {
            if is_purled_stack(first) && first[0].to * way <= ends(first, way, |it| it.from).0 {
                on_back.insert(stack_on_back(out, &waiting.remove(0), reach)?);
            } else {
                // Racking drags the stacks on the back bed along, so once there is one, shifts go a needle at a time.
                let stride = if on_back.is_empty() { reach } else { 1 };
                transfer(out, &next_leg(&mut waiting, way, reach, stride)?);
            }
        }
    }
    Ok(on_back)
}

/// On the back bed, the loop that arrives last lies in front. Gives the stack's needle.
fn stack_on_back(out: &mut Writer, stack: &[Move], reach: i32) -> Result<i32, TooFar> {
    for it in stack.iter().rev() {
        if it.distance().abs() > reach {
            return Err((it.cell, it.distance().abs()));
        }
        out.cell = Some(it.cell);
        out.send_back(it.from, it.to);
    }
    Ok(stack[0].to)
}

/// One trip over the back bed for a convoy, foremost group first. A group that cannot arrive yet slides on
/// as a block, by `stride` at most, so loops are stacked only where they will be worked.
fn next_leg(waiting: &mut Vec<Group>, way: i32, reach: i32, stride: i32) -> Result<Vec<Group>, TooFar> {
    let mut leg = Vec::new();
    // The rearmost needle that the groups ahead will hold after this trip.
    let mut taken = i32::MAX;
    for mut group in std::mem::take(waiting) {
        let (from, to) = (ends(&group, way, |it| it.from), ends(&group, way, |it| it.to));
        let too_far = group.iter().find(|it| it.distance().abs() > reach);
        let is_near = group.iter().any(|it| it.distance() * way <= stride);
        if too_far.is_none() && is_near && to.0 < taken && !is_purled_stack(&group) {
            taken = to.1;
            leg.push(group);
            continue;
        }
        let step = (to.0.min(taken - 1) - from.0).clamp(0, stride);
        if let Some(stuck) = too_far.filter(|_| leg.is_empty() && (step == 0 || to.1 < from.1)) {
            return Err((stuck.cell, stuck.distance().abs()));
        }
        taken = from.1 + step;
        leg.push(group.iter().map(|it| Move { to: it.from + step * way, ..*it }).collect());
        group.iter_mut().for_each(|it| it.from += step * way);
        waiting.push(group);
    }
    Ok(leg)
}

fn transfer(out: &mut Writer, groups: &[Group]) {
    let mut queues: Vec<&[Move]> = groups.iter().map(Vec::as_slice).collect();
    // A loop that stays put, with none to land in front of it, need not leave its needle.
    for queue in &mut queues {
        while let Some((it, rest)) = queue.split_first().filter(|(it, _)| it.distance() == 0) {
            lead_carrier_out(out, it, rest);
            *queue = rest;
        }
    }
    for it in queues.iter().copied().flatten() {
        out.cell = Some(it.cell);
        out.send_back(it.from, it.from);
    }
    // Racking grows a needle at a time, so neighbours on opposite beds are never far apart.
    while let Some(racking) =
        queues.iter().filter_map(|queue| queue.first()).map(Move::distance).min_by_key(|d| d.abs())
    {
        for queue in &mut queues {
            while let Some((it, rest)) = queue.split_first().filter(|(it, _)| it.distance() == racking) {
                out.cell = Some(it.cell);
                out.bring_forward(it.from, it.to);
                *queue = rest;
                lead_carrier_out(out, it, rest);
            }
        }
    }
}

/// Once the loop that the carrier follows has arrived, those that are still to pass behind it would catch its yarn.
fn lead_carrier_out(out: &mut Writer, arrived: &Move, behind: &[Move]) {
    if let Some(side) = arrived.carrier_side
        && let Some(outermost) = behind.iter().map(|other| other.to * side).max()
        && outermost > arrived.to * side
    {
        out.cell = Some(arrived.cell);
        out.stitch("miss", side, Bed::Front, outermost * side);
    }
}
