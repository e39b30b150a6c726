//! A block as conditions: where each stack must end, and what must hold between two that come near each other.

use super::block::{Block, Plan, Stack};
use super::itinerary::{Itinerary, Meeting, Pair};
use crate::machine::{Bed, Needle};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// With more pairs than this for each stack, loops pass so many others that a search would not be quick.
const MOST_PAIRS_EACH: usize = 96;

/// A stack's task. Its needles are counted from the one that it starts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Need {
    pub start: Bed,
    pub end: Needle,
    pub may_move: bool,
}

/// A condition on two stacks. Those of a repeated motif share theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    pub needs: [usize; 2],
    beds: [Bed; 2],
    offset: i32,
    meeting: Meeting,
    /// How far apart they may be, if a yarn joins them.
    reach: Option<i32>,
}

/// How much a plan may ask of the yarn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Care {
    pub stretch: i32,
    /// Whether stacks that the old plan moved without need may be moved again.
    pub moves_stacks: bool,
}

pub(super) struct Puzzle<'a> {
    pub block: &'a Block,
    pub needs: Vec<Need>,
    pub need_of: Vec<usize>,
    pub rules: Vec<Rule>,
    /// For each stack, nearest first: another stack, and their rule. The lower number is the rule's first.
    pub neighbours: Vec<Vec<(usize, usize)>>,
    pub least_racking: i32,
    pub most_racking: i32,
}

impl Rule {
    pub fn allows(&self, first: &Itinerary, second: &Itinerary, rackings: &[i32]) -> bool {
        let pair = Pair { beds: self.beds, offset: self.offset, itineraries: [first, second] };
        pair.meeting(rackings).is_some_and(|own| {
            (own.turns, own.first_in_front) == (self.meeting.turns, self.meeting.first_in_front)
                && own.travel_stacked <= self.meeting.travel_stacked
        }) && self.reach.is_none_or(|reach| pair.stays_within(reach, rackings))
    }
}

