//! The best of two orders. Wherever both have done the same nodes, a schedule may change from one to the other,
//! so a file gains in the rows where a search did well, and keeps what it had in the rest.

use super::meter::Meter;
use super::problem::{Nodes, Order};
use crate::machine::Racking;
use std::ops::Range;

/// How many mixtures are kept for each way of ranking them.
const WIDTH: usize = 2;
/// What a pass too many on a guarded machine counts for, in the hope that later rows make up for it.
const WEIGHT_OF_EXCESS: usize = 2;

pub(super) struct Spliced {
    pub order: Order,
    /// Whether the old order was kept anywhere that the new one differs.
    pub is_mixed: bool,
}

#[derive(Clone)]
struct Mixture {
    meter: Meter,
    /// An index into the history.
    latest: Option<usize>,
}

/// `limits` are what the meter's guards may come to. A mixture is judged by them all along the way, as if it were
/// to go on like the old order.
pub(super) fn splice(nodes: &Nodes, start: &Meter, limits: &[usize], old: Order, new: Order) -> Spliced {
    let run = |meter: &mut Meter, part: &[(u32, Racking)]| {
        part.iter()
            .for_each(|&(node, racking)| _ = meter.run_node(&nodes.graph, node, racking, nodes.source()));
    };
    let parts = common_parts(nodes, &old, &new);
    // The old order's guards at the end of each part.
    let (mut meter, mut old_guards) = (start.clone(), Vec::new());
    for part in &parts {
        run(&mut meter, &old[part.clone()]);
        old_guards.push(meter.guards().collect::<Vec<usize>>());
    }
    let last_guards: Vec<usize> = meter.guards().collect();
    let excess = |meter: &Meter, so_far: &[usize]| -> usize {
        let expected =
            meter.guards().zip(so_far).zip(&last_guards).map(|((own, old), last)| own + last - old);
        expected.zip(limits).map(|(expected, &limit)| expected.saturating_sub(limit)).sum()
    };
    let old_rank = (excess(&meter, &last_guards), meter.passes(), meter.travel());

    // Each time that a mixture took the old order: the time before, and the part.
    let mut history: Vec<(Option<usize>, usize)> = Vec::new();
    let mut beam = vec![Mixture { meter: start.clone(), latest: None }];
    for (index, part) in parts.iter().enumerate() {
        let (old, new) = (&old[part.clone()], &new[part.clone()]);
        let mut next = Vec::new();
        for mut mixture in beam {
            let kept = (old != new).then(|| mixture.clone());
            run(&mut mixture.meter, new);
            next.push(mixture);
            if let Some(mut kept) = kept {
                run(&mut kept.meter, old);
                history.push((kept.latest.replace(history.len()), index));
                next.push(kept);
            }
        }
        beam = prune(next, |meter| excess(meter, &old_guards[index]));
    }
    let rank = |own: &Mixture| (excess(&own.meter, &last_guards), own.meter.passes(), own.meter.travel());
    let Some(best) = beam.iter().filter(|own| rank(own) <= old_rank).min_by_key(|own| rank(own)) else {
        return Spliced { order: old, is_mixed: true };
    };
    let mut order = new;
    for at in std::iter::successors(best.latest, |&at| history[at].0) {
        let part = parts[history[at].1].clone();
        order[part.clone()].copy_from_slice(&old[part]);
    }
    Spliced { order, is_mixed: best.latest.is_some() }
}

/// Keeps the mixtures that best keep the guards, and those that have gained most in spite of them.
fn prune(mut all: Vec<Mixture>, excess: impl Fn(&Meter) -> usize) -> Vec<Mixture> {
    let mut kept: Vec<Mixture> = Vec::new();
    for weight in [u16::MAX.into(), WEIGHT_OF_EXCESS] {
        all.sort_by_cached_key(|Mixture { meter, .. }| {
            (meter.passes() + weight * excess(meter), meter.guards().sum::<usize>(), meter.travel())
        });
        let room = kept.len() + WIDTH;
        for mixture in std::mem::take(&mut all) {
            let replaces = |Mixture { meter, .. }: &Mixture| {
                meter.passes() <= mixture.meter.passes()
                    && excess(meter) <= excess(&mixture.meter)
                    && meter.stands_like(&mixture.meter)
            };
            if !kept.iter().any(replaces) {
                if kept.len() < room { kept.push(mixture) } else { all.push(mixture) }
            }
        }
    }
    kept
}

/// Stretches in which the two orders have the same nodes. Where they differ, a stretch does not end within a row.
fn common_parts(nodes: &Nodes, old: &Order, new: &Order) -> Vec<Range<usize>> {
    let mut places = vec![0; old.len()];
    old.iter().enumerate().for_each(|(place, &(node, _))| places[node as usize] = place);
    let work = |(node, racking): (u32, Racking)| {
        let first = nodes.graph.first(node);
        (first.op.carriers(), first.gap_after().zip(first.gap_before()).map(|(to, from)| to > from), racking)
    };
    let (mut parts, mut start, mut farthest, mut differs) = (Vec::new(), 0, 0, false);
    for (place, &(node, _)) in new.iter().enumerate() {
        farthest = farthest.max(places[node as usize]);
        differs |= old[place] != new[place];
        let end = place + 1;
        let is_over = || match differs {
            true => [old, new].iter().any(|order| work(order[place]) != work(order[end])),
            false => old[end] != new[end],
        };
        if farthest == place && (end == new.len() || is_over()) {
            parts.push(start..end);
            (start, differs) = (end, false);
        }
    }
    parts
}
