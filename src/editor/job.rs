//! Work that can take long. A job and its outcome are plain data, so that a worker can run it. An outcome is
//! never trusted with the program: it names steps, and the editor's own kernel checks each one.

use super::comparison::judge;
use super::history::replay;
use super::lessons::{Lesson, is_lesson};
use super::{Finding, Survey, Tone, Verdict, sentence};
use crate::diagnostic::Diagnostic;
use crate::kernel::{Proof, Step};
use crate::machine::profile::Profile;
use crate::machine::{Carrier, Id, Imported, Program, actual_text, import};
use crate::saved::{Saved, is_saved_file};
use crate::schedule::{self, Rejection, Rule};
use serde::{Deserialize, Serialize};
use std::ops::{Range, RangeInclusive};

/// A strategy with its arguments. Instructions are named by position.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rewrite {
    Rule(Rule, Vec<usize>),
    Sideways(Vec<usize>, i32),
    Optimize(Range<usize>),
    Tidy(Range<usize>),
    /// By a factor as the user typed it.
    Regauge(String),
    MovePiece(Carrier, i32),
    FitNeedles(RangeInclusive<i32>),
}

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
    Rewrite(Rewrite),
    Survey(Option<Profile>),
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
    Refused(Verdict),
    Surveyed(Survey),
    Compared { name: String, text: String, verdict: Verdict, theirs: Option<Id> },
    ExportChecked(Verdict),
    DraftChecked(Vec<Finding>),
    Failed(String),
}

impl Rewrite {
    pub fn run(&self, proof: &Proof, progress: &mut dyn FnMut(f32)) -> Result<Proof, Verdict> {
        let result: Result<Proof, Rejection> = match self {
            Rewrite::Rule(rule, positions) => schedule::apply_rule(proof, *rule, positions),
            Rewrite::Sideways(positions, by) => schedule::move_sideways(proof, positions, *by),
            Rewrite::Optimize(stretch) => Ok(schedule::optimize(proof, stretch.clone(), progress)),
            Rewrite::Tidy(stretch) => Ok(schedule::tidy(proof, stretch.clone())),
            Rewrite::Regauge(factor) => {
                let factor = factor.parse::<schedule::Factor>().map_err(|error| Verdict::refused(&error))?;
                schedule::regauge(proof, factor)
            }
            Rewrite::MovePiece(carrier, by) => schedule::move_piece(proof, *carrier, *by),
            Rewrite::FitNeedles(needles) => schedule::fit_needles(proof, needles.clone()),
        };
        result.map_err(Verdict::from)
    }

    pub fn title(&self, program: &Program) -> String {
        let way = |by: i32| format!("{} {}", by.unsigned_abs(), if by < 0 { "left" } else { "right" });
        match self {
            Rewrite::Rule(rule, _) => super::rule_card(*rule).title.to_owned(),
            Rewrite::Sideways(_, by) => format!("Move {}", way(*by)),
            Rewrite::Optimize(stretch) if stretch.len() < program.len() => "Optimize selection".to_owned(),
            Rewrite::Optimize(_) => "Optimize".to_owned(),
            Rewrite::Tidy(_) => "Remove spare transfers".to_owned(),
            Rewrite::Regauge(factor) => format!("Regauge by {}", factor.trim()),
            Rewrite::MovePiece(carrier, by) => {
                format!("Move carrier {}'s piece {}", program.source().carrier_name(*carrier), way(*by))
            }
            Rewrite::FitNeedles(_) => "Fit to machine".to_owned(),
        }
    }

    /// What to say when it succeeds with no step.
    pub fn nothing_to_do(&self) -> &'static str {
        match self {
            Rewrite::Optimize(_) => "Optimize found no order with fewer passes, and no spare transfer",
            Rewrite::Tidy(_) => "there is no spare transfer or miss to remove",
            Rewrite::FitNeedles(_) => "the piece already fits the machine's needles",
            _ => "that leaves the program as it is",
        }
    }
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
        matches!(self, Task::Rewrite(_) | Task::Compare { .. })
    }

    /// What to call it meanwhile, if it is awaited.
    pub fn label(&self, program: &Program) -> Option<String> {
        match self {
            Task::Rewrite(rewrite) => Some(rewrite.title(program)),
            Task::Compare { .. } => Some("Compare".to_owned()),
            _ => None,
        }
    }

    fn run(self, original: Imported, proof: &Proof, progress: &mut dyn FnMut(f32)) -> Outcome {
        let program = proof.program();
        match self {
            Task::Rewrite(rewrite) => match rewrite.run(proof, progress) {
                Ok(after) => {
                    let steps = after.steps_since(proof.step_count()).into_iter().cloned().collect();
                    Outcome::Rewritten(rewrite, steps)
                }
                Err(verdict) => Outcome::Refused(verdict),
            },
            Task::Survey(machine) => Outcome::Surveyed(Survey::of(program, machine, original.warnings)),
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
