//! Taking a gesture from the press to the release.

use crate::editor::state::Editor;
use crate::editor::view::{Combine, Drag, Gesture, Landing, Phase, Pointer, Query, Target};
use crate::editor::words::{Verdict, quote_in_pass};
use crate::scene::{Axis, Rect};

/// How far, in pixels, a press may wander and still be a click.
const CLICK_SLACK: f64 = 5.0;
/// The least height of a row, in pixels, at which a drag picks up what it starts on.
const SMALLEST_HANDLE: f64 = 4.0;

impl Editor {
    /// What the pointer can do just now.
    pub fn hint(&self) -> &'static str {
        match self.gesture.hint() {
            Some(hint) => hint,
            _ if self.comparison.is_some() => {
                "Drag to pan both tangles. Ctrl+scroll zooms. Esc goes back to the graph."
            }
            _ if self.focus.selection().positions().is_empty() => {
                "Click an instruction, or Shift+drag a box. Drag the background to pan. Ctrl+scroll zooms."
            }
            _ if self.camera.axis() == Axis::Passes => {
                "Shift+click adds. Drag onto a row to join that pass, between rows to make one, or sideways."
            }
            _ => "Shift+click adds. Drag up or down to reorder, or sideways to change needles.",
        }
    }

    /// A cell has no label, so by pass the one under the pointer is named.
    pub fn hovered_words(&self) -> Option<String> {
        let stitch = self.hovered_stitch();
        let id = self.focus.hovered().filter(|_| self.camera.axis() == Axis::Passes || stitch.is_some())?;
        let quoted = quote_in_pass(
            self.program(),
            self.work.passes(),
            self.program().position(id)?,
            self.text.dialect,
        );
        Some(stitch.map(|name| name + " · ").unwrap_or_default() + &quoted)
    }

    /// The CSS name of the cursor to show over the views.
    pub fn cursor_shape(&self) -> &'static str {
        match self.gesture {
            Gesture::Drag(_) | Gesture::Pan(_) => "grabbing",
            Gesture::Box { .. } => "crosshair",
            _ if self.focus.hovered().is_some() => "grab",
            _ => "default",
        }
    }

    /// What a drop would do to the passes, while there is a drag.
    pub fn drop_forecast(&self) -> Option<String> {
        Some(self.gesture.drag()?.forecast(self.work.tally()))
    }

    fn target_of(&self, pointer: Pointer) -> Target {
        self.picture(pointer.view).map_or(Target::Nothing, |picture| picture.target_at(pointer.at))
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
                self.gesture = Gesture::Pressed { press: pointer, target: self.target_of(pointer) };
            }
            (Phase::Grab, _) => self.gesture = Gesture::Pan(pointer),
            (Phase::Move, None) => self.focus.hover(self.target_of(pointer).id(self.work.program())),
            (Phase::Leave, _) => self.focus.hover(None),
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
            Gesture::Drag(_) => {
                // Past the top or bottom edge, the view scrolls on.
                let beyond = now.at.y - now.at.y.clamp(0.0, self.camera.viewport().height);
                if beyond != 0.0 {
                    self.pan(0.0, -beyond.clamp(-40.0, 40.0));
                }
                self.aim_drag(now);
            }
            Gesture::Idle | Gesture::Pinch(_) => {}
        }
    }

    fn begin(&mut self, press: Pointer, target: Target, now: Pointer) {
        let from = self.camera.viewport().to_world(press.at);
        // Far out, the work fills the view and is too small to aim at, so only a selection can be dragged.
        let is_selected =
            |index: usize| self.focus.selection().contains(self.work.passes().list()[index].start);
        let pans = match target {
            Target::Nothing | Target::Added(_) => true,
            Target::Pass(index) => self.camera.viewport().scale_y < SMALLEST_HANDLE && !is_selected(index),
            Target::Instruction(_) => self.camera.viewport().scale_y < SMALLEST_HANDLE,
            Target::Column(_) => false,
        };
        // By pass, work fills the view and leaves no background to start a box from.
        let is_crowded = self.camera.axis() == Axis::Passes && matches!(target, Target::Instruction(_));
        match target {
            Target::Instruction(position) if self.focus.selection().contains(position) => {}
            _ if (pans || is_crowded) && press.modified => {
                return self.gesture = Gesture::Box { from, pointer: now };
            }
            _ if pans => return self.gesture = Gesture::Pan(press),
            _ => self.click(target, Combine::Replace),
        }
        let grabbed = if let Target::Instruction(position) = target { Some(position) } else { None };
        let drag = Drag::new(press, grabbed, &self.camera, self.focus.selection());
        self.gesture = Gesture::Drag(Box::new(drag));
        self.focus.hover(None);
        self.status.clear_marks();
    }

    pub(super) fn aim_drag(&mut self, pointer: Pointer) {
        if let Gesture::Drag(drag) = &mut self.gesture {
            drag.follow(pointer, &self.camera, &self.work, self.focus.selection());
        }
    }

    fn release(&mut self) {
        if let Some((rect, pointer)) = self.gesture.selection_box(&self.camera.viewport()) {
            let inside = self.picture(pointer.view).map(|picture| picture.positions_in(rect));
            self.select_positions(inside.unwrap_or_default(), Combine::Add);
        }
        match &self.gesture {
            &Gesture::Pressed { press, target } => {
                self.click(target, if press.modified { Combine::Toggle } else { Combine::Replace });
            }
            Gesture::Drag(drag) => self.land(drag.landing(self.focus.selection())),
            _ => {}
        }
        self.gesture = Gesture::Idle;
    }

    fn land(&mut self, landing: Landing) {
        match landing {
            Landing::Proved { rewrite, proof, rise, blocker } => {
                let title = rewrite.as_ref().map_or("Drag in time".to_owned(), |it| it.title(self.program()));
                let foot = self.camera.viewport().origin.y + rise;
                self.commit_move(&title, proof, rewrite.as_ref());
                self.camera.rest_on(foot);
                if let Some(blocker) = blocker {
                    self.status.add_blocker(blocker);
                }
            }
            Landing::Refused(blocker) => self.say(blocker),
            Landing::Untried(rewrite) => self.rewrite(rewrite),
            Landing::Nothing => {}
        }
    }

    fn click(&mut self, target: Target, how: Combine) {
        match target {
            Target::Instruction(position) => self.select_positions(vec![position], how),
            Target::Pass(index) => self.select(&Query::Pass(index), how),
            Target::Added(index) => self.explain_added_pass(index),
            Target::Column(column) => self.select(&Query::Column(column), how),
            Target::Nothing => self.select_positions(Vec::new(), how),
        }
    }
}
