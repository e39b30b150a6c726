//! The order that a stretch of instructions must keep, as a graph. Edges run from lower numbers to higher.

use crate::machine::{Dependencies, Instruction, Program};
use std::ops::Range;

/// For each node, a list of other nodes.
pub(super) struct Edges {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Edges {
    fn with_room_for(nodes: usize) -> Edges {
        let mut starts = Vec::with_capacity(nodes + 1);
        starts.push(0);
        Edges { starts, targets: Vec::with_capacity(2 * nodes) }
    }

    /// Gives the next node the earlier ones among `found`, each once and latest first, and empties that list.
    fn add(&mut self, node: u32, found: &mut Vec<u32>) {
        if !found.is_sorted() {
            found.sort_unstable();
        }
        let mut latest = node;
        while let Some(other) = found.pop() {
            if other < latest {
                self.targets.push(other);
                latest = other;
            }
        }
        self.starts.push(self.targets.len() as u32);
    }

    pub fn of(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    pub fn reversed(&self) -> Edges {
        let mut starts = vec![0; self.starts.len() + 1];
        self.targets.iter().for_each(|&target| starts[target as usize + 2] += 1);
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut targets = vec![0; self.targets.len()];
        for node in 0..self.starts.len() as u32 - 1 {
            for &target in self.of(node) {
                targets[starts[target as usize + 1] as usize] = node;
                starts[target as usize + 1] += 1;
            }
        }
        starts.pop();
        Edges { starts, targets }
    }
}

/// A node is one instruction, or the several that share a line of actual knitout.
pub(super) struct Graph<'a> {
    instructions: Vec<&'a Instruction>,
    /// The offset of each node's first instruction, and then the count of instructions.
    firsts: Vec<u32>,
    /// Latest first.
    pub earlier: Edges,
}

impl<'a> Graph<'a> {
    pub fn of(program: &'a Program, range: Range<usize>) -> Graph<'a> {
        Graph::of_listed(program.listed(range))
    }

    pub fn of_listed(instructions: Vec<&'a Instruction>) -> Graph<'a> {
        let mut dependencies = Dependencies::default();
        let [mut firsts, mut node_of] = [(); 2].map(|()| Vec::with_capacity(instructions.len() + 1));
        let (mut earlier, mut found) = (Edges::with_room_for(instructions.len()), Vec::new());
        firsts.push(0);
        for (group, node) in instructions.chunk_by(|own, next| own.shares_line(next)).zip(0..) {
            for instruction in group {
                node_of.push(node);
                dependencies.add(instruction, |offset| found.push(node_of[offset as usize]));
            }
            earlier.add(node, &mut found);
            firsts.push(node_of.len() as u32);
        }
        Graph { instructions, firsts, earlier }
    }

    /// `more` may add to the nodes that each node must follow, beyond those that it conflicts with.
    pub fn constrain(&mut self, mut more: impl FnMut(u32, &Instruction, &mut Vec<u32>)) {
        let (mut earlier, mut found) = (Edges::with_room_for(self.instructions.len()), Vec::new());
        for node in 0..self.node_count() {
            more(node, self.first(node), &mut found);
            if found.is_empty() {
                self.earlier.of(node).iter().for_each(|&other| earlier.targets.push(other));
            } else {
                found.extend(self.earlier.of(node));
            }
            earlier.add(node, &mut found);
        }
        self.earlier = earlier;
    }

    pub fn node_count(&self) -> u32 {
        self.firsts.len() as u32 - 1
    }

    pub fn offsets(&self, node: u32) -> Range<u32> {
        self.firsts[node as usize]..self.firsts[node as usize + 1]
    }

    pub fn members(&self, node: u32) -> &[&'a Instruction] {
        let offsets = self.offsets(node);
        &self.instructions[offsets.start as usize..offsets.end as usize]
    }

    pub fn first(&self, node: u32) -> &'a Instruction {
        self.instructions[self.firsts[node as usize] as usize]
    }
}
