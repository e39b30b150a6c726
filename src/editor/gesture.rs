//! What the pointer is doing, as a small state machine that also gives its hints.

use super::picture::Target;
use super::rewriting::SMALL_SELECTION;
use super::{Combine, Editor, Phase, Pointer, Query, Rewrite, Selection, Verdict, pass_change};
use crate::kernel::Proof;
use crate::machine::{Op, Passes, StitchKind};
use crate::scene::{Point, Rect};
use crate::schedule::{Rule, TimeDrag};
use std::cmp::Ordering;

/// How far, in pixels, a press may wander and still be a click.
const CLICK_SLACK: f64 = 5.0;
/// The least height of a row, in pixels, at which a drag picks up what it starts on.
const SMALLEST_HANDLE: f64 = 4.0;

pub enum Gesture {
    Idle,
    Pressed {
        press: Pointer,
        target: Target,
    },
    Pan(Pointer),
    Pinch([Pointer; 2]),
    /// `from` is in the world, so the view may move meanwhile.
    Box {
        from: Point,
        pointer: Pointer,
    },
    Drag(Box<Drag>),
}

pub struct Drag {
    from: Point,
    pointer: Pointer,
    /// `None` across the needles.
    pub time: Option<TimeDrag>,
    takes_dependents: bool,
    aim: Aim,
    /// What a drop would give.
    pub preview: Option<Preview>,
    pub blocker: Option<Verdict>,
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Stay,
    /// An insertion point, which may be out of reach.
    Time(usize),
    Needles(i32),
    OtherBed,
}

pub struct Preview {
    pub proof: Proof,
    pub passes: Passes,
    pub selection: Selection,
}

impl Gesture {
    pub fn only_looks(&self) -> bool {
        matches!(self, Gesture::Idle | Gesture::Pan(_) | Gesture::Pinch(_) | Gesture::Box { .. })
    }

    pub fn drag(&self) -> Option<&Drag> {
        if let Gesture::Drag(drag) = self { Some(drag) } else { None }
    }

    pub fn has_preview(&self) -> bool {
        self.drag().is_some_and(|drag| drag.preview.is_some())
    }

    /// The pointer that it follows.
    fn pointer(&self) -> Option<Pointer> {
        match self {
            Gesture::Idle | Gesture::Pinch(_) => None,
            Gesture::Pressed { press: pointer, .. }
            | Gesture::Pan(pointer)
            | Gesture::Box { pointer, .. } => Some(*pointer),
            Gesture::Drag(drag) => Some(drag.pointer),
        }
    }
}

