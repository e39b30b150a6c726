//! The selected instructions. They are known by identity, so a selection survives a rewrite.

use crate::machine::{Carrier, Change, Id, Instruction, Needle, Op, Passes, Program};
use crate::schedule;
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    ids: FxHashSet<Id>,
    /// Where those ids now stand, in rising order.
    positions: Vec<usize>,
}

/// A way to name a set of instructions.
#[derive(Clone, Debug, PartialEq)]
pub enum Query {
    Ids(Vec<Id>),
    All,
    /// By its index, from 0.
    Pass(usize),
    Carrier(Carrier),
    Needle(Needle),
    /// The stitches and drops in a column, on either bed.
    Column(i32),
    /// By the instruction's name, such as `xfer`.
    Kind(String),
    /// Whatever shares a pass, carrier, needle or kind with the selection.
    SamePass,
    SameCarrier,
    SameNeedle,
    SameKind,
    /// The selection, and everything that it depends on.
    Dependencies,
}

/// How a query's answer meets the selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    Replace,
    Add,
    /// Adds, unless all of it is selected already; then takes it away.
    Toggle,
}

impl Selection {
    pub fn at(program: &Program, mut positions: Vec<usize>) -> Selection {
        positions.retain(|&position| position < program.len());
        positions.sort_unstable();
        positions.dedup();
        let ids = positions.iter().filter_map(|&position| Some(program.get(position)?.id)).collect();
        Selection { ids, positions }
    }

    pub fn ids(&self) -> &FxHashSet<Id> {
        &self.ids
    }

    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    pub fn contains(&self, position: usize) -> bool {
        self.positions.binary_search(&position).is_ok()
    }

    /// The stretch from its first instruction to its last.
    pub fn span(&self) -> Option<Range<usize>> {
        Some(*self.positions.first()?..self.positions.last()? + 1)
    }

    pub fn combined(&self, program: &Program, mut others: Vec<usize>, how: Combine) -> Selection {
        if how == Combine::Toggle && others.iter().all(|&position| self.contains(position)) {
            others.sort_unstable();
            let kept = self.positions.iter().filter(|position| others.binary_search(position).is_err());
            return Selection::at(program, kept.copied().collect());
        }
        if how != Combine::Replace {
            others.extend(&self.positions);
        }
        Selection::at(program, others)
    }

    /// The same instructions after `change`, less those that it removed.
    pub fn after(&self, program: &Program, change: Change) -> Selection {
        let before = self.positions.iter().copied().take_while(|&position| position < change.start);
        let window = program.range(change.start..change.new_end).zip(change.start..);
        let within = window.filter(|(instruction, _)| self.ids.contains(&instruction.id)).map(|(_, at)| at);
        let later = self.positions.iter().filter(|&&position| position >= change.old_end);
        let later = later.map(|position| position - change.old_end + change.new_end);
        Selection::at(program, before.chain(within).chain(later).collect())
    }

    /// The positions that `query` names.
    pub fn answer(&self, query: &Query, program: &Program, passes: &Passes) -> Vec<usize> {
        let selected = || self.positions.iter().filter_map(|&position| program.get(position));
        let of_pass = |index: usize| passes.list().get(index).map_or(0..0, |pass| pass.start..pass.end);
        match query {
            Query::Ids(ids) => positions_of(program, ids),
            Query::All => (0..program.len()).collect(),
            Query::Pass(index) => of_pass(*index).collect(),
            Query::Carrier(carrier) => matching(program, |i| i.op.carriers().contains(carrier)),
            Query::Needle(needle) => matching(program, |i| needles(i).any(|own| own == *needle)),
            Query::Column(column) => matching(program, |i| {
                matches!(i.op, Op::Stitch(_) | Op::Drop(_)) && i.column() == Some(*column)
            }),
            Query::Kind(name) => matching(program, |i| i.op.name() == name),
            Query::SamePass => {
                let mut indices: Vec<usize> =
                    self.positions.iter().filter_map(|&at| passes.index_at(at)).collect();
                indices.dedup();
                indices.into_iter().flat_map(of_pass).chain(self.positions.iter().copied()).collect()
            }
            Query::SameCarrier => {
                let bits = |i: &Instruction| i.op.carriers().iter().fold(0u64, |bits, c| bits | 1 << c.0);
                let wanted = selected().fold(0, |all, i| all | bits(i));
                matching(program, |i| bits(i) & wanted != 0)
            }
            Query::SameNeedle => {
                let wanted: FxHashSet<Needle> = selected().flat_map(needles).collect();
                matching(program, |i| needles(i).any(|needle| wanted.contains(&needle)))
            }
            Query::SameKind => {
                let wanted: FxHashSet<&str> = selected().map(|i| i.op.name()).collect();
                matching(program, |i| wanted.contains(i.op.name()))
            }
            Query::Dependencies => {
                [schedule::dependencies_of(program, &self.positions), self.positions.clone()].concat()
            }
        }
    }
}

/// In rising order, leaving out ids that the program lacks.
pub fn positions_of(program: &Program, ids: &[Id]) -> Vec<usize> {
    const FEW: usize = 16;
    if ids.len() <= FEW {
        let mut positions: Vec<usize> = ids.iter().filter_map(|&id| program.position(id)).collect();
        positions.sort_unstable();
        return positions;
    }
    let wanted: FxHashSet<Id> = ids.iter().copied().collect();
    matching(program, |instruction| wanted.contains(&instruction.id))
}

fn matching(program: &Program, is_wanted: impl Fn(&Instruction) -> bool) -> Vec<usize> {
    program.iter().enumerate().filter(|(_, instruction)| is_wanted(instruction)).map(|(at, _)| at).collect()
}

fn needles(instruction: &Instruction) -> impl Iterator<Item = Needle> + use<> {
    let (own, target) = instruction.op.needles();
    own.into_iter().chain(target)
}
