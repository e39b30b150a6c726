//! Editing the text. Using the edited text opens it, and so starts a new proof.

use super::{BadFile, Dialog, Editor, Effect, Finding, Job, SMALL_PROGRAM, Task, Verdict};
use crate::machine::listing;

/// A text being edited. What has been typed in it is kept until it is used or discarded.
pub struct Draft {
    pub name: String,
    pub text: String,
    /// `None` until the latest text is checked.
    pub found: Option<Vec<Finding>>,
    /// Names its latest edit, among those of all drafts; 0 before the first.
    version: u64,
    /// Whether it began as a file that would not open, and not as the program.
    is_mending: bool,
    /// The number of the document that it was begun in.
    document: u32,
}

impl Draft {
    fn is_changed(&self) -> bool {
        self.version > 0 || self.is_mending
    }
}

impl Editor {
    /// The present document's latest.
    pub fn draft(&self) -> Option<&Draft> {
        self.drafts.get(self.draft_index()?)
    }

    /// Those of the present document that have anything in them to lose, oldest first.
    pub fn unfinished_drafts(&self) -> impl Iterator<Item = &Draft> {
        let document = self.history.document().number;
        self.drafts.iter().filter(move |draft| draft.document == document && draft.is_changed())
    }

    fn draft_index(&self) -> Option<usize> {
        self.drafts.iter().rposition(|draft| draft.document == self.history.document().number)
    }

    fn add_draft(&mut self, name: String, text: String, found: Vec<Finding>, is_mending: bool) {
        let document = self.history.document().number;
        self.drafts.push(Draft { name, text, found: Some(found), version: 0, is_mending, document });
    }

    /// From the file that would not open, or else from an unfinished draft, or else from the present program.
    pub(super) fn begin_draft(&mut self) {
        let bad_file = self.bad_file.take();
        self.drafts.retain(|draft| draft.version > 0 || (draft.is_mending && bad_file.is_none()));
        if let Some(BadFile { name, text, found }) = bad_file {
            self.add_draft(name, text, found, true);
        } else if self.draft().is_none() {
            let text = listing(self.program(), self.text.dialect).text;
            self.add_draft(self.name().to_owned(), text, Vec::new(), false);
        }
    }

    pub(super) fn restore_draft(&mut self, name: String, text: String) {
        self.add_draft(name, String::new(), Vec::new(), false);
        self.edit_draft(text);
    }

    pub(super) fn discard_draft(&mut self) {
        self.dialog = None;
        if self.draft_index().is_some_and(|index| self.drafts.remove(index).is_changed()) {
            self.effects.push(Effect::Autosave);
        }
    }

    pub(super) fn edit_draft(&mut self, text: String) {
        let Some(index) = self.draft_index() else { return };
        self.draft_edits += 1;
        let draft = &mut self.drafts[index];
        (draft.text, draft.found, draft.version) = (text.clone(), None, self.draft_edits);
        let (is_small, task) = (text.lines().count() <= SMALL_PROGRAM, Task::CheckDraft(draft.name.clone()));
        let job = Job { revision: draft.version, source: text, steps: Vec::new(), task };
        self.effects.push(Effect::Autosave);
        if is_small {
            self.finish(job.revision, job.run(&mut |_| ()))
        } else {
            self.effects.push(Effect::Run(job))
        }
    }

    pub(super) fn draft_checked(&mut self, version: u64, found: Vec<Finding>) {
        if let Some(draft) = self.drafts.iter_mut().find(|draft| draft.version == version) {
            draft.found = Some(found);
        }
    }

    pub(super) fn use_draft(&mut self) {
        let Some(index) = self.draft_index() else { return };
        let draft = self.drafts.remove(index);
        self.dialog = None;
        if !draft.is_changed() {
            return self.say(Verdict::note("the text is unchanged, so the proof goes on"));
        }
        self.open_text(draft.name, draft.text, None);
        if let Some(BadFile { name, text, found }) = self.bad_file.take() {
            self.dialog = Some(Dialog::Text);
            return self.drafts.push(Draft { name, text, found: Some(found), ..draft });
        }
        self.say(Verdict::note(
            "a new proof starts from the edited text, which may make another fabric. Undo goes back to the old work",
        ));
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use crate::editor::testing::{open, send};
    use crate::editor::{Action, Dialog, Editor};

    fn edit(editor: &mut Editor, typed: Option<&str>) -> String {
        send(editor, Action::ShowDialog(Some(Dialog::Text)));
        typed.into_iter().for_each(|text| _ = send(editor, Action::EditDraft(text.to_owned())));
        editor.draft().unwrap().text.clone()
    }

    fn unfinished(editor: &Editor) -> Vec<&str> {
        editor.unfinished_drafts().map(|draft| draft.text.as_str()).collect()
    }

    #[test]
    fn typing_outlasts_a_look_at_another_documents_text() {
        let mut editor = Editor::default();
        edit(&mut editor, Some("mine"));
        send(&mut editor, Action::OpenExample(1));
        assert!(edit(&mut editor, None).starts_with(";!knitout") && unfinished(&editor).is_empty());
        send(&mut editor, Action::Undo);
        assert_eq!(edit(&mut editor, None), "mine");
    }

    #[test]
    fn typing_outlasts_the_mending_of_a_file() {
        let mut editor = Editor::default();
        edit(&mut editor, Some("mine"));
        send(&mut editor, Action::UseDraft);
        for text in ["only looked at", "theirs"] {
            open(&mut editor, "bad.k", text);
            assert_eq!(edit(&mut editor, None), text);
        }
        assert_eq!(unfinished(&editor), ["mine", "theirs"]);
        send(&mut editor, Action::DiscardDraft);
        assert_eq!(edit(&mut editor, None), "mine");
    }

    #[test]
    fn a_lesson_that_lacks_its_title_is_still_checked_as_a_lesson() {
        let mut editor = Editor::default();
        open(&mut editor, "a.lesson", "Task: Look.");
        edit(&mut editor, Some("Task: Look again."));
        assert_eq!(editor.draft().unwrap().found.as_ref().unwrap()[0].message, "the lesson has no title");
    }
}
