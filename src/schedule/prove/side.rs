//! One of the two programs, as the order that Swap must keep, and how far the sweep has come through it.

use crate::machine::{Carrier, Dependencies, Instruction, Loop, Op, State};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Strand {
    Loop(Loop),
    Yarn(Carrier),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Status {
    Done,
    /// In the part that is being tried.
    Taken,
    /// It follows no fence that is still to come.
    Free,
    Blocked,
}

pub struct Node<'a> {
    pub position: usize,
    pub instruction: &'a Instruction,
    /// Empty for a fence.
    strands: SmallVec<[Strand; 1]>,
    pub earlier: SmallVec<[u32; 4]>,
    later: SmallVec<[u32; 4]>,
    /// How many of `earlier` are fences still to come, or are blocked.
    blockers: usize,
    pub status: Status,
}

#[derive(Default)]
pub struct Side<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Each strand's moves, in order. Their statuses are in order too.
    paths: FxHashMap<Strand, Vec<u32>>,
    /// The moves that are free or taken.
    pub free: BTreeSet<u32>,
    taken: BTreeSet<u32>,
    /// Fences that have just become free.
    pub freed: Vec<u32>,
    pub looks: usize,
}

impl<'a> Side<'a> {
    pub fn new(mut state: State, all: impl Iterator<Item = (usize, &'a Instruction)>) -> Side<'a> {
        let (mut side, mut dependencies) = (Side::default(), Dependencies::default());
        for ((position, instruction), number) in all.zip(0..) {
            let strands: SmallVec<_> = match instruction.op {
                Op::Xfer { from, .. } => state.loops(from).iter().copied().map(Strand::Loop).collect(),
                Op::Miss { carrier, .. } => [Strand::Yarn(carrier)].into(),
                _ => SmallVec::new(),
            };
            strands.iter().for_each(|&strand| side.paths.entry(strand).or_default().push(number));
            let mut earlier = SmallVec::<[u32; 4]>::new();
            dependencies.add(instruction, |other| earlier.push(other));
            earlier.iter().for_each(|&other| side.nodes[other as usize].later.push(number));
            let (blockers, later, status) = (earlier.len(), SmallVec::new(), Status::Blocked);
            side.nodes.push(Node { position, instruction, strands, earlier, later, blockers, status });
            state.advance(instruction);
        }
        side.set_free((0..side.nodes.len() as u32).filter(|&node| side.node(node).blockers == 0).collect());
        side
    }

    pub fn node(&self, node: u32) -> &Node<'a> {
        &self.nodes[node as usize]
    }

    fn set_free(&mut self, mut nodes: Vec<u32>) {
        while let Some(node) = nodes.pop() {
            self.nodes[node as usize].status = Status::Free;
            if self.node(node).strands.is_empty() {
                self.freed.push(node);
            } else {
                self.free.insert(node);
                nodes.extend(self.unblock(node));
            }
        }
    }

    /// Gives those that waited for nothing else.
    fn unblock(&mut self, node: u32) -> Vec<u32> {
        let later = self.node(node).later.clone().into_iter();
        let is_last_blocker = |&other: &u32| {
            self.nodes[other as usize].blockers -= 1;
            self.node(other).blockers == 0
        };
        later.filter(is_last_blocker).collect()
    }

    /// Takes moves with all that they follow, or frees them with all that follows them. Lists their strands.
    pub fn turn(&mut self, mut nodes: Vec<u32>, to: Status, moved: &mut Vec<Strand>) {
        let from = if to == Status::Taken { Status::Free } else { Status::Taken };
        while let Some(number) = nodes.pop() {
            let node = &mut self.nodes[number as usize];
            if node.status == from {
                (node.status, self.looks) = (to, self.looks + 1);
                moved.extend_from_slice(&node.strands);
                nodes.extend_from_slice(if to == Status::Taken { &node.earlier } else { &node.later });
                if to == Status::Taken {
                    self.taken.insert(number);
                } else {
                    self.taken.remove(&number);
                }
            }
        }
    }

    /// A strand's moves that are taken, and those that are free.
    pub fn path(&self, strand: Strand) -> (&[u32], &[u32]) {
        let path = self.paths.get(&strand).map_or(&[][..], |path| path);
        let [done, taken, free] = [Status::Done, Status::Taken, Status::Free]
            .map(|status| path.partition_point(|&node| self.node(node).status <= status));
        (&path[done..taken], &path[taken..free])
    }

    pub fn instructions(&self) -> impl Iterator<Item = &'a Instruction> {
        self.taken.iter().map(|&node| self.node(node).instruction)
    }

    /// Ends the part that is being tried, and gives its positions.
    pub fn close(&mut self, status: Status) -> SmallVec<[usize; 1]> {
        let taken = std::mem::take(&mut self.taken);
        for &node in &taken {
            self.nodes[node as usize].status = status;
            if status == Status::Done {
                self.free.remove(&node);
            }
        }
        taken.iter().map(|&node| self.node(node).position).collect()
    }

    pub fn pass_fence(&mut self, node: u32) -> usize {
        self.nodes[node as usize].status = Status::Done;
        let unblocked = self.unblock(node);
        self.set_free(unblocked);
        self.node(node).position
    }
}
