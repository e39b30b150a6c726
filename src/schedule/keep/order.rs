//! Orders that topology leaves free but a machine does not.

use super::drops::DropOrder;
use crate::machine::{Instruction, Loop, MAX_CARRIERS, Mark, Op, Program};
use rustc_hash::FxHashSet;

/// Stretch up to this is allowed even where the input had less.
pub const FREE_STRETCH: i32 = 2;

/// Nothing may cross it.
pub fn is_barrier(instruction: &Instruction) -> bool {
    matches!(instruction.op, Op::Mark(Mark::Pause(_) | Mark::EndPass(_) | Mark::Extension(_)))
}

/// The loops of one plated stitch are no stack.
pub fn is_stack(loops: &[Loop]) -> bool {
    loops.iter().any(|own| own.stitch != loops[0].stitch)
}

/// These keep their order among themselves.
pub fn handles_yarn(instruction: &Instruction) -> bool {
    matches!(instruction.op, Op::In { .. } | Op::Out { .. } | Op::Mark(Mark::ReleaseHook(_)))
}

/// Takes the instructions from `start` with rising numbers, and lists the earlier ones that each must follow.
/// Carriers come and go in turn, drops stay near their place, and a stitch that was made with every slider empty
/// stays on its side of each use of a slider.
pub fn machine_order(
    program: &Program,
    start: usize,
) -> impl FnMut(u32, &Instruction, &mut Vec<u32>) + use<> {
    let state = program.state_at(start);
    let mut loaded: FxHashSet<_> =
        state.stacks().map(|(needle, _)| needle).filter(|needle| needle.bed.is_slider()).collect();
    let mut drops = DropOrder::new(state);
    drops.allows_for_slides = true;
    let (mut last_yarn, mut slider_uses) = (None, Vec::new());
    // For each carrier, its latest such stitch and the slider uses before it.
    let mut clean_stitches: [Option<(u32, usize)>; MAX_CARRIERS] = [None; MAX_CARRIERS];
    move |node, instruction, earlier| {
        drops.add(node, instruction, handles_yarn(instruction), earlier);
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
