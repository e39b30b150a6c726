//! The kinds of job, and how each is run.

use crate::cloth::TooLarge;
use crate::editor::checks::{Likeness, Survey, first_error, judge, read_program};
use crate::editor::document::{Rewrite, Steps};
use crate::editor::fabric::Sketch;
use crate::editor::handover::{Choices, RunSheet};
use crate::editor::lessons::{Lesson, is_lesson};
use crate::editor::routes::RouteOffer;
use crate::editor::words::{Finding, Tone, Verdict, sentence};
use crate::kcode::{self, is_kcode};
use crate::kernel::Proof;
use crate::machine::profile::Profile;
use crate::machine::{Imported, Program, import};
use crate::schedule::{BarrierCost, Goal, Misfit, Move, Uptake, barrier_cost, misfit, repeat};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    /// The version of the program, or of the draft, that it is about.
    pub revision: u64,
    pub source: String,
    pub steps: Steps,
    pub task: Task,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Task {
    Rewrite(Rewrite, Goal),
    Repeat(Move, Option<Profile>),
    /// `first` is the position of the first transfer in the selection.
    FindRoutes {
        selection: Vec<usize>,
        first: usize,
        goal: Goal,
    },
    /// With the machine that the user chose.
    Survey(Option<Profile>, Goal),
    /// Of a program that has just been optimized.
    WeighBarriers(Goal),
    /// Of one that has just been fitted to this machine.
    FindMisfit(Profile),
    /// With the knitout of a program that it is compared with.
    Sketch(Option<String>),
    /// For the machine. The title goes into the K-code.
    Prepare {
        choices: Choices,
        title: String,
    },
    /// Looks for steps to this edited text.
    ProveDraft(String),
    Compare {
        name: String,
        text: String,
        /// Whether it is the text that the proof starts from.
        is_original: bool,
    },
    /// Of the very text that was downloaded.
    CheckExport(String),
    /// Of the job's source alone, as a file of this name.
    CheckDraft(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Outcome {
    Rewritten(Rewrite, Steps),
    Repeated(Steps, Uptake),
    RoutesFound(Box<RouteOffer>),
    Refused(Verdict),
    Surveyed(Survey, Goal),
    BarriersWeighed(Option<BarrierCost>, Goal),
    MisfitFound(Option<Misfit>),
    /// The program's own, and then any other.
    Sketched(Vec<Result<Sketch, TooLarge>>),
    Prepared(Box<RunSheet>),
    /// `None` if the text has errors.
    DraftJudged(Option<Likeness>),
    Compared {
        name: String,
        text: String,
        likeness: Likeness,
    },
    ExportChecked(Verdict),
    DraftChecked(Vec<Finding>),
    Failed(String),
}

impl Job {
    pub fn run(self, progress: &mut dyn FnMut(f32)) -> Outcome {
        if matches!(&self.task, Task::CheckDraft(name) if is_lesson(name, &self.source)) {
            return Outcome::DraftChecked(Finding::all(Lesson::read(&self.source).err().unwrap_or_default()));
        }
        if matches!(&self.task, Task::CheckDraft(name) if is_kcode(name, &self.source)) {
            return Outcome::DraftChecked(Finding::all(kcode::read(&self.source).err().unwrap_or_default()));
        }
        // Only a draft can have errors: any other source has been opened.
        let original = match import(&self.source) {
            Ok(original) => original,
            Err(found) => return Outcome::DraftChecked(Finding::all(found)),
        };
        match self.steps.after(&Proof::start(original.program.clone())) {
            Some(proof) => self.task.run(original, &proof, progress),
            None => Outcome::Failed("the steps so far could not be replayed".to_owned()),
        }
    }
}

impl Task {
    /// Whether the user waits for it, and may cancel it.
    pub fn is_awaited(&self) -> bool {
        matches!(
            self,
            Task::Rewrite(..)
                | Task::Repeat(..)
                | Task::FindRoutes { .. }
                | Task::ProveDraft(_)
                | Task::Compare { .. }
        )
    }

    /// What to call it meanwhile, if it is awaited.
    pub fn label(&self, program: &Program) -> Option<String> {
        match self {
            Task::Rewrite(rewrite, _) => Some(rewrite.title(program)),
            Task::Repeat(..) => Some("Repeat".to_owned()),
            Task::FindRoutes { .. } => Some("Reroute".to_owned()),
            Task::ProveDraft(_) => Some("Prove the edit".to_owned()),
            Task::Compare { .. } => Some("Compare".to_owned()),
            _ => None,
        }
    }

    /// The knitout of another program that it reads.
    pub fn other_text(&self) -> Option<&str> {
        match self {
            Task::Compare { text, .. } | Task::ProveDraft(text) | Task::Sketch(Some(text)) => Some(text),
            _ => None,
        }
    }

    fn run(self, original: Imported, proof: &Proof, progress: &mut dyn FnMut(f32)) -> Outcome {
        let program = proof.program();
        match self {
            Task::Rewrite(rewrite, goal) => match rewrite.run_for(goal, proof, progress) {
                Ok(after) => Outcome::Rewritten(rewrite, Steps::between(proof, &after)),
                Err(verdict) => Outcome::Refused(verdict),
            },
            Task::Repeat(like, machine) => {
                let (after, uptake) = repeat(proof, &like, machine, progress);
                Outcome::Repeated(Steps::between(proof, &after), uptake)
            }
            Task::Survey(chosen, goal) => {
                Outcome::Surveyed(Survey::of(program, chosen, goal, original.warnings), goal)
            }
            Task::WeighBarriers(goal) => Outcome::BarriersWeighed(barrier_cost(program, goal), goal),
            Task::FindRoutes { selection, first, goal } => {
                Outcome::RoutesFound(Box::new(RouteOffer::find(proof, &selection, first, goal)))
            }
            Task::FindMisfit(profile) => Outcome::MisfitFound(misfit(program, &profile)),
            Task::Sketch(other) => {
                let other = other.and_then(|text| import(&text).ok()).map(|read| read.program);
                Outcome::Sketched([program].into_iter().chain(&other).map(Sketch::of).collect())
            }
            Task::Prepare { choices, title } => {
                Outcome::Prepared(Box::new(RunSheet::of(program, choices, &title)))
            }
            Task::ProveDraft(text) => {
                Outcome::DraftJudged(import(&text).ok().map(|edited| Likeness::of(proof, &edited.program)))
            }
            Task::Compare { name, text, is_original } => match read_program(&name, text) {
                Ok((other, text)) => {
                    let likeness = if is_original {
                        Likeness::to_original(proof, &other)
                    } else {
                        Likeness::of(proof, &other)
                    };
                    Outcome::Compared { name, text, likeness }
                }
                Err(cause) => Outcome::Refused(Verdict::refused(&format!(
                    "could not read {name}. {}",
                    sentence(&cause)
                ))),
            },
            Task::CheckDraft(_) => Outcome::DraftChecked(Finding::all(original.warnings)),
            Task::CheckExport(text) => match import(&text) {
                Ok(exported) => Outcome::ExportChecked(judge(&original.program, &exported.program)),
                Err(errors) => Outcome::ExportChecked(Verdict::new(
                    Tone::Differs,
                    &format!("it does not run: {}", first_error(errors)),
                )),
            },
        }
    }
}
