//! What a schedule must keep besides its topology. Automatic scheduling keeps all of it; a manual rewrite
//! that breaks a part gets a warning.

use crate::machine::{Id, Instruction, Mark, Op, Program, stretch};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Stretch up to this is allowed even where the input had less.
pub(super) const FREE_STRETCH: i32 = 2;

/// Nothing may cross it.
pub(super) fn is_barrier(instruction: &Instruction) -> bool {
    matches!(instruction.op, Op::Mark(Mark::Pause(_) | Mark::EndPass(_) | Mark::Extension(_)))
}

/// These keep their order among themselves.
pub(super) fn handles_yarn(instruction: &Instruction) -> bool {
    matches!(instruction.op, Op::In { .. } | Op::Out { .. } | Op::Mark(Mark::ReleaseHook(_)))
}

/// Warnings, as sentences, for a rewrite that turned `old` into `new`. The cost follows the size of the change.
pub fn broken_rules(old: &Program, new: &Program) -> Vec<String> {
    let change = new.change_from(old);
    let before = Window { program: old, range: change.start..change.old_end };
    let after = Window { program: new, range: change.start..change.new_end };
    let mut warnings = crossed_marks(&before, &after);
    let yarn_order =
        |window: &Window| window.work().filter(|i| handles_yarn(i)).map(|i| i.id).collect::<Vec<Id>>();
    if yarn_order(&before) != yarn_order(&after) {
        warnings.push("Carriers now come in, go out or leave the hook in another order.".to_owned());
    }
    if after.late_for_settings() > before.late_for_settings() {
        warnings.push(
            "An instruction now comes after a setting that it did not have, and a setting cannot be unset."
                .to_owned(),
        );
    }
    if after.stitches_with_loaded_slider() > before.stitches_with_loaded_slider() {
        warnings.push("A stitch is now made while a slider holds a loop.".to_owned());
    }
    let rackings = |instructions: &mut dyn Iterator<Item = &Instruction>| {
        instructions.fold((0, 0), |(low, high), i| (i.racking.floor().min(low), i.racking.floor().max(high)))
    };
    let (low, high) = rackings(&mut after.work());
    let is_past = |(lowest, highest): (i32, i32)| low < lowest || high > highest;
    if is_past(rackings(&mut before.work())) && is_past(rackings(&mut old.iter())) {
        warnings.push(format!("The beds now rack from {low} to {high} here, farther than the program did."));
    }
    let now = after.stretch();
    if now > FREE_STRETCH && now > before.stretch() {
        warnings.push(format!(
            "Racking now pulls neighbouring loops {now} needles farther apart than they were made."
        ));
    }
    warnings
}

struct Window<'a> {
    program: &'a Program,
    range: Range<usize>,
}

impl Window<'_> {
    fn work(&self) -> impl Iterator<Item = &Instruction> {
        self.program.range(self.range.clone()).filter(|instruction| !instruction.op.is_implied())
    }

    fn late_for_settings(&self) -> usize {
        let mut most = 0;
        let counts =
            self.work().map(|instruction| self.program.source().settings_count(instruction.settings));
        counts
            .filter(|&count| {
                most = count.max(most);
                count < most
            })
            .count()
    }

    fn stitches_with_loaded_slider(&self) -> usize {
        let mut state = self.program.state_at(self.range.start);
        let is_one = |instruction: &&Instruction| {
            let is_one = matches!(instruction.op, Op::Stitch(_)) && state.has_loaded_slider();
            state.advance(instruction);
            is_one
        };
        self.program.range(self.range.clone()).filter(is_one).count()
    }

    /// Measured from a few rows before the window, where the loops now on the needles were made.
    fn stretch(&self) -> i32 {
        let margin = 64 + 8 * self.program.state_at(self.range.start).loop_count();
        stretch(self.program.range(self.range.start.saturating_sub(margin)..self.range.end + 1))
    }
}

/// Work that is now on the other side of a barrier, or that has moved into the time when the hook holds yarn.
fn crossed_marks(before: &Window, after: &Window) -> Vec<String> {
    let is_inhook = |i: &Instruction| matches!(i.op, Op::In { hook: true, .. });
    let is_release = |i: &Instruction| matches!(i.op, Op::Mark(Mark::ReleaseHook(_)));
    let counts = |window: &Window| {
        let mut passed = (0, 0);
        let each = window.work().filter_map(|instruction| {
            passed.0 += i32::from(is_barrier(instruction));
            passed.1 += i32::from(is_inhook(instruction)) - i32::from(is_release(instruction));
            instruction.reach().map(|_| (instruction.id, passed))
        });
        each.collect::<Vec<(Id, (i32, i32))>>()
    };
    let was: FxHashMap<Id, (i32, i32)> = counts(before).into_iter().collect();
    let pairs: Vec<_> =
        counts(after).into_iter().filter_map(|(id, now)| Some((*was.get(&id)?, now))).collect();
    let mut warnings = Vec::new();
    if let Some(barrier) =
        after.work().find(|i| is_barrier(i)).filter(|_| pairs.iter().any(|(was, now)| was.0 != now.0))
    {
        warnings
            .push(format!("Work has crossed a line such as {}.", after.program.source().describe(barrier)));
    }
    if pairs.iter().any(|(was, now)| now.1 > was.1) {
        warnings.push("More work is now done while the inserting hook holds yarn.".to_owned());
    }
    warnings
}
