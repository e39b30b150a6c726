//! Two programs side by side, and the check that an export makes the same fabric.

use crate::editor::checks::Likeness;
use crate::editor::fabric::Whose;
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::Comparison;
use crate::editor::words::{Sequel, Tone, Verdict};
use crate::machine::import;
use crate::text;

impl Editor {
    pub(super) fn compare(&mut self, other: Option<(String, Vec<u8>)>) {
        self.layout.dialog = None;
        let is_original = other.is_none();
        let (name, text) = match other.map(|(name, bytes)| (text::decode(&bytes), name)) {
            Some((Ok(decoded), name)) => (name, decoded.text),
            Some((Err(error), name)) => {
                return self.say(Verdict::refused(&format!("could not read {name}: {}", error.message)));
            }
            None => (format!("{} as opened", self.work.name()), self.work.document().source.clone()),
        };
        self.start_job(Task::Compare { name, text, is_original });
    }

    pub(super) fn compared(&mut self, name: String, text: String, likeness: Likeness) {
        let Likeness { verdict, parting: [ours, theirs], steps, .. } = likeness;
        let Ok(other) = import(&text).map(|read| read.program) else { return };
        let mut comparison = Comparison::new(name, &other, theirs, self.camera.timeline(), ours);
        if let Some(steps) = steps {
            let Some(proof) = self.checked(steps) else { return };
            let goes_further = proof.step_count() > self.work.proof().step_count();
            comparison.proof = (goes_further && self.may_prove_edits()).then_some(proof);
        }
        comparison.text = Some(text);
        self.comparison = Some(comparison);
        self.fabric.forget(Whose::Other);
        self.update_added_passes(false);
        if ours.is_none() {
            self.fit(false);
        }
        self.refuse(verdict);
    }

    pub(super) fn extend_to_compared(&mut self) {
        if let Some(Comparison { name, proof: Some(proof), .. }) =
            self.comparison.take_if(|it| it.proof.is_some())
        {
            self.commit(&format!("Prove {name}"), proof, true);
            self.keep_work_in_view();
        }
    }

    pub(super) fn close_comparison(&mut self) {
        if let Some(mistake) = self.comparison.take().as_ref().and_then(Comparison::mistake) {
            self.camera.return_to(mistake.camera.clone());
            self.added_for = None;
        }
        self.say(Verdict::default());
        self.keep_work_in_view();
    }

    pub(super) fn export_checked(&mut self, words: &Verdict) {
        if words.tone == Tone::Differs {
            self.status.set_alarm(Some(format!(
                "Do not knit the file that you just exported: it disagrees with the original. {} Save the work as a .reknit file, and report this fault with it.",
                words.text
            )));
            return;
        }
        let second_check = match words.tone {
            Tone::Note => "No difference found when its text was read back, as a second check.".to_owned(),
            _ => format!("Its text was read back, as a second check. {}", words.text),
        };
        match self.work.proof().step_count() {
            0 => self.status.add(Sequel::ExportCheck, words.tone, &second_check),
            _ => {
                // A warning about the export itself stays a warning.
                let is_calm = words.tone == Tone::Note && self.status.verdict().tone == Tone::Note;
                let proved = format!(
                    "Every step is proved, so it makes the same fabric as the original. {second_check}"
                );
                self.status.add(
                    Sequel::ExportCheck,
                    if is_calm { Tone::Proved } else { words.tone },
                    &proved,
                );
            }
        }
    }
}
