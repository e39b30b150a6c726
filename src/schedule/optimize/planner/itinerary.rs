//! One stack's way through some passes, and what two such ways do to each other.

use crate::machine::{Bed, Needle, Racking};
use smallvec::SmallVec;

/// A change of beds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hop {
    pub pass: usize,
    /// Counted from the needle that the stack started on, so that like stacks share their itineraries.
    pub to: Needle,
}

pub(super) type Itinerary = SmallVec<[Hop; 4]>;

/// All that a plan must keep about two stacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Meeting {
    /// How far the line from the first to the second turns, seen from above, in quarters.
    pub turns: i32,
    /// Whether the first is nearer the front, if they end on one needle.
    pub first_in_front: Option<bool>,
    pub travel_stacked: bool,
}

/// Two stacks: the first starts on needle 0 of its bed, and the second on needle `offset`.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub beds: [Bed; 2],
    pub offset: i32,
    pub itineraries: [&'a [Hop]; 2],
}

impl Pair<'_> {
    /// Each pass in which either moves, with their needles before and after it.
    fn steps(self) -> impl Iterator<Item = (usize, [Needle; 2], [Needle; 2])> {
        let (mut rest, mut needles) = (self.itineraries, self.starts());
        std::iter::from_fn(move || {
            let pass = rest.iter().filter_map(|hops| Some(hops.first()?.pass)).min()?;
            let before = needles;
            for (which, origin) in [0, self.offset].into_iter().enumerate() {
                if let Some((hop, later)) = rest[which].split_first().filter(|(hop, _)| hop.pass == pass) {
                    (needles[which], rest[which]) = (hop.to.shifted(origin), later);
                }
            }
            Some((pass, before, needles))
        })
    }

    fn starts(self) -> [Needle; 2] {
        [Needle { bed: self.beds[0], index: 0 }, Needle { bed: self.beds[1], index: self.offset }]
    }

    /// `None` if one pass would have to part a stack, or to make two transfers in one column.
    pub fn meeting(self, rackings: &[i32]) -> Option<Meeting> {
        let mut meeting = Meeting::default();
        let depth = |[first, second]: [Needle; 2]| second.side() as i32 - first.side() as i32;
        for (pass, before, after) in self.steps() {
            let [first, second] = before.map(|needle| needle.column(Racking::whole(rackings[pass])));
            if first != second {
                meeting.turns += (second - first).signum() * (depth(after) - depth(before));
            } else if before[0] == before[1] {
                (after[0] == after[1]).then_some(())?;
                meeting.travel_stacked = true;
            } else if before[0] != after[0] && before[1] != after[1] {
                return None;
            } else if after[0] == after[1] {
                meeting.first_in_front = Some(depth(before) > 0);
            }
        }
        Some(meeting)
    }

    /// Whether no racking puts them more than `reach` columns apart.
    pub fn stays_within(self, reach: i32, rackings: &[i32]) -> bool {
        let holds = |[first, second]: [Needle; 2], rackings: &[i32]| {
            if first.side() == second.side() {
                (first.index - second.index).abs() <= reach
            } else {
                rackings.iter().all(|racking| (racking - first.aligning(second)).abs() <= reach)
            }
        };
        let (mut since, mut needles) = (0, self.starts());
        for (pass, before, after) in self.steps() {
            if !holds(before, &rackings[since..=pass]) {
                return false;
            }
            (since, needles) = (pass + 1, after);
        }
        holds(needles, &rackings[since..])
    }
}
