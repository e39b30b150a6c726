//! What has been chosen, and whether the sheet in hand is for that.

use super::sheet::{Choices, RunSheet};
use crate::kcode::Waste;
use crate::machine::Program;
use crate::machine::profile::{Machine, Profile, has_waste};

#[derive(Clone, Copy, Debug)]
pub enum HandoverAction {
    ChooseMachine(Machine),
    AddWaste(bool),
    ChooseWaste(Waste),
    DownloadKcode,
    DownloadKnitout,
}

#[derive(Default)]
pub struct Handover {
    pub adds_waste: bool,
    pub waste: Waste,
    /// The number of the document that those were chosen for.
    document: Option<u32>,
    /// The revision and the choices of the latest sheet to be asked for.
    asked: Option<(u64, Choices)>,
    /// It stays in view while the next is made.
    sheet: Option<Box<RunSheet>>,
    is_current: bool,
}

impl Handover {
    pub fn sheet(&self) -> Option<&RunSheet> {
        self.sheet.as_deref()
    }

    pub fn current_sheet(&self) -> Option<&RunSheet> {
        self.sheet().filter(|_| self.is_current)
    }

    /// Another piece has other free carriers, and may have a waste section of its own.
    pub fn begin(&mut self, document: u32, program: &Program) {
        if self.document.replace(document) != Some(document) {
            self.adds_waste = !has_waste(program);
            self.waste = Waste { rows: self.waste.rows, ..Waste::default() };
        }
    }

    /// Gives the choices if a sheet must be made for them.
    pub fn ask(&mut self, revision: u64, profile: Profile) -> Option<Choices> {
        let waste = (self.adds_waste && profile.machine == Machine::Kniterate).then_some(self.waste);
        let choices = Choices { profile, waste };
        let is_new = self.asked.replace((revision, choices)) != Some((revision, choices));
        self.is_current &= !is_new;
        is_new.then_some(choices)
    }

    pub fn receive(&mut self, revision: u64, sheet: Box<RunSheet>) {
        if self.asked == Some((revision, sheet.choices)) {
            (self.sheet, self.is_current) = (Some(sheet), true);
        }
    }

    /// The files can be large.
    pub fn put_away(&mut self) {
        (self.asked, self.sheet, self.is_current) = (None, None, false);
    }
}
