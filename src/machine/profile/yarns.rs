//! What a backend asks of the way that yarn is brought in and taken out.

use super::findings::{EXPORT_HINT, Findings};
use super::{Machine, Profile};
use crate::machine::{Carrier, Carriers, Direction, Instruction, Line, Mark, Op, Program, Source, lines};

/// A carrier that is in.
struct Active {
    carrier: Carrier,
    /// Its `in`, with the position and the carriers of that line.
    entry: (Instruction, usize, Carriers),
    has_worked: bool,
}

/// The yarn in the inserting hook, which is busy from its first use.
struct Hold {
    carriers: Carriers,
    line: u32,
    has_loop: bool,
}

struct Checker<'a> {
    source: &'a Source,
    profile: &'a Profile,
    findings: &'a mut Findings,
    name: &'static str,
    /// Whether the machine has a backend, and not only limits.
    is_real: bool,
    active: Vec<Active>,
    hold: Option<Hold>,
    /// The carriers of a `releasehook` that has been reported, so that one slip gives one error.
    excused: Vec<Carrier>,
}

pub fn check(program: &Program, profile: &Profile, findings: &mut Findings) {
    let (source, name, is_real) =
        (&**program.source(), profile.machine.name(), profile.machine != Machine::Custom);
    let (active, hold, excused) = Default::default();
    let mut checker = Checker { source, profile, findings, name, is_real, active, hold, excused };
    lines(program, |line| checker.follow(&line));
    checker.end();
}

fn names(source: &Source, carriers: &[Carrier]) -> String {
    carriers.iter().map(|&carrier| source.carrier_name(carrier)).collect::<Vec<_>>().join(" ")
}

impl Checker<'_> {
    fn follow(&mut self, line: &Line) {
        let (instruction, has_hook) = (line.instruction, self.profile.has_hook);
        if !has_hook && instruction.op.uses_hook() {
            self.refuse("no-hook", line, |name| {
                (format!("{name} has no inserting hook"), EXPORT_HINT.into())
            });
        }
        match instruction.op {
            Op::In { .. } => {
                let entry = (*instruction, line.position, *line.carriers);
                self.active.extend(line.carriers.iter().map(|&carrier| Active {
                    carrier,
                    entry,
                    has_worked: false,
                }));
            }
            Op::Out { hook, .. } => self.take_out(line, hook),
            Op::Mark(Mark::ReleaseHook(named)) if has_hook => self.release(line, named),
            Op::Stitch(stitch) => {
                self.work(line, stitch.direction);
                if let Some(hold) = self.hold.as_mut().filter(|hold| !hold.has_loop) {
                    hold.has_loop = hold.carriers.iter().any(|carrier| stitch.carriers.contains(carrier));
                }
            }
            Op::Miss { direction, .. } => self.work(line, direction),
            _ => {}
        }
    }

    /// `words` is given the machine's name.
    fn refuse(&mut self, code: &str, line: &Line, words: impl FnOnce(&str) -> (String, String)) {
        self.findings.refuse(code, (line.instruction, line.position), || words(self.name));
    }

    fn work(&mut self, line: &Line, direction: Direction) {
        let mut entry = None;
        for active in
            self.active.iter_mut().filter(|it| !it.has_worked && line.carriers.contains(&it.carrier))
        {
            (active.has_worked, entry) = (true, Some(active.entry));
        }
        let Some((brought, _, together)) = entry else { return };
        let (used, named) = (names(self.source, line.carriers), names(self.source, &together));
        if self.is_real && together != *line.carriers {
            self.active.iter_mut().for_each(|active| active.has_worked |= together.contains(&active.carrier));
            self.refuse("first-use", line, |name| {
                let message = format!(
                    "line {} brings in carrier {named}, but its first use names {used}, and {name} needs the two to be the same",
                    brought.line
                );
                (message, EXPORT_HINT.into())
            });
        }
        if self.profile.machine == Machine::Kniterate && direction == Direction::Left {
            self.refuse("no-run-up", line, |_| {
                let message = format!(
                    "carrier {used} waits at the far left, so this leftward first stroke never reaches it, and has no yarn"
                );
                (message, "Start with a `miss +` to this needle. An export for this machine adds one.".into())
            });
        }
        if self.profile.has_hook && brought.op.uses_hook() {
            self.needs_the_hook(line);
            let is_excused = together.iter().any(|carrier| self.excused.contains(carrier));
            self.excused.retain(|carrier| !together.contains(carrier));
            self.hold =
                (!is_excused).then_some(Hold { carriers: together, line: brought.line, has_loop: false });
        }
    }

    fn needs_the_hook(&mut self, line: &Line) {
        let Some(hold) = self.hold.take() else { return };
        let held = names(self.source, &hold.carriers);
        self.refuse("hook-busy", line, |_| {
            let message = format!("the inserting hook still holds carrier {held}, from line {}", hold.line);
            (message, format!("Put `releasehook {held}` before this."))
        });
    }

    fn take_out(&mut self, line: &Line, hook: bool) {
        let is_out = |carrier: &Carrier| line.carriers.contains(carrier);
        if self.hold.as_ref().is_some_and(|hold| hook || hold.carriers.iter().any(is_out)) {
            self.needs_the_hook(line);
        }
        let unused = self.active.iter().find(|active| !active.has_worked && is_out(&active.carrier));
        if let Some(carrier) = unused.filter(|_| self.is_real).map(|it| self.source.carrier_name(it.carrier))
        {
            self.refuse("unused-carrier", line, |name| {
                (format!("{name} cannot take out carrier {carrier} before it has worked"), EXPORT_HINT.into())
            });
        }
        if self.profile.machine == Machine::Kniterate && line.carriers.len() > 1 {
            self.refuse("out-together", line, |name| {
                (format!("{name} takes out one carrier at a time"), EXPORT_HINT.into())
            });
        }
        self.active.retain(|active| !is_out(&active.carrier));
    }

    fn release(&mut self, line: &Line, named: Carriers) {
        let is_waiting = |active: &Active| !active.has_worked && named.contains(&active.carrier);
        let (hold, own) = (self.hold.take(), names(self.source, &named));
        let is_same = |hold: &Hold| match self.is_real {
            true => hold.carriers == named,
            false => hold.carriers.len() == named.len() && named.iter().all(|it| hold.carriers.contains(it)),
        };
        let too_early = || {
            let message =
                format!("this releases carrier {own} before it has made a loop, so nothing holds its yarn");
            (message, "Release it after its first two passes of loops.".into())
        };
        let words = match &hold {
            Some(hold) if is_same(hold) && hold.has_loop => return,
            Some(hold) if is_same(hold) => too_early(),
            None if self.active.iter().any(is_waiting) => {
                self.excused.extend(named.iter());
                too_early()
            }
            _ => {
                let held = hold.map(|hold| format!("carrier {}", names(self.source, &hold.carriers)));
                let held = held.as_deref().unwrap_or("nothing");
                let message = format!("this releases carrier {own}, but the inserting hook holds {held}");
                (message, "Release each `inhook` once, with the same carriers in the same order.".into())
            }
        };
        self.refuse("hook-release", line, |_| words);
    }

    fn end(self) {
        for Active { carrier, entry: (brought, position, _), .. } in
            self.active.iter().filter(|_| self.is_real)
        {
            self.findings.refuse("carrier-left-in", (brought, *position), || {
                let carrier = self.source.carrier_name(*carrier);
                let word = if self.profile.has_hook { "outhook" } else { "out" };
                let message = format!("carrier {carrier} is never taken out, which {} requires", self.name);
                (message, format!("End the program with `{word} {carrier}`."))
            });
        }
    }
}
