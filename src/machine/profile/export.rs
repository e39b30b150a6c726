//! A program in one machine's spelling of knitout. The fabric is the same.

use super::findings::Findings;
use super::handling::handle;
use super::limits;
use super::numbering::carrier_numbers;
use super::values::header_value;
use super::{Machine, Profile};
use crate::diagnostic::{Diagnostic, Severity, Span, quote};
use crate::knitout::{self, Dialect, Item, Names, Statement};
use crate::machine::{Carrier, MAX_CARRIERS, Program, Source, edited_text};
use std::fmt::{Display, Write};
use std::ops::ControlFlow;

/// The model that an export names if the file names none.
pub const USUAL_SHIMA: &str = "SWG091N2";

const LEFT_OUT: &str = "The export has it as a comment.";

/// The text, and a warning for each thing that could not be carried over as it was.
pub fn export_for(program: &Program, profile: &Profile) -> (String, Vec<Diagnostic>) {
    let warning = |problem| Diagnostic { severity: Severity::Warning, ..problem };
    (text_for(program, profile), problems(program, profile).into_iter().map(warning).collect())
}

/// The text alone.
pub fn text_for(program: &Program, profile: &Profile) -> String {
    let source = &**program.source();
    let plain = edited_text(program, |emit| handle(program, profile, emit));
    let numbers = carrier_numbers(program, profile);
    let text = String::with_capacity(plain.len());
    let mut speller = Speller { source, profile, numbers: numbers.as_deref(), is_in_body: false, text };
    speller.headers();
    knitout::read(&plain, Dialect::Actual, |line, item| {
        match item {
            _ if line as usize <= 1 + source.headers.len() => {}
            Item::Comment(None) => speller.line("", None),
            Item::Comment(comment) => speller.remark(comment),
            Item::Statement { statement, comment, .. } => speller.statement(statement.clone(), comment),
            // Reknit reads all that it writes; were it not so, the line would still be kept.
            Item::Error(_) => speller.line(plain.lines().nth(line as usize - 1).unwrap_or_default(), None),
        }
        ControlFlow::Continue(())
    });
    speller.text
}

/// A warning for each thing that an export changes or leaves out, and an error for each limit that it still breaks.
pub fn problems(program: &Program, profile: &Profile) -> Vec<Diagnostic> {
    let (source, name) = (program.source(), profile.machine.name());
    let mut losses = Vec::new();
    let numbers = carrier_numbers(program, profile).unwrap_or_default();
    let pairs = source.carrier_names().iter().zip(&numbers);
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
    for (header, value) in source.headers.iter().filter(|_| profile.machine != Machine::Custom) {
        if header_value(header, value).is_none() {
            let message = format!("{name} does not take {} for `;;{header}:`", quote(value));
            losses.push(Diagnostic::warning("header-value", Span::line(1), message, LEFT_OUT));
        }
    }
    let mut findings = Findings::default();
    limits::check(program, profile, &mut findings);
    for finding in findings.finish(profile) {
        let problem = finding.diagnostic;
        if ["setting-value", "bare-miss", "unused-carrier"].contains(&&*problem.code) {
            losses.push(Diagnostic::warning(&problem.code, problem.span, problem.message, LEFT_OUT));
        } else if finding.mend.is_none() {
            losses.push(problem);
        }
    }
    losses
}

