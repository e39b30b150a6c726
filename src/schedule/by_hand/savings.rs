//! Passes that need not be: each of their instructions can join another pass, or cancels.

use super::cancelling::{Cancellation, cancel, cancellations};
use super::hops::{Aim, Hop, hops, make_hops};
use crate::kernel::Proof;
use crate::machine::{Pass, Program};
use crate::schedule::Rejection;

/// It is found from what depends on what. Only making it tells how many passes go, and whether it has a warning.
#[derive(Clone, Debug, PartialEq)]
pub struct Saving {
    /// By its index.
    pub pass: usize,
    hops: Vec<Hop>,
    cancelled: Vec<Cancellation>,
}

impl Saving {
    /// The position of each instruction that moves, with the index of the pass that it joins.
    pub fn joins(&self) -> impl Iterator<Item = (usize, usize)> {
        self.hops.iter().filter_map(|hop| Some((hop.position, hop.pass()?)))
    }

    /// How many of the pass's transfers go.
    pub fn cancelled(&self) -> usize {
        self.cancelled.len()
    }

    /// `passes` are those that it was found among.
    pub fn make(&self, proof: &Proof, passes: &[Pass]) -> Result<Proof, Rejection> {
        cancel(&make_hops(proof, passes, &self.hops)?, &self.cancelled)
    }
}

/// In order of time. Each is for the program as it stands, so making one may use up its neighbours.
pub fn savings(program: &Program, passes: &[Pass]) -> Vec<Saving> {
    let ways = [false, true].map(|later| hops(program, passes, later, Aim::Nearest, |_| true));
    let cancellations = cancellations(program);
    let hop = |way: &[Hop], at: usize| {
        way.binary_search_by_key(&at, |hop| hop.position).ok().map(|found| way[found])
    };
    let saving = |(index, pass): (usize, &Pass)| {
        let work =
            program.range(pass.start..pass.end).zip(pass.start..).filter(|(it, _)| it.op.works_a_needle());
        let work: Vec<usize> = work.map(|(_, position)| position).collect();
        let moving = || work.iter().copied().filter(|position| !cancellations.contains_key(position));
        // All one way, where they can.
        let hops = (ways.iter().find_map(|way| moving().map(|at| hop(way, at)).collect()))
            .or_else(|| moving().map(|at| ways.iter().find_map(|way| hop(way, at))).collect())?;
        let cancelled = work.iter().filter_map(|position| cancellations.get(position).copied()).collect();
        (!work.is_empty()).then_some(Saving { pass: index, hops, cancelled })
    };
    passes.iter().enumerate().filter_map(saving).collect()
}
