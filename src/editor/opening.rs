//! Opening a file of any kind, or saying why it will not open.

use super::history::{self, Document};
use super::saving::file_stem;
use super::{EXAMPLES, Editor, Finding, Verdict, grouped, passes_in_words, sentence};
use crate::diagnostic::{Diagnostic, counted};
use crate::kernel::Proof;
use crate::machine::{Passes, import};
use crate::pattern::Language;
use crate::saved::{Saved, is_saved_file};
use crate::text;

/// The name of a text that came with none.
pub const PASTED: &str = "pasted.k";

/// A text that could not be opened. The work in hand is as it was.
pub struct BadFile {
    pub name: String,
    pub text: String,
    pub found: Vec<Finding>,
}

impl Editor {
    pub fn bad_file(&self) -> Option<&BadFile> {
        self.bad_file.as_ref()
    }

    pub(super) fn open_bytes(&mut self, name: String, bytes: &[u8]) {
        self.dialog = None;
        match text::decode(bytes) {
            Ok(decoded) if is_saved_file(&decoded.text) => self.open_saved(&name, &decoded.text),
            Ok(decoded) if Language::detect(&name, &decoded.text).is_some() => {
                self.open_pattern(&name, &decoded.text, decoded.warning)
            }
            Ok(decoded) => self.open_text(name, decoded.text, decoded.warning),
            Err(error) => self.reject(BadFile { name, text: String::new(), found: vec![error.into()] }),
        }
    }

    pub(super) fn open_example(&mut self, index: usize) {
        let Some(example) = EXAMPLES.get(index) else { return };
        if self.patterns.is_shown() && Language::detect(example.file, "").is_some() {
            return self.open_pattern(example.file, &(example.text)(), None);
        }
        self.open_bytes(format!("{}.k", file_stem(example.file)), example.knitout().as_bytes());
        self.say(Verdict::note(example.advice));
    }

    pub(super) fn open_text(&mut self, name: String, source: String, warning: Option<Diagnostic>) {
        if super::lessons::is_lesson(&name, &source) {
            return self.open_lesson(name, source);
        }
        match import(&source) {
            Ok(read) => {
                let (document, passes) =
                    (self.new_document(name, source, warning), Passes::of(&read.program));
                self.history.start(document, read.program, passes.count());
                self.document_changed(passes);
                self.announce_opening("");
            }
            Err(found) => self.reject(BadFile { name, text: source, found: Finding::all(found) }),
        }
    }

    fn open_saved(&mut self, name: &str, json: &str) {
        let (mut trail, mut latest) = (Vec::new(), None::<(Proof, Passes)>);
        let opened = Saved::replay(json, &mut |proof| {
            let (program, before) = (proof.program(), latest.take());
            let change = before.as_ref().map(|(before, _)| program.change_from(before.program()));
            let mut passes = before.map_or_else(|| Passes::of(program), |(_, passes)| passes);
            change.into_iter().for_each(|change| passes.update(program, change));
            trail.push((passes.count(), change.map_or(program.len(), history::size_of_change)));
            latest = Some((proof.clone(), passes));
        });
        match (opened, latest) {
            (Ok((Saved { name, source, actions }, proof)), Some((_, passes))) => {
                let (document, count) = (self.new_document(name, source, None), actions.len());
                self.history.restore(document, actions, trail, proof);
                self.document_changed(passes);
                let checked = format!(" The kernel checked its {} again.", counted(count, "step", "steps"));
                self.announce_opening(if count == 0 { "" } else { &checked });
            }
            (result, _) => {
                let cause = result.err().map(|error| sentence(&error.to_string())).unwrap_or_default();
                self.say(Verdict::refused(&format!(
                    "could not open {name}; your work is as it was. {cause}"
                )));
            }
        }
    }

    fn new_document(&mut self, name: String, source: String, warning: Option<Diagnostic>) -> Document {
        self.documents_opened += 1;
        Document { name, source, warning, number: self.documents_opened }
    }

    fn announce_opening(&mut self, more: &str) {
        let (name, size) = (self.name(), grouped(self.program().len()));
        let passes = passes_in_words(self.passes.count());
        self.say(Verdict::note(&format!("opened {name}: {size} instructions in {passes}.{more}")));
    }

    pub(super) fn reject(&mut self, file: BadFile) {
        let errors = counted(file.found.iter().filter(|found| found.is_error).count(), "error", "errors");
        let first = file
            .found
            .iter()
            .find(|found| found.is_error)
            .map(|error| format!("line {}: {}. {}", error.line, error.message, error.hint))
            .unwrap_or_default();
        let (name, first) = (&file.name, sentence(&first));
        self.say(Verdict::refused(&format!(
            "could not open {name} ({errors}); your work is as it was. {first}"
        )));
        self.bad_file = Some(file);
    }
}
