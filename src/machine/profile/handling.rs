//! How an export brings each yarn in and takes it out, so that the machine's backend follows it. This is all of
//! an export that changes its lines; the rest is spelling.

use super::{Machine, Profile};
use crate::machine::{
    Carrier, Carriers, Direction, Fate, Instruction, Line, MAX_CARRIERS, Mark, Needle, Op, PassCounter,
    Program, SettingsId, lines,
};

/// A yarn that has made this many passes of loops is held by the fabric, and no longer needs the hook.
const PASSES_IN_THE_HOOK: usize = 2;

/// Calls `emit` with every line of the export for a machine, in order. A line that the machine needs and the
/// program lacks is added, at the position of the instruction that it is for.
pub fn lines_for(program: &Program, profile: &Profile, mut emit: impl FnMut(Line)) {
    handle(program, profile, |line, fate| {
        if fate == Fate::Written {
            emit(line);
        }
    });
}

/// The same, with the lines that the export leaves out.
pub(super) fn handle(program: &Program, profile: &Profile, emit: impl FnMut(Line, Fate)) {
    let is_shima = profile.machine == Machine::Shima && profile.has_hook;
    let (mut uses_hook, mut last_releases) = (false, [None; MAX_CARRIERS]);
    for (position, instruction) in program.iter().enumerate().filter(|_| is_shima) {
        uses_hook |= instruction.op.uses_hook();
        if let Op::Mark(Mark::ReleaseHook(carriers)) = instruction.op {
            carriers.iter().for_each(|carrier| last_releases[usize::from(carrier.0)] = Some(position));
        }
    }
    let mut handler = Handler {
        program,
        profile,
        emit,
        adds_hook: is_shima && !uses_hook && Machine::from_header(program.source()) != Some(Machine::Shima),
        last_releases,
        waiting: Vec::new(),
        hold: None,
        delayed: Vec::new(),
        settings: SettingsId::default(),
    };
    lines(program, |line| handler.follow(line));
    handler.catch_up();
    if let Some(last) = program.len().checked_sub(1) {
        program.get(last).into_iter().for_each(|instruction| handler.release(instruction, last));
    }
}

impl Op {
    pub(super) fn uses_hook(&self) -> bool {
        matches!(
            self,
            Op::In { hook: true, .. } | Op::Out { hook: true, .. } | Op::Mark(Mark::ReleaseHook(_))
        )
    }
}

/// A carrier that the program has brought in, and that has not worked yet.
#[derive(Clone, Copy)]
struct Waiting {
    carrier: Carrier,
    hook: bool,
    /// Whether its `inhook` stayed where it was.
    is_written: bool,
}

/// The yarn in the inserting hook.
struct Hold {
    carriers: Carriers,
    /// Whether a `releasehook` of the program's own is still to come.
    is_released_later: bool,
    counter: PassCounter,
    passes_with_loops: usize,
    is_pass_counted: bool,
}

struct Handler<'a, Emit> {
    program: &'a Program,
    profile: &'a Profile,
    emit: Emit,
    /// Whether every `in` and `out` is to use the hook.
    adds_hook: bool,
    /// For each carrier, the position of the last `releasehook` that names it.
    last_releases: [Option<usize>; MAX_CARRIERS],
    waiting: Vec<Waiting>,
    hold: Option<Hold>,
    /// The lines from an `x-add-roller-advance` on. They wait for the work that it is for, so that a run-up can
    /// go before them and not take that advance.
    delayed: Vec<(Instruction, Carriers, usize, Fate)>,
    /// Those in force in the text so far. An added line has them.
    settings: SettingsId,
}

