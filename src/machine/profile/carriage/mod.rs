//! The one model of a machine's passes. It follows the lines of an export as that machine's backend does: it kicks
//! carriers out of the way, parts what its cams cannot do at once, and brings the carriage back.

mod dials;
mod list;
mod open_pass;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use list::{Added, MachinePass};

use super::Machine;
use crate::machine::{Cam, Carrier, Carriers, Direction, Line, Mark, Needle, Op, PassKind, Racking, Source};
use dials::Dials;
use open_pass::{OpenPass, Stroke};
use serde::Serialize;
use smallvec::SmallVec;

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

/// A carrier's yarn hangs on one side of a needle, and the carrier may since have been kicked to another.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Parked {
    carrier: Carrier,
    yarn: (Direction, Needle),
    at: (Direction, Needle),
}

#[derive(Clone, Debug)]
pub struct Carriage {
    machine: Machine,
    /// With the open pass.
    total: Estimate,
    /// In needles, without the open pass.
    travel: u64,
    /// Where the last closed pass left the carriage.
    column: Option<i32>,
    open: Option<OpenPass>,
    /// Front to back, which is the order that they are kicked in.
    parked: SmallVec<[Parked; 4]>,
    /// Whether Kniterate's next stroke starts from the right.
    is_at_right: bool,
    /// The way that the latest yarn came in.
    entry: Option<Direction>,
    /// The next stroke may not join the open pass, though the kick before it may.
    must_open: bool,
    racking: Racking,
    dials: Dials,
    /// Of the line that it is following.
    position: usize,
    /// Kept only where the passes are wanted, and not just their count.
    list: Option<Vec<MachinePass>>,
}

impl Carriage {
    pub fn new(machine: Machine) -> Carriage {
        Carriage {
            machine,
            total: Estimate::default(),
            travel: 0,
            column: None,
            open: None,
            parked: SmallVec::new(),
            is_at_right: false,
            entry: None,
            must_open: false,
            racking: Racking::ZERO,
            dials: Dials::default(),
            position: 0,
            list: None,
        }
    }

    /// One that also lists its passes, for [`Carriage::into_list`].
    pub(super) fn listing(machine: Machine) -> Carriage {
        Carriage { list: Some(Vec::new()), ..Carriage::new(machine) }
    }

    pub(super) fn into_list(mut self) -> Vec<MachinePass> {
        self.close();
        self.list.unwrap_or_default()
    }

    pub fn total(&self) -> Estimate {
        self.total
    }

    /// How many needles the carriage has gone past, near enough to choose between schedules.
    pub fn travel(&self) -> u64 {
        self.travel + self.open.as_ref().map_or(0, |open| open.journey(self.column).0)
    }

    /// Whether the same lines would cost both about the same from here on.
    pub fn stands_like(&self, other: &Carriage) -> bool {
        let kind = |carriage: &Carriage| carriage.open.as_ref().map(|open| open.latest.kind);
        self.is_at_right == other.is_at_right && self.parked == other.parked && kind(self) == kind(other)
    }

    /// A bit for each carrier that would be kicked out of this line's way.
    pub fn in_the_way(&self, line: &Line) -> u64 {
        let (Some(needle), _) = line.instruction.op.needles() else { return 0 };
        let racking = line.instruction.racking;
        let column = needle.column(racking);
        let others = self.parked.iter().filter(|parked| !line.carriers.contains(&parked.carrier));
        let kicked = others.filter(|parked| parked.way_out(column, racking).is_some());
        kicked.fold(0, |bits, parked| bits | 1 << parked.carrier.0)
    }

    /// Whether a line with the settings of the open pass would join it, with no kick.
    pub fn has_room_for(&self, line: &Line) -> bool {
        let fits = |(open, stroke): (&OpenPass, Stroke)| open.fits(&stroke);
        !self.must_open
            && self.open.as_ref().zip(Stroke::of(line, self.machine, &self.dials)).is_some_and(fits)
            && self.in_the_way(line) == 0
            && !self.brings_in(line)
    }

