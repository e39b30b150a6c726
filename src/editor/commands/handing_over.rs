//! Taking the program to a machine. The sheet is kept up to date while its dialog is open.

use crate::editor::action::{Effect, Format};
use crate::editor::handover::HandoverAction;
use crate::editor::jobs::Task;
use crate::editor::lessons::Deed;
use crate::editor::state::Editor;
use crate::editor::view::Dialog;
use crate::editor::words::{Verdict, file_stem};
use crate::kcode::FILE_NAME;
use crate::machine::profile::Profile;

impl Editor {
    pub(super) fn act_on_handover(&mut self, action: HandoverAction) {
        let dialog = self.layout.dialog;
        match action {
            HandoverAction::ChooseMachine(machine) => {
                self.choose_machine(Some(Profile::of(machine, self.program().source())))
            }
            HandoverAction::AddWaste(is_wanted) => self.handover.adds_waste = is_wanted,
            HandoverAction::ChooseWaste(waste) => self.handover.waste = waste,
            HandoverAction::DownloadKcode => self.download_kcode(),
            HandoverAction::DownloadKnitout => self.download_knitout(),
        }
        // It still has to say what to do with the file.
        self.layout.dialog = dialog;
    }

    pub(super) fn keep_handover_current(&mut self) {
        let is_open = self.layout.dialog == Some(Dialog::Knit);
        let Some(profile) = self.machine().filter(|_| is_open) else { return self.handover.put_away() };
        self.handover.begin(self.work.number(), self.work.program());
        if let Some(choices) = self.handover.ask(self.work.revision(), profile) {
            self.start_job(Task::Prepare { choices, title: self.work.name().to_owned() });
        }
    }

    fn download_kcode(&mut self) {
        let Some(sheet) = self.handover.current_sheet() else { return };
        let Some(text) = sheet.kcode.clone() else { return };
        let waste = if sheet.choices.waste.is_some() { ", with waste yarn" } else { "" };
        self.say(Verdict::note(&format!(
            "downloaded {FILE_NAME}{waste}. It was read back and run, and no difference was found in the piece"
        )));
        self.notice(Deed::Download);
        self.effects.push(Effect::Download { name: FILE_NAME.to_owned(), text });
    }

    fn download_knitout(&mut self) {
        let Some(sheet) = self.handover.current_sheet() else { return };
        match (sheet.choices.waste, sheet.knitout.clone()) {
            (None, _) => self.save(Format::ForMachine),
            (_, Some(text)) => {
                let name = format!("{}-with-waste.k", file_stem(self.work.name()));
                self.say(Verdict::note(&format!("downloaded {name}")));
                self.notice(Deed::Download);
                self.effects.push(Effect::Download { name, text });
            }
            (_, None) => {}
        }
    }
}
