//! Repeats of one trouble, gathered into one finding.

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::machine::source::{Note, SETTINGS};
use crate::machine::{Id, Instruction, Source};

/// Past this many findings, troubles of one kind are no longer told apart by their subject.
const MOST_SUBJECTS: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// About the first instruction, with a count of the rest.
    pub diagnostic: Diagnostic,
    pub instructions: Vec<Id>,
    /// Of the same instructions, rising.
    pub positions: Vec<usize>,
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
        let same = self.0.iter().rposition(|(own, finding)| {
            // Lengths first: most subjects are empty, and comparing those is slow.
            let is_same = own.len() == subject.len() && (own.is_empty() || own == subject);
            finding.diagnostic.code == code && (is_same || is_full)
        });
        let index = same.unwrap_or_else(|| {
            let (message, hint) = words();
            let diagnostic = Diagnostic {
                severity,
                ..Diagnostic::error(code, Span::line(instruction.line), message, hint)
            };
            self.0.push((
                subject.to_owned(),
                Finding { diagnostic, instructions: Vec::new(), positions: Vec::new() },
            ));
            self.0.len() - 1
        });
        let finding = &mut self.0[index].1;
        if finding.positions.last() != Some(&position) {
            finding.instructions.push(instruction.id);
            finding.positions.push(position);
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

    pub fn finish(self) -> Vec<Finding> {
        let mut all: Vec<Finding> = self.0.into_iter().map(|(_, finding)| finding).collect();
        for finding in all.iter_mut().filter(|finding| finding.positions.len() > 1) {
            finding.diagnostic.message += &format!(" (and {} more like it)", finding.positions.len() - 1);
        }
        all.sort_by_key(|finding| finding.diagnostic.span);
        all
    }
}
