//! The passes that any order of some instructions needs.
//!
//! Passes of different kinds are different passes, so each kind is counted alone: by the longest chain of its
//! instructions in which each must be in a later pass than the one before.

use crate::machine::profile::Machine;
use crate::machine::{Cam, Direction, Instruction, Op, PassKind, Racking, Source};
use crate::schedule::graph::Graph;
use crate::schedule::optimize::classes::{Classes, Role};
use rustc_hash::FxHashMap;

/// How many times over the program may be read. Kinds past that are counted as one pass each.
const MAX_SWEEPS: usize = 64;

pub(super) struct Needed {
    pub with_carriers: usize,
    pub without: usize,
}

/// `waits` has, for some nodes, an earlier one whose pass must be over first.
pub(super) fn passes_needed(
    graph: &Graph,
    source: &Source,
    lead: Option<Machine>,
    waits: &FxHashMap<u32, u32>,
) -> Needed {
    let classes = &Classes::of(graph, source, lead, |_| 0);
    // A transfer has one racking. Other work may be able to change its own, so it is not split up by racking.
    let mut kinds: FxHashMap<(u32, Option<Racking>), Vec<u32>> = FxHashMap::default();
    for (role, node) in classes.roles.iter().zip(0..) {
        if let Role::Work(class) = *role {
            let is_transfer = matches!(classes.kinds[class as usize].cam, Cam::Xfer { .. });
            kinds.entry((class, is_transfer.then_some(graph.first(node).racking))).or_default().push(node);
        }
    }
    let mut kinds: Vec<_> = kinds.into_iter().collect();
    kinds.sort_by_key(|(kind, members)| (std::cmp::Reverse(members.len()), *kind));
    let mut budget = MAX_SWEEPS * classes.roles.len();
    let mut count = |((class, _), members): &((u32, _), Vec<u32>)| {
        let Some(left) = budget.checked_sub((members[members.len() - 1] - members[0]) as usize) else {
            return 1;
        };
        budget = left;
        longest_chain(graph, classes, members, classes.kinds[*class as usize].direction, lead, waits)
    };
    let mut needed = Needed { with_carriers: 0, without: 0 };
    for kind @ ((class, _), _) in &kinds {
        let has_carriers = classes.kinds[*class as usize].direction.is_some();
        *if has_carriers { &mut needed.with_carriers } else { &mut needed.without } += count(kind);
    }
    needed
}

fn longest_chain(
    graph: &Graph,
    classes: &Classes,
    members: &[u32],
    direction: Option<Direction>,
    lead: Option<Machine>,
    waits: &FxHashMap<u32, u32>,
) -> usize {
    let first = members[0];
    // For each node, twice the passes that lead to it, plus 1 if the last of them is over.
    let mut marks: Vec<u32> = Vec::with_capacity((members[members.len() - 1] - first) as usize + 1);
    let mut row = Row { last: None, racking: None, misses_share: lead == Some(Machine::Kniterate) };
    let (mut rest, mut most) = (members.iter().peekable(), 0);
    for node in first..members[members.len() - 1] + 1 {
        let earlier = graph.earlier.of(node).iter().take_while(|&&other| other >= first);
        let mark = |&other: &u32| marks[(other - first) as usize];
        let own = if rest.next_if_eq(&&node).is_none() {
            let latest = earlier.map(mark).max().unwrap_or(0);
            latest | u32::from(latest > 0 && classes.roles[node as usize] != Role::Free)
        } else if let Some(direction) = direction {
            let over = waits.get(&node).filter(|&&other| other >= first).map(|other| mark(other) | 1);
            let latest = earlier.map(mark).chain(over).max().unwrap_or(0);
            let is_new = row.opens(
                graph.first(node),
                classes.rackings[node as usize],
                direction,
                latest % 2 == 1 || latest == 0,
            );
            (latest & !1) + 2 * u32::from(is_new)
        } else {
            // Without carriers, two that conflict use one column or two rackings.
            let is_work = |other: u32| classes.roles[other as usize] != Role::Free;
            let latest = earlier
                .map(|other| mark(other) | u32::from(is_work(*other) && mark(other) > 0))
                .max()
                .unwrap_or(0);
            (latest + latest % 2).max(2)
        };
        most = most.max(own / 2);
        marks.push(own);
    }
    most as usize
}

/// The open pass of one set of carriers, whose instructions have only one order.
struct Row<'a> {
    last: Option<&'a Instruction>,
    racking: Option<Racking>,
    /// Kniterate lets a miss share a needle with other work.
    misses_share: bool,
}

impl<'a> Row<'a> {
    /// `own` is the racking that the instruction needs.
    fn opens(
        &mut self,
        instruction: &'a Instruction,
        own: Option<Racking>,
        direction: Direction,
        is_forced: bool,
    ) -> bool {
        let shares = |last: &Instruction| {
            let has_miss = [last, instruction].iter().any(|own| matches!(own.op, Op::Miss { .. }));
            self.misses_share && has_miss && last.column() == instruction.column()
        };
        let opens = is_forced
            || own.zip(self.racking).is_some_and(|(a, b)| a != b)
            || self.last.is_none_or(|last| !may_be_beyond(last, instruction, direction) && !shares(last));
        self.racking = if opens { own } else { own.or(self.racking) };
        self.last = Some(instruction);
        opens
    }
}

/// Whether some racking puts `next` beyond `last`. A miss may be written on either bed.
fn may_be_beyond(last: &Instruction, next: &Instruction, direction: Direction) -> bool {
    let stations = |instruction: &Instruction| match instruction.op {
        Op::Stitch(stitch) => [PassKind::station(stitch.needle, instruction.racking); 2],
        _ => [0, 1].map(|half| 2 * instruction.column().unwrap_or_default() + half),
    };
    stations(last).iter().any(|from| stations(next).iter().any(|to| (to - from) * direction.sign() > 0))
}
