//! A drag of the selection: where it aims, and what a drop there would give.

use super::aim::Aimer;
use super::camera::Camera;
use super::focus::SMALL_SELECTION;
use super::pointer::Pointer;
use super::selection::Selection;
use crate::editor::document::{Rewrite, Work};
use crate::editor::words::{Tally, Verdict, grouped};
use crate::kernel::Proof;
use crate::machine::{Op, Program, StitchKind};
use crate::scene::{Axis, Point, Timeline};
use crate::schedule::{Rule, TimeDrag};
use std::ops::RangeInclusive;

/// Until the pointer has gone so many pixels, a drag may still turn from one way to the other.
const UNDECIDED: f64 = 24.0;

pub struct Drag {
    /// In the world, so the view may move meanwhile.
    from: Point,
    /// The instruction under the press, unless that was on a pass's or a needle's number.
    grabbed: Option<usize>,
    pointer: Pointer,
    /// Only stitches and drops can change needles.
    can_cross: bool,
    is_decided: bool,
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
    tally: Tally,
    pub selection: Selection,
    pub timeline: Timeline,
    /// How far the view must rise, so that the row aimed at stays under the pointer while rows below it go.
    pub rise: f64,
}

/// What comes of letting go.
pub enum Landing {
    Nothing,
    Proved {
        /// `None` for a move in time.
        rewrite: Option<Rewrite>,
        proof: Proof,
        rise: f64,
        /// Why it stopped short.
        blocker: Option<Verdict>,
    },
    Refused(Verdict),
    /// It was too large to try during the drag.
    Untried(Rewrite),
}

