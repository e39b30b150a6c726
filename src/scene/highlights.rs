//! What the user is doing with a program, as both views show it.

use super::Point;
use crate::machine::Id;
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// Instructions are given by position, and every list is sorted.
#[derive(Clone, Debug, Default)]
pub struct Highlights<'a> {
    pub selected: &'a [usize],
    pub hovered: Option<usize>,
    /// What a refusal, or a difference between two programs, is about.
    pub refused: &'a [usize],
    pub refused_column: Option<i32>,
    pub warned: &'a [usize],
    /// The insertion points that a drag can reach.
    pub lit: Option<RangeInclusive<usize>>,
    /// The insertion point where a drag would end.
    pub insertion: Option<usize>,
    /// For animation: how far from its place each instruction is drawn, in columns and rows.
    pub offsets: Option<&'a FxHashMap<Id, Point>>,
}

/// The strongest highlight that an instruction has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emphasis {
    Refused,
    Selected,
    Hovered,
}

impl Highlights<'_> {
    pub fn emphasis(&self, position: usize) -> Option<Emphasis> {
        if self.refused.binary_search(&position).is_ok() {
            Some(Emphasis::Refused)
        } else if self.is_selected(position) {
            Some(Emphasis::Selected)
        } else {
            (self.hovered == Some(position)).then_some(Emphasis::Hovered)
        }
    }

    pub fn is_selected(&self, position: usize) -> bool {
        self.selected.binary_search(&position).is_ok()
    }

    pub fn offset(&self, id: Id) -> Point {
        self.offsets.and_then(|offsets| offsets.get(&id)).copied().unwrap_or_default()
    }
}
