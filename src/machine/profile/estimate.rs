//! The passes that a backend makes of a program: it kicks carriers out of the way, and may split a pass.

use super::{Machine, Profile};
use crate::machine::{
    Cam, Carrier, Carriers, Direction, Line, Mark, Needle, Op, PassKind, Program, Racking, Source,
    StitchKind, lines, stretch,
};
use rustc_hash::FxHashSet;
use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Estimate {
    /// All of them, with the three kinds below.
    pub passes: usize,
    /// Passes that only move a carrier out of the way, or release the hook.
    pub kickbacks: usize,
    /// What Kniterate adds by making each transfer pass in up to four.
    pub split_transfers: usize,
    /// Kniterate's empty strokes between two passes in one direction.
    pub returns: usize,
}

/// What `stats` reports beside the plain totals, on the command line and in the page.
#[derive(Clone, Copy, Serialize)]
pub struct OnMachines {
    pub stretch: i32,
    pub shima: Estimate,
    pub kniterate: Estimate,
}

impl OnMachines {
    pub fn of(program: &Program) -> OnMachines {
        let [shima, kniterate] = [Profile::SHIMA, Profile::KNITERATE].map(|own| estimate(program, &own));
        OnMachines { stretch: stretch(program.iter()), shima, kniterate }
    }
}

pub fn estimate(program: &Program, profile: &Profile) -> Estimate {
    let mut carriage =
        Carriage { is_kniterate: profile.machine == Machine::Kniterate, ..Carriage::default() };
    lines(program, |line| carriage.follow(program.source(), &line));
    carriage.close();
    carriage.total
}

/// What Kniterate's cams do on one bed. They do one thing a pass.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Knit,
    Tuck,
    Receive,
}

/// One needle's work, or the pass that has taken it in.
#[derive(Clone, Copy)]
struct Stroke {
    kind: PassKind,
    actions: [Option<Action>; 2],
    needle: Needle,
    /// It only moves carriers, so it can share its needle with real work.
    is_kick: bool,
}

struct OpenPass {
    latest: Stroke,
    has_work: bool,
    brings_in: bool,
    stations: FxHashSet<i32>,
    /// From the front, and from the back.
    transfers: [usize; 2],
    /// Into how many passes each of those is split.
    parts: usize,
}

/// A carrier's yarn hangs on one side of a needle, and the carrier may since have been kicked to another.
#[derive(Clone, Copy)]
struct Parked {
    carrier: Carrier,
    yarn: (Direction, Needle),
    at: (Direction, Needle),
}

#[derive(Default)]
struct Carriage {
    is_kniterate: bool,
    total: Estimate,
    open: Option<OpenPass>,
    parked: Vec<Parked>,
    /// Whether the next pass starts from the right.
    is_at_right: bool,
    /// The way that the latest yarn came in.
    entry: Option<Direction>,
    racking: Racking,
    settings: [u32; 3],
    parts: usize,
}

impl Carriage {
    fn follow(&mut self, source: &Source, line: &Line) {
        let instruction = line.instruction;
        if line.needs_racking() {
            self.racking = instruction.racking;
        }
        self.settings = source.pass_settings(instruction.settings);
        match instruction.op {
            Op::Out { .. } => self.take_out(*line.carriers),
            Op::Mark(Mark::Pause(_) | Mark::EndPass(_)) => self.close(),
            Op::Mark(Mark::ReleaseHook(_)) if !self.is_kniterate => self.release(),
            Op::Xfer { .. } => {
                let is_two_pass = source
                    .settings(instruction.settings)
                    .any(|setting| setting == ("x-xfer-style", "two-pass"));
                let parts = if is_two_pass { 1 } else { 2 };
                if std::mem::replace(&mut self.parts, parts) != parts && self.is_kniterate {
                    self.close();
                }
            }
            _ => {}
        }
        let Some((kind, needle)) = PassKind::of(line, self.settings) else { return };
        if !matches!(instruction.op, Op::Miss { .. }) {
            self.kick_others(needle, line.carriers);
        }
        let is_new = line.carriers.iter().any(|&carrier| self.find(carrier).is_none());
        if is_new {
            self.close();
            self.entry = kind.direction;
        }
        self.add(self.stroke(kind, needle, &instruction.op));
        if let Some(open) = &mut self.open {
            open.has_work = true;
            open.brings_in |= is_new;
            open.transfers[needle.side()] += usize::from(matches!(kind.cam, Cam::Xfer { .. }));
        }
        if let (_, Some(to)) = instruction.op.needles() {
            self.parked
                .iter_mut()
                .filter(|parked| parked.yarn.1 == needle)
                .for_each(|parked| parked.yarn.1 = to);
        }
        if let Some(direction) = kind.direction {
            let place = (direction, needle);
            self.parked.retain(|parked| !line.carriers.contains(&parked.carrier));
            self.parked.extend(line.carriers.iter().map(|&carrier| Parked {
                carrier,
                yarn: place,
                at: place,
            }));
        }
    }

    fn stroke(&self, mut kind: PassKind, needle: Needle, op: &Op) -> Stroke {
        let mut actions = [None; 2];
        // Transfers have a stitch size of their own, and Kniterate sets one for each needle.
        if self.is_kniterate || matches!(kind.cam, Cam::Xfer { .. }) {
            kind.settings[..2].fill(0);
        }
        if let (Op::Stitch(stitch), true) = (op, self.is_kniterate) {
            kind.cam = Cam::Knit;
            actions[needle.side()] =
                Some(if stitch.word == StitchKind::Tuck { Action::Tuck } else { Action::Knit });
            actions[1 - needle.side()] =
                matches!(stitch.word, StitchKind::Split(_)).then_some(Action::Receive);
        }
        Stroke { kind, actions, needle, is_kick: self.is_kniterate && matches!(op, Op::Miss { .. }) }
    }

