//! A stretch of transfers with the loops around it, cut loose from its program so that like rows are equal.

use super::itinerary::{Hop, Itinerary};
use crate::machine::{Bed, Needle, State, StretchGauge};
use crate::schedule::keep::is_stack;
use crate::schedule::router::Transfer;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// What a plan may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::schedule::optimize) struct Limits {
    pub least_racking: i32,
    pub most_racking: i32,
    pub stretch: i32,
    pub has_sliders: bool,
    /// The machine transfers from one bed at a time.
    pub is_one_way: bool,
}

/// Transfers, pass by pass. No pass is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::schedule::optimize) struct Plan(pub Vec<Vec<Transfer>>);

/// The machine where a stretch starts.
#[derive(Clone, Copy)]
pub(in crate::schedule::optimize) struct Site<'a> {
    pub state: &'a State,
    pub gauge: &'a StretchGauge,
}

/// The loops that start on one needle. Nothing can part them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    pub start: Needle,
    pub has_several: bool,
    /// The others stay where they are.
    pub is_free: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Block {
    /// From left to right.
    pub stacks: Vec<Stack>,
    /// Two stacks that a yarn joins, and how far apart it was made to reach.
    pub links: Vec<(usize, usize, i32)>,
    /// The rackings that would stretch no yarn between the stacks that stay.
    pub calm: (i32, i32),
    pub old: Plan,
    pub limits: Limits,
    /// How many needles a stack may go out of its way.
    pub detour: i32,
}

/// What the transfers of one pass share: the racking, and whether they are from and to sliders.
pub(super) fn kind((from, to): Transfer) -> (i32, bool, bool) {
    (from.aligning(to), from.bed.is_slider(), to.bed.is_slider())
}

fn column((from, to): Transfer) -> i32 {
    if from.bed.is_front() { from.index } else { to.index }
}

impl Plan {
    pub fn of(transfers: impl IntoIterator<Item = Transfer>) -> Plan {
        let (mut passes, mut columns) = (Vec::<Vec<Transfer>>::new(), FxHashSet::default());
        for transfer in transfers {
            match passes.last_mut() {
                Some(pass) if kind(pass[0]) == kind(transfer) && columns.insert(column(transfer)) => {
                    pass.push(transfer)
                }
                _ => {
                    columns = FxHashSet::from_iter([column(transfer)]);
                    passes.push(vec![transfer]);
                }
            }
        }
        passes.iter_mut().for_each(|pass| pass.sort_unstable_by_key(|&transfer| column(transfer)));
        Plan(passes)
    }

    pub fn transfers(&self) -> impl Iterator<Item = Transfer> + Clone {
        self.0.iter().flatten().copied()
    }

    pub fn rackings(&self) -> Vec<i32> {
        self.0.iter().map(|pass| kind(pass[0]).0).collect()
    }

    pub fn shifted(&self, by: i32) -> Plan {
        let shift = |&(from, to): &Transfer| (from.shifted(by), to.shifted(by));
        Plan(self.0.iter().map(|pass| pass.iter().map(shift).collect()).collect())
    }

    /// Its passes. With `is_one_way`, one that takes loops from both beds is two.
    pub fn length(&self, is_one_way: bool) -> usize {
        let is_mixed = |pass: &&Vec<Transfer>| pass.iter().any(|own| own.0.side() != pass[0].0.side());
        self.0.len() + if is_one_way { self.0.iter().filter(is_mixed).count() } else { 0 }
    }

    /// In needles, from where a loop starts to where it ends.
    fn farthest_move(&self) -> i32 {
        let mut origins = FxHashMap::<Needle, i32>::default();
        for (from, to) in self.transfers() {
            let origin = origins.remove(&from).unwrap_or(from.index);
            origins.insert(to, origin);
        }
        origins.iter().map(|(needle, origin)| (needle.index - origin).abs()).max().unwrap_or(0)
    }

    pub fn fits(&self, limits: &Limits) -> bool {
        self.0.iter().map(|pass| kind(pass[0])).all(|(racking, from_slider, to_slider)| {
            (limits.least_racking..=limits.most_racking).contains(&racking)
                && (limits.has_sliders || !from_slider && !to_slider)
        })
    }
}

