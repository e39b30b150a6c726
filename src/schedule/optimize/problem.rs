//! The scheduling problem: nodes, the order that they must keep, and the kind of pass that each needs.

use crate::machine::{
    Carriers, Direction, Instruction, Line, MAX_CARRIERS, Mark, Op, PassCounter, PassKind, Program, Racking,
    Source, StitchKind, StretchGauge, Writer,
};
use crate::schedule::graph::{Edges, Graph};
use crate::schedule::keep::{handles_yarn, is_barrier};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Costs nothing, and is done as soon as it can be: an implied miss, an `in`, an extension.
    Free,
    /// Ends the open pass, so it waits until that pass is over.
    Interrupts,
    /// Needs a pass of this class.
    Work(u32),
}

/// Sorts nodes by the kind of pass that they need, apart from its racking.
pub(super) struct Classes {
    pub roles: Vec<Role>,
    pub kinds: Vec<PassKind>,
    /// The racking that each node cannot do without.
    pub rackings: Vec<Option<Racking>>,
}

impl Classes {
    fn of(graph: &Graph, source: &Source) -> Classes {
        let (mut kinds, mut known) = (Vec::new(), FxHashMap::default());
        let role = |node| {
            let first = graph.first(node);
            let settings = source.pass_settings(first.settings);
            match (as_line(graph, node, Racking::ZERO, |line| PassKind::of(line, settings)), &first.op) {
                (Some((kind, _)), _) => Role::Work(*known.entry(kind).or_insert_with(|| {
                    kinds.push(kind);
                    kinds.len() as u32 - 1
                })),
                (_, Op::Miss { .. } | Op::In { .. } | Op::Mark(Mark::Extension(_))) => Role::Free,
                _ => Role::Interrupts,
            }
        };
        let roles = (0..graph.node_count()).map(role).collect();
        let rackings = (0..graph.node_count()).map(|node| fixed_racking(graph.first(node))).collect();
        Classes { roles, kinds, rackings }
    }
}

/// Shows `look` the line that a node is exported as, at `racking`.
#[inline(always)]
pub(super) fn as_line<T>(graph: &Graph, node: u32, racking: Racking, look: impl FnOnce(&Line) -> T) -> T {
    let (first, mut joined) = (graph.first(node), Carriers::NONE);
    let carriers = match &first.op {
        Op::Stitch(stitch) => &stitch.carriers,
        Op::Xfer { .. } => &Carriers::NONE,
        _ => {
            graph
                .members(node)
                .iter()
                .flat_map(|own| own.op.carriers())
                .for_each(|&own| _ = joined.push(own));
            &joined
        }
    };
    look(&Line { position: 0, instruction: &Instruction { racking, ..*first }, carriers, is_added: false })
}

/// The racking that an instruction cannot do without. A tuck written as a split keeps its own, and its word.
#[inline]
fn fixed_racking(instruction: &Instruction) -> Option<Racking> {
    let is_split =
        matches!(instruction.op, Op::Stitch(ref stitch) if matches!(stitch.word, StitchKind::Split(_)));
    (is_split || instruction.reaches_back()).then_some(instruction.racking)
}

/// The machine, as far as passes and stretch depend on it.
#[derive(Clone, Default)]
pub(super) struct Carriage {
    pub writer: Writer,
    pub counter: PassCounter,
    pub racking: Racking,
    /// `None` if the program never racks.
    pub gauge: Option<StretchGauge>,
}

impl Carriage {
    /// Gives the number of passes that the instructions open.
    pub fn run<'a>(&mut self, instructions: impl Iterator<Item = &'a Instruction>, source: &Source) -> u32 {
        let mut rest = instructions.zip(0..).peekable();
        let mut opened = 0;
        let mut count = |line: Line| {
            opened += u32::from(self.counter.add(source, &line).is_some());
            self.racking =
                if line.instruction.op.works_a_needle() { line.instruction.racking } else { self.racking };
            if let Some(gauge) = &mut self.gauge {
                gauge.follow(line.instruction);
            }
        };
        while self.writer.write_next(&mut rest, &mut count).is_some() {}
        opened
    }
}