    fn find(&self, carrier: Carrier) -> Option<Parked> {
        self.parked.iter().find(|parked| parked.carrier == carrier).copied()
    }

    /// Each other carrier must stand on the side of `needle` that its yarn hangs on.
    fn kick_others(&mut self, needle: Needle, working: &[Carrier]) {
        let column = needle.column(self.racking);
        for index in 0..self.parked.len() {
            let Parked { carrier, yarn: (side, anchor), at: (way, stop) } = self.parked[index];
            let anchor = anchor.column(self.racking);
            let needed = if side.gap_after(anchor) <= column { Direction::Left } else { Direction::Right };
            let is_clear = way == needed && (stop.column(self.racking) - column) * needed.sign() >= 0;
            if !is_clear && !working.contains(&carrier) {
                self.kick(Carriers::one(carrier), needed, anchor);
            }
        }
    }

    fn kick(&mut self, carriers: Carriers, direction: Direction, column: i32) {
        let kind = PassKind {
            cam: Cam::Knit,
            direction: Some(direction),
            carriers,
            racking: self.racking,
            settings: self.settings,
        };
        let needle = Needle::front(column);
        self.add(Stroke { is_kick: true, ..self.stroke(kind, needle, &Op::Amiss(needle)) });
        let moved = self.parked.iter_mut().filter(|parked| carriers.contains(&parked.carrier));
        moved.for_each(|parked| parked.at = (direction, needle));
    }

    fn add(&mut self, stroke: Stroke) {
        if self.open.as_mut().is_some_and(|open| open.take(stroke)) {
            return;
        }
        if let Some(direction) = stroke.kind.direction {
            self.back_up(stroke.kind.carriers, direction, stroke.needle.column(self.racking));
        }
        self.close();
        let stations = stroke.kind.direction.is_none().then(|| stroke.station()).into_iter().collect();
        self.open = Some(OpenPass {
            latest: stroke,
            has_work: false,
            brings_in: false,
            stations,
            transfers: [0; 2],
            parts: self.parts,
        });
    }

    /// Brings carriers to the near side of where their pass starts. A carrier coasts on past its last needle.
    fn back_up(&mut self, carriers: Carriers, direction: Direction, column: i32) {
        let mut kicks: Vec<(i32, Carriers)> = Vec::new();
        for Parked { carrier, at: (way, stop), .. } in
            carriers.iter().filter_map(|&carrier| self.find(carrier))
        {
            let stop = stop.column(self.racking);
            let target = if way == direction { stop } else { column };
            if way == direction || (stop - column) * direction.sign() > 0 {
                match kicks.iter_mut().find(|(own, _)| *own == target) {
                    Some((_, together)) => _ = together.push(carrier),
                    None => kicks.push((target, Carriers::one(carrier))),
                }
            }
        }
        // A kick may need a run-up too, which never needs another: it goes the way that the carrier stands.
        kicks.into_iter().for_each(|(target, together)| self.kick(together, direction.reversed(), target));
    }

    /// Shima takes yarn out to the right, and Kniterate to the left.
    fn take_out(&mut self, carriers: Carriers) {
        let anchors = carriers.iter().filter_map(|&carrier| self.find(carrier));
        let Some(column) = anchors.map(|parked| parked.yarn.1.column(self.racking)).max() else { return };
        if self.open.as_ref().is_some_and(|open| open.brings_in) {
            self.close();
        }
        self.kick(carriers, if self.is_kniterate { Direction::Left } else { Direction::Right }, column);
        self.parked.retain(|parked| !carriers.contains(&parked.carrier));
        self.close();
    }

    /// The hook lets go on an empty pass that goes the way the yarn came in.
    fn release(&mut self) {
        let latest = self.open.as_ref().and_then(|open| open.latest.kind.direction);
        self.close();
        let added = if latest.is_some() && latest == self.entry { 2 } else { 1 };
        self.total.passes += added;
        self.total.kickbacks += added;
    }

    fn close(&mut self) {
        let Some(open) = self.open.take() else { return };
        let mut passes = 1;
        if self.is_kniterate {
            passes = open.transfers.iter().map(|&count| count.min(open.parts)).sum::<usize>().max(1);
            self.total.split_transfers += passes - 1;
            if open.latest.kind.direction.is_some_and(|way| (way == Direction::Right) == self.is_at_right) {
                self.total.returns += 1;
                passes += 1;
            }
            self.is_at_right ^= passes % 2 == 1;
        }
        self.total.passes += passes;
        self.total.kickbacks += usize::from(!open.has_work);
    }
}

impl Stroke {
    fn station(&self) -> i32 {
        PassKind::station(self.needle, self.kind.racking)
    }
}

impl OpenPass {
    /// Takes the stroke into this pass, if it fits.
    fn take(&mut self, mut stroke: Stroke) -> bool {
        let latest = self.latest;
        let clashes =
            (0..2).any(|bed| latest.actions[bed].zip(stroke.actions[bed]).is_some_and(|(a, b)| a != b));
        let is_same_column =
            latest.needle.column(latest.kind.racking) == stroke.needle.column(stroke.kind.racking);
        let fits = latest.kind == stroke.kind
            && !clashes
            && match stroke.kind.direction {
                Some(way) => {
                    (stroke.station() - latest.station()) * way.sign() > 0
                        || is_same_column && (latest.is_kick || stroke.is_kick)
                }
                None => self.stations.insert(stroke.station()),
            };
        if fits && !(is_same_column && stroke.is_kick) {
            stroke.actions = [0, 1].map(|bed| stroke.actions[bed].or(latest.actions[bed]));
            self.latest = stroke;
        }
        fits
    }
}
