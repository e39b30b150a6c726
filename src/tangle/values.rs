//! What the strands of one row carry, while a fingerprint is made.

use super::Strand;
use super::matrix::Matrix;
use crate::machine::MAX_CARRIERS;
use rustc_hash::FxHashMap;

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
    others: FxHashMap<Strand, u32>,
}

impl Values {
    pub fn new() -> Values {
        Values {
            slots: Vec::new(),
            unused: Vec::new(),
            yarns: [None; MAX_CARRIERS],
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

    #[inline(always)]
    pub fn insert(&mut self, strand: Strand, value: Value) {
        let slot = self.unused.pop().unwrap_or(self.slots.len() as u32);
        match self.slots.get_mut(slot as usize) {
            Some(old) => *old = value,
            None => self.slots.push(value),
        }
        let replaced = match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)].replace(slot),
            _ => self.others.insert(strand, slot),
        };
        self.unused.extend(replaced);
    }

    pub fn remove(&mut self, strand: Strand) -> Option<&Value> {
        let slot = match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)].take(),
            _ => self.others.remove(&strand),
        }?;
        self.unused.push(slot);
        Some(&self.slots[slot as usize])
    }

    fn slot(&self, strand: Strand) -> Option<usize> {
        let slot = match strand {
            Strand::Yarn(carrier) => self.yarns[usize::from(carrier.0)],
            _ => self.others.get(&strand).copied(),
        };
        slot.map(|slot| slot as usize)
    }
}
