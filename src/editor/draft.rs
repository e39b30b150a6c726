//! Editing the text. Using the edited text opens it, and so starts a new proof.

use super::{BadFile, Dialog, Editor, Effect, Finding, Job, SMALL_PROGRAM, Task, Verdict};
use crate::machine::listing;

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
    pub fn draft(&self) -> Option<&Draft> {
        self.draft.as_ref()
    }

    /// The draft of the present document, if there is anything in it to lose.
    pub fn unfinished_draft(&self) -> Option<&Draft> {
        self.draft().filter(|draft| draft.is_changed() && draft.document == self.history.document().number)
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
}
