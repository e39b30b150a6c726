//! What a machine cannot do.

use super::findings::{EXPORT_HINT, Findings, Place};
use super::numbering::number;
use super::values::Support;
use super::{Machine, Profile, clearance, yarns};
use crate::diagnostic::{Severity, counted, quote};
use crate::machine::{
    Carrier, Instruction, Mark, Needle, Op, Program, SettingsId, Source, Stitch, StitchKind,
};
use std::ops::RangeInclusive;

/// How far Shima can move the loop of a split that goes by way of a slider.
const SLIDER_SPLIT_STEPS: [u32; 3] = [1, 2, 4];

struct Checker<'a> {
    source: &'a Source,
    profile: &'a Profile,
    findings: &'a mut Findings,
    name: &'static str,
    /// Those that are used anywhere, front to back.
    carriers: Vec<Carrier>,
    /// The sliders that splits have loaded, with the latest of those splits.
    split_to: Vec<Needle>,
    split: Option<&'a Instruction>,
    is_returning: bool,
    settings: SettingsId,
}

pub fn check(program: &Program, profile: &Profile, findings: &mut Findings) {
    let (source, name, carriers) =
        (&**program.source(), profile.machine.name(), program.carriers().collect());
    let (split_to, split, is_returning, settings) = Default::default();
    let mut checker =
        Checker { source, profile, findings, name, carriers, split_to, split, is_returning, settings };
    let is_kept = source.header("Position").is_some_and(|position| position.eq_ignore_ascii_case("keep"));
    let columns =
        program.iter().filter(|instruction| instruction.op.works_a_needle()).filter_map(Instruction::column);
    let (left, right) = columns.fold((i32::MAX, i32::MIN), |(left, right), z| (left.min(z), right.max(z)));
    for at in program.iter().zip(0..) {
        if at.0.op.works_a_needle() {
            checker.needles(at, left..=right, is_kept);
            checker.racking(at);
            checker.action(at);
        }
        if let Op::In { carrier, .. } = at.0.op {
            checker.carrier_exists(at, carrier);
        }
        if profile.machine == Machine::Shima {
            checker.slider_splits(at);
        }
        checker.settings(at);
    }
    yarns::check(program, profile, findings);
    // A program that is past these has no passes to lay out.
    if profile.machine == Machine::Kniterate
        && !findings.has_any(&["needle-range", "racking-range", "no-sliders", "plating"])
    {
        clearance::check(program, profile, findings);
    }
    findings.blame_settings(source);
}

impl<'a> Checker<'a> {
    /// Unless the file says `;;Position: Keep`, a backend slides the work onto the bed, and only its width counts.
    fn needles(&mut self, at @ (instruction, _): Place, work: RangeInclusive<i32>, is_kept: bool) {
        let (name, count) = (self.name, self.profile.needles);
        let Some(column) = instruction.column() else { return };
        if is_kept {
            let (from, to) = instruction.op.needles();
            let mut indices = [from, to].into_iter().flatten().map(|needle| needle.index).chain([column]);
            if let Some(index) = indices.find(|&index| index < 1 || index.unsigned_abs() > count) {
                self.findings.refuse("needle-range", at, || {
                    let hint =
                        "Move the piece, or remove `;;Position: Keep` so that it is centred on the bed.";
                    (format!("needle {index} is off the bed: {name} has needles 1 to {count}"), hint.into())
                });
            }
        } else if column.abs_diff(*work.start()) >= count {
            self.findings.refuse("needle-range", at, || {
                let (left, right) = work.into_inner();
                let message = format!(
                    "the work is {} needles wide ({left} to {right}), but {name} has {count}",
                    right - left + 1
                );
                (message, "Make the piece narrower, or knit it on a closer gauge.".into())
            });
        }
    }

