//! Opening a program or saved work, or saying why it will not open.

use crate::diagnostic::{Diagnostic, counted};
use crate::editor::document::BadFile;
use crate::editor::state::Editor;
use crate::editor::words::{Finding, Verdict, grouped, sentence};
use crate::kcode;
use crate::machine::import;
use crate::text::{self, Decoded};

impl Editor {
    /// Rejects a file that is not text.
    pub(super) fn decode(&mut self, name: &str, bytes: &[u8]) -> Option<Decoded> {
        let unreadable = |error: Diagnostic| BadFile {
            name: name.to_owned(),
            text: String::new(),
            found: vec![error.into()],
        };
        text::decode(bytes).map_err(|error| self.reject(unreadable(error))).ok()
    }

    pub(super) fn open_program(&mut self, name: String, source: String, warning: Option<Diagnostic>) {
        match import(&source) {
            Ok(read) => {
                self.work.open(name, source, warning, read.program);
                self.document_changed();
                self.announce_opening("");
            }
            Err(found) => self.reject(BadFile { name, text: source, found: Finding::all(found) }),
        }
    }

    pub(super) fn open_kcode(&mut self, name: String, text: String) {
        match kcode::read(&text) {
            Ok((knitout, program)) => {
                self.work.open(name, knitout, None, program);
                self.document_changed();
                self.announce_opening(" Its K-code is shown as knitout.");
            }
            Err(found) => self.reject(BadFile { name, text, found: Finding::all(found) }),
        }
    }

    pub(super) fn open_saved(&mut self, name: &str, json: &str) {
        match self.work.open_saved(json) {
            Ok(count) => {
                self.document_changed();
                let checked = format!(" The kernel checked its {} again.", counted(count, "step", "steps"));
                let help = self.work.document().help.get().map(|help| format!(" {help}")).unwrap_or_default();
                self.announce_opening(&if count == 0 { help } else { checked + &help });
            }
            Err(cause) => {
                let cause = sentence(&cause);
                self.say(Verdict::refused(&format!(
                    "could not open {name}; your work is as it was. {cause}"
                )));
            }
        }
    }

    fn announce_opening(&mut self, more: &str) {
        let (name, size) = (self.work.name(), grouped(self.program().len()));
        let passes = self.work.tally();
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
        self.drafts.set_bad_file(file);
        self.patterns.hide();
    }
}
