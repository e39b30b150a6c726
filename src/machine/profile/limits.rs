//! What a machine cannot do.

use super::findings::{Findings, Place};
use super::{Machine, Profile, Support};
use crate::diagnostic::{Severity, counted, quote};
use crate::machine::{Carrier, Carriers, Instruction, Mark, Op, Program, SettingsId, Source};
use std::ops::RangeInclusive;

/// The findings that an export for the machine mends.
pub const SPELLING: [&str; 7] = [
    "carrier-name",
    "carrier-order",
    "racking-fraction",
    "no-hook",
    "bare-miss",
    "unused-carrier",
    "setting-value",
];

const EXPORT_HINT: &str = "Export for this machine (`reknit convert --machine`), which mends that.";

struct Checker<'a> {
    source: &'a Source,
    profile: &'a Profile,
    findings: &'a mut Findings,
    name: &'static str,
    /// Those that are used anywhere, front to back.
    carriers: Vec<Carrier>,
    /// The `in` of each carrier that is in, and whether it has worked since.
    active: Vec<(Place<'a>, bool)>,
    /// What the inserting hook holds, and the line that gave it.
    hook: Option<(Carriers, u32)>,
    settings: SettingsId,
}

pub fn check(program: &Program, profile: &Profile, findings: &mut Findings) {
    let (source, name, carriers) =
        (&**program.source(), profile.machine.name(), program.carriers().collect());
    let (active, hook, settings) = Default::default();
    let mut checker = Checker { source, profile, findings, name, carriers, active, hook, settings };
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
        checker.carriers(at);
        checker.hook(at);
        checker.settings(at);
    }
    checker.end();
    findings.blame_settings(source);
}

/// The number of a carrier whose name is one.
pub fn number(source: &Source, carrier: Carrier) -> Option<u32> {
    source.carrier_name(carrier).parse().ok()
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
                (message, "Move the loops in several shorter steps.".into())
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
                let hint = "Hold the loop on an empty needle instead; at half gauge there always is one.";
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
        if machine != Machine::Custom && matches!(op, Op::BareMiss(..)) {
            self.findings.refuse("bare-miss", at, || {
                (format!("{name} has no miss without a carrier"), EXPORT_HINT.into())
            });
        }
    }

    fn carriers(&mut self, at: Place<'a>) {
        let is_own = |carrier: &Carrier, ((own, _), _): &(Place, bool)| own.op.carriers().contains(carrier);
        match at.0.op {
            Op::In { carrier, .. } => {
                self.active.push((at, false));
                self.carrier_exists(at, carrier);
            }
            Op::Out { carrier, .. } => {
                let found = self.active.iter().position(|active| is_own(&carrier, active));
                let is_unused = found.is_some_and(|index| !self.active.remove(index).1);
                if is_unused && self.profile.machine != Machine::Custom {
                    self.findings.refuse("unused-carrier", at, || {
                        let carrier = self.source.carrier_name(carrier);
                        (
                            format!("{} cannot take out carrier {carrier} before it has worked", self.name),
                            EXPORT_HINT.into(),
                        )
                    });
                }
            }
            ref op => {
                for active in self.active.iter_mut().filter(|(_, has_worked)| !has_worked) {
                    active.1 = op.carriers().iter().any(|carrier| is_own(carrier, active));
                }
            }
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

    fn hook(&mut self, at @ (instruction, _): Place) {
        let (op, source) = (instruction.op, self.source);
        let is_used = matches!(
            op,
            Op::In { hook: true, .. } | Op::Out { hook: true, .. } | Op::Mark(Mark::ReleaseHook(_))
        );
        if !self.profile.has_hook {
            if is_used {
                self.findings.refuse("no-hook", at, || {
                    (format!("{} has no inserting hook", self.name), EXPORT_HINT.into())
                });
            }
            return;
        }
        let names = |carriers: &[Carrier]| {
            carriers.iter().map(|&c| source.carrier_name(c)).collect::<Vec<_>>().join(" ")
        };
        match (op, &mut self.hook) {
            (Op::In { hook: true, carrier, .. }, None) => {
                self.hook = Some((Carriers::one(carrier), instruction.line))
            }
            (Op::In { hook: true, carrier, .. }, Some((held, line))) if *line == instruction.line => {
                held.push(carrier);
            }
            (Op::In { carrier, hook, .. } | Op::Out { carrier, hook, .. }, Some((held, line)))
                if hook || held.contains(&carrier) =>
            {
                self.findings.refuse("hook-busy", at, || {
                    let message =
                        format!("the inserting hook still holds carrier {}, from line {line}", names(held));
                    (message, format!("Put `releasehook {}` before this.", names(held)))
                });
                // One slip gives one error.
                self.hook = matches!(op, Op::In { .. }).then_some((Carriers::one(carrier), instruction.line));
            }
            (Op::Mark(Mark::ReleaseHook(named)), _) => {
                let held = self.hook.take().map(|(held, _)| held).unwrap_or_default();
                if held.len() != named.len() || named.iter().any(|carrier| !held.contains(carrier)) {
                    self.findings.refuse("hook-release", at, || {
                        let held = if held.is_empty() {
                            "nothing".into()
                        } else {
                            format!("carrier {}", names(&held))
                        };
                        let message = format!(
                            "this releases carrier {}, but the inserting hook holds {held}",
                            names(&named)
                        );
                        (message, "Release each `inhook` once, with the same carriers.".into())
                    });
                }
            }
            _ => {}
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
        if let Op::Mark(Mark::Extension(text)) = instruction.op {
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
                Support::Refused => self.findings.add(Severity::Error, ("setting-value", name), at, || {
                    let values =
                        if machine == Machine::Kniterate { "0 to 9, or A to Z" } else { "a whole number" };
                    let message = format!("{1} does not take {0} for `{name}`", quote(value), machine.name());
                    (message, format!("Give it {values}."))
                }),
            }
        }
    }

    fn end(self) {
        for (at, _) in self.active.into_iter().filter(|_| self.profile.machine != Machine::Custom) {
            self.findings.refuse("carrier-left-in", at, || {
                let carrier = self.source.carrier_name(at.0.op.carriers()[0]);
                let word = if self.profile.has_hook { "outhook" } else { "out" };
                let message = format!("carrier {carrier} is never taken out, which {} requires", self.name);
                (message, format!("End the program with `{word} {carrier}`."))
            });
        }
    }
}
