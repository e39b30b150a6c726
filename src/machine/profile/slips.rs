//! Work on empty needles, and rows that turn back. Casting on, eyelets, widening and clearing the bed all work on
//! empty needles, so only what looks like none of those is reported.

use super::findings::{Findings, Place};
use crate::machine::{
    Bed, Carriers, Direction, MAX_CARRIERS, Needle, NeedleTable, Op, PassKind, Racking, State, Stitch,
    StitchKind,
};

/// A new loop this close to another, in needles, widens the fabric or fills an eyelet.
const BESIDE: i32 = 2;
/// So many drops together clear a stretch of the bed, whatever it holds.
const SHORTEST_SWEEP: usize = 8;

#[derive(Clone, Copy, Default)]
struct History {
    has_held: bool,
    /// Whether its loop was pulled through another, and so is past the cast-on.
    is_knitted: bool,
    /// The needle that last gave it loops.
    giver: Option<Needle>,
}

/// The latest stitch of some carriers.
struct Latest<'a> {
    carriers: Carriers,
    at: Place<'a>,
    stitch: &'a Stitch,
    was_empty: bool,
    /// It is a knit on an empty needle, away from all loops. The next stitch tells whether it began a cast-on.
    is_astray: bool,
    /// How many stitches ago the yarn last turned back to reach the other bed.
    since_turn: usize,
}

/// The drops since the latest stitch.
#[derive(Default)]
struct Drops<'a> {
    empty: Vec<(Place<'a>, Needle)>,
    has_let_fall: bool,
}

#[derive(Default)]
pub struct Slips<'a> {
    needles: NeedleTable<History>,
    latest: Vec<Latest<'a>>,
    drops: Drops<'a>,
    has_stitched: bool,
}

impl<'a> Slips<'a> {
    /// `state` is the one before the instruction.
    pub fn follow(&mut self, at: Place<'a>, state: &State, findings: &mut Findings) {
        match &at.0.op {
            Op::Stitch(stitch) => {
                if !self.drops.empty.is_empty() {
                    self.judge_drops(state, false, findings);
                }
                (self.drops.has_let_fall, self.has_stitched) = (false, true);
                self.stitch(at, stitch, state, findings);
            }
            &Op::Xfer { from, to } if !state.is_empty(from) => self.transfer(from, to),
            &Op::Drop(needle) if state.is_empty(needle) => self.drops.empty.push((at, needle)),
            Op::Drop(_) => self.drops.has_let_fall = true,
            _ => {}
        }
    }

    pub fn finish(mut self, state: &State, findings: &mut Findings) {
        self.judge_drops(state, true, findings);
        self.latest.iter().filter(|latest| latest.is_astray).for_each(|latest| warn_astray(latest, findings));
    }

    fn history(&self, needle: Needle) -> History {
        self.needles.get(needle).copied().unwrap_or_default()
    }

    fn transfer(&mut self, from: Needle, to: Needle) {
        *self.needles.entry(to) = History { giver: Some(from), ..self.history(from) };
    }

    fn judge_drops(&mut self, state: &State, is_last: bool, findings: &mut Findings) {
        let is_cleared = self.has_stitched && state.loop_count() == 0;
        let is_sweep = self.drops.has_let_fall || self.drops.empty.len() >= SHORTEST_SWEEP;
        let leaves_loops = is_last && state.loop_count() > 0;
        for (at, needle) in self.drops.empty.drain(..).filter(|_| leaves_loops || !is_cleared && !is_sweep) {
            findings.warn("empty-drop", at, || {
                let hint = match state.stacks().next().filter(|_| leaves_loops) {
                    Some((loaded, _)) => {
                        format!("Loops are left on other needles, such as {loaded}: were those meant?")
                    }
                    None => "This is harmless, unless another needle was meant.".into(),
                };
                (format!("{needle} holds no loop to drop"), hint)
            });
        }
    }