    /// The kind of pass that a line needs, and its needle. It takes the line's settings, and does nothing else.
    pub fn kind_for(&mut self, source: &Source, line: &Line) -> Option<(PassKind, Needle)> {
        self.dials.set(source, line.instruction.settings, self.machine);
        Stroke::of(line, self.machine, &self.dials).map(|stroke| (stroke.kind, stroke.needle))
    }

    /// Whether the latest line is the first of its pass, and no kick is before it there.
    pub fn has_just_opened(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.strokes == 1)
    }

    pub fn follow(&mut self, source: &Source, line: &Line) {
        let instruction = line.instruction;
        self.position = line.position;
        if line.needs_racking() {
            self.racking = self.machine.racking(instruction.racking);
        }
        if !line.is_added {
            self.dials.set(source, instruction.settings, self.machine);
        }
        match (instruction.op, self.machine) {
            (Op::Out { .. }, _) => self.take_out(*line.carriers),
            (Op::Mark(Mark::Pause(_)), _) => self.close(),
            (Op::Mark(Mark::EndPass(_)), Machine::Kniterate) => self.must_open = true,
            (Op::Mark(Mark::ReleaseHook(_)), Machine::Shima | Machine::Custom) => self.release(),
            _ => {}
        }
        let Some(stroke) = Stroke::of(line, self.machine, &self.dials) else { return };
        let is_new = self.brings_in(line);
        if !self.open.as_mut().is_some_and(|open| open.takes_back(&stroke)) {
            self.kick_others(line);
            self.must_open |= is_new;
            self.add(stroke);
        }
        if is_new {
            self.entry = stroke.kind.direction;
        }
        self.count_work(line, &stroke, is_new);
        self.park(line, &stroke);
    }

    fn brings_in(&self, line: &Line) -> bool {
        line.carriers.iter().any(|&carrier| self.find(carrier).is_none())
    }

    fn find(&self, carrier: Carrier) -> Option<Parked> {
        self.parked.iter().find(|parked| parked.carrier == carrier).copied()
    }

    fn count_work(&mut self, line: &Line, stroke: &Stroke, brings_in: bool) {
        let Some(open) = &mut self.open else { return };
        self.total.kickbacks -= usize::from(!std::mem::replace(&mut open.has_work, true));
        open.brings_in |= brings_in;
        if self.list.is_some() && !line.is_added {
            let joined = if matches!(line.instruction.op, Op::Miss { .. }) { line.carriers.len() } else { 1 };
            open.work.extend((line.position..line.position + joined).map(|at| (at, stroke.needle)));
        }
        if self.machine == Machine::Kniterate && matches!(stroke.kind.cam, Cam::Xfer { .. }) {
            let before = open.passes();
            open.transfers[stroke.needle.side()] += 1;
            let more = open.passes() - before;
            self.total.passes += more;
            self.total.split_transfers += more;
            self.is_at_right ^= more == 1;
        }
    }

    fn park(&mut self, line: &Line, stroke: &Stroke) {
        if let (Some(from), Some(to)) = line.instruction.op.needles() {
            let moved = self.parked.iter_mut().filter(|parked| parked.yarn.1 == from);
            moved.for_each(|parked| parked.yarn.1 = to);
        }
        let Some(direction) = stroke.kind.direction else { return };
        for &carrier in line.carriers.iter() {
            let parked = Parked { carrier, yarn: (direction, stroke.needle), at: (direction, stroke.needle) };
            match self.parked.binary_search_by_key(&carrier, |parked| parked.carrier) {
                Ok(index) => self.parked[index] = parked,
                Err(index) => self.parked.insert(index, parked),
            }
        }
    }

    fn kick_others(&mut self, line: &Line) {
        let (Some(needle), _) = line.instruction.op.needles() else { return };
        for index in 0..self.parked.len() {
            let parked = self.parked[index];
            if let Some(way) = parked.way_out(needle.column(self.racking), self.racking)
                && !line.carriers.contains(&parked.carrier)
            {
                self.kick(Carriers::one(parked.carrier), way, parked.yarn.1.column(self.racking));
            }
        }
    }

    fn kick(&mut self, carriers: Carriers, direction: Direction, column: i32) {
        let stroke = Stroke::kick(carriers, direction, column, self.racking, &self.dials);
        self.add(stroke);
        let moved = self.parked.iter_mut().filter(|parked| carriers.contains(&parked.carrier));
        moved.for_each(|parked| parked.at = (direction, stroke.needle));
    }

    fn add(&mut self, stroke: Stroke) {
        let may_join = !std::mem::take(&mut self.must_open);
        if let Some(open) = self.open.as_mut().filter(|open| may_join && open.fits(&stroke)) {
            return open.take(stroke);
        }
        let direction = stroke.kind.direction;
        if let Some(direction) = direction {
            self.back_up(stroke.kind.carriers, direction, stroke.column());
            // That may only have turned a carrier round. A lone one goes on to its place in the same pass.
            if stroke.kind.carriers.len() == 1 {
                self.back_up(stroke.kind.carriers, direction, stroke.column());
            }
        }
        self.close();
        let mut open = OpenPass::new(stroke, self.position, self.dials.settings);
        if self.machine == Machine::Kniterate {
            open.follows_return = direction.is_some_and(|way| (way == Direction::Right) == self.is_at_right);
            self.is_at_right ^= open.follows_return;
            open.first_way = Some(if self.is_at_right { Direction::Left } else { Direction::Right });
            self.is_at_right ^= true;
        }
        self.total.passes += 1 + usize::from(open.follows_return);
        self.total.returns += usize::from(open.follows_return);
        self.total.kickbacks += 1;
        self.open = Some(open);
    }

    /// Brings carriers to the near side of where their pass starts. A carrier coasts on past its last needle.
    fn back_up(&mut self, carriers: Carriers, direction: Direction, column: i32) {
        let mut kicks: SmallVec<[(i32, Carriers); 2]> = SmallVec::new();
        for Parked { carrier, at: (way, stop), .. } in carriers.iter().filter_map(|&own| self.find(own)) {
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
        let way = if self.machine == Machine::Kniterate { Direction::Left } else { Direction::Right };
        self.must_open |= self.open.as_ref().is_some_and(|open| open.brings_in);
        self.kick(carriers, way, column);
        self.parked.retain(|parked| !carriers.contains(&parked.carrier));
        self.open.iter_mut().for_each(|open| open.takes_out = true);
        self.close();
    }

    /// The hook lets go on an empty pass that goes the way the yarn came in.
    fn release(&mut self) {
        let latest = self.open.as_ref().and_then(|open| open.latest.kind.direction);
        self.close();
        let added = if latest.is_some() && latest == self.entry { 2 } else { 1 };
        self.total.passes += added;
        self.total.kickbacks += added;
        if let Some(list) = &mut self.list {
            list::add_release(list, self.position, self.entry, added == 2);
        }
    }

    fn close(&mut self) {
        let Some(open) = self.open.take() else { return };
        let (distance, end) = open.journey(self.column);
        (self.travel, self.column) = (self.travel + distance, Some(end));
        if let Some(list) = &mut self.list {
            list::add(list, open);
        }
    }
}

impl Parked {
    /// Which way it must be kicked before work in `column`. It must stand on the side that its yarn hangs on.
    fn way_out(&self, column: i32, racking: Racking) -> Option<Direction> {
        let Parked { yarn: (side, anchor), at: (way, stop), .. } = *self;
        let hangs_left = side.gap_after(anchor.column(racking)) <= column;
        let needed = if hangs_left { Direction::Left } else { Direction::Right };
        let is_clear = way == needed && (stop.column(racking) - column) * needed.sign() >= 0;
        (!is_clear).then_some(needed)
    }
}
