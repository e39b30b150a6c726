//! What takes a reading of the whole program: its text, its findings and its lower bound. For a large program
//! these fall behind a rewrite, and catch up when the user pauses.

use super::{Editor, Effect, Panel, SMALL_PROGRAM, Sequel, Task, Tone, Verdict};
use crate::diagnostic::Diagnostic;
use crate::knitout::Dialect;
use crate::machine::profile::{Profile, check, estimate};
use crate::machine::{Id, Listing, Program, listing};
use crate::schedule;
use serde::{Deserialize, Serialize};

/// How many of one finding's instructions are marked.
const MOST_MARKS: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    pub lower_bound: Option<usize>,
    /// Those about the text that the proof starts from come first.
    pub findings: Vec<Finding>,
    /// Passes on the chosen machine.
    pub machine_passes: Option<usize>,
}

/// A diagnostic as the page lists it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub is_error: bool,
    code: String,
    pub line: u32,
    pub message: String,
    pub hint: String,
    /// The instructions that it is about; none if it is about the text.
    pub marks: Vec<Id>,
}

impl From<Diagnostic> for Finding {
    fn from(found: Diagnostic) -> Finding {
        let (is_error, Diagnostic { code, span, message, hint, .. }) = (found.is_error(), found);
        Finding { is_error, code, line: span.line, message, hint, marks: Vec::new() }
    }
}

impl Finding {
    pub(super) fn all(found: Vec<Diagnostic>) -> Vec<Finding> {
        found.into_iter().map(Finding::from).collect()
    }
}

impl Survey {
    pub fn of(program: &Program, chosen: Option<Profile>, warnings: Vec<Diagnostic>) -> Survey {
        let machine = chosen.or_else(|| Profile::from_header(program.source()));
        let mut findings = Finding::all(warnings);
        for mut finding in check(program, chosen.as_ref()) {
            finding.instructions.truncate(MOST_MARKS);
            findings.push(Finding { marks: finding.instructions, ..finding.diagnostic.into() });
        }
        Survey {
            lower_bound: Some(schedule::lower_bound(program)),
            findings,
            machine_passes: machine.map(|machine| estimate(program, &machine).passes),
        }
    }
}

/// The program as text, as it was when the text was made.
pub struct TextPane {
    pub dialect: Dialect,
    program: Program,
    listing: Listing,
    /// Where each line starts, and where the last one ends.
    starts: Vec<usize>,
    /// For each position, its line, or the next line if it has none.
    lines: Vec<u32>,
    is_stale: bool,
}

impl TextPane {
    pub fn of(program: &Program, dialect: Dialect) -> TextPane {
        let listing = listing(program, dialect);
        let starts =
            std::iter::once(0).chain(listing.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut lines = Vec::with_capacity(program.len());
        for (line, position) in (0..).zip(&listing.positions) {
            if let Some(position) = position {
                lines.resize(*position as usize + 1, line);
                lines[*position as usize] = line;
            }
        }
        TextPane { dialect, program: program.clone(), listing, starts, lines, is_stale: false }
    }

    fn pending(dialect: Dialect, program: &Program) -> TextPane {
        let listing = Listing { text: String::new(), positions: Vec::new() };
        TextPane {
            dialect,
            program: program.clone(),
            listing,
            starts: vec![0],
            lines: Vec::new(),
            is_stale: true,
        }
    }

    pub fn line_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn line(&self, index: usize) -> &str {
        &self.listing.text[self.starts[index]..self.starts[index + 1] - 1]
    }

    pub fn id_at(&self, index: usize) -> Option<Id> {
        Some(self.program.get((*self.listing.positions.get(index)?)? as usize)?.id)
    }

    pub fn line_of(&self, id: Id) -> Option<usize> {
        self.lines.get(self.program.position(id)?).map(|&line| line as usize)
    }
}

impl Editor {
    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    pub fn is_survey_stale(&self) -> bool {
        self.is_survey_stale
    }

    pub fn text(&self) -> &TextPane {
        &self.text
    }

    pub fn chosen_machine(&self) -> Option<Profile> {
        self.machine
    }

    pub fn machine(&self) -> Option<Profile> {
        self.machine.or_else(|| Profile::from_header(self.program().source()))
    }

    pub(super) fn ask_for_machine(&mut self) {
        (self.dialog, self.panel) = (None, Panel::Checks);
        self.say(Verdict::refused("choose a machine under Checks first"));
    }

    pub(super) fn choose_machine(&mut self, machine: Option<Profile>) {
        (self.machine, self.dialog, self.is_survey_stale) = (machine, None, true);
        self.catch_up();
    }

    /// For another document, whose ids mean other instructions.
    pub(super) fn forget_survey(&mut self) {
        self.survey = Survey::default();
        self.text = TextPane::pending(self.text.dialect, self.program());
    }

    pub(super) fn fall_behind(&mut self) {
        (self.is_survey_stale, self.text.is_stale) = (true, true);
        if self.program().len() <= SMALL_PROGRAM {
            self.catch_up()
        } else {
            self.effects.push(Effect::CatchUpLater)
        }
    }

    pub(super) fn catch_up(&mut self) {
        self.update_text();
        if self.is_survey_stale {
            self.start_job(Task::Survey(self.machine));
        }
    }

    pub(super) fn update_text(&mut self) {
        if self.text.is_stale {
            self.text = TextPane::of(self.program(), self.text.dialect);
        }
    }

    pub(super) fn surveyed(&mut self, mut survey: Survey) {
        if let Some(warning) = &self.history.document().warning {
            survey.findings.insert(0, warning.clone().into());
        }
        if self.open_verdict == Some((self.verdicts, Sequel::NewFindings))
            && self.survey.lower_bound.is_some()
        {
            let is_new = |found: &&Finding| self.survey.findings.iter().all(|old| old.code != found.code);
            if let Some(found) = survey.findings.iter().find(is_new) {
                self.add_to_verdict(Tone::Warning, &format!("New under Checks: {}.", found.message));
            }
        }
        let marks: Vec<Id> = survey.findings.iter().flat_map(|found| &found.marks).copied().collect();
        (self.warned, self.survey, self.is_survey_stale) = (self.selection_of(&marks), survey, false);
    }
}
