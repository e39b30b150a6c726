//! KP's built-in functions.

use super::draft::{Draft, Row};
use super::evaluate::BYTES_PER_STEP;
use super::heap::KnitId;
use super::syntax::{Builtin, Expression, Name};
use super::value::{Format, Type, Value};
use super::{Interpreter, Ran, notation, parser, printf};
use crate::diagnostic::{Diagnostic, Span, quote};
use crate::pattern::files::FileError;
use crate::pattern::limits;
use crate::pattern::words::Work;
use crate::text::normalize;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What asking for a file costs, whether or not it is there.
const STEPS_PER_FILE: usize = 1_000;
const FAILED: Value = Value::Int(1);

#[derive(Default)]
pub struct Saved {
    files: usize,
    bytes: usize,
    /// The file that each knit's instructions last went to.
    names: FxHashMap<Rc<str>, String>,
}

fn file_warning(doing: &str, name: &str, error: FileError, span: Span) -> Diagnostic {
    let (why, hint) = match &error {
        FileError::Exists => ("it exists already", "Choose another name: `savek` never overwrites."),
        FileError::Missing => ("its folder does not exist", "Make the folder first."),
        FileError::Outside => ("it is outside the pattern's folder", "Use a file beside the pattern."),
        FileError::Other(why) => (why.as_str(), "Check the name and the file."),
    };
    Diagnostic::warning("file", span, format!("{} was not {doing}: {why}", quote(name)), hint)
}

fn name_of(knit: &Expression) -> Rc<str> {
    knit.name().map_or_else(|| "piece".into(), |name| name.text.clone())
}

