//! What the strands of one row carry, while a fingerprint is made.

use super::Strand;
use super::matrix::Matrix;
use crate::machine::{Loop, MAX_CARRIERS};
use rustc_hash::FxHashMap;

/// Enough for the ids of a row on a very wide bed. Tests have few, so that loops compete for them.
const MOST_HOMES: usize = if cfg!(test) { 8 } else { 1 << 16 };

/// Loose strands carry nothing, and their crossings do not count.
#[derive(Clone, Copy)]
pub struct Value {
    pub name: u64,
    pub maker: Option<u32>,
    pub meridian: Matrix,
    pub frame: Matrix,
    /// The product of the meridians to its left, kept so that tying a fence to the back needs no scan.
    pub left: Matrix,
}

/// A new loop takes the slot of the one that it replaces, so a wide row is read in order and stays in the cache.
pub struct Values {
    slots: Vec<Value>,
    unused: Vec<u32>,
    yarns: [Option<u32>; MAX_CARRIERS],
    /// A loop's slot is found by its stitch's id, since hashing would scatter a row over memory.
    homes: Vec<Option<(Loop, u32)>>,
    /// Ties, and loops whose home was taken.
    others: FxHashMap<Strand, u32>,
}

impl Values {
    pub fn new(instruction_count: usize) -> Values {
        Values {
            slots: Vec::new(),
            unused: Vec::new(),
            yarns: [None; MAX_CARRIERS],
            homes: vec![None; instruction_count.next_power_of_two().min(MOST_HOMES)],
            others: FxHashMap::default(),
        }
    }

    pub fn get(&self, strand: Strand) -> Option<&Value> {
        Some(&self.slots[self.slot(strand)?])
    }

    pub fn get_mut(&mut self, strand: Strand) -> Option<&mut Value> {
        self.slot(strand).map(|slot| &mut self.slots[slot])
    }

    pub fn both_mut(&mut self, first: Strand, second: Strand) -> Option<[&mut Value; 2]> {
        let slots = [self.slot(first)?, self.slot(second)?];
        self.slots.get_disjoint_mut(slots).ok()
    }

    pub fn insert(&mut self, strand: Strand, value: Value) {
        self.remove(strand);
        let slot = self.unused.pop().unwrap_or(self.slots.len() as u32);
        match self.slots.get_mut(slot as usize) {
            Some(old) => *old = value,
            None => self.slots.push(value),
        }
        match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)] = Some(slot),
            Strand::Loop(held) if self.homes[self.home(held)].is_none() => {
                let home = self.home(held);
                self.homes[home] = Some((held, slot));
            }
            _ => _ = self.others.insert(strand, slot),
        }
    }

    pub fn remove(&mut self, strand: Strand) -> Option<&Value> {
        let slot = match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)].take(),
            Strand::Loop(held) => {
                let home = self.home(held);
                self.homes[home].take_if(|(owner, _)| *owner == held).map(|(_, slot)| slot)
            }
            Strand::Tie(_) => None,
        };
        let slot =
            slot.or_else(|| if self.others.is_empty() { None } else { self.others.remove(&strand) })?;
        self.unused.push(slot);
        Some(&self.slots[slot as usize])
    }

    fn slot(&self, strand: Strand) -> Option<usize> {
        let slot = match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)],
            Strand::Loop(held) => {
                self.homes[self.home(held)].filter(|(owner, _)| *owner == held).map(|(_, slot)| slot)
            }
            Strand::Tie(_) => None,
        };
        slot.or_else(|| self.others.get(&strand).copied()).map(|slot| slot as usize)
    }

    fn home(&self, held: Loop) -> usize {
        held.stitch.0 as usize & (self.homes.len() - 1)
    }
}
