//! Making a move again, place by place. A place keeps it only if the kernel allows it, it has no warning, and it
//! adds no more passes than the move itself did.

use super::cancelling::{Cancellation, cancel, cancellations};
use super::hops::{Aim, Hop, hops, make_hops};
use super::likeness::{Deed, Move, Part};
use crate::kernel::Proof;
use crate::machine::profile::Profile;
use crate::machine::{Id, Instruction, MAX_CARRIERS, Op, Pass, Passes, Program};
use crate::schedule::{Rejection, Rule, apply_rule, broken_rules, move_sideways, positions_of};
use rustc_hash::FxHashSet;

/// How it went.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Uptake {
    pub taken: usize,
    /// Passes with like work, for which there was no such move.
    pub blocked: usize,
    pub slower: usize,
    /// How many, and the first one's words.
    pub warned: Option<(usize, String)>,
    pub refused: Option<(usize, String)>,
}

struct Repeater {
    proof: Proof,
    passes: Passes,
    allowance: usize,
    machine: Option<Profile>,
    uptake: Uptake,
}

/// A move in several parts makes each in turn, and is reported by the one that most places took.
pub fn repeat(
    proof: &Proof,
    like: &Move,
    machine: Option<Profile>,
    progress: &mut dyn FnMut(f32),
) -> (Proof, Uptake) {
    let (passes, uptake) = (Passes::of(proof.program()), Uptake::default());
    let mut repeater = Repeater { proof: proof.clone(), passes, allowance: like.allowance, machine, uptake };
    let done: FxHashSet<Id> = like.done.iter().copied().collect();
    let mut uptakes = Vec::new();
    for (index, part) in like.parts.iter().enumerate() {
        let progress = &mut |share: f32| progress((index as f32 + share) / like.parts.len() as f32);
        let is_new = |it: &Instruction| part.suits(it) && !done.contains(&it.id);
        match &part.deed {
            &Deed::Join { later } => repeater.hop(later, Aim::Farthest, |it| part.suits(it), progress),
            Deed::Cross { later, yarns } => repeater.hop(*later, Aim::Past(yarns), is_new, progress),
            Deed::Rule(Rule::Squish) => repeater.squish(part, progress),
            Deed::Rule(Rule::Merge) => {
                let places = opposite_misses(repeater.proof.program());
                repeater.each(&places, progress, |proof, ids| {
                    by_ids(proof, ids, |at| apply_rule(proof, Rule::Merge, at))
                });
            }
            &Deed::Rule(rule) => {
                let places = repeater.like_work(is_new);
                repeater.each(&places, progress, |proof, ids| {
                    by_ids(proof, ids, |at| apply_rule(proof, rule, at))
                });
            }
            &Deed::Sideways(by) => {
                let places = repeater.like_work(is_new);
                repeater.each(&places, progress, |proof, ids| {
                    by_ids(proof, ids, |at| move_sideways(proof, at, by))
                });
            }
        }
        uptakes.push(std::mem::take(&mut repeater.uptake));
    }
    (repeater.proof, uptakes.into_iter().max_by_key(|uptake| uptake.taken).unwrap_or_default())
}

fn by_ids<T>(proof: &Proof, ids: &[Id], strategy: impl Fn(&[usize]) -> T) -> T {
    strategy(&positions_of(proof.program(), ids))
}

impl Repeater {
    /// A place is a stretch of time that no hop leaves, so the positions of the others stay true.
    fn hop(
        &mut self,
        later: bool,
        aim: Aim,
        is_like: impl Fn(&Instruction) -> bool,
        progress: &mut dyn FnMut(f32),
    ) {
        let passes = self.passes.list().to_vec();
        let mut all = hops(self.proof.program(), &passes, later, aim, &is_like);
        let sources = all.iter().filter_map(|hop| self.passes.index_at(hop.position));
        let touched = sources.chain(all.iter().filter_map(|hop| hop.pass())).collect();
        self.count_blocked(&touched, is_like);
        all.sort_by_key(|hop| hop.window(&passes).start);
        let (mut places, mut end) = (Vec::<Vec<Hop>>::new(), 0);
        for hop in all {
            let window = hop.window(&passes);
            match places.last_mut().filter(|_| window.start < end) {
                Some(place) => place.push(hop),
                None => places.push(vec![hop]),
            }
            end = end.max(window.end);
        }
        places.iter_mut().for_each(|place| place.sort_unstable_by_key(|hop| hop.position));
        self.each(&places, progress, |proof, place| make_hops(proof, &passes, place));
    }