impl Interpreter<'_> {
    pub fn call(&mut self, builtin: Builtin, arguments: &[Expression], span: Span) -> Ran<Value> {
        self.steps.spend(8, span)?;
        match builtin {
            Builtin::Print => self.print(arguments, span),
            Builtin::PrintKnit | Builtin::Save => self.show(builtin, arguments, span),
            Builtin::Read => self.read(arguments.first(), span),
            Builtin::Width | Builtin::Height | Builtin::Count | Builtin::Check => {
                self.measure(builtin, arguments)
            }
            Builtin::CopyKnit => {
                let Some(knit) = self.knit(&arguments[0])? else { return Ok(Value::Null) };
                self.heap.copy(knit, span).map(Value::Knit)
            }
            Builtin::CopyEye => match self.evaluate_as(&arguments[0], Type::Eye)? {
                Value::Eye(eye) => self.heap.add_eye(self.heap[eye], span).map(Value::Eye),
                null => Ok(null),
            },
        }
    }

    fn measure(&mut self, builtin: Builtin, arguments: &[Expression]) -> Ran<Value> {
        let span = arguments[0].span;
        let knit = self.knit(&arguments[0])?;
        let flag = arguments.get(1).map(|flag| self.evaluate_as(flag, Type::Int)).transpose()?;
        let flag = flag.is_some_and(|flag| flag != Value::Int(0));
        let draft = match knit {
            Some(knit) => self.draft(knit, span)?,
            None if builtin == Builtin::Check => return Ok(Value::Int(0)),
            None => return Err(Value::Null.mismatch("a knit", span)),
        };
        let eyes = |row: &Row| row.made().filter(|(_, step)| !(flag && step.work == Work::Slip)).count();
        Ok(Value::Int(match builtin {
            Builtin::Width => draft.rows.iter().map(eyes).max().unwrap_or(0),
            Builtin::Count => draft.rows.iter().map(eyes).sum(),
            Builtin::Height => draft.rows.len(),
            _ => draft.fabric().is_ok_and(|(_, assumed)| !(flag && assumed)).into(),
        } as i64))
    }

    fn write(&mut self, text: &str, span: Span) -> Ran<()> {
        self.steps.spend(text.len() / BYTES_PER_STEP, span)?;
        if self.reading { Ok(()) } else { limits::print(&mut self.outcome.printed, text, span) }
    }

    fn print(&mut self, arguments: &[Expression], span: Span) -> Ran<Value> {
        let mut values = Vec::new();
        for argument in arguments {
            values.push((self.evaluate(argument)?, argument.span));
        }
        let text = printf::format(&values)?;
        self.write(&text, span)?;
        Ok(Value::Int(text.chars().count() as i64))
    }

    /// `printk` and `savek`, which give 0 if all went well.
    fn show(&mut self, builtin: Builtin, arguments: &[Expression], span: Span) -> Ran<Value> {
        let knit = self.knit(&arguments[0])?;
        let (mut format, mut file) = (None, None);
        for argument in &arguments[1..] {
            match self.evaluate(argument)? {
                Value::Format(given) if format.is_none() => format = Some(given),
                Value::Text(name) if builtin == Builtin::Save && file.is_none() => file = Some(name),
                other if format.is_some() => return Err(other.mismatch("a file name", argument.span)),
                other => return Err(other.mismatch("PIC or INSTRUCTION", argument.span)),
            }
        }
        let Some(knit) = knit.filter(|_| !self.reading) else {
            let hint = "Give it a value first. `readk` gives NULL for a file that is missing or is not KP.";
            self.warn(Diagnostic::warning(
                "null",
                arguments[0].span,
                "this knit is NULL, so nothing is shown",
                hint,
            ));
            return Ok(FAILED);
        };
        let (name, format) = (name_of(&arguments[0]), format.unwrap_or(Format::Picture));
        let (text, draft): (String, Draft) = match format {
            Format::Picture => self.draft(knit, span).map(|draft| (notation::picture(&draft), draft))?,
            Format::Instruction => {
                self.sound_draft(knit, span).map(|draft| (notation::instructions(&name, &draft), draft))?
            }
        };
        self.last_shown = Some(draft);
        if builtin == Builtin::Save {
            return self.save(name, format, file.as_deref(), &text, span);
        }
        if !self.outcome.printed.is_empty() && !self.outcome.printed.ends_with('\n') {
            self.write("\n", span)?;
        }
        self.write(&text, span).map(|()| Value::Int(0))
    }

    fn save(
        &mut self,
        knit: Rc<str>,
        format: Format,
        file: Option<&str>,
        text: &str,
        span: Span,
    ) -> Ran<Value> {
        self.saved.files += 1;
        self.saved.bytes += text.len();
        let hint = "Look for a loop that saves without end, or save a smaller knit.";
        if self.saved.files > limits::SAVED_FILES {
            return Err(limits::exceeded(span, "`savek`", limits::SAVED_FILES, "files", hint));
        } else if self.saved.bytes > limits::SOURCE_BYTES {
            return Err(limits::exceeded(span, "`savek`", limits::SOURCE_BYTES >> 20, "MB", hint));
        }
        let extension = if format == Format::Instruction { "kp" } else { "txt" };
        let mut name = file.map_or_else(|| format!("{knit}.{extension}"), str::to_owned);
        for attempt in 2.. {
            self.steps.spend(STEPS_PER_FILE, span)?;
            match self.files.create(&name, text) {
                Ok(()) => break,
                Err(FileError::Exists) if file.is_none() => name = format!("{knit}-{attempt}.{extension}"),
                Err(error) => {
                    self.warn(file_warning("saved", &name, error, span));
                    return Ok(FAILED);
                }
            }
        }
        if format == Format::Instruction {
            self.saved.names.insert(knit, name);
        }
        Ok(Value::Int(0))
    }

    fn read(&mut self, argument: Option<&Expression>, span: Span) -> Ran<Value> {
        let Some(argument) = argument else { return self.load(None, span) };
        let names_knit =
            |name: &&Name| self.scopes.get(&name.text).is_none_or(|it| it.declared == Type::Knit);
        let Some(name) = argument.name().filter(names_knit) else {
            let file = self.evaluate_as(argument, Type::Text)?.to_string();
            return self.load(Some(&file), span);
        };
        // `readk(swatch)` brings back what `savek(swatch, INSTRUCTION)` wrote.
        let file = self.saved.names.get(&name.text).cloned().unwrap_or_else(|| format!("{}.kp", name.text));
        let knit = self.load(Some(&file), span)?;
        match self.scopes.get(&name.text) {
            Some(_) if knit == Value::Null => {}
            Some(variable) => variable.value = knit.clone(),
            None => self.scopes.declare(name, Type::Knit, knit.clone())?,
        }
        Ok(knit)
    }

    fn load(&mut self, file: Option<&str>, span: Span) -> Ran<Value> {
        if self.reading {
            return Ok(Value::Null);
        }
        self.steps.spend(STEPS_PER_FILE, span)?;
        let text = match self.files.read(file) {
            Ok(text) => text,
            Err(FileError::Missing) => return Ok(Value::Null),
            Err(error) => {
                self.steps.spend(limits::SOURCE_BYTES / BYTES_PER_STEP, span)?;
                self.warn(file_warning("read", file.unwrap_or("-"), error, span));
                return Ok(Value::Null);
            }
        };
        self.steps.spend(text.len(), span)?;
        let mut draft = match self
            .last_knit_of(&text)
            .and_then(|knit| knit.map(|knit| self.sound_draft(knit, span)).transpose())
        {
            Ok(Some(draft)) => draft,
            Err(error) if error.code == "limit" => return Err(Diagnostic { span, ..error }),
            _ => return Ok(Value::Null),
        };
        // Lines of the other file would mean nothing in this one.
        self.read_at.insert(span);
        for row in &mut draft.rows {
            row.span = span;
            row.steps.iter_mut().for_each(|step| step.span = span);
        }
        let knit = self.heap.build(&draft, span)?;
        self.last_defined = Some(knit);
        Ok(Value::Knit(knit))
    }

    fn last_knit_of(&mut self, text: &str) -> Ran<Option<KnitId>> {
        limits::check_source(text)?;
        let program = parser::parse(&normalize(text))?;
        let outer = (std::mem::take(&mut self.scopes), self.last_defined.take());
        self.reading = true;
        let knit = self.statements(&program).map(|_| self.last_defined);
        self.reading = false;
        (self.scopes, self.last_defined) = outer;
        knit
    }
}
