//! The `.reknit` file: saved work, autosave and proof at once.
//!
//! It holds the source text and the steps, never a result. Opening it replays every step through the kernel.

mod help;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use help::Help;

use crate::diagnostic::Diagnostic;
use crate::kernel::{Proof, Step};
use crate::machine::import;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::fmt;

/// The latest format. Version 2 adds Reroute, and nothing else.
const VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    pub name: String,
    pub source: String,
    pub actions: Vec<SavedAction>,
    /// `None` unless the work began in a lesson.
    pub help: Option<Help>,
}

/// What the user did at once, such as a drag or Optimize.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedAction {
    pub title: String,
    pub steps: Vec<Step>,
}

#[derive(Debug, PartialEq)]
pub enum OpenError {
    /// It is not a `.reknit` file that this version can read.
    Unreadable(String),
    Source(Vec<Diagnostic>),
    /// Steps are numbered from 1.
    Step {
        number: usize,
        reason: String,
    },
}

#[derive(Deserialize)]
struct Version {
    version: u64,
}

#[derive(Deserialize)]
struct File<'a> {
    name: String,
    source: String,
    step_count: usize,
    #[serde(borrow)]
    steps: Vec<&'a RawValue>,
    help: Option<SealedHelp>,
}

/// It has a seal of its own, so that a Reknit which knows nothing of it still opens the file.
#[derive(Serialize, Deserialize)]
struct SealedHelp {
    #[serde(flatten)]
    used: Help,
    seal: String,
}

/// What stands beside a step's own fields.
#[derive(Deserialize)]
struct Entry {
    /// On the first step of each action.
    title: Option<String>,
    seal: String,
}

/// A running FNV-1a checksum of the source and the steps. It shows damage that happens to leave a valid
/// proof of something else. It is no part of the proof.
struct Seal(u64);

impl Seal {
    fn of(source: &str) -> Seal {
        let mut seal = Seal(0xcbf2_9ce4_8422_2325);
        seal.add(source);
        seal
    }