    fn stitch(&mut self, at: Place<'a>, stitch: &'a Stitch, state: &State, findings: &mut Findings) {
        let (needle, carriers, was_empty) = (stitch.needle, stitch.carriers, state.is_empty(stitch.needle));
        let mut own = Latest { carriers, at, stitch, was_empty, is_astray: false, since_turn: usize::MAX };
        let index = self.latest.iter().position(|latest| latest.carriers == carriers);
        let before = index.map(|index| &self.latest[index]);
        if let Some(before) = before {
            if before.is_astray && !was_empty && before.stitch.needle != needle {
                warn_astray(before, findings);
            }
            own.since_turn = turn(before, at, stitch, findings);
        }
        if stitch.word != stitch.kind && !self.warns_at_once(at, stitch, state, findings) {
            own.is_astray =
                !before.is_some_and(|it| it.was_empty) && !has_loop_beside(needle, at.0.racking, state);
        }
        if let StitchKind::Split(to) = stitch.kind {
            self.transfer(needle, to);
            self.needles.entry(to).giver = None;
        }
        let history = self.needles.entry(needle);
        history.has_held = true;
        history.is_knitted = !was_empty && (history.is_knitted || stitch.kind != StitchKind::Tuck);
        history.giver = history.giver.filter(|_| !was_empty);
        match index {
            Some(index) => self.latest[index] = own,
            None if self.latest.len() < MAX_CARRIERS => self.latest.push(own),
            None => self.latest[0] = own,
        }
    }

    /// For a knit or a split on an empty needle.
    fn warns_at_once(&self, at: Place, stitch: &Stitch, state: &State, findings: &mut Findings) -> bool {
        let (needle, racking) = (stitch.needle, at.0.racking);
        let facing = needle.opposite(racking);
        let across = self.history(facing);
        let is_wrong_bed = racking.is_whole()
            && !state.is_empty(facing)
            && (across.giver == Some(needle) || across.is_knitted && !self.history(needle).has_held);
        if stitch.word != StitchKind::Knit {
            findings.warn("empty-knit", at, || {
                (format!("{needle} is empty, so this split only makes a tuck"), "Check the needle.".into())
            });
        } else if is_wrong_bed {
            findings.warn("empty-knit", at, || {
                let message =
                    format!("{needle} is empty, so this knit only makes a tuck, while {facing} holds a loop");
                (message, format!("If that loop was meant, knit {facing}, or transfer it to {needle} first."))
            });
        }
        stitch.word != StitchKind::Knit || is_wrong_bed
    }
}

fn has_loop_beside(needle: Needle, racking: Racking, state: &State) -> bool {
    let column = needle.column(racking);
    (column - BESIDE..=column + BESIDE)
        .any(|column| Bed::ALL.iter().any(|&bed| !state.is_empty(Needle::at(bed, column, racking))))
}

fn warn_astray(latest: &Latest, findings: &mut Findings) {
    findings.warn("empty-knit", latest.at, || {
        let message = format!(
            "{} is empty and away from all loops, so this knit only makes a tuck",
            latest.stitch.needle
        );
        (message, "Check the needle's number.".into())
    });
}

/// Warns of a row on every needle that cannot be one pass. Gives the stitch's `since_turn`.
fn turn(before: &Latest, at @ (instruction, _): Place, stitch: &Stitch, findings: &mut Findings) -> usize {
    let (racking, direction) = (instruction.racking, stitch.direction);
    let [first, second] = [before.stitch.needle, stitch.needle];
    let onward = (PassKind::station(second, racking) - PassKind::station(first, racking)) * direction.sign();
    let turns_back = second == first.opposite(racking)
        && onward <= 0
        && (before.stitch.direction, before.at.0.racking) == (direction, racking);
    if !turns_back {
        return before.since_turn.saturating_add(1);
    }
    // With the beds face to face one such pair is an ordinary increase, and only a row of them is a slip.
    if !racking.is_whole() || before.since_turn == 1 {
        findings.warn("bed-order", at, || {
            let message =
                format!("{second} comes after {first}, so the carriage must turn back between them");
            let (way, order) = match direction {
                Direction::Right => ("rightward", "the front needle before the back"),
                Direction::Left => ("leftward", "the back needle before the front"),
            };
            let rack = if racking.is_whole() { "rack by a fraction, such as 0.25, and " } else { "" };
            (message, format!("For a {way} row in one pass, {rack}work {order}."))
        });
    }
    0
}
