//! A drag of the selection: where it aims, and what a drop there would give.

use super::focus::SMALL_SELECTION;
use super::pointer::Pointer;
use super::selection::Selection;
use crate::editor::document::{Rewrite, Work};
use crate::editor::words::{Tally, Verdict};
use crate::kernel::Proof;
use crate::machine::{Op, Passes, Program, StitchKind};
use crate::scene::{Point, Viewport};
use crate::schedule::{Rule, TimeDrag};
use std::cmp::Ordering;
use std::ops::RangeInclusive;

pub struct Drag {
    /// In the world, so the view may move meanwhile.
    from: Point,
    pointer: Pointer,
    /// `None` across the needles.
    time: Option<TimeDrag>,
    takes_dependents: bool,
    aim: Aim,
    preview: Option<Preview>,
    blocker: Option<Verdict>,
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
    tally: Tally,
    pub selection: Selection,
}

/// What comes of letting go.
pub enum Landing {
    Nothing,
    /// With the reason, if it stopped short.
    Proved {
        title: String,
        proof: Proof,
        blocker: Option<Verdict>,
    },
    Refused(Verdict),
    /// It was too large to try during the drag.
    Untried(Rewrite),
}

impl Drag {
    /// The way from `press` to `now` decides between a move in time and one across the needles.
    pub fn new(
        press: Pointer,
        now: Pointer,
        viewport: &Viewport,
        work: &Work,
        selection: &Selection,
    ) -> Drag {
        let is_in_time = (now.at.y - press.at.y).abs() >= (now.at.x - press.at.x).abs();
        Drag {
            from: viewport.to_world(press.at),
            pointer: now,
            time: is_in_time.then(|| TimeDrag::new(work.program(), selection.positions(), false)),
            takes_dependents: false,
            aim: Aim::Stay,
            preview: None,
            blocker: None,
        }
    }

    pub fn pointer(&self) -> Pointer {
        self.pointer
    }

    /// What a drop would give.
    pub fn preview(&self) -> Option<&Preview> {
        self.preview.as_ref()
    }

    pub fn blocker(&self) -> Option<&Verdict> {
        self.blocker.as_ref()
    }

    /// The insertion points that a move in time can reach.
    pub fn lit(&self) -> Option<RangeInclusive<usize>> {
        self.time.as_ref().map(TimeDrag::range)
    }

    pub fn hint(&self) -> &'static str {
        match self.time {
            None => "Drop on another needle, or a tuck on the other bed. Esc cancels.",
            Some(_) if self.takes_dependents => "What depends on it comes along. Esc cancels.",
            Some(_) => {
                "Drop anywhere in the lit range. Hold Shift to take along what is in the way. Esc cancels."
            }
        }
    }

    /// What a drop would do to the passes.
    pub fn forecast(&self, before: Tally) -> String {
        let after = self.preview.as_ref().map_or(before, |preview| preview.tally);
        match self.aim {
            Aim::Needles(by) if self.preview.is_none() && self.blocker.is_none() => {
                format!("Drop to move by {by:+}")
            }
            _ => format!("Drop here: {}", before.change_to(after)),
        }
    }

    /// Works out the preview again, if the pointer or the view has moved it to another aim.
    pub fn follow(&mut self, pointer: Pointer, viewport: &Viewport, work: &Work, selection: &Selection) {
        self.pointer = pointer;
        let is_new_kind = self.time.is_some() && self.takes_dependents != pointer.modified;
        if is_new_kind {
            self.takes_dependents = pointer.modified;
            self.time = Some(TimeDrag::new(work.program(), selection.positions(), self.takes_dependents));
        }
        let aim = self.aim_at(viewport.to_world(pointer.at), work.program(), selection);
        if std::mem::replace(&mut self.aim, aim) != aim || is_new_kind {
            (self.preview, self.blocker) = self.try_drop(work, selection);
        }
    }

    pub fn landing(&self, program: &Program, selection: &Selection) -> Landing {
        match (&self.preview, self.blocker.clone(), self.sideways(selection)) {
            (Some(preview), blocker, sideways) => Landing::Proved {
                title: sideways.map_or("Drag in time".to_owned(), |rewrite| rewrite.title(program)),
                proof: preview.proof.clone(),
                blocker,
            },
            (None, Some(blocker), _) => Landing::Refused(blocker),
            (None, None, Some(rewrite)) => Landing::Untried(rewrite),
            (None, None, None) => Landing::Nothing,
        }
    }

    fn aim_at(&self, to: Point, program: &Program, selection: &Selection) -> Aim {
        let Some(span) = selection.span() else { return Aim::Stay };
        if self.time.is_some() {
            let rows = (to.y - self.from.y).round() as isize;
            return match rows.cmp(&0) {
                Ordering::Equal => Aim::Stay,
                Ordering::Greater => Aim::Time(span.end.saturating_add_signed(rows).min(program.len())),
                Ordering::Less => Aim::Time(span.start.saturating_add_signed(rows)),
            };
        }
        let columns = to.x - self.from.x;
        // In each column the back bed is drawn to the right of the front bed.
        let faces_other_bed = |&position: &usize| match program.get(position).map(|i| i.op) {
            Some(Op::Stitch(tuck)) => {
                tuck.kind == StitchKind::Tuck && tuck.needle.bed.is_front() == (columns > 0.0)
            }
            _ => false,
        };
        match columns.round() as i32 {
            0 if columns.abs() > 0.15 && selection.positions().iter().all(faces_other_bed) => Aim::OtherBed,
            0 => Aim::Stay,
            by => Aim::Needles(by),
        }
    }

    fn sideways(&self, selection: &Selection) -> Option<Rewrite> {
        let positions = selection.positions().to_vec();
        match self.aim {
            Aim::Needles(by) => Some(Rewrite::Sideways(positions, by)),
            Aim::OtherBed => Some(Rewrite::Rule(Rule::Slide, positions)),
            Aim::Stay | Aim::Time(_) => None,
        }
    }

    fn try_drop(&self, work: &Work, selection: &Selection) -> (Option<Preview>, Option<Verdict>) {
        let proof = work.proof();
        let (result, blocker) = match (&self.time, self.aim, self.sideways(selection)) {
            (Some(time), Aim::Time(wanted), _) => {
                let reached = wanted.min(*time.range().end()).max(*time.range().start());
                let blocker = (reached != wanted).then(|| time.blocker(wanted > reached)).flatten();
                (time.drop_at(proof, reached).map_err(Verdict::from), blocker.map(Verdict::from))
            }
            (.., Some(rewrite)) if selection.positions().len() <= SMALL_SELECTION => {
                (rewrite.run(proof, &mut |_| ()), None)
            }
            _ => return (None, None),
        };
        match result {
            Ok(after) if after.step_count() > proof.step_count() => {
                let (change, mut passes) =
                    (after.program().change_from(proof.program()), work.passes().clone());
                passes.update(after.program(), change);
                let selection = selection.after(after.program(), change);
                let tally = work.tally_of(after.program(), &passes);
                (Some(Preview { proof: after, passes, tally, selection }), blocker)
            }
            Ok(_) => (None, blocker),
            Err(refusal) => (None, blocker.or(Some(refusal))),
        }
    }
}
