//! A program in one machine's spelling of knitout. The fabric is the same.

use super::findings::Findings;
use super::limits::{self, SPELLING, number};
use super::{Machine, Profile, Support};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::knitout::{self, Dialect, Item, Names, Statement};
use crate::machine::{Carrier, MAX_CARRIERS, Mark, Op, Passes, Program, Source, listing};
use std::fmt::{Display, Write};
use std::ops::ControlFlow;

/// The text, and a warning for each thing that could not be carried over as it was.
pub fn export_for(program: &Program, profile: &Profile) -> (String, Vec<Diagnostic>) {
    let source = &**program.source();
    let plain = listing(program, Dialect::Actual);
    let numbers = numbers(program, profile);
    let uses_hook = program.iter().any(|instruction| {
        matches!(
            instruction.op,
            Op::In { hook: true, .. } | Op::Out { hook: true, .. } | Op::Mark(Mark::ReleaseHook(_))
        )
    });
    let written_for = Machine::from_header(source);
    let adds_hook = profile.machine == Machine::Shima
        && profile.has_hook
        && !uses_hook
        && written_for != Some(Machine::Shima);
    let mut speller = Speller {
        source,
        profile,
        numbers: numbers.as_deref(),
        passes: adds_hook.then(|| Passes::of(program)),
        waiting: Vec::new(),
        held: None,
        text: String::new(),
    };
    knitout::read(&plain.text, Dialect::Actual, |line, item| {
        match item {
            Item::Comment(Some(comment)) if line as usize <= 1 + source.headers.len() => {
                speller.header(comment)
            }
            Item::Comment(comment) => speller.line("", comment),
            Item::Statement { statement, comment, .. } => {
                speller.statement(statement.clone(), comment, plain.positions[line as usize - 1]);
            }
            // Reknit reads all that it writes; were it not so, the line would still be kept.
            Item::Error(_) => {
                speller.line(plain.text.lines().nth(line as usize - 1).unwrap_or_default(), None)
            }
        }
        ControlFlow::Continue(())
    });
    speller.release();
    (speller.text, losses(program, profile, numbers.as_deref()))
}

/// The machine's name for each of the source's carriers, by depth, unless they are to stay as they are.
fn numbers(program: &Program, profile: &Profile) -> Option<Vec<Option<String>>> {
    let (source, used) = (program.source(), program.carriers().collect::<Vec<_>>());
    if profile.machine == Machine::Custom || used.len() > profile.carriers as usize {
        return None;
    }
    let fits = |numbers: &Vec<u32>| {
        numbers.is_sorted_by(|a, b| a < b)
            && numbers.iter().all(|number| (1..=profile.carriers).contains(number))
    };
    let own = used.iter().map(|&carrier| number(source, carrier).unwrap_or(0)).collect();
    let by_depth = used.iter().map(|carrier| u32::from(carrier.0) + 1).collect();
    let chosen = [own, by_depth].into_iter().find(fits).unwrap_or_else(|| (1..).take(used.len()).collect());
    let mut names = vec![None; source.carrier_names().len()];
    used.iter()
        .zip(chosen)
        .for_each(|(carrier, number)| names[usize::from(carrier.0)] = Some(number.to_string()));
    Some(names)
}

fn losses(program: &Program, profile: &Profile, numbers: Option<&[Option<String>]>) -> Vec<Diagnostic> {
    let (source, name) = (program.source(), profile.machine.name());
    let mut losses = Vec::new();
    let pairs = source.carrier_names().iter().zip(numbers.unwrap_or_default());
    let renamed = pairs.filter_map(|(old, new)| {
        Some(format!("{} is now {}", quote(old), new.as_ref().filter(|new| *new != old)?))
    });
    let renamed = renamed.collect::<Vec<_>>().join(", ");
    if !renamed.is_empty() {
        let message = format!("carriers have {name}'s numbers: {renamed}");
        losses.push(Diagnostic::warning("carrier-renamed", Span::line(1), message, "Thread them that way."));
    }
    let is_foreign = profile.machine != Machine::Custom
        && Machine::from_header(source).is_some_and(|own| own != profile.machine);
    let is_numbered = |(setting, _): (&str, &str)| setting.ends_with("-number");
    if let Some(first) = program.iter().find(|i| is_foreign && source.settings(i.settings).any(is_numbered)) {
        let message = format!("the stitch and speed numbers were chosen for another machine than {name}");
        losses.push(Diagnostic::warning(
            "setting-foreign",
            Span::line(first.line),
            message,
            "Check them on a swatch.",
        ));
    }
    let mut findings = Findings::default();
    limits::check(program, profile, &mut findings);
    for Diagnostic { code, span, message, hint, .. } in
        findings.finish().into_iter().map(|finding| finding.diagnostic)
    {
        if ["setting-value", "bare-miss", "unused-carrier"].contains(&&*code) {
            losses.push(Diagnostic::warning(&code, span, message, "The export has it as a comment."));
        } else if !SPELLING.contains(&&*code) {
            losses.push(Diagnostic::warning(&code, span, message, hint));
        }
    }
    losses
}

