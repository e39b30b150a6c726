//! Finds the strokes on Kniterate that would leave the bed or the rail, or go wrong about their needles. Its backend
//! lets a carrier ride along with the back bed, which on the machine it does not.

use super::Profile;
use super::carriage::MachinePass;
use super::estimate::machine_passes;
use super::findings::{Findings, Place};
use super::rail::{BED, HOMES, MARGIN, Rail, Stands, Stops};
use crate::machine::{Direction, Instruction, Needle, Op, Program};

const MOVE_IT_CLEAR: &str =
    "Move it clear with a `miss` before racking, or raise `x-carrier-stopping-distance`.";

struct Checker<'a> {
    all: Vec<&'a Instruction>,
    offset: i32,
    stands: Stands,
    /// For each carrier that is in, the side of the needle that its yarn hangs on.
    yarns: [Option<(Direction, Needle)>; HOMES.len()],
    findings: &'a mut Findings,
}

pub fn check(program: &Program, profile: &Profile, findings: &mut Findings) {
    let passes = machine_passes(program, profile);
    let Some(Rail { offset, stops }) = Rail::of(program, &passes, profile) else { return };
    let (all, stands) = (program.listed(0..program.len()), Stands::of(program.source()));
    let mut checker = Checker { all, offset, stands, yarns: Default::default(), findings };
    for (pass, stops) in passes.iter().zip(stops) {
        checker.stroke(pass, stops);
        for &position in &pass.instructions {
            checker.work(pass, stops, (checker.all[position], position));
        }
        if let Some((number, [left, right])) = stops.carrier {
            let slot = usize::from(number - 1);
            checker.stands.gaps[slot] = if pass.direction == Some(Direction::Right) { right } else { left };
            checker.yarns[slot].take_if(|_| pass.takes_out);
        }
    }
}

impl Checker<'_> {
    fn stroke(&mut self, pass: &MachinePass, Stops { carriage, carrier }: Stops) {
        let opening = (self.all[pass.position], pass.position);
        let passes_home = |(number, _): (u8, _)| {
            self.stands.past(pass.columns.0 + self.offset, Direction::Left) < HOMES[usize::from(number - 1)]
        };
        let is_on_the_rail = carriage.iter().all(|end| (-MARGIN..=BED + MARGIN).contains(end));
        if !is_on_the_rail || pass.takes_out && carrier.is_some_and(passes_home) {
            self.findings.refuse("off-the-rail", opening, || {
                let hint = "Keep the work farther from the end of the bed, or lower `x-carrier-stopping-distance` \
                            and `x-carrier-spacing`.";
                ("a carrier would have to stop past the end of its rail here".into(), hint.into())
            });
        }
        if let Some((number, _)) = carrier.filter(|(_, [left, right])| left >= right) {
            self.falls_short(opening, number);
        }
    }

    fn falls_short(&mut self, at: Place, number: u8) {
        self.findings.refuse("stroke-short", at, || {
            (
                format!("since carrier {number} last moved, the beds have racked its needle past it"),
                MOVE_IT_CLEAR.into(),
            )
        });
    }

    fn work(&mut self, pass: &MachinePass, stops: Stops, at @ (instruction, _): Place) {
        let (own, (from, to)) = (stops.carrier.map(|(number, _)| number), instruction.op.needles());
        if let Some(needle) =
            from.into_iter().chain(to).find(|it| !(0..BED).contains(&(it.index + self.offset)))
        {
            self.findings.refuse("needle-range", at, || {
                let message = format!("at racking {}, {needle} is off the end of the bed", pass.racking);
                (message, "Make the piece narrower, or centre it with `;;Position: Center`.".into())
            });
        }
        if let Some(needle) = from {
            let place = needle.column(pass.racking) + self.offset;
            if let Some((number, _)) =
                stops.carrier.filter(|&(_, [left, right])| !(left..right).contains(&place))
            {
                self.falls_short(at, number);
            }
            self.find_strays(pass, own, needle, at);
        }
        for (_, anchor) in self.yarns.iter_mut().flatten().filter(|(_, anchor)| Some(*anchor) == from) {
            *anchor = to.unwrap_or(*anchor);
        }
        let anchor = match instruction.op {
            Op::Miss { column, written: Some(bed), .. } => Some(Needle::at(bed, column, pass.racking)),
            _ => from,
        };
        if let Some(number) = own {
            self.yarns[usize::from(number - 1)] = pass.direction.zip(anchor);
        }
    }

    fn find_strays(&mut self, pass: &MachinePass, own: Option<u8>, needle: Needle, at: Place) {
        let column = needle.column(pass.racking);
        for (number, (yarn, gap)) in (1..).zip(self.yarns.into_iter().zip(self.stands.gaps)) {
            let Some((side, anchor)) = yarn.filter(|_| Some(number) != own) else { continue };
            if (side.gap_after(anchor.column(pass.racking)) <= column) != (gap <= column + self.offset) {
                self.findings.warn("carrier-astray", at, || {
                    let message = format!("racking has left carrier {number} on the wrong side of {needle}");
                    (message, MOVE_IT_CLEAR.into())
                });
            }
        }
    }
}
