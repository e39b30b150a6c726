//! Text in and out: opening, editing the text, and saving in every format.

use super::history::{self, Document};
use super::{
    Dialog, EXAMPLES, Editor, Effect, Finding, Format, Job, SMALL_PROGRAM, Sequel, Task, Tone, Verdict, View,
    grouped, passes_in_words, sentence,
};
use crate::diagnostic::{Diagnostic, counted};
use crate::kernel::Proof;
use crate::machine::profile::export_for;
use crate::machine::{Passes, actual_text, formal_text, import, listing};
use crate::pattern::Language;
use crate::saved::{Saved, is_saved_file};
use crate::text;

/// A text that could not be opened. The work in hand is as it was.
pub struct BadFile {
    pub name: String,
    pub text: String,
    pub found: Vec<Finding>,
}

/// The text being edited. It is kept while the dialog is closed, if the user has changed it.
pub struct Draft {
    pub name: String,
    pub text: String,
    /// `None` until the latest text is checked.
    pub found: Option<Vec<Finding>>,
    /// Counts its changes.
    version: u64,
    /// The document that it was typed in.
    document: u32,
}

impl Draft {
    fn is_changed(&self) -> bool {
        self.version > 0
    }
}

impl Editor {
    pub fn bad_file(&self) -> Option<&BadFile> {
        self.bad_file.as_ref()
    }

    pub fn draft(&self) -> Option<&Draft> {
        self.draft.as_ref()
    }

    /// The draft of the present document, if there is anything in it to lose.
    pub fn unfinished_draft(&self) -> Option<&Draft> {
        self.draft().filter(|draft| draft.is_changed() && draft.document == self.history.document().number)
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
            (Ok(Saved { name, source, actions }), Some((proof, passes))) => {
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

    /// From the file that would not open, or else from an unfinished draft, or else from the present program.
    pub(super) fn begin_draft(&mut self) {
        let document = self.history.document().number;
        if let Some(BadFile { name, text, found }) = self.bad_file.take() {
            self.draft = Some(Draft { name, text, found: Some(found), version: 1, document });
        } else if self.unfinished_draft().is_none() {
            let (name, text) = (self.name().to_owned(), listing(self.program(), self.text.dialect).text);
            self.draft = Some(Draft { name, text, found: Some(Vec::new()), version: 0, document });
        }
    }

    pub(super) fn restore_draft(&mut self, name: String, text: String) {
        let document = self.history.document().number;
        self.draft = Some(Draft { name, text: String::new(), found: None, version: 0, document });
        self.edit_draft(text);
    }

    pub(super) fn discard_draft(&mut self) {
        if self.unfinished_draft().is_some() {
            self.effects.push(Effect::Autosave);
        }
        (self.draft, self.dialog) = (None, None);
    }

    pub(super) fn edit_draft(&mut self, text: String) {
        let Some(draft) = &mut self.draft else { return };
        (draft.text, draft.found, draft.version) = (text.clone(), None, draft.version + 1);
        let is_small = text.lines().count() <= SMALL_PROGRAM;
        let job = Job { revision: draft.version, source: text, steps: Vec::new(), task: Task::CheckDraft };
        self.effects.push(Effect::Autosave);
        if is_small {
            self.finish(job.revision, job.run(&mut |_| ()))
        } else {
            self.effects.push(Effect::Run(job))
        }
    }

    pub(super) fn draft_checked(&mut self, version: u64, found: Vec<Finding>) {
        if let Some(draft) = self.draft.as_mut().filter(|draft| draft.version == version) {
            draft.found = Some(found);
        }
    }

    pub(super) fn use_draft(&mut self) {
        let Some(draft) = self.draft.take() else { return };
        self.dialog = None;
        if !draft.is_changed() {
            return self.say(Verdict::note("the text is unchanged, so the proof goes on"));
        }
        self.open_text(draft.name, draft.text, None);
        if self.bad_file.is_some() {
            return self.show_dialog(Some(Dialog::Text));
        }
        self.say(Verdict::note(
            "a new proof starts from the edited text, which may make another fabric. Undo goes back to the old work",
        ));
    }

    pub(super) fn save(&mut self, format: Format) {
        self.dialog = None;
        let program = self.program();
        let mut lost = Vec::new();
        let (ending, text) = match format {
            Format::Knitout => (".k", actual_text(program)),
            Format::ForMachine => {
                let Some(machine) = self.machine() else {
                    return self.say(Verdict::refused("choose a machine under Checks first"));
                };
                let (text, losses) = export_for(program, &machine);
                lost = losses.into_iter().map(|loss| loss.message).collect();
                (".k", text)
            }
            Format::Formal => (".fnitout", formal_text(program)),
            Format::Work => (".reknit", self.history.saved().to_json()),
            Format::Picture { view: View::Graph, selection } => {
                ("-graph.svg", self.svg(View::Graph, selection))
            }
            Format::Picture { view: View::Tangle, selection } => {
                ("-tangle.svg", self.svg(View::Tangle, selection))
            }
            Format::Link => return self.effects.push(Effect::CopyLink(self.history.saved().to_json())),
        };
        let name = format!("{}{ending}", file_stem(self.name()));
        self.say(match lost.is_empty() {
            true => Verdict::note(&format!("downloaded {name}")),
            false => Verdict::new(
                Tone::Warning,
                &format!("downloaded {name}. Not carried over: {}", lost.join("; ")),
            ),
        });
        let check =
            matches!(format, Format::Knitout | Format::ForMachine).then(|| Task::CheckExport(text.clone()));
        self.effects.push(Effect::Download { name, text });
        if let Some(check) = check {
            self.open_verdict = Some((self.verdicts, Sequel::ExportCheck));
            self.start_job(check);
        }
    }
}

/// A name that is safe in any folder, without its ending.
pub(super) fn file_stem(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let safe = |c: char| if c.is_control() || "<>:\"|?*".contains(c) { '_' } else { c };
    let stem: String = stem.trim_matches([' ', '.']).chars().take(100).map(safe).collect();
    if stem.is_empty() { "program".to_owned() } else { stem }
}