    fn racking(&mut self, at: Place) {
        let (name, racking, most) = (self.name, at.0.racking, self.profile.racking);
        if f64::from(racking).abs() > f64::from(most) {
            self.findings.refuse("racking-range", at, || {
                let message = format!("this runs at racking {racking}, but {name} racks by at most {most}");
                (message, "Optimize for this machine, which moves the loops in shorter steps.".into())
            });
        }
        if let Some(own) =
            self.profile.machine.fraction().filter(|&own| ![0, own].contains(&racking.fraction()))
        {
            // Kniterate's backend reads Shima's fraction as its own.
            let is_read = racking.fraction() == Machine::Shima.fraction().unwrap_or(own);
            let severity = if is_read { Severity::Warning } else { Severity::Error };
            self.findings.add(severity, ("racking-fraction", if is_read { "read" } else { "" }), at, || {
                let own = racking.with_fraction(own);
                (format!("this runs at racking {racking}, which {name} writes as {own}"), EXPORT_HINT.into())
            });
        }
    }

    fn action(&mut self, at: Place) {
        let (name, op, machine) = (self.name, &at.0.op, self.profile.machine);
        let (from, to) = op.needles();
        let [from, to] = [from, to].map(|needle| needle.filter(|needle| needle.bed.is_slider()));
        match (from.or(to), from.and(to)) {
            (Some(slider), _) if !self.profile.has_sliders => self.findings.refuse("no-sliders", at, || {
                let hint = "Optimize for this machine, which finds empty needles to use instead, or offers half gauge.";
                (format!("{slider} is a slider, and {name} has none"), hint.into())
            }),
            (Some(_), Some(_)) if machine == Machine::Shima => {
                self.findings.refuse("slider-to-slider", at, || {
                    (
                        format!("{name} cannot transfer from one slider to another"),
                        "Go by way of a needle.".into(),
                    )
                })
            }
            _ => {}
        }
        if machine == Machine::Kniterate && op.carriers().len() > 1 {
            self.findings.refuse("plating", at, || {
                (
                    format!("{name} moves one carrier at a time"),
                    "Thread both yarns through one carrier.".into(),
                )
            });
        }
        if machine == Machine::Shima && op.carriers().len() > 2 {
            self.findings.refuse("plating", at, || {
                let message =
                    format!("this uses {} yarns at once, but {name} takes at most 2", op.carriers().len());
                (message, "Thread two of the yarns through one carrier.".into())
            });
        }
        if machine != Machine::Custom && matches!(op, Op::BareMiss(..)) {
            self.findings.refuse("bare-miss", at, || {
                (format!("{name} has no miss without a carrier"), EXPORT_HINT.into())
            });
        }
    }

    /// Shima makes a pass of splits to sliders, and the transfers back from them, as one.
    fn slider_splits(&mut self, at @ (instruction, _): Place<'a>) {
        let (name, op) = (self.name, instruction.op);
        let onto_slider = |op| match op {
            Op::Stitch(Stitch { word: StitchKind::Split(to), direction, carriers, .. })
                if to.bed.is_slider() =>
            {
                Some((to, (direction, carriers)))
            }
            _ => None,
        };
        if let Some(split) = self.split.filter(|_| op.works_a_needle() || op.uses_hook()) {
            let returned = op.needles().0.and_then(|from| self.split_to.iter().position(|&own| own == from));
            let step = instruction.racking.floor().abs_diff(split.racking.floor());
            let [pass, own_pass] = [split.op, op].map(|op| onto_slider(op).map(|(_, pass)| pass));
            if let (Some(index), Op::Xfer { .. }) = (returned, op) {
                self.split_to.swap_remove(index);
                self.is_returning = true;
                if !SLIDER_SPLIT_STEPS.contains(&step) {
                    self.findings.add(Severity::Error, ("slider-split", "step"), at, || {
                        let message = format!(
                            "this brings the loop of a split back from its slider {} along, but {name} does that only by 1, 2 or 4",
                            counted(step as usize, "needle", "needles")
                        );
                        (message, "Bring it back by one of those, and move it the rest of the way afterwards.".into())
                    });
                }
            } else if self.is_returning || pass != own_pass || step != 0 {
                self.split_to.clear();
                self.findings.refuse("slider-split", at, || {
                    let message = format!(
                        "this comes between the split to a slider on line {} and its return, which are one pass on {name}",
                        split.line
                    );
                    (message, "Transfer the loop back from the slider first.".into())
                });
            }
            if self.split_to.is_empty() {
                (self.split, self.is_returning) = (None, false);
            }
        }
        if let Some((slider, _)) = onto_slider(op) {
            self.split_to.push(slider);
            self.split = Some(instruction);
        }
    }

