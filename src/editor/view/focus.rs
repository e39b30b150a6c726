//! The instructions that the user's attention is on: selected, under the pointer, or under the keyboard.

use super::selection::{Combine, Selection};
use crate::editor::document::Work;
use crate::editor::words::{RULE_CARDS, grouped, quote_in_pass};
use crate::kernel::Proof;
use crate::knitout::Dialect;
use crate::machine::{Change, Id, Program};
use crate::schedule;
use std::cell::OnceCell;

/// A rule is tried on a selection of up to this size without being asked.
pub const SMALL_SELECTION: usize = 200;

#[derive(Default)]
pub struct Focus {
    selection: Selection,
    cursor: Option<Id>,
    hovered: Option<Id>,
    lit_rules: OnceCell<Vec<bool>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    Instruction,
    /// Along a pass's row, where later means rightward.
    Cell,
    Pass,
    End,
}

/// What walking to an instruction does to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    Select,
    Extend,
    Hover,
}

impl Focus {
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// Where the keyboard walks on from.
    pub fn cursor(&self) -> Option<Id> {
        self.cursor
    }

    pub fn hovered(&self) -> Option<Id> {
        self.hovered
    }

    pub fn hover(&mut self, id: Option<Id>) {
        self.hovered = id;
    }

    pub fn move_cursor(&mut self, id: Option<Id>) {
        self.cursor = id;
    }

    pub fn select(&mut self, program: &Program, positions: Vec<usize>, how: Combine) {
        self.cursor =
            positions.last().and_then(|&position| program.get(position)).map(|last| last.id).or(self.cursor);
        self.selection = self.selection.combined(program, positions, how);
        self.lit_rules.take();
    }

    /// Stays on the same instructions after `change`.
    pub fn follow(&mut self, program: &Program, change: Change) {
        self.selection = self.selection.after(program, change);
        self.lit_rules.take();
    }

    /// For each rule card, whether it applies. All are lit for a selection too large to try.
    pub fn lit_rules(&self, proof: &Proof) -> &[bool] {
        let positions = self.selection.positions();
        let applies = |rule| match positions.len() {
            0 => false,
            1..=SMALL_SELECTION => schedule::apply_rule(proof, rule, positions).is_ok(),
            _ => true,
        };
        self.lit_rules.get_or_init(|| RULE_CARDS.iter().map(|&(rule, _)| applies(rule)).collect())
    }

    /// Such as "6: xfer f3 b3, in pass 2" or "12 instructions selected".
    pub fn summary(&self, work: &Work, dialect: Dialect) -> String {
        match *self.selection.positions() {
            [] => "Nothing selected".to_owned(),
            [position] => quote_in_pass(work.program(), work.passes(), position, dialect),
            ref several => format!("{} instructions selected", grouped(several.len())),
        }
    }
}
