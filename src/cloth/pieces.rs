//! Pieces that no strand joins: finding them, and laying them out beside or on top of each other.

use super::stitch::{MOST_LAYERS, Side, Stitch, Vector, direction};
use super::web::Web;

/// Between pieces, in stitches.
const GAP: f32 = 3.0;
const MOST_IN_ONE_LINE: usize = 6;

/// The number of each stitch's piece, counted from 0 in the order of their first stitches.
pub fn find(stitches: &[Stitch]) -> Vec<u32> {
    let mut leaders: Vec<usize> = (0..stitches.len()).collect();
    let leader = |leaders: &mut [usize], mut at: usize| {
        while leaders[at] != at {
            leaders[at] = leaders[leaders[at]];
            at = leaders[at];
        }
        at
    };
    for (at, stitch) in stitches.iter().enumerate() {
        for other in stitch.parent_indices().chain(stitch.joins.iter().map(|join| join.from as usize)) {
            let (own, other) = (leader(&mut leaders, at), leader(&mut leaders, other));
            leaders[own.max(other)] = own.min(other);
        }
    }
    let (mut pieces, mut count) = (Vec::with_capacity(stitches.len()), 0);
    for at in 0..stitches.len() {
        let first = leader(&mut leaders, at);
        pieces.push(if first == at { count } else { pieces[first] });
        count += u32::from(first == at);
    }
    pieces
}

struct Piece {
    members: Vec<usize>,
    columns: (i32, i32),
    /// The bed that made most of it.
    bed: Side,
}

impl Piece {
    fn of(web: &Web, members: Vec<usize>) -> Piece {
        let columns = || members.iter().map(|&at| web.making[at].column);
        let on_front = members.iter().filter(|&&at| web.stitches[at].face == Side::Front).count();
        Piece {
            columns: (columns().min().unwrap_or(0), columns().max().unwrap_or(0)),
            bed: if 2 * on_front >= members.len() { Side::Front } else { Side::Back },
            members,
        }
    }

    /// Turns it so that most of its courses lie level, moves its lower left corner to zero, and gives its size.
    fn square_up(&self, stitches: &mut [Stitch]) -> Vector {
        let mut level = Vector::ONE;
        // Each round looks only at the courses that run nearly as the last one found.
        for likeness in [-1.0, 0.8, 0.95] {
            let courses = self.members.iter().map(|&at| stitches[at].across);
            level = direction(courses.filter(|across| (across * level.conj()).re > likeness).sum(), level);
        }
        let places = || self.members.iter().map(|&at| stitches[at].at * level.conj());
        let corner = |pick: fn(f32, f32) -> f32| {
            places().reduce(|a, b| Vector::new(pick(a.re, b.re), pick(a.im, b.im))).unwrap_or_default()
        };
        let (low, high) = (corner(f32::min), corner(f32::max));
        for &at in &self.members {
            stitches[at].at = stitches[at].at * level.conj() - low;
            stitches[at].across *= level.conj();
        }
        high - low
    }

    fn faces(&self, other: &Piece) -> bool {
        self.bed != other.bed && self.columns.0 <= other.columns.1 && other.columns.0 <= self.columns.1
    }
}

/// Left to right as on the machine, in several lines if there are many. Two that face each other across the beds
/// are stacked.
pub fn arrange(web: &mut Web, numbers: &[u32]) {
    let mut members = vec![Vec::new(); numbers.iter().max().map_or(0, |&last| last as usize + 1)];
    numbers.iter().enumerate().for_each(|(at, &number)| members[number as usize].push(at));
    let mut pieces: Vec<Piece> = members.into_iter().map(|members| Piece::of(web, members)).collect();
    pieces.sort_by_key(|piece| piece.columns);
    let sizes: Vec<Vector> = pieces.iter().map(|piece| piece.square_up(&mut web.stitches)).collect();
    let line_length = 2.0 * sizes.iter().map(|size| (size.re + GAP) * (size.im + GAP)).sum::<f32>().sqrt();
    let (mut first, mut corner, mut top) = (0, Vector::ZERO, 0.0_f32);
    while first < pieces.len() {
        let is_stacked = pieces.get(first + 1).is_some_and(|next| pieces[first].faces(next));
        if corner.re > line_length && pieces.len() > MOST_IN_ONE_LINE {
            corner = Vector::new(0.0, top + GAP);
        }
        let (stack, mut right) = (first..first + 1 + usize::from(is_stacked), corner.re);
        for (piece, size) in pieces[stack.clone()].iter().zip(&sizes[stack.clone()]) {
            let pitch = size.re / (piece.columns.1 - piece.columns.0).max(1) as f32;
            let start = corner + pitch * (piece.columns.0 - pieces[first].columns.0) as f32;
            for &at in &piece.members {
                web.stitches[at].at += start;
                if is_stacked {
                    let own = web.stitches[at].layer.unwrap_or(0);
                    web.stitches[at].layer = Some(own + MOST_LAYERS * piece.bed as u8);
                }
            }
            (right, top) = (right.max(start.re + size.re), top.max(start.im + size.im));
        }
        (first, corner.re) = (stack.end, right + GAP);
    }
}
