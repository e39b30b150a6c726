//! The pass that a backend is filling, and what may still join it.

use super::dials::Dials;
use crate::machine::profile::Machine;
use crate::machine::{
    Cam, Carriers, Direction, Line, Needle, NumberSet, Op, PassKind, Racking, SettingsId, StitchKind,
};

/// What Kniterate's cams do on one bed. They do one thing a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    Knit,
    Tuck,
    Receive,
}

/// One needle's work, or a kick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stroke {
    /// Its settings are the stitch size, the speed, and for Kniterate's transfers how many strokes each bed takes.
    pub kind: PassKind,
    actions: [Option<Action>; 2],
    pub needle: Needle,
    /// It only moves carriers, so it can share its needle with real work.
    is_soft: bool,
    pub is_kick: bool,
}

impl Stroke {
    pub fn of(line: &Line, machine: Machine, dials: &Dials) -> Option<Stroke> {
        let (mut kind, needle) = PassKind::of(line, [dials.stitch_size, dials.speed, 0])?;
        let (op, mut actions) = (&line.instruction.op, [None; 2]);
        kind.racking = machine.racking(kind.racking);
        if machine != Machine::Kniterate {
            // Transfers have a stitch size of their own.
            kind.settings[0] *= u32::from(!matches!(op, Op::Xfer { .. }));
            return Some(Stroke { kind, actions, needle, is_soft: false, is_kick: false });
        }
        match op {
            Op::Stitch(stitch) => {
                let is_tuck = stitch.word == StitchKind::Tuck;
                actions[needle.side()] = Some(if is_tuck { Action::Tuck } else { Action::Knit });
                actions[1 - needle.side()] = (kind.cam != Cam::Knit).then_some(Action::Receive);
                kind.cam = Cam::Knit;
            }
            Op::Drop(_) => actions[needle.side()] = Some(Action::Knit),
            Op::Amiss(_) => actions[needle.side()] = Some(Action::Tuck),
            Op::Xfer { .. } => kind.settings[2] = if dials.is_two_pass { 1 } else { 2 },
            _ => {}
        }
        Some(Stroke { kind, actions, needle, is_soft: matches!(op, Op::Miss { .. }), is_kick: false })
    }

    pub fn kick(carriers: Carriers, way: Direction, column: i32, racking: Racking, dials: &Dials) -> Stroke {
        let settings = [dials.stitch_size, dials.speed, 0];
        let kind = PassKind { cam: Cam::Knit, direction: Some(way), carriers, racking, settings };
        Stroke { kind, actions: [None; 2], needle: Needle::front(column), is_soft: true, is_kick: true }
    }

    pub fn column(&self) -> i32 {
        self.needle.column(self.kind.racking)
    }

    fn station(&self) -> i32 {
        PassKind::station(self.needle, self.kind.racking)
    }
}

#[derive(Clone, Debug)]
pub(super) struct OpenPass {
    /// With the actions of all that it has taken.
    pub latest: Stroke,
    pub strokes: u32,
    /// Only for a pass without carriers.
    stations: NumberSet,
    pub columns: (i32, i32),
    /// On Kniterate, from the front and from the back.
    pub transfers: [usize; 2],
    /// Kniterate's passes always take turns, so even one without carriers has a direction.
    pub first_way: Option<Direction>,
    pub has_work: bool,
    pub brings_in: bool,
    pub takes_out: bool,
    pub follows_return: bool,
    pub opens_with_kick: bool,
    /// Of the line that it opened for.
    pub position: usize,
    pub settings: SettingsId,
    /// The position and needle of each instruction, if the passes are being listed.
    pub work: Vec<(usize, Needle)>,
}

impl OpenPass {
    pub fn new(stroke: Stroke, position: usize, settings: SettingsId) -> OpenPass {
        let mut open = OpenPass {
            latest: stroke,
            strokes: 0,
            stations: NumberSet::default(),
            columns: (stroke.column(), stroke.column()),
            transfers: [0; 2],
            first_way: stroke.kind.direction,
            has_work: false,
            brings_in: false,
            takes_out: false,
            follows_return: false,
            opens_with_kick: stroke.is_kick,
            position,
            settings,
            work: Vec::new(),
        };
        open.take(stroke);
        open
    }

    pub fn fits(&self, stroke: &Stroke) -> bool {
        let latest = &self.latest;
        let clashes = |bed: usize| latest.actions[bed].zip(stroke.actions[bed]).is_some_and(|(a, b)| a != b);
        latest.kind == stroke.kind
            && !clashes(0)
            && !clashes(1)
            && match stroke.kind.direction {
                Some(way) => {
                    (stroke.station() - latest.station()) * way.sign() > 0
                        || stroke.column() == latest.column() && (latest.is_soft || stroke.is_soft)
                }
                None => !self.stations.contains(stroke.station()),
            }
    }

    pub fn take(&mut self, stroke: Stroke) {
        let column = stroke.column();
        self.strokes += 1;
        self.columns = (self.columns.0.min(column), self.columns.1.max(column));
        if stroke.kind.direction.is_none() {
            self.stations.set(stroke.station(), true);
        }
        if !stroke.is_soft || column != self.latest.column() {
            let actions = [0, 1].map(|bed| stroke.actions[bed].or(self.latest.actions[bed]));
            self.latest = Stroke { actions, ..stroke };
        }
    }

    /// Shima brings the loops of a split back from the sliders as a part of that split's pass.
    pub fn takes_back(&self, stroke: &Stroke) -> bool {
        self.latest.kind.cam == Cam::Split { to_slider: true }
            && matches!(stroke.kind.cam, Cam::Xfer { from_slider: true, .. })
    }

    /// Into how many strokes Kniterate parts the transfers from each bed.
    pub fn parts(&self) -> usize {
        self.latest.kind.settings[2] as usize
    }

    /// How many times the carriage crosses for it.
    pub fn passes(&self) -> usize {
        self.transfers.iter().map(|&count| count.min(self.parts())).sum::<usize>().max(1)
    }

    /// How far the carriage goes for it from `start`, and where it ends.
    pub fn journey(&self, start: Option<i32>) -> (u64, i32) {
        let (left, right) = self.columns;
        let is_nearer_left = start.is_none_or(|start| start - left <= right - start);
        let goes_right = self.first_way.map_or(is_nearer_left, |way| way == Direction::Right);
        let (entry, exit) = if goes_right { (left, right) } else { (right, left) };
        let approach = start.map_or(0, |start| start.abs_diff(entry));
        let distance = u64::from(approach) + u64::from(left.abs_diff(right)) * self.passes() as u64;
        (distance, if self.passes() % 2 == 1 { exit } else { entry })
    }
}