impl<Emit: FnMut(Line, Fate)> Handler<'_, Emit> {
    fn follow(&mut self, line: Line) {
        let (machine, has_hook) = (self.profile.machine, self.profile.has_hook);
        let racking = machine.racking(line.instruction.racking);
        let mut instruction = Instruction { racking, ..*line.instruction };
        if let Op::In { hook, .. } | Op::Out { hook, .. } = &mut instruction.op {
            *hook = *hook && has_hook || self.adds_hook;
        }
        let line = Line { instruction: &instruction, ..line };
        match instruction.op {
            Op::Mark(Mark::ReleaseHook(_)) if !has_hook => self.write(line, Fate::Dropped),
            _ if machine == Machine::Custom => self.write(line, Fate::Written),
            Op::In { hook, .. } => self.bring_in(line, hook),
            Op::Out { hook, .. } => self.take_out(line, hook),
            Op::Mark(Mark::ReleaseHook(named)) => self.release_as_written(line, named),
            Op::Mark(Mark::Extension(text)) if machine == Machine::Kniterate => {
                let (name, value) = self.program.source().text(text);
                match (machine.takes(name, value), name) {
                    (false, _) => self.write(line, Fate::Commented),
                    (_, "x-add-roller-advance") => self.delay(line, Fate::Written),
                    _ => self.write(line, Fate::Written),
                }
            }
            Op::Mark(_) => self.write(line, Fate::Written),
            Op::BareMiss(..) => self.write(line, Fate::Commented),
            _ => self.work(line),
        }
    }

    fn write(&mut self, line: Line, fate: Fate) {
        if !self.delayed.is_empty() {
            return self.delay(line, fate);
        }
        if !line.is_added {
            self.settings = line.instruction.settings;
        }
        (self.emit)(line, fate);
    }

    fn delay(&mut self, line: Line, fate: Fate) {
        self.delayed.push((*line.instruction, *line.carriers, line.position, fate));
    }

    fn catch_up(&mut self) {
        for (ref instruction, ref carriers, position, fate) in std::mem::take(&mut self.delayed) {
            self.write(Line { position, instruction, carriers, is_added: false }, fate);
        }
    }

    fn add(&mut self, op: Op, carriers: &Carriers, cause: &Instruction, position: usize) {
        let instruction = &Instruction { op, settings: self.settings, ..*cause };
        (self.emit)(Line { position, instruction, carriers, is_added: true }, Fate::Written);
    }

    /// A backend wants an `in` to name just the carriers that first work together, so it waits for that work.
    fn bring_in(&mut self, line: Line, hook: bool) {
        let is_own = |next: &&Instruction| {
            !matches!(next.op, Op::In { .. })
                && !next.op.is_implied()
                && next.op.carriers().iter().any(|carrier| line.carriers.contains(carrier))
        };
        let is_written = hook
            && !self.adds_hook
            && (self.program.range(line.position..self.program.len()).find(is_own)).is_some_and(
                |first| matches!(first.op, Op::Stitch(stitch) if stitch.carriers == *line.carriers),
            );
        self.waiting.extend(line.carriers.iter().map(|&carrier| Waiting { carrier, hook, is_written }));
        self.write(line, if is_written { Fate::Written } else { Fate::Dropped });
    }

    fn stop_waiting(&mut self, carrier: Carrier) -> Option<Waiting> {
        let index = self.waiting.iter().position(|waiting| waiting.carrier == carrier)?;
        Some(self.waiting.remove(index))
    }

    fn work(&mut self, line: Line) {
        if self.hold.is_some() {
            self.release_if_due(line);
        }
        if self.waiting.iter().any(|waiting| line.carriers.contains(&waiting.carrier)) {
            self.start_work(line);
        }
        if let (Some(hold), Op::Stitch(_)) = (&mut self.hold, line.instruction.op)
            && hold.carriers.iter().any(|carrier| line.carriers.contains(carrier))
        {
            hold.passes_with_loops += usize::from(!std::mem::replace(&mut hold.is_pass_counted, true));
        }
        if !self.delayed.is_empty() {
            self.catch_up();
        }
        self.write(line, Fate::Written);
    }

    fn start_work(&mut self, line: Line) {
        let (&cause, position) = (line.instruction, line.position);
        let (direction, needle) = match cause.op {
            Op::Stitch(stitch) => (stitch.direction, stitch.needle),
            Op::Miss { direction, column, written: Some(bed), .. } => {
                (direction, Needle::at(bed, column, cause.racking))
            }
            _ => return,
        };
        let (mut new, mut hook, mut is_written) = (Carriers::NONE, false, false);
        for waiting in line.carriers.iter().filter_map(|&carrier| self.stop_waiting(carrier)) {
            new.push(waiting.carrier);
            (hook, is_written) = (hook || waiting.hook, is_written || waiting.is_written);
        }
        let hook = hook && self.makes_a_loop_in_time(new, position);
        if hook {
            self.release(&cause, position);
        }
        let (carrier, column) = (new[0], needle.column(cause.racking));
        if !is_written {
            self.add(
                Op::In { direction: direction.reversed(), column, carrier, hook },
                &new,
                &cause,
                position,
            );
        }
        // Kniterate's carriers wait at the far left; and a yarn that joins another must come in by itself.
        let is_kniterate = self.profile.machine == Machine::Kniterate;
        if is_kniterate && direction == Direction::Left || new != *line.carriers {
            let direction = if is_kniterate { Direction::Right } else { direction.reversed() };
            let run_up = Op::Miss { direction, column, carrier, written: Some(needle.bed) };
            self.add(run_up, &new, &cause, position);
        }
        if hook {
            let is_released_later =
                new.iter().any(|carrier| self.last_releases[usize::from(carrier.0)] > Some(position));
            let mut counter = PassCounter::default();
            counter.add(self.program.source(), &line);
            self.hold = Some(Hold {
                carriers: new,
                is_released_later,
                counter,
                passes_with_loops: 0,
                is_pass_counted: false,
            });
        }
    }

    /// The hook cannot let go of a yarn before its first loop. One that would still have none when the hook is
    /// next needed comes in without it.
    fn makes_a_loop_in_time(&self, yarns: Carriers, position: usize) -> bool {
        let mut hooked: Vec<Carrier> =
            self.waiting.iter().filter(|it| it.hook).map(|it| it.carrier).collect();
        for next in self.program.range(position..self.program.len()).filter(|next| !next.op.is_implied()) {
            let moves = |some: &[Carrier]| next.op.carriers().iter().any(|carrier| some.contains(carrier));
            match next.op {
                Op::In { carrier, hook, .. } => hooked.extend((hook || self.adds_hook).then_some(carrier)),
                Op::Out { hook, .. } if hook || self.adds_hook || moves(&yarns) => return false,
                _ if moves(&hooked) => return false,
                Op::Stitch(_) if moves(&yarns) => return true,
                _ => {}
            }
        }
        false
    }

    fn take_out(&mut self, line: Line, hook: bool) {
        let mut used = line.carriers.to_vec();
        used.retain(|&carrier| self.stop_waiting(carrier).is_none());
        if used.is_empty() {
            return self.write(line, Fate::Commented);
        }
        if self.hold.as_ref().is_some_and(|hold| hook || hold.carriers.iter().any(|held| used.contains(held)))
        {
            self.release(line.instruction, line.position);
        }
        self.catch_up();
        let at_once = if self.profile.machine == Machine::Kniterate { 1 } else { used.len() };
        for (index, together) in used.chunks(at_once).enumerate() {
            let mut carriers = Carriers::NONE;
            together.iter().for_each(|&carrier| _ = carriers.push(carrier));
            let mut instruction = *line.instruction;
            if let Op::Out { carrier, .. } = &mut instruction.op {
                *carrier = together[0];
            }
            let is_added = index > 0;
            self.write(
                Line { instruction: &instruction, carriers: &carriers, is_added, ..line },
                Fate::Written,
            );
        }
    }

    /// One that comes too early goes, and the export finds the time. One that the hook has no use for just goes.
    fn release_as_written(&mut self, line: Line, named: Carriers) {
        let is_named = |hold: &&mut Hold| hold.carriers.iter().any(|carrier| named.contains(carrier));
        match self.hold.as_mut().filter(is_named) {
            Some(hold) if hold.passes_with_loops > 0 => {
                let instruction =
                    &Instruction { op: Op::Mark(Mark::ReleaseHook(hold.carriers)), ..*line.instruction };
                self.hold = None;
                self.write(Line { instruction, ..line }, Fate::Written);
            }
            early => {
                early.into_iter().for_each(|hold| hold.is_released_later = false);
                self.write(line, Fate::Dropped);
            }
        }
    }

    fn release_if_due(&mut self, next: Line) {
        let Some(hold) = &mut self.hold else { return };
        if hold.counter.add(self.program.source(), &next).is_none() {
            return;
        }
        hold.is_pass_counted = false;
        // A split to a slider and its return are one pass.
        let is_return = matches!(next.instruction.op, Op::Xfer { from, .. } if from.bed.is_slider());
        if !hold.is_released_later && hold.passes_with_loops >= PASSES_IN_THE_HOOK && !is_return {
            self.release(next.instruction, next.position);
        }
    }

    fn release(&mut self, cause: &Instruction, position: usize) {
        if let Some(hold) = self.hold.take() {
            self.add(Op::Mark(Mark::ReleaseHook(hold.carriers)), &Carriers::NONE, cause, position);
        }
    }
}
