//! Instructions that do a job for the machine just where they stand, whatever they do for the fabric.

use super::rollers::adds_advance;
use crate::machine::{Direction, Id, Instruction, Needle, Op, Source, StitchKind};
use rustc_hash::FxHashSet;

#[derive(Debug, Default, PartialEq)]
pub struct Pins {
    /// Each is next after an `x-add-roller-advance`, and so takes that advance.
    pub advanced: FxHashSet<Id>,
    /// Splits to a slider, with the transfers that bring their loops straight back. Shima makes them in one pass.
    pub slider_splits: FxHashSet<Id>,
    /// A carrier's first use, where that is a `miss +`. On Kniterate it fetches the yarn.
    pub run_ups: FxHashSet<Id>,
    /// Drops that may already have moved as far as they can.
    settled: FxHashSet<Id>,
}

impl Pins {
    pub fn among<'a>(instructions: impl Iterator<Item = &'a Instruction>, source: &Source) -> Pins {
        let mut pins = Pins::default();
        let (mut is_advance_waiting, mut unused_carriers) = (false, 0_u64);
        let mut split_to: FxHashSet<Needle> = FxHashSet::default();
        for instruction in instructions.filter(|instruction| !instruction.op.is_implied()) {
            let Instruction { id, op, .. } = *instruction;
            let carriers = op.carriers().iter().fold(0, |bits, carrier| bits | 1 << carrier.0);
            is_advance_waiting |= adds_advance(instruction, source);
            if let Op::In { .. } = op {
                unused_carriers |= carriers;
            }
            if !op.works_a_needle() {
                continue;
            }
            if std::mem::take(&mut is_advance_waiting) {
                pins.advanced.insert(id);
            }
            if unused_carriers & carriers != 0 && matches!(op, Op::Miss { direction: Direction::Right, .. }) {
                pins.run_ups.insert(id);
            }
            unused_carriers &= !carriers;
            match (op, split_slider(&op)) {
                (_, Some(slider)) => _ = split_to.insert(slider),
                (Op::Xfer { from, .. }, _) if split_to.remove(&from) => {}
                _ => {
                    split_to.clear();
                    continue;
                }
            }
            pins.slider_splits.insert(id);
        }
        pins
    }

    pub fn settle_drops<'a>(&mut self, instructions: impl Iterator<Item = &'a Instruction>) {
        self.settled.extend(instructions.filter(|own| matches!(own.op, Op::Drop(_))).map(|own| own.id));
    }

    /// Whether it must neither go nor change.
    pub fn keeps(&self, id: Id) -> bool {
        self.holds(id) || self.run_ups.contains(&id)
    }

    /// Whether nothing may cross it either.
    pub fn holds(&self, id: Id) -> bool {
        self.advanced.contains(&id) || self.slider_splits.contains(&id) || self.settled.contains(&id)
    }
}

/// A backend goes by the word, even where the needle is empty.
fn split_slider(op: &Op) -> Option<Needle> {
    let Op::Stitch(stitch) = op else { return None };
    let StitchKind::Split(to) = stitch.word else { return None };
    to.bed.is_slider().then_some(to)
}