pub(super) struct Problem<'a> {
    pub source: &'a Source,
    pub graph: Graph<'a>,
    pub later: Edges,
    /// For each edge of `later`, the latest node that its target waits for. Most targets are a row away and
    /// still waiting, and this tells so without a read of distant memory.
    last_awaited: Vec<u32>,
    pub classes: Classes,
    /// In rising order, ending with the node count: every node before a cut is done before any after it.
    pub cuts: Vec<u32>,
    /// For each node, the most changes of pass on any path from it.
    pub heights: Vec<u32>,
    /// For each node with carriers, the racking that the stitches from it to the end of their row need.
    pub row_rackings: Vec<Option<Racking>>,
    pub start: Carriage,
    pub stretch_limit: i32,
}

/// A stretch of a program, as nodes.
pub(super) struct Nodes<'a> {
    program: &'a Program,
    first: usize,
    pub graph: Graph<'a>,
    pub classes: Classes,
}

impl<'a> Nodes<'a> {
    pub fn of(program: &'a Program, range: Range<usize>) -> Nodes<'a> {
        let graph = Graph::of(program, range.clone());
        Nodes { program, first: range.start, classes: Classes::of(&graph, program.source()), graph }
    }
}

impl<'a> Problem<'a> {
    pub fn new(Nodes { program, first, mut graph, classes }: Nodes<'a>, stretch_limit: i32) -> Problem<'a> {
        graph.constrain(machine_order(program, first));
        let (source, later) = (&**program.source(), graph.earlier.reversed());
        let racks = program.iter().any(|instruction| instruction.racking != Racking::ZERO);
        let mut start = Carriage { gauge: racks.then(StretchGauge::default), ..Carriage::default() };
        start.run(program.range(0..first), source);
        let (cuts, heights, row_rackings) =
            (cuts(&graph, source), heights(&later, &classes), row_rackings(&graph, &classes));
        let last_awaited = later.each(|next| graph.earlier.of(next)[0]);
        Problem {
            source,
            graph,
            later,
            last_awaited,
            classes,
            cuts,
            heights,
            row_rackings,
            start,
            stretch_limit,
        }
    }

    /// The nodes that wait for this one, earliest first, each with the latest node that it waits for.
    pub fn waiting_for(&self, node: u32) -> impl Iterator<Item = (&u32, &u32)> {
        self.later.of(node).iter().zip(&self.last_awaited[self.later.span(node)])
    }

    pub fn fixed_racking(&self, node: u32) -> Option<Racking> {
        self.classes.rackings[node as usize]
    }

    pub fn direction(&self, class: u32) -> Option<Direction> {
        self.classes.kinds[class as usize].direction
    }
}

/// Orders that topology leaves free but a machine does not: carriers come and go in turn, and a stitch that was
/// made with every slider empty stays on its side of each use of a slider.
fn machine_order(program: &Program, start: usize) -> impl FnMut(u32, &Instruction, &mut Vec<u32>) + use<> {
    let mut loaded: rustc_hash::FxHashSet<_> = program
        .state_at(start)
        .stacks()
        .map(|(needle, _)| needle)
        .filter(|needle| needle.bed.is_slider())
        .collect();
    let (mut last_yarn, mut slider_uses) = (None, Vec::new());
    // For each carrier, its latest such stitch and the slider uses before it.
    let mut clean_stitches: [Option<(u32, usize)>; MAX_CARRIERS] = [None; MAX_CARRIERS];
    move |node, instruction, earlier| {
        if handles_yarn(instruction) {
            earlier.extend(last_yarn.replace(node));
        }
        if let Op::Stitch(stitch) = &instruction.op
            && loaded.is_empty()
        {
            let seen = clean_stitches[usize::from(stitch.carriers[0].0)]
                .replace((node, slider_uses.len()))
                .map_or(0, |(_, seen)| seen);
            earlier.extend(&slider_uses[seen..]);
        }
        let (from, to) = instruction.op.needles();
        let (from, to) =
            (from.filter(|needle| needle.bed.is_slider()), to.filter(|needle| needle.bed.is_slider()));
        if from.is_some() || to.is_some() {
            earlier.extend(clean_stitches.iter().flatten().map(|(stitch, _)| stitch));
            slider_uses.push(node);
            if let (Op::Xfer { .. } | Op::Drop(_), Some(from)) = (instruction.op, from) {
                loaded.remove(&from);
            }
            loaded.extend(to);
        }
    }
}

/// Nothing crosses a barrier or the first use of a setting, and nothing enters the time when the hook holds yarn.
fn cuts(graph: &Graph, source: &Source) -> Vec<u32> {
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
        if is_barrier(instruction) || matches!(instruction.op, Op::Mark(_) | Op::In { hook: true, .. }) {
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
