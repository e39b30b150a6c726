//! Repeats of one trouble, gathered into one finding.

use super::{Machine, Profile};
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::machine::source::{Note, SETTINGS};
use crate::machine::{Id, Instruction, Source};
use serde::{Deserialize, Serialize};

/// Past this many findings, troubles of one kind are no longer told apart by their subject.
const MOST_SUBJECTS: usize = 40;

/// The findings that an export for a real machine mends.
const SPELLING: [&str; 15] = [
    "bare-miss",
    "carrier-name",
    "carrier-order",
    "carriers-header",
    "first-use",
    "header-value",
    "hook-busy",
    "hook-release",
    "no-hook",
    "no-run-up",
    "out-together",
    "racking-fraction",
    "setting-value",
    "spelling",
    "unused-carrier",
];

pub const EXPORT_HINT: &str = "An export for this machine mends that.";

/// What rids a program of a finding with no work by the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mend {
    /// An export for the machine.
    Export,
    /// An export for the machine with waste yarn.
    Waste,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// About the first instruction, with a count of the rest.
    pub diagnostic: Diagnostic,
    pub instructions: Vec<Id>,
    /// Of the same instructions, rising.
    pub positions: Vec<usize>,
    pub mend: Option<Mend>,
}

impl Finding {
    fn of(diagnostic: Diagnostic) -> Finding {
        Finding { diagnostic, instructions: Vec::new(), positions: Vec::new(), mend: None }
    }
}

/// An instruction and its position.
pub type Place<'a> = (&'a Instruction, usize);

#[derive(Default)]
pub struct Findings(Vec<(String, Finding)>);

impl Findings {
    /// `words` gives the message and the hint, and is asked only for the first of a kind.
    pub fn warn(&mut self, code: &str, at: Place, words: impl FnOnce() -> (String, String)) {
        self.add(Severity::Warning, (code, ""), at, words);
    }

    pub fn refuse(&mut self, code: &str, at: Place, words: impl FnOnce() -> (String, String)) {
        self.add(Severity::Error, (code, ""), at, words);
    }

    /// Each subject, such as an extension's name, has its own finding.
    pub fn add(
        &mut self,
        severity: Severity,
        (code, subject): (&str, &str),
        (instruction, position): Place,
        words: impl FnOnce() -> (String, String),
    ) {
        let is_full = self.0.len() >= MOST_SUBJECTS;
        let same = self
            .0
            .iter()
            .rposition(|(own, finding)| finding.diagnostic.code == code && (own == subject || is_full));
        let index = same.unwrap_or_else(|| {
            let (message, hint) = words();
            let diagnostic = Diagnostic {
                severity,
                ..Diagnostic::error(code, Span::line(instruction.line), message, hint)
            };
            self.0.push((subject.to_owned(), Finding::of(diagnostic)));
            self.0.len() - 1
        });
        let finding = &mut self.0[index].1;
        if finding.positions.last() != Some(&position) {
            finding.instructions.push(instruction.id);
            finding.positions.push(position);
        }
    }

    pub fn has_any(&self, codes: &[&str]) -> bool {
        self.0.iter().any(|(_, finding)| codes.contains(&&*finding.diagnostic.code))
    }

    /// An error in the text itself, unless one of its kind is known already.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn refuse_line(
        &mut self,
        (code, subject): (&str, &str),
        line: u32,
        (message, hint): (String, String),
    ) {
        let is_known = |(own, finding): &(String, Finding)| own == subject && finding.diagnostic.code == code;
        if !self.0.iter().any(is_known) {
            let diagnostic = Diagnostic::error(code, Span::line(line), message, hint);
            self.0.push((subject.to_owned(), Finding::of(diagnostic)));
        }
    }

    /// Points each finding about a setting at the line that set it, and not at the first instruction under it.
    pub fn blame_settings(&mut self, source: &Source) {
        for (name, Finding { diagnostic, .. }) in
            self.0.iter_mut().filter(|(name, _)| SETTINGS.contains(&&**name))
        {
            let earlier = source.notes.iter().rev().skip_while(|(line, _)| *line > diagnostic.span.line);
            let mut own = earlier
                .filter(|(_, note)| matches!(note, Note::Setting { slot, .. } if SETTINGS[*slot] == name));
            diagnostic.span = own.next().map_or(diagnostic.span, |(line, _)| Span::line(*line));
        }
    }

    pub fn finish(self, profile: &Profile) -> Vec<Finding> {
        let mut all: Vec<Finding> = self.0.into_iter().map(|(_, finding)| finding).collect();
        for finding in &mut all {
            // Some troubles only show once later instructions have run.
            let mut places: Vec<_> =
                finding.positions.drain(..).zip(finding.instructions.drain(..)).collect();
            places.sort();
            places.dedup();
            (finding.positions, finding.instructions) = places.into_iter().unzip();
            if finding.positions.len() > 1 {
                finding.diagnostic.message += &format!(" (and {} more like it)", finding.positions.len() - 1);
            }
            finding.mend = match (&*finding.diagnostic.code, profile.machine) {
                ("no-waste", _) => Some(Mend::Waste),
                ("no-hook", _) => Some(Mend::Export),
                (_, Machine::Custom) => None,
                (code, _) => SPELLING.contains(&code).then_some(Mend::Export),
            };
        }
        all.sort_by_key(|finding| finding.diagnostic.span);
        all
    }
}