struct Speller<'a> {
    source: &'a Source,
    profile: &'a Profile,
    numbers: Option<&'a [Option<String>]>,
    /// Present when `in` and `out` are to use the hook.
    passes: Option<Passes>,
    /// Carriers that are in but have not worked.
    waiting: Vec<String>,
    /// The carriers in the hook that this export added, and the pass that brought them in.
    held: Option<(Vec<String>, Option<usize>)>,
    text: String,
}

impl<'a> Speller<'a> {
    fn line(&mut self, code: impl Display, comment: Option<&str>) {
        let start = self.text.len();
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{code}");
        if let Some(comment) = comment {
            self.text += if self.text.len() == start { ";" } else { " ;" };
            self.text += comment;
        }
        self.text.push('\n');
    }

    fn number(&self, name: &str) -> Option<&'a str> {
        let Carrier(depth) = self.source.carrier_named(name)?;
        self.numbers?[usize::from(depth)].as_deref()
    }

    /// Whether this name of an unused carrier now belongs to another.
    fn is_taken(&self, name: &str) -> bool {
        self.number(name).is_none()
            && self.numbers.unwrap_or_default().iter().flatten().any(|number| number == name)
    }

    /// Keeps the comment of a line that has gone, and keeps it from turning into a header.
    fn orphan(&mut self, comment: Option<&str>) {
        if let Some(text) = comment {
            self.line(
                format_args!(";{}{text}", if knitout::header(text).is_some() { " " } else { "" }),
                None,
            );
        }
    }

    fn header(&mut self, comment: &str) {
        let machine = self.profile.machine;
        let is_new = machine != Machine::Custom && Machine::from_header(self.source) != Some(machine);
        let is_foreign = is_new && self.source.header("Machine").is_some();
        match knitout::header(comment) {
            None => {
                self.line("", Some(comment));
                if is_new {
                    self.line(
                        if machine == Machine::Shima { ";;Machine: SWGN2" } else { ";;Machine: Kniterate" },
                        None,
                    );
                }
            }
            Some(("Machine" | "Width", _)) if is_foreign => {}
            Some(("Carriers", _)) if self.numbers.is_some() => {
                let all: Vec<String> = (1..=self.profile.carriers.min(MAX_CARRIERS as u32))
                    .map(|number| number.to_string())
                    .collect();
                self.line(format_args!(";;Carriers: {}", all.join(" ")), None);
            }
            Some((name, _)) if name.strip_prefix("Yarn-").is_some_and(|carrier| self.is_taken(carrier)) => {}
            Some((name, value)) => {
                match name.strip_prefix("Yarn-").and_then(|carrier| self.number(carrier)) {
                    Some(number) => self.line(format_args!(";;Yarn-{number}: {value}"), None),
                    None => self.line("", Some(comment)),
                }
            }
        }
    }

    fn statement(&mut self, mut statement: Statement, comment: Option<&str>, position: Option<u32>) {
        let machine = self.profile.machine;
        if let (Statement::ReleaseHook(carriers), Some(_)) = (&mut statement, self.numbers) {
            // A carrier that never comes in has no number.
            carriers.retain(|name| self.number(name).is_some());
        }
        let carriers: Names = match &mut statement {
            Statement::Stitch { carriers, .. }
            | Statement::Miss { carriers, .. }
            | Statement::In { carriers, .. }
            | Statement::Out { carriers, .. }
            | Statement::ReleaseHook(carriers) => {
                carriers.drain(..).map(|name| self.number(name).unwrap_or(name)).collect()
            }
            _ => Names::new(),
        };
        let pass = position.and_then(|position| self.passes.as_ref()?.index_at(position as usize));
        if position.is_some() && self.held.as_ref().is_some_and(|(_, first)| *first != pass) {
            self.release();
        }
        match statement {
            Statement::Rack(racking) if !racking.is_whole() => {
                self.line(
                    Statement::Rack(machine.fraction().map_or(racking, |own| racking.with_fraction(own))),
                    comment,
                );
            }
            Statement::In { hook, .. } => self.bring_in(hook, carriers, comment),
            Statement::Out { hook, .. } => self.take_out(hook, carriers, comment),
            Statement::ReleaseHook(_) if !self.profile.has_hook || carriers.is_empty() => {
                self.orphan(comment)
            }
            Statement::ReleaseHook(_) => self.line(Statement::ReleaseHook(carriers), comment),
            Statement::Miss { .. } if carriers.is_empty() && machine != Machine::Custom => {
                self.line(format_args!(";{statement}"), comment);
            }
            Statement::Stitch { .. } | Statement::Miss { .. } if !carriers.is_empty() => {
                self.start_work(&carriers, pass);
                self.line(format_args!("{statement} {}", carriers.join(" ")), comment);
            }
            Statement::Other { ref name, arguments }
                if machine.support(name, arguments) == Support::Refused =>
            {
                self.line(format_args!(";{statement}"), comment);
            }
            Statement::Other { ref name, arguments } if name == "x-vis-color" => {
                match arguments
                    .split_once(' ')
                    .and_then(|(colour, carrier)| Some((colour, self.number(carrier)?)))
                {
                    Some((colour, number)) => self.line(format_args!("{name} {colour} {number}"), comment),
                    None if arguments.split(' ').skip(1).any(|carrier| self.is_taken(carrier)) => {
                        self.orphan(comment)
                    }
                    None => self.line(statement, comment),
                }
            }
            _ => self.line(statement, comment),
        }
    }

    /// A backend wants an `in` to name just the carriers that first work together, so it waits for that work.
    /// Where the file uses a hook that the machine has, its order matters and stays.
    fn bring_in(&mut self, hook: bool, carriers: Names, comment: Option<&str>) {
        if hook && self.profile.has_hook || self.profile.machine == Machine::Custom {
            return self
                .line(Statement::In { hook: hook && self.profile.has_hook, place: None, carriers }, comment);
        }
        self.waiting.extend(carriers.into_iter().map(str::to_owned));
        self.orphan(comment);
    }

    fn start_work(&mut self, carriers: &[&str], pass: Option<usize>) {
        let new: Vec<String> = carriers.iter().filter_map(|name| self.stop_waiting(name)).collect();
        if new.is_empty() {
            return;
        }
        self.release();
        let hook = self.passes.is_some();
        self.line(
            Statement::In { hook, place: None, carriers: new.iter().map(String::as_str).collect() },
            None,
        );
        self.held = hook.then_some((new, pass));
    }

    fn stop_waiting(&mut self, name: &str) -> Option<String> {
        let index = self.waiting.iter().position(|waiting| waiting == name)?;
        Some(self.waiting.remove(index))
    }

    fn take_out(&mut self, hook: bool, mut carriers: Names, mut comment: Option<&str>) {
        self.release();
        carriers.retain(|name| {
            self.stop_waiting(name)
                .map(|name| self.line(format_args!(";in {name}\n;out {name}"), None))
                .is_none()
        });
        let hook = hook && self.profile.has_hook || self.passes.is_some();
        let at_once = if self.profile.machine == Machine::Kniterate { 1 } else { usize::MAX };
        for together in carriers.chunks(at_once) {
            self.line(Statement::Out { hook, place: None, carriers: together.into() }, comment.take());
        }
        self.orphan(comment);
    }

    fn release(&mut self) {
        if let Some((held, _)) = self.held.take() {
            self.line(Statement::ReleaseHook(held.iter().map(String::as_str).collect()), None);
        }
    }
}
