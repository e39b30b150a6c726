//! Reading a file or standard input, and opening it as a program.

use super::{Failure, Outcome, report};
use crate::diagnostic::{Diagnostic, Span};
use crate::kcode::{self, is_kcode};
use crate::kernel::Proof;
use crate::machine::{Program, import};
use crate::pattern::Language;
use crate::saved::{OpenError, Saved, is_saved_file};
use crate::text;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A text with what has been found in it so far.
pub struct Input {
    pub name: String,
    pub text: String,
    pub found: Vec<Diagnostic>,
}

/// A program, with the steps that a `.reknit` file has already taken.
pub struct Work {
    pub name: String,
    pub saved: Saved,
    pub original: Program,
    pub proof: Proof,
    /// About the source text.
    pub warnings: Vec<Diagnostic>,
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The inner error is a file past the size limit, which is not read to its end.
pub fn read_bytes(path: &Path) -> Result<Result<Vec<u8>, Diagnostic>, String> {
    let read = || {
        let (source, size): (Box<dyn Read>, u64) = if is_standard(path) {
            (Box::new(io::stdin().lock()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        if let Err(refusal) = text::check_size(size.try_into().unwrap_or(usize::MAX)) {
            return Ok(Err(refusal));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        source.take(text::MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(text::check_size(bytes.len()).map(|()| bytes))
    };
    read().map_err(|error: io::Error| format!("cannot read {}: {error}", path.display()))
}

impl Input {
    /// What is too large, or is not text, gives an empty text with an error.
    pub fn read(path: &Path) -> Outcome<Input> {
        Ok(Input::of(path, read_bytes(path).map_err(Failure::Trouble)?))
    }

    pub fn of(path: &Path, bytes: Result<Vec<u8>, Diagnostic>) -> Input {
        let name = if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        match bytes.and_then(|bytes| text::decode(&bytes)) {
            Ok(decoded) => Input { name, text: decoded.text, found: Vec::from_iter(decoded.warning) },
            Err(error) => Input { name, text: String::new(), found: vec![error] },
        }
    }

    pub fn has_errors(&self) -> bool {
        self.found.iter().any(Diagnostic::is_error)
    }

    /// Prints what has been found, and fails if any of it is an error.
    pub fn report(&self) -> Outcome {
        report::diagnostics(&self.name, &self.text, &self.found);
        if self.has_errors() { Err(Failure::No) } else { Ok(()) }
    }

    /// Gives itself back, with the errors, if it is not a valid program.
    pub fn open(mut self) -> Result<Work, Input> {
        if self.has_errors() {
            return Err(self);
        }
        if is_saved_file(&self.text) {
            return self.replay();
        }
        if is_kcode(&self.name, &self.text) {
            return self.translate();
        }
        match import(&self.text) {
            Ok(imported) => {
                self.found.extend(imported.warnings);
                Ok(self.start(imported.program))
            }
            Err(_) if Language::detect(&self.name, "").is_some() => {
                let hint = "Turn it into knitout with `reknit compile`.";
                self.found.push(Diagnostic::error(
                    "pattern",
                    Span::line(1),
                    "this is a pattern, not knitout",
                    hint,
                ));
                Err(self)
            }
            Err(found) => {
                self.found.extend(found);
                Err(self)
            }
        }
    }

    /// `program` is that of the text.
    fn start(self, program: Program) -> Work {
        let name = Path::new(&self.name).file_name().unwrap_or_default().to_string_lossy();
        let name = if name == "<stdin>" { "input.k".to_owned() } else { name.into_owned() };
        let saved = Saved { name, source: self.text, actions: Vec::new(), help: None };
        let (original, proof) = (program.clone(), Proof::start(program));
        Work { name: self.name, saved, original, proof, warnings: self.found }
    }

    fn translate(mut self) -> Result<Work, Input> {
        match kcode::read(&self.text) {
            Ok((text, program)) => {
                // Only a comment can have had its encoding guessed, and the warning's line is not the knitout's.
                let work = Input { text, found: Vec::new(), ..self }.start(program);
                Ok(Work { name: format!("{} (as knitout)", work.name), ..work })
            }
            Err(found) => {
                self.found.extend(found);
                Err(self)
            }
        }
    }

    fn replay(self) -> Result<Work, Input> {
        match Saved::open(&self.text) {
            Ok((saved, [start, proof])) => {
                let original = start.program().clone();
                Ok(Work {
                    name: format!("{} (source)", self.name),
                    saved,
                    original,
                    proof,
                    warnings: self.found,
                })
            }
            Err(error) => {
                let hint = match error {
                    OpenError::Step { .. } => {
                        "Nothing after that step is proved: save the file again from the editor."
                    }
                    _ => "Use a file that Reknit saved.",
                };
                let found = vec![Diagnostic::error(
                    "proof",
                    Span::line(1),
                    error.to_string().trim_end_matches('.'),
                    hint,
                )];
                Err(Input { text: String::new(), found, ..self })
            }
        }
    }
}

impl Work {
    /// Prints the errors, or the warnings about the text.
    pub fn load(path: &Path) -> Outcome<Work> {
        Work::of(Input::read(path)?)
    }

    /// Prints the errors of both before it fails.
    pub fn load_both(first: &Path, second: &Path) -> Outcome<[Work; 2]> {
        if is_standard(first) && is_standard(second) {
            return Err(Failure::Trouble("only one of the two programs can be standard input".to_owned()));
        }
        let [first, second] = [Input::read(first)?, Input::read(second)?].map(Work::of);
        Ok([first?, second?])
    }

    pub fn of(input: Input) -> Outcome<Work> {
        let work = input.open().map_err(|input| input.report().err().unwrap_or(Failure::No))?;
        work.report(&work.warnings);
        Ok(work)
    }

    pub fn program(&self) -> &Program {
        self.proof.program()
    }

    pub fn report(&self, found: &[Diagnostic]) {
        report::diagnostics(&self.name, &self.saved.source, found);
    }
}
