//! The scheduling problem: nodes, the order that they must keep, and the kind of pass that each needs.

use super::classes::{Classes, Role};
use super::meter::Meter;
use crate::machine::profile::Machine;
use crate::machine::{Direction, MAX_CARRIERS, Op, Program, Racking, Source, StretchGauge};
use crate::schedule::graph::{Edges, Graph};
use crate::schedule::keep::{Pins, Rollers, machine_order};
use std::ops::Range;

/// Nodes, or offsets of instructions, each with its racking.
pub(super) type Order = Vec<(u32, Racking)>;

/// A stretch of a program, and the order that it must keep.
pub(super) struct Nodes<'a> {
    program: &'a Program,
    first: usize,
    pub graph: Graph<'a>,
    pub later: Edges,
    /// In rising order, ending with the node count: every node before a cut is done before any after it.
    cuts: Vec<u32>,
}

impl<'a> Nodes<'a> {
    pub fn of(program: &'a Program, range: Range<usize>, pins: &Pins) -> Nodes<'a> {
        let mut graph = Graph::of(program, range.clone());
        graph.constrain(machine_order(program, range.start));
        let (later, cuts) = (graph.earlier.reversed(), cuts(&graph, program.source(), pins));
        Nodes { program, first: range.start, graph, later, cuts }
    }

    pub fn source(&self) -> &'a Source {
        self.program.source()
    }

    /// Brings a meter to where the nodes start.
    pub fn wound_up(&self, mut meter: Meter) -> Meter {
        meter.run(self.program.range(0..self.first), self.source());
        meter
    }

    pub fn as_given(&self) -> Order {
        (0..self.graph.node_count()).map(|node| (node, self.graph.first(node).racking)).collect()
    }
}

/// The nodes, as one way of counting passes sees them.
pub(super) struct Problem<'a> {
    pub source: &'a Source,
    pub graph: &'a Graph<'a>,
    pub later: &'a Edges,
    pub lead: Option<Machine>,
    pub classes: Classes,
    /// Those of the nodes, and any that the search adds.
    pub cuts: Vec<u32>,
    /// For each node, the most changes of pass on any path from it.
    pub heights: Vec<u32>,
    /// For each node with carriers, the racking that the stitches from it to the end of their row need.
    pub row_rackings: Vec<Option<Racking>>,
    pub start: Meter,
    pub stretch_limit: i32,
}

impl<'a> Problem<'a> {
    pub fn new(nodes: &'a Nodes, lead: Option<Machine>, stretch_limit: i32) -> Problem<'a> {
        let (Nodes { graph, later, .. }, source) = (nodes, nodes.source());
        let classes = Classes::of(graph, source, lead, |instruction| Rollers::setting(instruction, source));
        let racks = nodes.program.iter().any(|instruction| instruction.racking != Racking::ZERO);
        let mut start = Meter::new(source, lead, std::iter::empty());
        start.gauge = racks.then(StretchGauge::default);
        Problem {
            source,
            graph,
            later,
            lead,
            cuts: nodes.cuts.clone(),
            heights: heights(later, &classes),
            row_rackings: row_rackings(graph, &classes),
            classes,
            start: nodes.wound_up(start),
            stretch_limit,
        }
    }

    /// Keeps the search near the given order, by a cut before a row about every `passes` passes.
    pub fn cut_into_windows(&mut self, passes: usize) {
        let (mut latest, mut count) = (None, 0);
        for (&role, node) in self.classes.roles.iter().zip(0..) {
            let Role::Work(class) = role else { continue };
            if latest.replace(class) != Some(class) {
                count += 1;
                if count > passes && self.classes.kinds[class as usize].direction.is_some() {
                    self.cuts.push(node);
                    count = 1;
                }
            }
        }
        self.cuts.sort_unstable();
        self.cuts.dedup();
    }

    pub fn fixed_racking(&self, node: u32) -> Option<Racking> {
        self.classes.rackings[node as usize]
    }

    pub fn direction(&self, class: u32) -> Option<Direction> {
        self.classes.kinds[class as usize].direction
    }
}

/// Nothing crosses a barrier, a pinned instruction or the first use of a setting, and nothing enters the time
/// when the hook holds yarn.
fn cuts(graph: &Graph, source: &Source, pins: &Pins) -> Vec<u32> {
    let mut cuts = Vec::new();
    let (mut settings, mut most) = (None, 0);
    for node in 0..graph.node_count() {
        let instruction = graph.first(node);
        if !instruction.op.is_implied()
            && settings.replace(instruction.settings) != Some(instruction.settings)
        {
            let count = source.settings_count(instruction.settings);
            cuts.extend((count != std::mem::replace(&mut most, count)).then_some(node));
        }
        if pins.holds(instruction.id) || matches!(instruction.op, Op::Mark(_) | Op::In { hook: true, .. }) {
            cuts.extend([node, node + 1]);
        }
    }
    cuts.push(graph.node_count());
    cuts.dedup();
    cuts
}

fn heights(later: &Edges, classes: &Classes) -> Vec<u32> {
    let mut heights = vec![0; classes.roles.len()];
    let nodes = 0..classes.roles.len() as u32;
    // The work that the longest path from each node starts with.
    let mut leads: Vec<u32> = nodes.clone().collect();
    let needs = |node: u32| (classes.roles[node as usize], classes.rackings[node as usize]);
    for node in nodes.rev() {
        let own = needs(node);
        let Role::Work(class) = own.0 else {
            if let Some(&next) = later.of(node).iter().max_by_key(|&&next| heights[next as usize]) {
                (heights[node as usize], leads[node as usize]) =
                    (heights[next as usize], leads[next as usize]);
            }
            continue;
        };
        let height = |&next: &u32| {
            let other = needs(leads[next as usize]);
            let can_share = other.0 == own.0
                && classes.kinds[class as usize].direction.is_some()
                && own.1.zip(other.1).is_none_or(|(a, b)| a == b);
            heights[next as usize] + u32::from(!can_share)
        };
        heights[node as usize] = later.of(node).iter().map(height).max().unwrap_or(1);
    }
    heights
}

fn row_rackings(graph: &Graph, classes: &Classes) -> Vec<Option<Racking>> {
    let mut rackings = vec![None; graph.node_count() as usize];
    let mut next_of = [None; MAX_CARRIERS];
    for node in (0..graph.node_count()).rev() {
        let (instruction, role) = (graph.first(node), classes.roles[node as usize]);
        let (Role::Work(_), Some(&carrier)) = (role, instruction.op.carriers().first()) else { continue };
        let next = next_of[usize::from(carrier.0)]
            .replace(node)
            .filter(|&next| classes.roles[next as usize] == role);
        rackings[node as usize] = classes.rackings[node as usize].or_else(|| rackings[next? as usize]);
    }
    rackings
}