impl Editor {
    /// What the pointer can do just now.
    pub fn hint(&self) -> &'static str {
        match &self.gesture {
            Gesture::Drag(drag) if drag.time.is_none() => {
                "Drop on another needle, or a tuck on the other bed. Esc cancels."
            }
            Gesture::Drag(drag) if drag.takes_dependents => "What depends on it comes along. Esc cancels.",
            Gesture::Drag(_) => {
                "Drop anywhere in the lit range. Hold Shift to take along what is in the way. Esc cancels."
            }
            Gesture::Box { .. } => "Let go to add what is in the box to the selection. Esc cancels.",
            _ if self.comparison.is_some() => {
                "Drag to pan both tangles. Ctrl+scroll zooms. Esc goes back to the graph."
            }
            _ if self.selection.positions().is_empty() => {
                "Click an instruction, or Shift+drag a box. Drag the background to pan. Ctrl+scroll zooms."
            }
            _ => "Shift+click adds. Drag up or down to reorder, or sideways to change needles.",
        }
    }

    /// The CSS name of the cursor to show over the views.
    pub fn cursor_shape(&self) -> &'static str {
        match self.gesture {
            Gesture::Drag(_) | Gesture::Pan(_) => "grabbing",
            Gesture::Box { .. } => "crosshair",
            _ if self.hovered.is_some() => "grab",
            _ => "default",
        }
    }

    /// What a drop would do to the passes, while there is a drag.
    pub fn drop_forecast(&self) -> Option<String> {
        let drag = self.gesture.drag()?;
        let after = drag.preview.as_ref().map_or(&self.passes, |preview| &preview.passes);
        Some(match drag.aim {
            Aim::Needles(by) if drag.preview.is_none() && drag.blocker.is_none() => {
                format!("Drop to move by {by:+}")
            }
            _ => format!("Drop here: {}", pass_change(self.passes.count(), after.count())),
        })
    }

    pub(super) fn selection_box(&self) -> Option<(Rect, Pointer)> {
        let Gesture::Box { from, pointer } = self.gesture else { return None };
        Some((Rect::between(self.viewport.to_pixels(from), pointer.at), pointer))
    }

    pub(super) fn point(&mut self, pointer: Pointer) {
        if let Gesture::Pinch(fingers) = self.gesture {
            return self.pinch(fingers, pointer);
        }
        match (pointer.phase, self.gesture.pointer()) {
            (Phase::Press | Phase::Grab, Some(first)) if first.id != pointer.id => {
                self.gesture = Gesture::Pinch([first, pointer]);
            }
            (Phase::Press, _) => {
                self.gesture =
                    Gesture::Pressed { press: pointer, target: self.target_at(pointer.view, pointer.at) };
            }
            (Phase::Grab, _) => self.gesture = Gesture::Pan(pointer),
            (Phase::Move, None) => self.hovered = self.target_at(pointer.view, pointer.at).id(self.program()),
            (Phase::Leave, _) => self.hovered = None,
            (_, Some(own)) if own.id != pointer.id => {}
            (Phase::Move, _) => self.advance(pointer),
            (Phase::Release, _) => self.release(),
            (Phase::Cancel, _) => self.cancel_gesture(),
        }
    }

    pub(super) fn cancel_gesture(&mut self) {
        if let Gesture::Drag(_) = std::mem::replace(&mut self.gesture, Gesture::Idle) {
            self.say(Verdict::note("the drag was cancelled, and nothing has changed"));
        }
    }

    fn pinch(&mut self, before: [Pointer; 2], pointer: Pointer) {
        let Some(finger) = before.iter().position(|finger| finger.id == pointer.id) else { return };
        if matches!(pointer.phase, Phase::Release | Phase::Cancel) {
            self.gesture = Gesture::Pan(before[1 - finger]);
            return;
        }
        let mut after = before;
        after[finger] = pointer;
        self.gesture = Gesture::Pinch(after);
        let [old, new] = [before, after].map(|[a, b]| Rect::between(a.at, b.at));
        let spread = |span: Rect| span.width().hypot(span.height()).max(CLICK_SLACK);
        self.pan(new.centre().x - old.centre().x, new.centre().y - old.centre().y);
        self.zoom(Some(new.centre()), spread(new) / spread(old));
    }

    fn advance(&mut self, now: Pointer) {
        match &mut self.gesture {
            &mut Gesture::Pressed { press, target } => {
                if (now.at.x - press.at.x).hypot(now.at.y - press.at.y) > CLICK_SLACK {
                    self.begin(press, target, now);
                    self.advance(now);
                }
            }
            Gesture::Pan(last) => {
                let last = std::mem::replace(last, now);
                self.pan(now.at.x - last.at.x, now.at.y - last.at.y);
            }
            Gesture::Box { pointer, .. } => *pointer = now,
            Gesture::Drag(drag) => {
                drag.pointer = now;
                // Past the top or bottom edge, the view scrolls on.
                match now.at.y - now.at.y.clamp(0.0, self.viewport.height) {
                    0.0 => self.follow_pointer(),
                    beyond => self.pan(0.0, -beyond.clamp(-40.0, 40.0)),
                }
            }
            Gesture::Idle | Gesture::Pinch(_) => {}
        }
    }

    fn begin(&mut self, press: Pointer, target: Target, now: Pointer) {
        let from = self.viewport.to_world(press.at);
        // Far out, the work fills the view and is too small to aim at, so only a selection can be dragged.
        let is_selected = |index: usize| self.selection.contains(self.passes.list()[index].start);
        let pans = match target {
            Target::Nothing => true,
            Target::Pass(index) => self.viewport.scale_y < SMALLEST_HANDLE && !is_selected(index),
            Target::Instruction(_) => self.viewport.scale_y < SMALLEST_HANDLE,
            Target::Column(_) => false,
        };
        match target {
            Target::Instruction(position) if self.selection.contains(position) => {}
            _ if pans && press.modified => return self.gesture = Gesture::Box { from, pointer: now },
            _ if pans => return self.gesture = Gesture::Pan(press),
            _ => self.click(target, Combine::Replace),
        }
        let is_in_time = (now.at.y - press.at.y).abs() >= (now.at.x - press.at.x).abs();
        let time = is_in_time.then(|| TimeDrag::new(self.program(), self.selection.positions(), false));
        let (aim, takes_dependents) = (Aim::Stay, false);
        let drag = Drag { from, pointer: now, time, takes_dependents, aim, preview: None, blocker: None };
        (self.gesture, self.hovered) = (Gesture::Drag(Box::new(drag)), None);
        self.verdict.marks.clear();
    }

    /// Works out a drag's preview again, if the pointer or the view has moved it to another aim.
    pub(super) fn follow_pointer(&mut self) {
        let mut gesture = std::mem::replace(&mut self.gesture, Gesture::Idle);
        if let Gesture::Drag(drag) = &mut gesture {
            let is_new_kind = drag.time.is_some() && drag.takes_dependents != drag.pointer.modified;
            if is_new_kind {
                drag.takes_dependents = drag.pointer.modified;
                drag.time =
                    Some(TimeDrag::new(self.program(), self.selection.positions(), drag.takes_dependents));
            }
            let aim = self.aim_of(drag);
            if std::mem::replace(&mut drag.aim, aim) != aim || is_new_kind {
                (drag.preview, drag.blocker) = self.try_drop(drag);
            }
        }
        self.gesture = gesture;
    }

    fn aim_of(&self, drag: &Drag) -> Aim {
        let (to, span) = (self.viewport.to_world(drag.pointer.at), self.stretch(true));
        if drag.time.is_some() {
            let rows = (to.y - drag.from.y).round() as isize;
            return match rows.cmp(&0) {
                Ordering::Equal => Aim::Stay,
                Ordering::Greater => {
                    Aim::Time(span.end.saturating_add_signed(rows).min(self.program().len()))
                }
                Ordering::Less => Aim::Time(span.start.saturating_add_signed(rows)),
            };
        }
        let columns = to.x - drag.from.x;
        // In each column the back bed is drawn to the right of the front bed.
        let faces_other_bed = |&position: &usize| match self.program().get(position).map(|i| i.op) {
            Some(Op::Stitch(tuck)) => {
                tuck.kind == StitchKind::Tuck && tuck.needle.bed.is_front() == (columns > 0.0)
            }
            _ => false,
        };
        match columns.round() as i32 {
            0 if columns.abs() > 0.15 && self.selection.positions().iter().all(faces_other_bed) => {
                Aim::OtherBed
            }
            0 => Aim::Stay,
            by => Aim::Needles(by),
        }
    }

    fn sideways(&self, aim: Aim) -> Option<Rewrite> {
        let positions = self.selection.positions().to_vec();
        match aim {
            Aim::Needles(by) => Some(Rewrite::Sideways(positions, by)),
            Aim::OtherBed => Some(Rewrite::Rule(Rule::Slide, positions)),
            Aim::Stay | Aim::Time(_) => None,
        }
    }

    fn try_drop(&self, drag: &Drag) -> (Option<Preview>, Option<Verdict>) {
        let proof = self.history.proof();
        let (result, blocker) = match (&drag.time, drag.aim, self.sideways(drag.aim)) {
            (Some(time), Aim::Time(wanted), _) => {
                let reached = wanted.min(*time.range().end()).max(*time.range().start());
                let blocker = (reached != wanted).then(|| time.blocker(wanted > reached)).flatten();
                (time.drop_at(proof, reached).map_err(Verdict::from), blocker.map(Verdict::from))
            }
            (.., Some(rewrite)) if self.selection.positions().len() <= SMALL_SELECTION => {
                (rewrite.run(proof, &mut |_| ()), None)
            }
            _ => return (None, None),
        };
        match result {
            Ok(after) if after.step_count() > proof.step_count() => {
                let (change, mut passes) =
                    (after.program().change_from(proof.program()), self.passes.clone());
                passes.update(after.program(), change);
                let selection = self.selection.after(after.program(), change);
                (Some(Preview { proof: after, passes, selection }), blocker)
            }
            Ok(_) => (None, blocker),
            Err(refusal) => (None, blocker.or(Some(refusal))),
        }
    }

    fn release(&mut self) {
        let boxed = self.selection_box();
        match &self.gesture {
            &Gesture::Pressed { press, target } => {
                self.click(target, if press.modified { Combine::Toggle } else { Combine::Replace });
            }
            Gesture::Drag(drag) => {
                let (sideways, blocker) = (self.sideways(drag.aim), drag.blocker.clone());
                match (drag.preview.as_ref().map(|preview| preview.proof.clone()), blocker, sideways) {
                    (Some(proof), blocker, sideways) => {
                        let title = sideways
                            .map_or("Drag in time".to_owned(), |rewrite| rewrite.title(self.program()));
                        self.commit(&title, proof, true);
                        if let Some(Verdict { text, marks, column, .. }) = blocker {
                            self.verdict.text += &format!(" It could go no further. {text}");
                            (self.verdict.marks, self.verdict.column) = (marks, column);
                        }
                    }
                    (None, Some(blocker), _) => self.say(blocker),
                    (None, None, Some(rewrite)) => self.rewrite(rewrite),
                    (None, None, None) => {}
                }
            }
            _ => {}
        }
        if let Some((rect, pointer)) = boxed {
            self.select_positions(self.positions_in(pointer.view, rect), Combine::Add);
        }
        self.gesture = Gesture::Idle;
    }

    fn click(&mut self, target: Target, how: Combine) {
        match target {
            Target::Instruction(position) => self.select_positions(vec![position], how),
            Target::Pass(index) => self.select(&Query::Pass(index), how),
            Target::Column(column) => self.select(&Query::Column(column), how),
            Target::Nothing => self.select_positions(Vec::new(), how),
        }
    }
}
