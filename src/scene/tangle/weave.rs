//! The slabs in view, laid out in pixels: a thread of knots for each strand, and a box for each fence.

use super::curve::Knot;
use crate::machine::{Carrier, Instruction};
use crate::scene::Rect;
use crate::tangle::Strand;

/// A strand from one fence to the next.
pub struct Thread {
    pub strand: Strand,
    pub carrier: Carrier,
    pub knots: Vec<Knot>,
    pub ply: Ply,
}

/// A loop's place among those of its plated stitch, which never part, and so are drawn as one loop of several yarns.
#[derive(Clone, Copy)]
pub struct Ply {
    /// From their middle, in loops.
    pub offset: f64,
    pub count: f64,
}

impl Ply {
    /// Of `strands[at]`, where the strands run from left to right.
    pub fn of(strands: &[Strand], at: usize) -> Ply {
        let is_twin = |other: &&Strand| matches!((strands[at], other), (Strand::Loop(own), Strand::Loop(other)) if own.stitch == other.stitch);
        let left = strands[..at].iter().rev().take_while(is_twin).count() as f64;
        let right = strands[at + 1..].iter().take_while(is_twin).count() as f64;
        Ply { offset: (left - right) / 2.0, count: left + right + 1.0 }
    }
}

pub struct Fence {
    pub position: usize,
    pub instruction: Instruction,
    pub rect: Rect,
    /// Indices of threads, left to right.
    pub entering: Vec<usize>,
    pub leaving: Vec<usize>,
}

/// Fences are in the order of their positions.
#[derive(Default)]
pub struct Weave {
    pub threads: Vec<Thread>,
    pub fences: Vec<Fence>,
}

impl Weave {
    pub fn fence_at(&self, position: usize) -> Option<&Fence> {
        self.fences.binary_search_by_key(&position, |fence| fence.position).ok().map(|at| &self.fences[at])
    }
}

impl Thread {
    pub fn first(&self) -> Knot {
        self.knots[0]
    }

    pub fn last(&self) -> Knot {
        self.knots[self.knots.len() - 1]
    }

    /// A yarn that goes straight on to or from a fence, rising less than `reach` pixels, needs no knot in the gap
    /// beside it.
    pub fn extend(&mut self, next: Knot, reach: f64) {
        if let [.., before, last] = self.knots[..]
            && (before.is_level() || next.is_level())
            && before.at.y - next.at.y < reach
            && (last.at.x - before.at.x) * (next.at.x - last.at.x) > 0.0
        {
            self.knots.pop();
        }
        self.knots.push(next);
    }
}

/// Whether there are loops of more than one stitch.
pub fn is_stack(strands: impl Iterator<Item = Strand>) -> bool {
    let mut stitches =
        strands.filter_map(|strand| if let Strand::Loop(made) = strand { Some(made.stitch) } else { None });
    stitches.next().is_some_and(|first| stitches.any(|other| other != first))
}