    fn carrier_exists(&mut self, at: Place, carrier: Carrier) {
        let (name, source, most) = (self.name, self.source, self.profile.carriers);
        let (own, rank) =
            (source.carrier_name(carrier), self.carriers.partition_point(|&other| other < carrier));
        if self.carriers.len() > most as usize {
            if rank >= most as usize {
                self.findings.refuse("carrier-count", at, || {
                    let used = counted(self.carriers.len(), "carrier", "carriers");
                    (format!("the program uses {used}, but {name} has {most}"), "Use fewer yarns.".into())
                });
            }
            return;
        }
        if self.profile.machine == Machine::Custom {
            return;
        }
        let words =
            || (format!("{name} has no carrier {}: its own are 1 to {most}", quote(own)), EXPORT_HINT.into());
        match number(source, carrier) {
            // Knitout allows any name, and some backends take these.
            None => self.findings.add(Severity::Warning, ("carrier-name", "named"), at, words),
            Some(value) if !(1..=most).contains(&value) => self.findings.refuse("carrier-name", at, words),
            value => {
                if let Some(&front) =
                    self.carriers[..rank].iter().find(|&&front| number(source, front) > value)
                {
                    self.findings.refuse("carrier-order", at, || {
                        let front = source.carrier_name(front);
                        (
                            format!(
                                "the header has carrier {own} behind {front}, but on {name} it is in front"
                            ),
                            EXPORT_HINT.into(),
                        )
                    });
                }
            }
        }
    }

    fn settings(&mut self, at @ (instruction, _): Place) {
        let (source, machine) = (self.source, self.profile.machine);
        let is_new = std::mem::replace(&mut self.settings, instruction.settings) != instruction.settings;
        if !is_new && !matches!(instruction.op, Op::Mark(_)) {
            return;
        }
        let mut fresh: Vec<_> =
            if is_new { source.settings(instruction.settings).collect() } else { Vec::new() };
        if let Op::Mark(Mark::Extension(text) | Mark::EndPass(text) | Mark::Pause(text)) = instruction.op {
            fresh.push(source.text(text));
        }
        for (name, value) in fresh {
            match machine.support(name, value) {
                Support::Full => {}
                Support::Ignored => {
                    self.findings.add(Severity::Warning, ("setting-ignored", name), at, || {
                        let hint = "Set its effect on the machine, or with an extension that it knows.";
                        (format!("{} ignores `{name}`", machine.name()), hint.into())
                    })
                }
                Support::Doubtful(trouble, hint) => {
                    self.findings.add(Severity::Warning, ("setting-doubtful", name), at, || {
                        (format!("{} {trouble}", machine.name()), hint.into())
                    })
                }
                Support::Refused(wanted) => {
                    let code = if machine.takes(name, value) { "spelling" } else { "setting-value" };
                    self.findings
                        .add(Severity::Error, (code, name), at, || refusal(machine, name, value, wanted))
                }
            }
        }
    }
}

/// The message and the hint for a value that a backend does not take.
pub fn refusal(machine: Machine, name: &str, value: &str, wanted: &str) -> (String, String) {
    (format!("{} does not take {} for `{name}`", machine.name(), quote(value)), format!("Give it {wanted}."))
}