impl Block {
    /// Stacks within `margin` needles of a transfer may be moved too. Also gives the needle that the block calls 0.
    /// There is none beside a loaded slider.
    pub fn at(site: Site, old: &Plan, margin: i32, limits: Limits) -> Option<(Block, i32)> {
        let touched: BTreeSet<Needle> = old.transfers().flat_map(|(from, to)| [from, to]).collect();
        let origin = touched.iter().map(|needle| needle.index).min()?;
        let widest = old.rackings().into_iter().map(i32::abs).max()?.max(old.farthest_move());
        let detour = widest.min(limits.most_racking.max(-limits.least_racking)).max(1) + 1;
        let loaded = |needle: &Needle| !site.state.is_empty(*needle);
        let mut free: BTreeSet<Needle> = touched.iter().copied().filter(loaded).collect();
        if margin > 0 {
            let is_single = |needle: &Needle| !is_stack(site.state.loops(*needle));
            free.extend(around(&touched, margin).filter(loaded).filter(is_single));
        }
        let mut needles: Vec<Needle> = around(&touched, margin + detour).filter(loaded).collect();
        needles.extend(free.iter().flat_map(|&needle| site.gauge.links(needle)).map(|(other, _)| other));
        needles.sort_unstable_by_key(|needle| (needle.index, needle.bed));
        needles.dedup();
        needles.iter().all(|needle| !needle.bed.is_slider()).then_some(())?;

        let stack = |&needle: &Needle| Stack {
            start: needle.shifted(-origin),
            has_several: is_stack(site.state.loops(needle)),
            is_free: free.contains(&needle),
        };
        let mut block = Block {
            stacks: needles.iter().map(stack).collect(),
            links: Vec::new(),
            calm: site.gauge.calm_rackings(&free),
            old: old.shifted(-origin),
            limits,
            detour,
        };
        for &needle in &free {
            for (other, slack) in site.gauge.links(needle).filter(|&(other, _)| other != needle) {
                let [own, other] = [needle, other].map(|needle| block.stack_on(needle.shifted(-origin)));
                block.links.push((own.min(other)?, own.max(other)?, slack));
            }
        }
        block.links.sort_unstable();
        block.links.dedup_by_key(|&mut (first, second, _)| (first, second));
        Some((block, origin))
    }

    fn stack_on(&self, needle: Needle) -> Option<usize> {
        let place = |needle: Needle| (needle.index, needle.bed);
        self.stacks.binary_search_by_key(&place(needle), |stack| place(stack.start)).ok()
    }

    /// The itineraries of the stacks that `plan` moves.
    pub fn trace(&self, plan: &Plan) -> FxHashMap<usize, Itinerary> {
        let mut held = FxHashMap::<Needle, SmallVec<[usize; 2]>>::default();
        let mut itineraries = FxHashMap::<usize, Itinerary>::default();
        for (pass, transfers) in plan.0.iter().enumerate() {
            for &(from, to) in transfers {
                let at_first = |needle| self.stack_on(needle).into_iter().collect();
                let moved = std::mem::take(held.entry(from).or_insert_with(|| at_first(from)));
                for &stack in &moved {
                    let to = to.shifted(-self.stacks[stack].start.index);
                    itineraries.entry(stack).or_default().push(Hop { pass, to });
                }
                held.entry(to).or_insert_with(|| at_first(to)).extend(moved);
            }
        }
        itineraries
    }

    /// The plan in which each stack has its itinerary through `length` passes.
    pub fn plan<'a>(&self, length: usize, itineraries: impl Iterator<Item = &'a Itinerary>) -> Plan {
        let mut passes = vec![Vec::new(); length];
        for (stack, hops) in self.stacks.iter().zip(itineraries) {
            let mut needle = stack.start;
            for hop in hops {
                let to = hop.to.shifted(stack.start.index);
                passes[hop.pass].push((std::mem::replace(&mut needle, to), to));
            }
        }
        for pass in &mut passes {
            pass.sort_unstable_by_key(|&transfer| column(transfer));
            pass.dedup();
        }
        Plan::of(passes.into_iter().flatten())
    }
}

/// Every needle and slider whose number is within `distance` of one of these.
fn around(needles: &BTreeSet<Needle>, distance: i32) -> impl Iterator<Item = Needle> + use<> {
    let mut indices: Vec<i32> = needles.iter().map(|needle| needle.index).collect();
    indices.sort_unstable();
    let mut next = i32::MIN;
    let near =
        move |index: i32| (index - distance).max(std::mem::replace(&mut next, index + distance + 1))..next;
    let beds = [Bed::Front, Bed::Back, Bed::Front.slider(), Bed::Back.slider()];
    indices.into_iter().flat_map(near).flat_map(move |index| beds.map(|bed| Needle { bed, index }))
}
