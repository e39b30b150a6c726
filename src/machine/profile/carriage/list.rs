//! A machine's passes as data.

use super::open_pass::OpenPass;
use crate::machine::{Cam, Carriers, Direction, Needle, Racking, SettingsId};

/// Why a machine makes a pass that the program does not ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Added {
    Kickback,
    /// Only a miss that the export writes, to bring a carrier to the side that the fabric needs.
    Miss,
    RunUp,
    TakeOut,
    ReleaseHook,
    /// A further stroke of one transfer pass. It is the only kind that has instructions.
    SplitTransfer,
    Return,
}

impl Added {
    pub fn name(self) -> &'static str {
        match self {
            Added::Kickback => "kickback",
            Added::Miss => "miss",
            Added::RunUp => "run-up",
            Added::TakeOut => "yarn out",
            Added::ReleaseHook => "hook release",
            Added::SplitTransfer => "split transfers",
            Added::Return => "empty return",
        }
    }

    /// In lower case, with no full stop.
    pub fn reason(self) -> &'static str {
        match self {
            Added::Kickback => "a carrier stands where work is to be done, or past where its next row starts",
            Added::Miss => "a carrier must be on the other side of the next needle",
            Added::RunUp => "the carriage fetches a new yarn from the left before it can knit leftward",
            Added::TakeOut => "the carriage takes a yarn out",
            Added::ReleaseHook => "the inserting hook lets go of its yarn on an empty pass",
            Added::SplitTransfer => "the machine transfers from one bed at a time, on alternate needles",
            Added::Return => "the carriage is at the wrong end for the next pass",
        }
    }
}

/// One crossing of the carriage.
#[derive(Clone, Debug, PartialEq)]
pub struct MachinePass {
    /// Of its first instruction, or of the one that it makes way for. It never falls along the list.
    pub position: usize,
    /// The positions of its instructions, in rising order.
    pub instructions: Vec<usize>,
    pub added: Option<Added>,
    pub cam: Cam,
    /// On Shima, `None` without carriers.
    pub direction: Option<Direction>,
    pub carriers: Carriers,
    pub racking: Racking,
    /// The first and the last that it must reach, with those of its kicks.
    pub columns: (i32, i32),
    /// Those in force when it opened.
    pub settings: SettingsId,
    pub opens_with_kick: bool,
    pub takes_out: bool,
}

impl MachinePass {
    /// A stroke over the same needles that does nothing.
    fn idle(&self, added: Added, direction: Option<Direction>) -> MachinePass {
        MachinePass {
            instructions: Vec::new(),
            added: Some(added),
            cam: Cam::Knit,
            direction,
            carriers: Carriers::NONE,
            opens_with_kick: false,
            takes_out: false,
            ..*self
        }
    }
}

pub(super) fn add(list: &mut Vec<MachinePass>, open: OpenPass) {
    let kind = open.latest.kind;
    let added = open.work.is_empty().then_some(match () {
        _ if open.brings_in => Added::RunUp,
        _ if open.has_work => Added::Miss,
        _ if open.takes_out => Added::TakeOut,
        _ => Added::Kickback,
    });
    let mut pass = MachinePass {
        position: open.position,
        instructions: Vec::new(),
        added,
        cam: kind.cam,
        direction: open.first_way,
        carriers: kind.carriers,
        racking: kind.racking,
        columns: open.columns,
        settings: open.settings,
        opens_with_kick: open.opens_with_kick,
        takes_out: open.takes_out,
    };
    if open.follows_return {
        list.push(pass.idle(Added::Return, pass.direction.map(Direction::reversed)));
    }
    if open.passes() == 1 {
        pass.instructions = open.work.iter().map(|&(position, _)| position).collect();
        return list.push(pass);
    }
    for part in parted_transfers(&open) {
        let [first, last] = [0, part.len() - 1].map(|at| part[at].1.column(kind.racking));
        let mut instructions: Vec<usize> = part.iter().map(|&(position, _)| position).collect();
        instructions.sort_unstable();
        list.push(MachinePass { instructions, columns: (first, last), ..pass });
        (pass.added, pass.direction) = (Some(Added::SplitTransfer), pass.direction.map(Direction::reversed));
    }
}

/// Kniterate transfers from the front and then from the back, each time taking turns from left to right.
fn parted_transfers(open: &OpenPass) -> Vec<Vec<(usize, Needle)>> {
    let mut parts = Vec::new();
    for side in 0..2 {
        let mut from_bed: Vec<_> = open.work.iter().filter(|(_, needle)| needle.side() == side).collect();
        from_bed.sort_by_key(|(_, needle)| needle.index);
        for part in 0..open.parts().min(from_bed.len()) {
            parts.push(from_bed[part..].iter().step_by(open.parts()).map(|&&work| work).collect());
        }
    }
    parts
}

pub(super) fn add_release(list: &mut Vec<MachinePass>, position: usize, way: Option<Direction>, turns: bool) {
    let Some(last) = list.last() else { return };
    let release = MachinePass { position, ..last.idle(Added::ReleaseHook, way) };
    list.extend(turns.then(|| release.idle(Added::Return, way.map(Direction::reversed))));
    list.push(release);
}
