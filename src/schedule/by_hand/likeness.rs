//! What a move did, without where it did it.

use crate::machine::{Bed, Id, Instruction, Op, Passes, Program, Racking, StitchKind};
use crate::schedule::Rule;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// Instructions are alike if they do the same work on the same beds. Rows go both ways in many yarns, so neither
/// direction nor carriers count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Look {
    Knit(Bed),
    Tuck(Bed),
    Split(Bed),
    Xfer(Bed, Bed, Racking),
    Drop(Bed),
    Miss,
    Other,
}

impl Look {
    pub fn of(instruction: &Instruction) -> Look {
        match instruction.op {
            Op::Stitch(stitch) => match stitch.kind {
                StitchKind::Knit => Look::Knit(stitch.needle.bed),
                StitchKind::Tuck => Look::Tuck(stitch.needle.bed),
                StitchKind::Split(_) => Look::Split(stitch.needle.bed),
            },
            Op::Xfer { from, to } => Look::Xfer(from.bed, to.bed, instruction.racking),
            Op::Drop(needle) => Look::Drop(needle.bed),
            Op::Miss { .. } => Look::Miss,
            _ => Look::Other,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Deed {
    Join {
        later: bool,
    },
    /// Joined no pass. For each that it crossed, whether that has yarn.
    Cross {
        later: bool,
        yarns: Vec<bool>,
    },
    Rule(Rule),
    Sideways(i32),
}

/// One deed, and the looks and columns of the instructions that it was done to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub deed: Deed,
    subjects: Vec<(Look, Option<i32>)>,
}

impl Part {
    fn new<'a>(deed: Deed, instructions: impl IntoIterator<Item = &'a Instruction>) -> Part {
        // Moving across needles is about those needles. The other deeds are about any.
        let is_by_column = !matches!(
            deed,
            Deed::Join { .. } | Deed::Cross { .. } | Deed::Rule(Rule::Squish | Rule::Merge | Rule::Slide)
        );
        let subject = |it: &Instruction| (Look::of(it), it.column().filter(|_| is_by_column));
        let mut subjects: Vec<_> = instructions.into_iter().map(subject).collect();
        subjects.sort_unstable();
        subjects.dedup();
        Part { deed, subjects }
    }

    pub fn suits(&self, instruction: &Instruction) -> bool {
        let is_subject = |column| self.subjects.binary_search(&(Look::of(instruction), column)).is_ok();
        is_subject(None) || is_subject(instruction.column())
    }
}

/// A move that can be made again elsewhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Move {
    pub(super) parts: Vec<Part>,
    /// The instructions that it has been made on.
    pub(super) done: Vec<Id>,
    /// The passes that it added, and so may add in each other place.
    pub(super) allowance: usize,
}

/// A program with its passes.
type Counted<'a> = (&'a Program, &'a Passes);

impl Move {
    /// A rule's button, on the instructions at these positions of `old`.
    pub fn by_rule(rule: Rule, selection: &[usize], old: Counted, new: Counted) -> Option<Move> {
        match rule {
            Rule::Swap => Move::in_time(selection, old, new),
            _ => Move::of(vec![Part::new(Deed::Rule(rule), picked(old.0, selection))], selection, old, new),
        }
    }

    pub fn sideways(by: i32, selection: &[usize], old: Counted, new: Counted) -> Option<Move> {
        let stitches = picked(old.0, selection).filter(|it| matches!(it.op, Op::Stitch(_) | Op::Drop(_)));
        Move::of(vec![Part::new(Deed::Sideways(by), stitches)], selection, old, new)
    }

