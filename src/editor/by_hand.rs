//! Help with scheduling by hand: the saving that is on offer, and the moves that Repeat can make again.

use super::document::Work;
use super::words::{Tally, grouped, passes_in_words};
use crate::diagnostic::counted;
use crate::kernel::Proof;
use crate::machine::Passes;
use crate::machine::profile::{Profile, estimate};
use crate::schedule::{self, Move, Saving};

/// Each costs a reading of the whole program, so only so many savings are tried on a machine at one asking.
const MOST_TRIED_ON_MACHINE: usize = 24;

#[derive(Default)]
pub struct ByHand {
    offer: Option<Offer>,
    /// Each with the number of its document and its entry of the history, in order.
    moves: Vec<(u32, usize, Move)>,
}

/// A saving that the kernel has taken, and that waits for the user's word.
pub struct Offer {
    /// By its index.
    pub pass: usize,
    pub proof: Proof,
    /// The position of each instruction that moves, with one in the pass that it joins.
    pub joins: Vec<(usize, usize)>,
    pub words: String,
}

impl ByHand {
    pub fn offer(&self) -> Option<&Offer> {
        self.offer.as_ref()
    }

    pub fn set_offer(&mut self, offer: Option<Offer>) -> Option<Offer> {
        std::mem::replace(&mut self.offer, offer)
    }

    /// Of this document, and not undone.
    pub fn latest_move(&self, work: &Work) -> Option<&Move> {
        let is_done = |(document, entry, _): &&(u32, usize, Move)| {
            *document == work.number() && *entry <= work.history().index()
        };
        self.moves.iter().rfind(is_done).map(|(.., like)| like)
    }

    /// Takes note of the history's newest entry, which has put an end to any that were undone.
    pub fn record(&mut self, work: &Work, like: Option<Move>) {
        let newest = work.history().index();
        self.moves.retain(|(_, entry, _)| *entry < newest);
        self.moves.extend(like.map(|like| (work.number(), newest, like)));
    }
}

impl Offer {
    /// The first from the pass `from` on, or before it, going round the program's end if need be. It has no warning,
    /// and saves passes on the machine too.
    pub fn find(work: &Work, from: usize, later: bool) -> Option<Offer> {
        let mut all = schedule::savings(work.program(), work.passes().list());
        let before = all.partition_point(|saving| saving.pass < from);
        all.rotate_left(before);
        if !later {
            all.reverse();
        }
        let mut offers = all
            .iter()
            .filter_map(|saving| Offer::of(saving, work.proof(), work.passes(), work.goal().machine()));
        let Some(machine) = work.goal().counted() else { return offers.next() };
        let before = work.tally();
        offers.take(MOST_TRIED_ON_MACHINE).find_map(|offer| {
            let after = Tally { passes: estimate(offer.proof.program(), &machine).passes, ..before };
            let words = format!("{} With what the machine adds: {}.", offer.words, before.change_to(after));
            (after.passes < before.passes).then_some(Offer { words, ..offer })
        })
    }

    /// `None` if it saves no plain pass, or has a warning.
    pub fn of(saving: &Saving, before: &Proof, passes: &Passes, machine: Option<Profile>) -> Option<Offer> {
        let (old, list) = (before.program(), passes.list());
        let (proof, mut passes) = (saving.make(before, list).ok()?, passes.clone());
        passes.update(proof.program(), proof.program().change_from(old));
        let saved = list.len().saturating_sub(passes.count());
        if saved == 0 || !schedule::broken_rules(old, proof.program(), machine).is_empty() {
            return None;
        }
        let words = format!(
            "Pass {} can go: {}. That saves {}.",
            saving.pass + 1,
            deeds(saving),
            passes_in_words(saved)
        );
        let joins = saving.joins().map(|(position, pass)| (position, list[pass].start)).collect();
        Some(Offer { pass: saving.pass, proof, joins, words })
    }
}

/// Such as "3 instructions join pass 7, and 1 transfer cancels".
fn deeds(saving: &Saving) -> String {
    let mut joined: Vec<usize> = saving.joins().map(|(_, pass)| pass + 1).collect();
    let moving = counted(joined.len(), "instruction joins", "instructions join");
    joined.sort_unstable();
    joined.dedup();
    let joining = match joined[..] {
        [] => None,
        [only] => Some(format!("{moving} pass {only}")),
        [first, second] => Some(format!("{moving} passes {first} and {second}")),
        _ => Some(format!("{moving} {} other passes", grouped(joined.len()))),
    };
    let cancelled = saving.cancelled();
    let cancelling = (cancelled > 0).then(|| counted(cancelled, "transfer cancels", "transfers cancel"));
    joining.into_iter().chain(cancelling).collect::<Vec<_>>().join(", and ")
}