impl Drag {
    pub fn new(press: Pointer, grabbed: Option<usize>, camera: &Camera, selection: &Selection) -> Drag {
        let is_stitch = |&position: &usize| {
            let instruction = camera.timeline().program().get(position);
            instruction.is_some_and(|it| matches!(it.op, Op::Stitch(_) | Op::Drop(_)))
        };
        Drag {
            from: camera.viewport().to_world(press.at),
            grabbed,
            pointer: press,
            can_cross: selection.positions().iter().any(is_stitch),
            is_decided: false,
            time: None,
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

    /// What a drop would do.
    pub fn forecast(&self, before: Tally) -> String {
        match (&self.preview, self.aim) {
            (Some(preview), _) => format!("Drop here: {}", before.change_to(preview.tally)),
            _ if self.blocker.is_some() => "It cannot go there. Letting go changes nothing".to_owned(),
            (_, Aim::Needles(by)) => format!("Let go to try a move by {by:+}"),
            (_, Aim::OtherBed) => "Let go to try the other bed".to_owned(),
            _ if self.time.is_some() => "Drag up or down, to another row".to_owned(),
            _ => "Drag on, to another needle".to_owned(),
        }
    }

    /// Works out the preview again, if the pointer or the view has moved it to another aim.
    pub fn follow(&mut self, pointer: Pointer, camera: &Camera, work: &Work, selection: &Selection) {
        self.pointer = pointer;
        let start = camera.viewport().to_pixels(self.from);
        let (across, along) = ((pointer.at.x - start.x).abs(), (pointer.at.y - start.y).abs());
        let is_in_time =
            if self.is_decided { self.time.is_some() } else { !self.can_cross || along >= across };
        self.is_decided |= across.hypot(along) > UNDECIDED;
        let is_new_kind =
            is_in_time != self.time.is_some() || (is_in_time && self.takes_dependents != pointer.modified);
        if is_new_kind {
            self.takes_dependents = pointer.modified;
            self.time =
                is_in_time.then(|| TimeDrag::new(work.program(), selection.positions(), pointer.modified));
        }
        let aim = self.aim_at(camera.viewport().to_world(pointer.at), camera.timeline(), selection);
        if std::mem::replace(&mut self.aim, aim) != aim || is_new_kind {
            let (preview, blocker) = self.try_drop(camera.timeline(), work, selection);
            self.preview = preview;
            self.blocker = blocker.map(|verdict| self.naming_the_grabbed(verdict, work.program(), selection));
        }
    }

    pub fn landing(&self, selection: &Selection) -> Landing {
        match (&self.preview, self.blocker.clone(), self.sideways(selection)) {
            (Some(Preview { proof, rise, .. }), blocker, rewrite) => {
                Landing::Proved { rewrite, proof: proof.clone(), rise: *rise, blocker }
            }
            (None, Some(blocker), _) => Landing::Refused(blocker),
            (None, None, Some(rewrite)) => Landing::Untried(rewrite),
            (None, None, None) => Landing::Nothing,
        }
    }

    fn aim_at(&self, to: Point, timeline: &Timeline, selection: &Selection) -> Aim {
        let columns = to.x - self.from.x;
        if let Some(time) = &self.time {
            let point = Aimer::new(timeline, selection.positions(), self.grabbed).and_then(|aimer| {
                let is_level =
                    (to.y - self.from.y).abs() < 0.5 && columns.abs() > 0.5 && self.grabbed.is_some();
                let partner = is_level.then(|| aimer.toward_partner(to, &time.range())).flatten();
                partner.or_else(|| aimer.dragged(self.from.y, to.y))
            });
            return point.map_or(Aim::Stay, Aim::Time);
        }
        // By instruction, the back bed is drawn to the right of the front bed in each column.
        let faces_other_bed = |&position: &usize| match timeline.program().get(position).map(|i| i.op) {
            Some(Op::Stitch(tuck)) if timeline.axis() == Axis::Instructions => {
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

    fn try_drop(
        &self,
        timeline: &Timeline,
        work: &Work,
        selection: &Selection,
    ) -> (Option<Preview>, Option<Verdict>) {
        let proof = work.proof();
        let (result, point, blocker) = match (&self.time, self.aim, self.sideways(selection)) {
            (Some(time), Aim::Time(wanted), _) => {
                let reach = time.range();
                let blocker = time
                    .blocker(wanted > *reach.end())
                    .filter(|_| !reach.contains(&wanted))
                    .map(Verdict::from);
                let aimer = Aimer::new(timeline, selection.positions(), self.grabbed);
                let Some(point) = aimer.and_then(|aimer| aimer.within(wanted, &reach)) else {
                    return (None, blocker);
                };
                (time.drop_at(proof, point).map_err(Verdict::from), Some(point), blocker)
            }
            (.., Some(rewrite)) if selection.positions().len() <= SMALL_SELECTION => {
                (rewrite.run(proof, &mut |_| ()), None, None)
            }
            _ => return (None, None),
        };
        match result {
            Ok(after) if after.step_count() > proof.step_count() => {
                (Some(Preview::of(after, point, timeline, work, selection)), blocker)
            }
            Ok(_) => (None, blocker),
            Err(refusal) => (None, blocker.or(Some(refusal))),
        }
    }

    /// What holds a selection back may be a part of it that the user has forgotten.
    fn naming_the_grabbed(&self, mut verdict: Verdict, program: &Program, selection: &Selection) -> Verdict {
        let is_about_another = verdict.marks.iter().any(|id| selection.ids().contains(id));
        let grabbed = self.grabbed.and_then(|position| program.get(position));
        if let Some(grabbed) = grabbed.filter(|it| is_about_another && !verdict.marks.contains(&it.id)) {
            let (count, name) = (grouped(selection.positions().len()), program.source().describe(grabbed));
            verdict.text = format!(
                "All {count} selected instructions move together. {} To move only {name}, click it first.",
                verdict.text
            );
        }
        verdict
    }
}

impl Preview {
    /// `point` is where a move in time lands.
    fn of(proof: Proof, point: Option<usize>, old: &Timeline, work: &Work, selection: &Selection) -> Preview {
        let (program, mut passes) = (proof.program(), work.passes().clone());
        let change = program.change_from(work.program());
        passes.update(program, change);
        let (selection, timeline) = (selection.after(program, change), old.after(program, &passes, change));
        let is_later = |&point: &usize| old.axis() == Axis::Passes && point >= change.old_end;
        let rise = point
            .filter(is_later)
            .map_or(0.0, |point| timeline.time_of(point).start - old.time_of(point).start);
        Preview { tally: work.tally_of(program, &passes), proof, selection, timeline, rise }
    }
}
