//! Telling what kind of file has come in.

use crate::diagnostic::Diagnostic;
use crate::editor::gallery::EXAMPLES;
use crate::editor::lessons::is_lesson;
use crate::editor::state::Editor;
use crate::editor::words::{Verdict, file_stem};
use crate::kcode::is_kcode;
use crate::pattern::Language;
use crate::saved::is_saved_file;

impl Editor {
    pub(super) fn open_bytes(&mut self, name: String, bytes: &[u8]) {
        self.layout.dialog = None;
        let Some(decoded) = self.decode(&name, bytes) else { return };
        if is_saved_file(&decoded.text) {
            self.open_saved(&name, &decoded.text);
        } else if Language::detect(&name, &decoded.text).is_some() {
            self.open_pattern(&name, &decoded.text, decoded.warning);
        } else {
            self.open_text(name, decoded.text, decoded.warning);
        }
    }

    pub(super) fn open_example(&mut self, index: usize) {
        let Some(example) = EXAMPLES.get(index) else { return };
        if self.patterns.is_shown() && Language::detect(example.file, "").is_some() {
            return self.open_pattern(example.file, &(example.text)(), None);
        }
        self.open_bytes(format!("{}.k", file_stem(example.file)), example.knitout().as_bytes());
        self.layout.hides_advice = false;
        if self.first_advice().is_none() {
            self.say(Verdict::note(example.advice));
        }
    }

    pub(super) fn open_text(&mut self, name: String, source: String, warning: Option<Diagnostic>) {
        if is_lesson(&name, &source) {
            self.open_lesson(name, source)
        } else if is_kcode(&name, &source) {
            self.open_kcode(name, source)
        } else {
            self.open_program(name, source, warning)
        }
    }
}
