//! The passes with no work that a machine must add for its carriers, whatever the order.

use crate::machine::profile::Machine;
use crate::machine::{Carrier, Carriers, Direction, MAX_CARRIERS, Op};
use crate::schedule::graph::Graph;
use crate::schedule::optimize::classes::as_line;

/// `passes` is how many the carriers need for their work. A carrier's work has one order, which falls into runs in
/// one direction. It coasts on at the end of a pass, so each further pass of a run needs a kick back first.
pub(super) fn needed(graph: &Graph, machine: Machine, passes: usize) -> usize {
    let way_out = if machine == Machine::Kniterate { Direction::Left } else { Direction::Right };
    let mut latest: [Option<(Carriers, Direction)>; MAX_CARRIERS] = [None; MAX_CARRIERS];
    let slot = |carrier: &Carrier| usize::from(carrier.0);
    let (mut runs, mut at_the_ends) = (0, 0);
    for node in 0..graph.node_count() {
        let instruction = graph.first(node);
        let carriers = as_line(graph, node, instruction.racking, |line| *line.carriers);
        let direction = match instruction.op {
            Op::Stitch(stitch) => stitch.direction,
            Op::Miss { direction, .. } => direction,
            Op::Out { .. } => {
                let ways = carriers.iter().filter_map(|carrier| latest[slot(carrier)].take());
                let ways: Vec<Direction> = ways.map(|(_, way)| way).collect();
                at_the_ends += usize::from(!ways.is_empty() && !ways.contains(&way_out));
                continue;
            }
            _ => continue,
        };
        let is_new = carriers.iter().all(|carrier| latest[slot(carrier)].is_none());
        // Kniterate's carriers wait at the left, and need a run-up to start leftward.
        at_the_ends += usize::from(is_new && machine == Machine::Kniterate && direction == Direction::Left);
        runs +=
            usize::from(carriers.iter().any(|carrier| latest[slot(carrier)] != Some((carriers, direction))));
        carriers.iter().for_each(|carrier| latest[slot(carrier)] = Some((carriers, direction)));
    }
    passes.saturating_sub(runs) + at_the_ends
}