    /// A reordering, or a saving. `None` if nothing left its pass.
    pub fn in_time(selection: &[usize], old: Counted, new: Counted) -> Option<Move> {
        let change = new.0.change_from(old.0);
        let is_kept: FxHashSet<Id> = new.0.range(change.start..change.new_end).map(|it| it.id).collect();
        let window = old.0.range(change.start..change.old_end).zip(change.start..);
        let (kept, gone): (Vec<_>, Vec<_>) = window.partition(|(it, _)| is_kept.contains(&it.id));
        let ranks: FxHashMap<Id, usize> =
            new.0.range(change.start..change.new_end).map(|it| it.id).zip(0..).collect();
        let is_selected = |position: &usize| selection.binary_search(position).is_ok();
        let mut movers: [Vec<(&Instruction, usize)>; 2] = Default::default();
        for (rank, &(instruction, position)) in kept.iter().enumerate() {
            if ranks[&instruction.id] != rank && instruction.op.works_a_needle() {
                movers[usize::from(ranks[&instruction.id] > rank)].push((instruction, position));
            }
        }
        // What a drag takes along goes its way too. If the selection parts, the rest only makes room.
        let has_selected = movers.each_ref().map(|way| way.iter().any(|(_, position)| is_selected(position)));
        for (way, is_own) in movers.iter_mut().zip(has_selected) {
            way.retain(|(_, position)| is_own && (has_selected != [true; 2] || is_selected(position)));
        }
        let deed = |later: bool| {
            let way = &movers[usize::from(later)];
            let (first, last) = (way.first()?.1, way.last()?.1);
            let ids: FxHashSet<Id> = way.iter().map(|(it, _)| it.id).collect();
            let landed = |&(it, position): &(&Instruction, usize)| (change.start + ranks[&it.id], position);
            let passes = old.1.list();
            let yarns: Vec<bool> = if later {
                let beyond = passes[old.1.index_at(last)? + 1..].iter();
                beyond
                    .take_while(|pass| pass.start < change.old_end)
                    .map(|pass| pass.kind.direction.is_some())
                    .collect()
            } else {
                let beyond = passes[..old.1.index_at(first)?].iter().rev();
                beyond
                    .take_while(|pass| pass.end > change.start)
                    .map(|pass| pass.kind.direction.is_some())
                    .collect()
            };
            let mut journeys: Vec<_> = way.iter().map(landed).collect();
            journeys.dedup_by_key(|&mut (now, was)| (new.1.index_at(now), old.1.index_at(was)));
            let deed = match journeys.iter().any(|&(now, was)| has_joined(&ids, (old, was), (new, now))) {
                true => Deed::Join { later },
                false if yarns.is_empty() => return None,
                false => Deed::Cross { later, yarns },
            };
            Some(Part::new(deed, way.iter().map(|(it, _)| *it)))
        };
        let mut parts: Vec<Part> = [false, true].into_iter().filter_map(deed).collect();
        // Of two blocks that changed places, one did the crossing.
        if let Some(idle) =
            parts.iter().rposition(|part| matches!(part.deed, Deed::Cross { .. }) && parts.len() > 1)
        {
            parts.remove(idle);
        }
        parts.extend(
            (!gone.is_empty()).then(|| Part::new(Deed::Rule(Rule::Squish), gone.iter().map(|(it, _)| *it))),
        );
        Move::of(parts, selection, old, new)
    }

    fn of(parts: Vec<Part>, selection: &[usize], old: Counted, new: Counted) -> Option<Move> {
        let done = picked(old.0, selection).map(|it| it.id).collect();
        let allowance = new.1.count().saturating_sub(old.1.count());
        (!parts.is_empty()).then_some(Move { parts, done, allowance })
    }
}

fn picked<'a>(program: &'a Program, selection: &'a [usize]) -> impl Iterator<Item = &'a Instruction> {
    selection.iter().filter_map(|&position| program.get(position))
}

/// Whether the instruction that was at one position now shares a pass with work that did not move with it, and
/// was in another.
fn has_joined(movers: &FxHashSet<Id>, (old, was): (Counted, usize), (new, now): (Counted, usize)) -> bool {
    let members = |(program, passes): Counted, position: usize| {
        let pass = passes
            .index_at(position)
            .map_or(0..0, |index| passes.list()[index].start..passes.list()[index].end);
        program.range(pass).filter(|it| it.op.works_a_needle()).map(|it| it.id).collect::<FxHashSet<Id>>()
    };
    members(new, now).difference(&members(old, was)).any(|id| !movers.contains(id))
}
