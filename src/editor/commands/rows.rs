//! What gets a row: instructions or passes, one pass unfolded, and the passes that a machine adds.

use crate::editor::state::Editor;
use crate::editor::view::{Gesture, added_passes};
use crate::editor::words::Verdict;
use crate::scene::Axis;

/// In a longer program, the added passes catch up with a rewrite when the user pauses.
const LONGEST_KEPT_IN_STEP: usize = 20_000;

impl Editor {
    /// The other axis, unless one is given.
    pub(super) fn show_rows(&mut self, axis: Option<Axis>) {
        let other = if self.camera.axis() == Axis::Passes { Axis::Instructions } else { Axis::Passes };
        if axis.is_some_and(|axis| axis != other) {
            return;
        }
        let cursor = self.focus.cursor().and_then(|id| self.program().position(id));
        let selection = self.focus.selection();
        let held = cursor
            .filter(|&position| selection.contains(position))
            .or(selection.positions().first().copied());
        self.gesture = Gesture::Idle;
        self.camera.switch(other, &self.work, held);
        self.comparison.iter_mut().for_each(|comparison| comparison.take_axis_of(self.camera.timeline()));
        self.added_for = None;
        let pixel = held.map(|position| (position, self.camera.pixel_of(position)));
        self.update_added_passes(false);
        if let Some((position, _)) = pixel.filter(|&(_, at)| self.camera.is_in_view(at)) {
            self.camera.reveal(position);
        }
    }

    /// Gives the selected pass a row for each instruction, or folds the one that has them.
    pub(super) fn unfold(&mut self) {
        let first =
            self.focus.selection().positions().first().and_then(|&position| self.program().get(position));
        let opened = first.map(|instruction| instruction.id).filter(|_| !self.is_unfolded());
        if self.camera.axis() == Axis::Instructions {
            self.say(Verdict::note("every instruction has its own row already"));
        } else if opened.is_none() && !self.is_unfolded() {
            self.say(Verdict::note("select a pass first, to see its instructions one by one"));
        } else {
            self.camera.unfold(&self.work, opened);
            self.keep_work_in_view();
            opened.into_iter().for_each(|id| self.reveal(id));
        }
    }

    pub fn is_unfolded(&self) -> bool {
        self.camera.timeline().opened().is_some()
    }

    /// They are left out beside another program, which has none, and stand still under a gesture.
    pub(super) fn update_added_passes(&mut self, has_paused: bool) {
        let machine = self
            .work
            .goal()
            .counted()
            .filter(|_| self.camera.axis() == Axis::Passes && self.comparison.is_none());
        let wanted = machine.map(|machine| (machine, self.work.revision()));
        let is_new_machine = machine != self.added_for.map(|(machine, _)| machine);
        let is_due = is_new_machine || has_paused || self.program().len() <= LONGEST_KEPT_IN_STEP;
        if wanted == self.added_for || !is_due || !matches!(self.gesture, Gesture::Idle) {
            return;
        }
        let added = machine.map(|machine| added_passes(self.program(), self.work.passes(), &machine));
        self.camera.show_added(&self.work, added.unwrap_or_default());
        self.added_for = wanted;
        if is_new_machine && self.camera.is_fresh() {
            self.camera.reset();
        }
    }

    pub(super) fn explain_added_pass(&mut self, index: usize) {
        let Some(pass) = self.camera.timeline().added().get(index) else { return };
        self.say(Verdict::note(&format!("the machine adds this ({}) because {}", pass.name, pass.reason)));
    }
}
