//! Parts of a block that keep to their own needles can be planned alone, and then run in step.

use super::block::{Plan, kind};
use super::itinerary::{Hop, Itinerary};
use super::puzzle::Puzzle;
use crate::schedule::router::Transfer;

/// In passes. Checking a plan takes time for each pass and stack, so a longer one is not looked at.
pub(super) const LONGEST: usize = 128;

/// From left to right.
pub(super) fn groups(plan: &Plan) -> Vec<Plan> {
    let span = |(from, to): Transfer| (from.index.min(to.index), from.index.max(to.index));
    let mut spans: Vec<(i32, i32)> = plan.transfers().map(span).collect();
    spans.sort_unstable();
    spans.dedup_by(|later, joined| {
        let overlaps = later.0 <= joined.1;
        joined.1 = if overlaps { joined.1.max(later.1) } else { joined.1 };
        overlaps
    });
    let mut transfers = vec![Vec::new(); spans.len()];
    for transfer in plan.transfers() {
        transfers[spans.partition_point(|own| own.1 < transfer.0.index)].push(transfer);
    }
    transfers.into_iter().map(Plan::of).collect()
}

/// Each group takes passes that are there already where it can, and adds the rest at the end.
pub(super) fn in_step(puzzle: &Puzzle, mut groups: Vec<Plan>) -> Option<Plan> {
    let block = puzzle.block;
    groups.sort_by_key(|group| std::cmp::Reverse(group.0.len()));
    let traced: Vec<_> = groups.iter().map(|group| block.trace(group)).collect();
    let mut itineraries = vec![Some(Itinerary::new()); block.stacks.len()];
    traced.iter().flat_map(|own| own.keys()).for_each(|&stack| itineraries[stack] = None);
    let mut kinds = Vec::new();
    for (group, traced) in groups.iter().zip(&traced) {
        (group.0.len() <= LONGEST).then_some(())?;
        let mut placements: Vec<_> = (0..=kinds.len()).map(|start| placement(group, &kinds, start)).collect();
        placements.dedup();
        placements.sort_by_key(|places| places.last().map(|&last| kinds.len().max(last + 1)));
        let longer = placements.into_iter().find_map(|places| {
            let added = places.iter().zip(&group.0).filter(|(place, _)| **place >= kinds.len());
            let longer: Vec<_> = kinds.iter().copied().chain(added.map(|(_, pass)| kind(pass[0]))).collect();
            let rackings: Vec<i32> = longer.iter().map(|own| own.0).collect();
            for (&stack, hops) in traced {
                itineraries[stack] =
                    Some(hops.iter().map(|&hop| Hop { pass: places[hop.pass], ..hop }).collect());
            }
            traced.keys().all(|&stack| puzzle.suits(stack, &itineraries, &rackings)).then_some(longer)
        });
        kinds = longer.filter(|kinds| kinds.len() <= LONGEST)?;
    }
    Some(block.plan(kinds.len(), itineraries.iter().flatten())).filter(|plan| puzzle.admits(plan))
}

/// The earliest pass from `start` for each of the group's.
fn placement(group: &Plan, kinds: &[(i32, bool, bool)], start: usize) -> Vec<usize> {
    let mut next = start;
    let place = |pass: &Vec<Transfer>| {
        next = (next..).find(|&at| kinds.get(at).is_none_or(|&own| own == kind(pass[0]))).unwrap_or(next) + 1;
        next - 1
    };
    group.0.iter().map(place).collect()
}
