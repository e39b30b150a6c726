//! What any machine will do, but may do badly.

use super::Profile;
use super::findings::{Findings, Place};
use super::slips::Slips;
use crate::diagnostic::{Severity, counted, quote};
use crate::machine::StretchGauge;
use crate::machine::{Mark, Needle, Op, Program, Source, State, Stitch, StitchKind};

struct Adviser<'a> {
    source: &'a Source,
    profile: &'a Profile,
    findings: &'a mut Findings,
    state: State,
}

pub fn check(program: &Program, profile: &Profile, findings: &mut Findings) {
    let is_racked = program.iter().any(|instruction| instruction.racking.floor() != 0);
    let mut adviser = Adviser { source: program.source(), profile, findings, state: program.state_at(0) };
    let (mut gauge, mut slips) = (StretchGauge::default(), Slips::default());
    for at @ (instruction, _) in program.iter().zip(0..) {
        if is_racked
            && let Some(stretch) =
                gauge.follow(instruction).filter(|&stretch| stretch.unsigned_abs() > profile.most_stretch)
        {
            adviser.findings.warn("stretch", at, || {
                let racking = instruction.racking;
                let message = format!("at racking {racking}, two neighbouring loops are pulled {stretch} needles further apart than they were made");
                (message, "The yarn may break: move the loops in smaller steps, or with their neighbours.".into())
            });
        }
        slips.follow(at, &adviser.state, adviser.findings);
        adviser.before(at);
        adviser.state.advance(instruction);
        match instruction.op {
            Op::Stitch(Stitch { kind: StitchKind::Tuck, needle, .. }) => adviser.stack(at, needle),
            op => op.needles().1.into_iter().for_each(|to| adviser.stack(at, to)),
        }
    }
    slips.finish(&adviser.state, adviser.findings);
}

impl Adviser<'_> {
    fn before(&mut self, at: Place) {
        match at.0.op {
            Op::Stitch(ref stitch) => self.stitch(at, stitch),
            Op::Xfer { from, .. } => {
                // The loops of one plated stitch move as one.
                let loops = self.state.loops(from);
                if loops.iter().any(|other| other.stitch != loops[0].stitch) {
                    self.findings.warn("stack-transfer", at, || {
                        let message = format!("this transfers a stack of {} loops from {from}", loops.len());
                        (
                            message,
                            "One may be left behind: knit through the stack first, if the design allows."
                                .into(),
                        )
                    });
                }
            }
            Op::Mark(Mark::Extension(text)) => {
                let (name, _) = self.source.text(text);
                if name != "x-add-roller-advance" {
                    self.findings.add(Severity::Warning, ("unknown-extension", name), at, || {
                        let hint = "It is kept, and automatic scheduling moves nothing across it.";
                        (format!("Reknit does not know the extension {}", quote(name)), hint.into())
                    });
                }
            }
            _ => {}
        }
    }

    fn stitch(&mut self, at @ (instruction, _): Place, stitch: &Stitch) {
        let (needle, lengths, profile) = (stitch.needle, self.source.lengths(stitch.lengths), self.profile);
        if lengths.loop_size < profile.smallest_loop {
            self.findings.warn("small-loop", at, || {
                let message = format!("a loop of size {} is smaller than the needle", lengths.loop_size);
                (message, format!("Make it at least {}.", profile.smallest_loop))
            });
        }
        for (&carrier, &length) in stitch.carriers.iter().zip(&lengths.spans) {
            let Some(from) = self.state.carrier(carrier).and_then(|active| active.attached) else { continue };
            let distance = from.column(instruction.racking).abs_diff(needle.column(instruction.racking));
            let name = self.source.carrier_name(carrier);
            if distance as f32 > length {
                self.findings.warn("yarn-length", at, || {
                    let spanned = counted(distance as usize, "needle", "needles");
                    let message = format!("the yarn of carrier {name} must span {spanned} from {from} to {needle}, but its length is {length}");
                    (message, "The machine will feed more yarn here, so the fabric comes out looser.".into())
                });
            }
            if distance > profile.longest_float {
                self.findings.warn("long-float", at, || {
                    let message = format!("carrier {name} floats {distance} needles from {from} to {needle}");
                    (
                        message,
                        format!("Floats over {} needles snag: tuck along the way.", profile.longest_float),
                    )
                });
            }
        }
    }

    fn stack(&mut self, at: Place, needle: Needle) {
        let (held, most) = (self.state.loops(needle).len(), self.profile.most_loops);
        if held > most as usize {
            self.findings.warn("deep-stack", at, || {
                let hint = format!("More than {most} may slip off or bend the needle: knit it sooner.");
                (format!("{needle} now holds {}", counted(held, "loop", "loops")), hint)
            });
        }
    }
}
