//! Moves loops to the needles where the next row works them, by way of the back bed.
//!
//! A loop that returns to the front bed earlier ends in front of those that return later, both on one
//! needle and where they cross. So the order of return decides a decrease's lean and a cable's twist.

use super::writer::Writer;

#[derive(Clone, Copy)]
pub struct Move {
    pub from: i32,
    pub to: i32,
    pub cell: u32,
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

/// Carries out `moves`, which are given frontmost first, racking no further than `reach`.
pub fn arrange(out: &mut Writer, moves: Vec<Move>, reach: i32) -> Result<(), TooFar> {
    let groups = groups(moves);
    // Neighbours that travel the same way go together, so the yarn between them is not stretched.
    let together =
        |a: &Group, b: &Group| travel(a) == travel(b) && matches!(travel(a), Travel::Left | Travel::Right);
    let mut convoys: Vec<&[Group]> = groups.chunk_by(together).collect();
    convoys.sort_by_key(|convoy| travel(&convoy[0]));
    for convoy in convoys {
        let mut waiting = convoy.to_vec();
        let way = if travel(&convoy[0]) == Travel::Right { 1 } else { -1 };
        waiting.sort_by_key(|group| -group[0].from * way);
        while !waiting.is_empty() {
            transfer(out, &next_leg(&mut waiting, way, reach)?);
        }
    }
    Ok(())
}

/// One trip over the back bed for a convoy, foremost group first. A group that cannot arrive yet slides on
/// as a block, so loops are stacked only where they will be worked.
fn next_leg(waiting: &mut Vec<Group>, way: i32, reach: i32) -> Result<Vec<Group>, TooFar> {
    let mut leg = Vec::new();
    // The rearmost needle that the groups ahead will hold after this trip.
    let mut taken = i32::MAX;
    for mut group in std::mem::take(waiting) {
        let (from, to) = (ends(&group, way, |it| it.from), ends(&group, way, |it| it.to));
        let too_far = group.iter().find(|it| it.distance().abs() > reach);
        if too_far.is_none() && to.0 < taken {
            taken = to.1;
            leg.push(group);
            continue;
        }
        let step = (to.0.min(taken - 1) - from.0).clamp(0, reach);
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
    // A loop that stays put, with none to land in front of it, need not leave its needle.
    let mut queues: Vec<&[Move]> = groups
        .iter()
        .map(|group| &group[group.iter().take_while(|it| it.distance() == 0).count()..])
        .collect();
    for it in queues.iter().copied().flatten() {
        out.cell = Some(it.cell);
        out.send_back(it.from);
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
            }
        }
    }
}