struct Speller<'a> {
    source: &'a Source,
    profile: &'a Profile,
    numbers: Option<&'a [Option<String>]>,
    is_in_body: bool,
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

    /// A comment on a line of its own, which must not turn into a header.
    fn remark(&mut self, comment: Option<&str>) {
        if let Some(text) = comment {
            let is_guarded = !self.is_in_body && text.starts_with(';') && text.contains(':');
            self.line(format_args!(";{}{text}", if is_guarded { " " } else { "" }), None);
        }
    }

    fn headers(&mut self) {
        let (source, machine) = (self.source, self.profile.machine);
        let is_new = machine != Machine::Custom && Machine::from_header(source) != Some(machine);
        let is_foreign = is_new && source.header("Machine").is_some();
        let own_name = if machine == Machine::Shima { USUAL_SHIMA } else { machine.name() };
        self.line(knitout::MAGIC, None);
        if is_new {
            self.line(format_args!(";;Machine: {own_name}"), None);
        }
        // A comment ends the headers for a backend, so these wait.
        let mut left_out = Vec::new();
        for (index, (name, value)) in source.headers.iter().enumerate() {
            let carrier = name.strip_prefix("Yarn-");
            match (&**name, header_value(name, value)) {
                _ if machine == Machine::Custom => self.line(format_args!(";;{name}: {value}"), None),
                ("Machine" | "Width", _) if is_foreign => {}
                ("Machine", _) if machine == Machine::Shima && !names_a_shima_model(value) => {
                    self.line(format_args!(";;Machine: {own_name}"), None)
                }
                ("Carriers", _) if self.numbers.is_some() => {
                    self.line(format_args!(";;Carriers: {}", carriers_header(self.profile)), None)
                }
                _ if carrier.is_some_and(|carrier| self.is_taken(carrier)) => {}
                // Reknit goes by the first, and a backend by the last.
                ("Position", _) if source.headers[..index].iter().any(|(earlier, _)| earlier == name) => {
                    left_out.push((name, value))
                }
                (_, None) => left_out.push((name, value)),
                (_, Some(value)) => match carrier.and_then(|carrier| self.number(carrier)) {
                    Some(number) => self.line(format_args!(";;Yarn-{number}: {value}"), None),
                    None => self.line(format_args!(";;{name}: {value}"), None),
                },
            }
        }
        left_out.into_iter().for_each(|(name, value)| self.line(format_args!("; {name}: {value}"), None));
    }

    fn statement(&mut self, mut statement: Statement, comment: Option<&str>) {
        let carriers = match &mut statement {
            Statement::Stitch { carriers, .. }
            | Statement::Miss { carriers, .. }
            | Statement::In { carriers, .. }
            | Statement::Out { carriers, .. }
            | Statement::ReleaseHook(carriers) => std::mem::take(carriers),
            Statement::Other { name, arguments } => return self.other(name, arguments, comment),
            _ => Names::new(),
        };
        self.is_in_body = true;
        statement.print(&mut self.text, Dialect::Actual);
        for name in carriers {
            self.text.push(' ');
            self.text += self.number(name).unwrap_or(name);
        }
        match comment {
            Some(comment) => self.line(format_args!(" ;{comment}"), None),
            None => self.text.push('\n'),
        }
    }

    fn other(&mut self, name: &str, arguments: &str, comment: Option<&str>) {
        let machine = self.profile.machine;
        let spelled = |arguments| Statement::Other { name: name.to_owned(), arguments };
        let value = machine.value_for(name, arguments);
        let recoloured = (arguments.split_once(' ').filter(|_| name == "x-vis-color"))
            .and_then(|(colour, carrier)| Some((colour, self.number(carrier)?)));
        match (name, value.as_deref(), recoloured) {
            (_, None, _) => return self.line(format_args!(";{}", spelled(arguments)), comment),
            (_, _, Some((colour, number))) => self.line(format_args!("{name} {colour} {number}"), comment),
            ("x-vis-color", ..) if arguments.split(' ').skip(1).any(|carrier| self.is_taken(carrier)) => {
                return self.remark(comment);
            }
            // The backend would write the words into the K-code, as if they were a command.
            ("pause", ..) if machine == Machine::Kniterate && !arguments.is_empty() => {
                self.line(format_args!("pause ;{arguments}"), comment)
            }
            (_, Some(value), _) => self.line(spelled(value), comment),
        }
        self.is_in_body = true;
    }
}

/// The only `;;Carriers:` that the machine's backend takes.
pub fn carriers_header(profile: &Profile) -> String {
    let all = (1..=profile.carriers.min(MAX_CARRIERS as u32)).map(|number| number.to_string());
    all.collect::<Vec<_>>().join(" ")
}

/// A model has its bed's length in three digits, as `SWG061N2` does and `SWGN2` does not.
fn names_a_shima_model(name: &str) -> bool {
    name.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() == 3)
}
