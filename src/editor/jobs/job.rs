//! The kinds of job, and how each is run.

use crate::diagnostic::Diagnostic;
use crate::editor::checks::{Survey, judge};
use crate::editor::document::{Rewrite, replay};
use crate::editor::lessons::{Lesson, is_lesson};
use crate::editor::words::{Finding, Tone, Verdict, sentence};
use crate::kernel::{Proof, Step};
use crate::machine::profile::Profile;
use crate::machine::{Id, Imported, Program, actual_text, import};
use crate::saved::{Saved, is_saved_file};
use crate::schedule::{BarrierCost, Goal, Move, Uptake, barrier_cost, repeat};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    /// The version of the program, or of the draft, that it is about.
    pub revision: u64,
    pub source: String,
    #[serde(with = "as_json")]
    pub steps: Vec<Step>,
    pub task: Task,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Task {
    Rewrite(Rewrite, Goal),
    Repeat(Move),
    /// With the machine that the user chose.
    Survey(Option<Profile>, Goal),
    /// Of a program that has just been optimized.
    WeighBarriers(Goal),
    Compare {
        name: String,
        text: String,
    },
    /// Of the very text that was downloaded.
    CheckExport(String),
    /// Of the job's source alone, as a file of this name.
    CheckDraft(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Outcome {
    Rewritten(Rewrite, #[serde(with = "as_json")] Vec<Step>),
    Repeated(#[serde(with = "as_json")] Vec<Step>, Uptake),
    Refused(Verdict),
    Surveyed(Survey, Goal),
    BarriersWeighed(Option<BarrierCost>, Goal),
    Compared { name: String, text: String, verdict: Verdict, theirs: Option<Id> },
    ExportChecked(Verdict),
    DraftChecked(Vec<Finding>),
    Failed(String),
}

impl Job {
    pub fn run(self, progress: &mut dyn FnMut(f32)) -> Outcome {
        if matches!(&self.task, Task::CheckDraft(name) if is_lesson(name, &self.source)) {
            return Outcome::DraftChecked(Finding::all(Lesson::read(&self.source).err().unwrap_or_default()));
        }
        // Only a draft can have errors: any other source has been opened.
        let original = match import(&self.source) {
            Ok(original) => original,
            Err(found) => return Outcome::DraftChecked(Finding::all(found)),
        };
        match replay(Proof::start(original.program.clone()), self.steps) {
            Some(proof) => self.task.run(original, &proof, progress),
            None => Outcome::Failed("the steps so far could not be replayed".to_owned()),
        }
    }
}

impl Task {
    /// Whether the user waits for it, and may cancel it.
    pub fn is_awaited(&self) -> bool {
        matches!(self, Task::Rewrite(..) | Task::Repeat(_) | Task::Compare { .. })
    }

    /// What to call it meanwhile, if it is awaited.
    pub fn label(&self, program: &Program) -> Option<String> {
        match self {
            Task::Rewrite(rewrite, _) => Some(rewrite.title(program)),
            Task::Repeat(_) => Some("Repeat".to_owned()),
            Task::Compare { .. } => Some("Compare".to_owned()),
            _ => None,
        }
    }

    fn run(self, original: Imported, proof: &Proof, progress: &mut dyn FnMut(f32)) -> Outcome {
        let program = proof.program();
        let steps_to = |after: &Proof| after.steps_since(proof.step_count()).into_iter().cloned().collect();
        match self {
            Task::Rewrite(rewrite, goal) => match rewrite.run_for(goal, proof, progress) {
                Ok(after) => Outcome::Rewritten(rewrite, steps_to(&after)),
                Err(verdict) => Outcome::Refused(verdict),
            },
            Task::Repeat(like) => {
                let (after, uptake) = repeat(proof, &like, progress);
                Outcome::Repeated(steps_to(&after), uptake)
            }
            Task::Survey(chosen, goal) => {
                Outcome::Surveyed(Survey::of(program, chosen, goal, original.warnings), goal)
            }
            Task::WeighBarriers(goal) => Outcome::BarriersWeighed(barrier_cost(program, goal), goal),
            Task::Compare { name, text } => match read_other(text) {
                Ok((other, text)) => {
                    let (verdict, theirs) = judge(&other, program);
                    Outcome::Compared { name, text, verdict, theirs }
                }
                Err(cause) => Outcome::Refused(Verdict::refused(&format!(
                    "could not read {name}. {}",
                    sentence(&cause)
                ))),
            },
            Task::CheckDraft(_) => Outcome::DraftChecked(Finding::all(original.warnings)),
            Task::CheckExport(text) => match import(&text) {
                Ok(exported) => Outcome::ExportChecked(judge(&original.program, &exported.program).0),
                Err(errors) => Outcome::ExportChecked(Verdict::new(
                    Tone::Differs,
                    &format!("it does not run: {}", first_error(errors)),
                )),
            },
        }
    }
}

/// The program in a file, with knitout for it. Of saved work, that is what its steps lead to.
fn read_other(mut text: String) -> Result<(Program, String), String> {
    if is_saved_file(&text) {
        let (_, end) = Saved::replay(&text, &mut |_| {}).map_err(|error| error.to_string())?;
        text = actual_text(end.program());
    }
    Ok((import(&text).map_err(|errors| first_error(errors).to_string())?.program, text))
}

fn first_error(mut found: Vec<Diagnostic>) -> Diagnostic {
    found.swap_remove(found.iter().position(Diagnostic::is_error).unwrap_or(0))
}

/// Steps name their rule in a field, which only a format that describes itself can read.
mod as_json {
    use crate::kernel::Step;
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    pub fn serialize<S: Serializer>(steps: &[Step], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&serde_json::to_string(steps).map_err(ser::Error::custom)?)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Step>, D::Error> {
        serde_json::from_str(<&str>::deserialize(from)?).map_err(de::Error::custom)
    }
}
