//! The condition of the whole-piece rules.
//!
//! Strands of one layer (a bed, or a carrier's rail) never cross each other, and layers meet only along the
//! arcs of instructions. So two programs that do the same work in the same order denote the same tangle if each
//! arc has the same strands to its left in every layer that it reaches, and the strands end in the same order.

use super::{Condition, Refusal, require};
use crate::machine::{Id, Instruction, Op, Program, State};
use std::collections::BTreeMap;

/// `new` must be `old` with other needle numbers and other misses.
pub(super) fn same_in_every_layer(old: &Program, new: Program) -> Result<Program, Refusal> {
    let (mut before, mut after) = (Run::of(old), Run::of(&new));
    // For each side of the machine, the loaded needles of the old program, with their numbers in the new.
    let mut loaded = [BTreeMap::new(), BTreeMap::new()];
    for (needle, _) in before.state.stacks() {
        loaded[needle.side()].insert(needle.index, needle.index);
    }
    while let (Some(was), Some(is)) = (before.next_work(), after.next_work()) {
        if let (Some(old_reach), Some(new_reach)) = (was.reach(), is.reach()) {
            for (then, now) in before.state.carriers().iter().zip(after.state.carriers()) {
                let is_bystander = was.passes_waiting(then.carrier);
                let keeps_side = old_reach.side_of(then.gap) == new_reach.side_of(now.gap);
                require(!is_bystander || keeps_side, Condition::WouldLink(then.carrier), &[*was])?;
            }
        }
        before.state.advance(was);
        after.state.advance(is);
        let (then, now) = (was.op.needles(), is.op.needles());
        for (needle, image) in [then.0.zip(now.0), then.1.zip(now.1)].into_iter().flatten() {
            let side = &mut loaded[needle.side()];
            require(keeps_rank(side, needle.index, image.index), Condition::WouldCollide(image), &[*was])?;
            if before.state.is_empty(needle.hook()) && before.state.is_empty(needle.slider()) {
                side.remove(&needle.index);
            } else {
                side.insert(needle.index, image.index);
            }
        }
    }
    require(before.end_order() == after.end_order(), Condition::EndsOutOfOrder, &[])?;
    Ok(new)
}

fn keeps_rank(loaded: &BTreeMap<i32, i32>, index: i32, image: i32) -> bool {
    loaded.get(&index).is_none_or(|&own| own == image)
        && loaded.range(..index).next_back().is_none_or(|(_, &left)| left < image)
        && loaded.range(index + 1..).next().is_none_or(|(_, &right)| image < right)
}

struct Run<'a> {
    state: State,
    rest: Box<dyn Iterator<Item = &'a Instruction> + 'a>,
}

impl<'a> Run<'a> {
    fn of(program: &'a Program) -> Run<'a> {
        Run { state: program.state_at(0), rest: Box::new(program.iter()) }
    }

    /// Runs the misses that come next, and gives the instruction after them.
    fn next_work(&mut self) -> Option<&'a Instruction> {
        self.rest.find(|instruction| {
            let is_miss = matches!(instruction.op, Op::Miss { .. });
            if is_miss {
                self.state.advance(instruction);
            }
            !is_miss
        })
    }

    /// What is left on the machine, from left to right at racking 0 (Def. 5.5).
    fn end_order(self) -> Vec<(Option<Id>, u8)> {
        let carriers =
            self.state.carriers().iter().map(|active| ((active.gap, None), None, active.carrier.0));
        let stacks = self.state.stacks().map(|(needle, loops)| {
            ((needle.index, Some(needle.bed)), Some(loops[0].stitch), loops[0].carrier.0)
        });
        let mut strands: Vec<_> = carriers.chain(stacks).collect();
        strands.sort_unstable();
        strands.into_iter().map(|(_, stitch, carrier)| (stitch, carrier)).collect()
    }
}