impl<'a> Puzzle<'a> {
    /// There is none if the old plan leaves a loop on a slider.
    pub fn of(block: &'a Block, care: Care) -> Option<Puzzle<'a>> {
        let (mut traced, rackings) = (block.trace(&block.old), block.old.rackings());
        let old: Vec<Itinerary> =
            (0..block.stacks.len()).map(|stack| traced.remove(&stack).unwrap_or_default()).collect();
        let mut needs = Numbered::default();
        let need = |(stack, hops): (&Stack, &Itinerary)| {
            let start = Needle { index: 0, ..stack.start };
            let end = hops.last().map_or(start, |hop| hop.to);
            let is_spared = stack.has_several && start == end && (!care.moves_stacks || hops.is_empty());
            let need = Need { start: start.bed, end, may_move: stack.is_free && !is_spared };
            (!end.bed.is_slider()).then(|| needs.number(need))
        };
        let need_of: Vec<usize> = block.stacks.iter().zip(&old).map(need).collect::<Option<_>>()?;
        let (mut rules, mut neighbours) = (Numbered::default(), vec![Vec::new(); old.len()]);
        for ([first, second], slack) in pairs(block, &old)? {
            let [from, other] = [first, second].map(|stack| block.stacks[stack].start);
            let (beds, offset) = ([from.bed, other.bed], other.index - from.index);
            let mut meeting =
                Pair { beds, offset, itineraries: [&old[first], &old[second]] }.meeting(&rackings)?;
            meeting.travel_stacked &= care.moves_stacks;
            let own = [first, second].map(|stack| need_of[stack]);
            let ends = [needs.all[own[0]].end, needs.all[own[1]].end.shifted(offset)];
            // No route can mend a stretch that the block starts or ends with.
            let given = [[from, other], ends]
                .map(|[a, b]| if a.bed == b.bed { (a.index - b.index).abs() } else { 0 });
            let reach = slack.map(|slack| (slack + care.stretch).max(given[0]).max(given[1]));
            let rule = rules.number(Rule { needs: own, beds, offset, meeting, reach });
            neighbours[first].push((second, rule));
            neighbours[second].push((first, rule));
        }
        for (stack, others) in neighbours.iter_mut().enumerate() {
            others.sort_unstable_by_key(|&(other, _)| (other.abs_diff(stack), other));
        }
        Some(Puzzle {
            block,
            needs: needs.all,
            need_of,
            rules: rules.all,
            neighbours,
            least_racking: block.limits.least_racking.max(block.calm.0 - care.stretch),
            most_racking: block.limits.most_racking.min(block.calm.1 + care.stretch),
        })
    }

    /// Whether one stack's itinerary suits those of its neighbours that have one yet.
    pub fn suits(&self, stack: usize, itineraries: &[Option<Itinerary>], rackings: &[i32]) -> bool {
        self.neighbours[stack].iter().all(|&(other, rule)| {
            let both = itineraries[stack.min(other)].as_ref().zip(itineraries[stack.max(other)].as_ref());
            both.is_none_or(|(first, second)| self.rules[rule].allows(first, second, rackings))
        })
    }

    /// For a plan that was not made by solving it.
    pub fn admits(&self, plan: &Plan) -> bool {
        let (mut traced, rackings) = (self.block.trace(plan), plan.rackings());
        let stacks = 0..self.need_of.len();
        let itineraries: Vec<_> =
            stacks.map(|stack| Some(traced.remove(&stack).unwrap_or_default())).collect();
        let arrives = |stack: usize, hops: &Itinerary| {
            let need = self.needs[self.need_of[stack]];
            hops.last().map_or(need.end == Needle { bed: need.start, index: 0 }, |hop| {
                need.may_move && hop.to == need.end
            })
        };
        plan.fits(&self.block.limits)
            && rackings.iter().all(|&racking| self.can_rack(racking))
            && (itineraries.iter().flatten().enumerate())
                .all(|(stack, hops)| arrives(stack, hops) && self.suits(stack, &itineraries, &rackings))
    }

    pub fn can_rack(&self, racking: i32) -> bool {
        (self.least_racking..=self.most_racking).contains(&racking)
    }

    /// No plan has fewer, unless it moves stacks.
    pub fn fewest_transfers(&self) -> usize {
        let hops =
            |need: Need| if need.start != need.end.bed { 1 } else { 2 * usize::from(need.end.index != 0) };
        self.need_of.iter().map(|&need| hops(self.needs[need])).sum()
    }
}

/// The stacks that may meet, or that a yarn joins with some slack. Two that keep to their own needles cannot wind.
fn pairs(block: &Block, old: &[Itinerary]) -> Option<Vec<([usize; 2], Option<i32>)>> {
    let zone = |((stack, hops), number): ((&Stack, &Itinerary), usize)| {
        let visited = hops.iter().map(|hop| hop.to.index);
        let (left, right) = visited.fold((0, 0), |(left, right), index| (index.min(left), index.max(right)));
        let end = hops.last().map_or(0, |hop| hop.to.index);
        let detour = if stack.is_free { block.detour } else { 0 };
        let origin = stack.start.index;
        (origin + left.min(end.min(0) - detour), origin + right.max(end.max(0) + detour), number)
    };
    let mut zones: Vec<_> = block.stacks.iter().zip(old).zip(0..).map(zone).collect();
    zones.sort_unstable();
    let mut pairs: Vec<_> =
        block.links.iter().map(|&(first, second, slack)| ([first, second], Some(slack))).collect();
    for (at, &(_, right, stack)) in zones.iter().enumerate() {
        let near = zones[at + 1..].iter().take_while(|zone| zone.0 <= right).map(|zone| zone.2);
        let either_moves = |&other: &usize| block.stacks[stack].is_free || block.stacks[other].is_free;
        pairs.extend(near.filter(either_moves).map(|other| ([stack.min(other), stack.max(other)], None)));
        (pairs.len() <= MOST_PAIRS_EACH * zones.len()).then_some(())?;
    }
    pairs.sort_by_key(|&(pair, _)| pair);
    pairs.dedup_by_key(|&mut (pair, _)| pair);
    Some(pairs)
}

/// Gives equal things one number.
struct Numbered<T> {
    all: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Numbered<T> {
        Numbered { all: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Copy + Eq + Hash> Numbered<T> {
    fn number(&mut self, thing: T) -> usize {
        *self.numbers.entry(thing).or_insert_with(|| {
            self.all.push(thing);
            self.all.len() - 1
        })
    }
}