    fn squish(&mut self, part: &Part, progress: &mut dyn FnMut(f32)) {
        let (program, mut touched) = (self.proof.program(), FxHashSet::default());
        let found = cancellations(program);
        let mut places: Vec<Vec<Cancellation>> = Vec::new();
        for (index, pass) in self.passes.list().iter().enumerate() {
            let like = work(program, pass).filter(|(it, _)| part.suits(it));
            let own: Vec<_> =
                like.filter_map(|(it, position)| Some((it.id, *found.get(&position)?))).collect();
            touched.extend((!own.is_empty()).then_some(index));
            places.push(own.into_iter().filter(|(id, it)| it.there == *id).map(|(_, it)| it).collect());
        }
        places.retain(|place| !place.is_empty());
        self.count_blocked(&touched, |it| part.suits(it));
        self.each(&places, progress, |proof, place| cancel(proof, place));
    }

    /// Pass by pass.
    fn like_work(&self, is_like: impl Fn(&Instruction) -> bool) -> Vec<Vec<Id>> {
        let like = |pass| {
            work(self.proof.program(), pass).filter(|(it, _)| is_like(it)).map(|(it, _)| it.id).collect()
        };
        self.passes.list().iter().map(like).filter(|ids: &Vec<Id>| !ids.is_empty()).collect()
    }

    fn count_blocked(&mut self, touched: &FxHashSet<usize>, is_like: impl Fn(&Instruction) -> bool) {
        let untouched = self.passes.list().iter().enumerate().filter(|(index, _)| !touched.contains(index));
        self.uptake.blocked =
            untouched.filter(|(_, pass)| work(self.proof.program(), pass).any(|(it, _)| is_like(it))).count();
    }

    fn each<Place>(
        &mut self,
        places: &[Place],
        progress: &mut dyn FnMut(f32),
        strategy: impl Fn(&Proof, &Place) -> Result<Proof, Rejection>,
    ) {
        for (index, place) in places.iter().enumerate() {
            progress(index as f32 / places.len() as f32);
            match strategy(&self.proof, place) {
                Ok(after) if after.step_count() == self.proof.step_count() => self.uptake.blocked += 1,
                Ok(after) => self.consider(after),
                Err(rejection) => self.uptake.refused.get_or_insert((0, rejection.message)).0 += 1,
            }
        }
    }

    fn consider(&mut self, after: Proof) {
        let (old, new, before) = (self.proof.program(), after.program(), self.passes.count());
        if let Some(warning) = broken_rules(old, new, self.machine).into_iter().next() {
            return self.uptake.warned.get_or_insert((0, warning)).0 += 1;
        }
        self.passes.update(new, new.change_from(old));
        if self.passes.count() > before + self.allowance {
            self.passes.update(old, old.change_from(new));
            self.uptake.slower += 1;
        } else {
            self.proof = after;
            self.uptake.taken += 1;
        }
    }
}

fn work<'a>(program: &'a Program, pass: &Pass) -> impl Iterator<Item = (&'a Instruction, usize)> + use<'a> {
    program.range(pass.start..pass.end).zip(pass.start..).filter(|(it, _)| it.op.works_a_needle())
}

/// Each miss whose carrier next misses straight back, with that one.
fn opposite_misses(program: &Program) -> Vec<Vec<Id>> {
    let (mut open, mut pairs) = (vec![Vec::new(); MAX_CARRIERS], Vec::new());
    for instruction in program.iter() {
        let Op::Miss { direction, carrier, .. } = instruction.op else {
            instruction.op.carriers().iter().for_each(|carrier| open[usize::from(carrier.0)].clear());
            continue;
        };
        let own = &mut open[usize::from(carrier.0)];
        match own.pop_if(|&mut (way, _)| way != direction) {
            Some((_, first)) => pairs.push(vec![first, instruction.id]),
            None => own.push((direction, instruction.id)),
        }
    }
    pairs
}
