//! The machine, and the latest survey. That of a large program falls behind a rewrite until the user pauses.

use super::survey::Survey;
use crate::editor::view::{Selection, positions_of};
use crate::editor::words::Finding;
use crate::machine::profile::{Machine, Profile};
use crate::machine::{Change, Id, Program};
use crate::schedule::BarrierCost;

#[derive(Default)]
pub struct Checks {
    chosen: Option<Profile>,
    survey: Survey,
    is_current: bool,
    warned: Selection,
    savings: Selection,
    barriers: Option<BarrierCost>,
}

impl Checks {
    pub fn chosen_machine(&self) -> Option<Profile> {
        self.chosen
    }

    /// The choice outlasts a document, but a Shima's width is that of the file in hand.
    pub fn chosen_for(&self, program: &Program) -> Option<Profile> {
        self.chosen.map(|chosen| match chosen.machine {
            Machine::Custom => chosen,
            machine => Profile::of(machine, program.source()),
        })
    }

    /// What the user chose, or else what the file's header says.
    pub fn machine(&self, program: &Program) -> Option<Profile> {
        self.chosen_for(program).or_else(|| Profile::from_header(program.source()))
    }

    /// Known from Optimize until the next change.
    pub fn barriers(&self) -> Option<&BarrierCost> {
        self.barriers.as_ref()
    }

    pub fn set_barriers(&mut self, cost: Option<BarrierCost>) {
        self.barriers = cost;
    }

    /// Drops the figures that were by another count.
    pub fn recount(&mut self) {
        (self.survey.lower_bound, self.barriers, self.is_current) = (None, None, false);
    }

    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    pub fn is_stale(&self) -> bool {
        !self.is_current
    }

    /// The instructions that the findings are about.
    pub fn warned(&self) -> &Selection {
        &self.warned
    }

    /// An instruction of each pass that could be saved.
    pub fn savings(&self) -> &Selection {
        &self.savings
    }

    pub fn choose_machine(&mut self, machine: Option<Profile>) {
        (self.chosen, self.is_current) = (machine, false);
    }

    pub fn follow(&mut self, program: &Program, change: Change) {
        self.savings = self.savings.after(program, change);
        (self.warned, self.barriers, self.is_current) = (self.warned.after(program, change), None, false);
    }

    /// For another document, whose ids mean other instructions.
    pub fn forget(&mut self) {
        *self = Checks { chosen: self.chosen, ..Checks::default() };
    }

    /// Takes in a survey of `program`, and gives its first finding of a kind that the one before did not have.
    pub fn update(&mut self, program: &Program, survey: Survey) -> Option<&Finding> {
        let marks: Vec<Id> = survey.findings.iter().flat_map(|found| &found.marks).copied().collect();
        (self.warned, self.is_current) = (Selection::at(program, positions_of(program, &marks)), true);
        self.savings = Selection::at(program, positions_of(program, &survey.savings));
        let old = std::mem::replace(&mut self.survey, survey);
        let is_new = |found: &&Finding| old.findings.iter().all(|known| known.code != found.code);
        self.survey.findings.iter().find(is_new).filter(|_| old.lower_bound.is_some())
    }
}