    fn add(&mut self, text: &str) {
        self.0 = text.bytes().fold(self.0, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn after(&mut self, step_json: &str) -> String {
        self.add(step_json);
        format!("{:016x}", self.0)
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

pub fn is_saved_file(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().strip_prefix('{').is_some_and(|rest| {
        let rest = rest.trim_start();
        rest.is_empty() || rest.starts_with(['"', '}'])
    })
}

impl SavedAction {
    pub fn between(title: impl Into<String>, before: &Proof, after: &Proof) -> SavedAction {
        SavedAction {
            title: title.into(),
            steps: after.steps_since(before.step_count()).into_iter().cloned().collect(),
        }
    }
}

impl Saved {
    /// One step a line, so that damage can be told by its step.
    pub fn to_json(&self) -> String {
        let mut seal = Seal::of(&self.source);
        let mut lines = Vec::new();
        for action in &self.actions {
            for (index, step) in action.steps.iter().enumerate() {
                let title =
                    if index == 0 { format!("\"title\":{},", json(&action.title)) } else { String::new() };
                let object = json(step);
                let (fields, seal) = (&object[1..object.len() - 1], seal.after(&object));
                lines.push(format!("\n{{{title}{fields},\"seal\":\"{seal}\"}}"));
            }
        }
        // Work that an older Reknit can open keeps the older number. Of the rest, that Reknit asks to be updated.
        let mut all = self.actions.iter().flat_map(|action| &action.steps);
        let version = if all.any(|step| matches!(step, Step::Reroute { .. })) { 2 } else { 1 };
        let help = self.help.map(|used| SealedHelp { used, seal: seal.after(&json(&used)) });
        let help = help.map(|help| format!("\n\"help\":{},", json(&help))).unwrap_or_default();
        let (name, source, count, steps) =
            (json(&self.name), json(&self.source), lines.len(), lines.join(","));
        format!(
            "{{\"format\":\"reknit\",\"version\":{version},\"name\":{name},{help}\n\"source\":{source},\n\"step_count\":{count},\"steps\":[{steps}\n]}}\n"
        )
    }

    /// Also gives the proofs at the start and at the end. Each one between could take a whole program's memory.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn open(text: &str) -> Result<(Saved, [Proof; 2]), OpenError> {
        let mut start = None;
        let (saved, end) = Saved::replay(text, &mut |proof| _ = start.get_or_insert_with(|| proof.clone()))?;
        Ok((saved, [start.expect("there is always a proof at the start"), end]))
    }

    /// Shows `visit` the proof at the start and after each action, and keeps only the last.
    pub fn replay(text: &str, visit: &mut dyn FnMut(&Proof)) -> Result<(Saved, Proof), OpenError> {
        let text = text.trim_start_matches('\u{feff}');
        let Version { version } = serde_json::from_str(text).map_err(|error| damaged(text, &error))?;
        if !(1..=VERSION).contains(&version) {
            let reason = format!(
                "it has format version {version}, and this Reknit reads versions 1 to {VERSION}; update Reknit"
            );
            return Err(OpenError::Unreadable(reason));
        }
        let file: File = serde_json::from_str(text).map_err(|error| damaged(text, &error))?;
        let mut proof = Proof::start(import(&file.source).map_err(OpenError::Source)?.program);
        let mut seal = Seal::of(&file.source);
        let mut actions = Vec::<SavedAction>::new();
        for (raw, number) in file.steps.iter().zip(1..) {
            let fail = |reason: String| OpenError::Step { number, reason };
            let (entry, step) = serde_json::from_str::<Entry>(raw.get())
                .and_then(|entry| Ok((entry, serde_json::from_str::<Step>(raw.get())?)))
                .map_err(|error| fail(format!("it cannot be read ({})", without_place(&error))))?;
            if entry.title.is_some() || actions.is_empty() {
                actions.push(SavedAction {
                    title: entry.title.unwrap_or(step.name().into()),
                    steps: Vec::new(),
                });
                visit(&proof);
            }
            let refused = |why| fail(format!("{} is refused: {why}", step.name()));
            proof = proof
                .apply(step.clone())
                .map_err(|refusal| refused(refusal.explain(proof.program().source())))?;
            if seal.after(&json(&step)) != entry.seal {
                return Err(fail(
                    "it, or what comes before it, was changed after the file was saved".to_owned(),
                ));
            }
            if let Some(action) = actions.last_mut() {
                action.steps.push(step);
            }
        }
        if file.steps.len() != file.step_count {
            let reason = format!(
                "the file was saved with {} steps, and now has {}",
                file.step_count,
                file.steps.len()
            );
            return Err(OpenError::Step { number: file.steps.len().min(file.step_count) + 1, reason });
        }
        if file.help.as_ref().is_some_and(|help| seal.after(&json(&help.used)) != help.seal) {
            let reason = "its record of help was changed after the file was saved";
            return Err(OpenError::Unreadable(reason.to_owned()));
        }
        visit(&proof);
        let help = file.help.map(|help| help.used);
        Ok((Saved { name: file.name, source: file.source, actions, help }, proof))
    }
}

/// A step is read by itself, so the line and column are not the file's.
fn without_place(error: &serde_json::Error) -> String {
    let place = format!(" at line {} column {}", error.line(), error.column());
    error.to_string().trim_end_matches(&place).to_owned()
}

/// Broken JSON is blamed on the step that it breaks off in.
fn damaged(text: &str, error: &serde_json::Error) -> OpenError {
    let what = if error.is_eof() {
        "the file is cut short here".to_owned()
    } else {
        format!("the file is damaged ({error})")
    };
    match text.find("\"steps\":").filter(|_| !error.is_data()) {
        Some(steps) if text[..steps].lines().count() <= error.line() => {
            let read = text[steps..].lines().take(error.line() + 1 - text[..steps].lines().count());
            let whole = read
                .flat_map(|line| line.split("\"seal\":").skip(1))
                .filter(|rest| rest.contains('}'))
                .count();
            OpenError::Step { number: whole + 1, reason: what }
        }
        _ if error.is_eof() => {
            OpenError::Step { number: 1, reason: "the file is cut short before it".to_owned() }
        }
        _ => OpenError::Unreadable(what),
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            OpenError::Unreadable(reason) => {
                write!(f, "this is not a .reknit file that can be opened: {reason}")
            }
            OpenError::Source(found) => match found.iter().find(|diagnostic| diagnostic.is_error()) {
                Some(error) => write!(f, "the program in this file is not valid: {error}"),
                None => f.write_str("the program in this file is not valid"),
            },
            OpenError::Step { number, reason } => write!(f, "step {number} fails: {reason}"),
        }
    }
}
