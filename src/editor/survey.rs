//! What takes a reading of the whole program: its text, its findings and its lower bound. For a large program
//! these fall behind a rewrite, and catch up when the user pauses.

use super::{Editor, Effect, SMALL_PROGRAM, Sequel, Task, Tone};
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
    /// About the text that the proof starts from.
    pub warnings: Vec<Diagnostic>,
    /// Each with the instructions that it is about.
    pub findings: Vec<(Diagnostic, Vec<Id>)>,
    /// Passes on the chosen machine.
    pub machine_passes: Option<usize>,
}

impl Survey {
    pub fn of(program: &Program, chosen: Option<Profile>, warnings: Vec<Diagnostic>) -> Survey {
        let machine = chosen.or_else(|| Profile::from_header(program.source()));
        let findings = check(program, chosen.as_ref()).into_iter().map(|mut finding| {
            finding.instructions.truncate(MOST_MARKS);
            (finding.diagnostic, finding.instructions)
        });
        Survey {
            lower_bound: Some(schedule::lower_bound(program)),
            warnings,
            findings: findings.collect(),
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
        survey.warnings.splice(..0, self.history.document().warning.clone());
        if self.open_verdict == Some((self.verdicts, Sequel::NewFindings))
            && self.survey.lower_bound.is_some()
        {
            let is_new =
                |found: &&Diagnostic| self.survey.findings.iter().all(|(old, _)| old.code != found.code);
            if let Some(found) = survey.findings.iter().map(|(found, _)| found).find(is_new) {
                self.add_to_verdict(Tone::Warning, &format!("New under Checks: {}.", found.message));
            }
        }
        let marks: Vec<Id> = survey.findings.iter().flat_map(|(_, ids)| ids).copied().collect();
        (self.warned, self.survey, self.is_survey_stale) = (self.selection_of(&marks), survey, false);
    }
}
