//! What a manual rewrite has broken of the things that a schedule must keep.

use super::drops::DropOrder;
use super::order::{FREE_STRETCH, handles_yarn, is_barrier, is_stack};
use super::pins::Pins;
use super::rollers::Rollers;
use crate::machine::profile::Profile;
use crate::machine::{Id, Instruction, Line, Mark, Op, Program, Writer, stretch};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Warnings, as sentences, for a rewrite that turned `old` into `new`. The cost follows the size of the change.
/// On a known machine the beds may rack as far as it can.
pub fn broken_rules(old: &Program, new: &Program, machine: Option<Profile>) -> Vec<String> {
    let change = new.change_from(old);
    let before = Window { program: old, range: change.start..change.old_end };
    let after = Window { program: new, range: change.start..change.new_end };
    let mut warnings = crossed_marks(&before, &after);
    let yarn_order =
        |window: &Window| window.work().filter(|i| handles_yarn(i)).map(|i| i.id).collect::<Vec<Id>>();
    if yarn_order(&before) != yarn_order(&after) {
        warnings.push("Carriers now come in, go out or leave the hook in another order.".to_owned());
    }
    warnings.extend(strayed_drop(&before, &after));
    warnings.extend(loosened_pins(&before, &after));
    if !after.moved_stacks().is_subset(&before.moved_stacks()) {
        warnings.push("A transfer now moves a stack of loops that was not moved before.".to_owned());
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
    let is_possible = machine.is_some_and(|own| low.unsigned_abs().max(high.unsigned_abs()) <= own.racking);
    if !is_possible && is_past(rackings(&mut before.work())) && is_past(rackings(&mut old.iter())) {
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

    /// The stitches whose loops are transferred together with another stitch's.
    fn moved_stacks(&self) -> FxHashSet<Id> {
        let mut state = self.program.state_at(self.range.start);
        let mut stitches = FxHashSet::default();
        for instruction in self.program.range(self.range.clone()) {
            if let Op::Xfer { from, .. } = instruction.op
                && is_stack(state.loops(from))
            {
                stitches.extend(state.loops(from).iter().map(|own| own.stitch));
            }
            state.advance(instruction);
        }
        stitches
    }

    /// From a few rows before the window, where the loops now on the needles were made, to `more` past it.
    fn surroundings(&self, more: usize) -> impl Iterator<Item = &Instruction> + Clone {
        let margin = 64 + 8 * self.program.state_at(self.range.start).loop_count();
        self.program.range(self.range.start.saturating_sub(margin)..self.range.end + more)
    }

    fn stretch(&self) -> i32 {
        stretch(self.surroundings(1))
    }

    /// As far as the next work, which may have joined the window's last pass.
    fn with_next_work(&self) -> impl Iterator<Item = &Instruction> {
        let later = self.program.range(self.range.end..self.program.len());
        self.surroundings(1 + later.take_while(|instruction| !instruction.op.works_a_needle()).count())
    }

    fn lost_advances(&self) -> usize {
        let source = self.program.source();
        let Some(mut rollers) = Rollers::of(source) else { return 0 };
        let (mut writer, mut rest) = (Writer::default(), self.with_next_work().zip(0..).peekable());
        while writer.write_next(&mut rest, &mut |line: Line| rollers.follow(source, &line)).is_some() {}
        rollers.lost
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

fn strayed_drop(before: &Window, after: &Window) -> Option<String> {
    before.work().find(|instruction| matches!(instruction.op, Op::Drop(_)))?;
    let places: FxHashMap<Id, usize> = after.work().map(|instruction| instruction.id).zip(0..).collect();
    let all = before.program.listed(before.range.clone());
    let (mut order, mut earlier) = (DropOrder::new(before.program.state_at(before.range.start)), Vec::new());
    for (&instruction, node) in all.iter().zip(0..) {
        order.add(node, instruction, handles_yarn(instruction), &mut earlier);
        let is_now_later = |other: &&Instruction| {
            places.get(&other.id).zip(places.get(&instruction.id)).is_some_and(|(other, own)| other > own)
        };
        if let Some(other) = earlier.drain(..).map(|other| all[other as usize]).find(is_now_later) {
            let crossed = if matches!(other.op, Op::Drop(_)) { instruction } else { other };
            return Some(if handles_yarn(crossed) {
                format!("A drop has crossed {}.", before.program.source().describe(crossed))
            } else {
                "A drop has moved by more than one course.".to_owned()
            });
        }
    }
    None
}

fn loosened_pins(before: &Window, after: &Window) -> impl Iterator<Item = String> {
    let [was, now] = [before, after].map(|own| Pins::among(own.with_next_work(), own.program.source()));
    let broken = [
        (
            was.advanced != now.advanced || after.lost_advances() > before.lost_advances(),
            "A roller advance is now lost, or goes to another pass: a pass takes that of its first operation.",
        ),
        (
            !was.slider_splits.is_subset(&now.slider_splits),
            "A split to a slider is now parted from its return, which Shima makes in the same pass.",
        ),
        (
            now.run_ups.len() < was.run_ups.len(),
            "A new yarn has lost its run-up, the `miss +` that fetches it on a Kniterate.",
        ),
    ];
    broken.into_iter().filter(|(is_broken, _)| *is_broken).map(|(_, warning)| warning.to_owned())
}
