//! Editing the text. An edit that can be proved extends the proof, and any other starts a new one.

use crate::editor::action::Effect;
use crate::editor::checks::Likeness;
use crate::editor::document::{SMALL_PROGRAM, Steps};
use crate::editor::jobs::{Job, Task};
use crate::editor::state::Editor;
use crate::editor::view::Dialog;
use crate::editor::words::{Tone, Verdict};
use crate::machine::{Id, Instruction, Op, Program, actual_text, import, listing};

impl Editor {
    pub(super) fn begin_draft(&mut self) {
        // A proof that is under way would be about a text that has since changed.
        self.cancel_job();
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
        let job = Job { revision, source, steps: Steps::default(), task };
        self.effects.push(Effect::Autosave);
        if job.source.lines().count() <= SMALL_PROGRAM {
            self.jobs.run_here(job);
        } else {
            self.effects.push(Effect::Run(job));
        }
    }

    /// The draft is kept until its job is done, so cancelling that loses nothing.
    pub(super) fn use_draft(&mut self) {
        let Some(draft) = self.drafts.present(self.work.number()) else { return };
        let edit = (draft.is_an_edit() && self.may_prove_edits()).then(|| draft.text.clone());
        self.layout.dialog = None;
        match edit {
            Some(text) => self.start_job(Task::ProveDraft(text)),
            None => _ = self.open_draft(),
        }
    }

    pub(super) fn draft_judged(&mut self, likeness: Option<Likeness>) {
        let Some(Likeness { mut verdict, parting, steps, is_exact }) = likeness else {
            self.open_draft();
            return;
        };
        let proof = match steps.map(|steps| self.checked(steps)) {
            Some(None) => return,
            checked => checked.flatten(),
        };
        if let Some(proof) = proof.filter(|_| is_exact) {
            self.discard_draft();
            return match proof.step_count() > self.work.proof().step_count() {
                true => self.commit("Edit text", proof, true),
                false => self.say(Verdict::note("the program is unchanged, so the proof goes on")),
            };
        }
        let (old, name) = (self.program().clone(), format!("{} before the edit", self.work.name()));
        if !self.open_draft() {
            return;
        }
        if verdict.tone == Tone::Proved {
            verdict.text = "The edit makes the same fabric. It also changes lines that no rule can, such as comments or settings.".to_owned();
        }
        verdict.text += " A new proof starts from the edited text. Undo goes back to the old work.";
        verdict.marks = Vec::from_iter(parting[1]);
        if verdict.tone != Tone::Differs {
            return self.say(verdict);
        }
        // The old program is shown from its text, whose instructions are numbered afresh.
        let text = actual_text(&old);
        let theirs = import(&text).ok().and_then(|read| same_stitch(&old, parting[0]?, &read.program));
        self.compared(name, text, Likeness { verdict, parting: [parting[1], theirs], steps: None, is_exact });
    }

    /// Says whether a new proof has started from it.
    fn open_draft(&mut self) -> bool {
        let Some(draft) = self.drafts.take(self.work.number()) else { return false };
        if !draft.is_changed() {
            self.say(Verdict::note("the text is unchanged, so the proof goes on"));
            return false;
        }
        self.open_text(draft.name.clone(), draft.text.clone(), None);
        if self.drafts.keep_if_bad(draft) {
            self.layout.dialog = Some(Dialog::Text);
            return false;
        }
        self.say(Verdict::note(
            "a new proof starts from the edited text, which may make another fabric. Undo goes back to the old work",
        ));
        true
    }
}

/// The stitch of `copy` that comes after as many others as `id` does in `program`.
fn same_stitch(program: &Program, id: Id, copy: &Program) -> Option<Id> {
    let is_stitch = |it: &&Instruction| matches!(it.op, Op::Stitch(_));
    let count = program.iter().filter(is_stitch).position(|stitch| stitch.id == id)?;
    copy.iter().filter(is_stitch).nth(count).map(|stitch| stitch.id)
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
