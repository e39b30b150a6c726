//! Editing the text. Using the edited text opens it, and so starts a new proof.

use crate::editor::action::Effect;
use crate::editor::document::SMALL_PROGRAM;
use crate::editor::jobs::{Job, Task};
use crate::editor::state::Editor;
use crate::editor::view::Dialog;
use crate::editor::words::Verdict;
use crate::machine::listing;

impl Editor {
    pub(super) fn begin_draft(&mut self) {
        let fresh = || listing(self.work.program(), self.text.dialect).text;
        self.drafts.begin(self.work.number(), self.work.name(), fresh);
    }

    pub(super) fn restore_draft(&mut self, name: String, text: String) {
        self.drafts.add(self.work.number(), name, String::new());
        self.edit_draft(text);
    }

    pub(super) fn discard_draft(&mut self) {
        self.layout.dialog = None;
        if self.drafts.take(self.work.number()).is_some_and(|draft| draft.is_changed()) {
            self.effects.push(Effect::Autosave);
        }
    }

    pub(super) fn edit_draft(&mut self, text: String) {
        let Some((revision, draft)) = self.drafts.edit(self.work.number(), text) else { return };
        let (source, task) = (draft.text.clone(), Task::CheckDraft(draft.name.clone()));
        let job = Job { revision, source, steps: Vec::new(), task };
        self.effects.push(Effect::Autosave);
        if job.source.lines().count() <= SMALL_PROGRAM {
            self.jobs.run_here(job);
        } else {
            self.effects.push(Effect::Run(job));
        }
    }

    pub(super) fn use_draft(&mut self) {
        let Some(draft) = self.drafts.take(self.work.number()) else { return };
        self.layout.dialog = None;
        if !draft.is_changed() {
            return self.say(Verdict::note("the text is unchanged, so the proof goes on"));
        }
        self.open_text(draft.name.clone(), draft.text.clone(), None);
        if self.drafts.keep_if_bad(draft) {
            self.layout.dialog = Some(Dialog::Text);
            return;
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
        editor.drafts.present(editor.work.number()).unwrap().text.clone()
    }

    fn unfinished(editor: &Editor) -> Vec<&str> {
        editor.drafts.unfinished(editor.work.number()).map(|draft| draft.text.as_str()).collect()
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
        assert_eq!(
            editor.drafts.present(editor.work.number()).unwrap().found.as_ref().unwrap()[0].message,
            "the lesson has no title"
        );
    }
}
