//! Keeping the text and the survey in step with the program. A large program's wait until the user pauses.

use crate::editor::action::Effect;
use crate::editor::checks::Survey;
use crate::editor::document::SMALL_PROGRAM;
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::Panel;
use crate::editor::words::{Sequel, Tone, Verdict};
use crate::machine::profile::Profile;

impl Editor {
    pub(super) fn ask_for_machine(&mut self) {
        (self.layout.dialog, self.layout.panel) = (None, Panel::Checks);
        self.say(Verdict::refused("choose a machine under Checks first"));
    }

    pub(super) fn choose_machine(&mut self, machine: Option<Profile>) {
        self.layout.dialog = None;
        self.checks.choose_machine(machine);
        self.catch_up();
    }

    pub(super) fn fall_behind(&mut self) {
        self.text.fall_behind();
        if self.program().len() <= SMALL_PROGRAM {
            self.catch_up()
        } else {
            self.effects.push(Effect::CatchUpLater)
        }
    }

    pub(super) fn catch_up(&mut self) {
        self.text.catch_up(self.work.program());
        if self.checks.is_stale() {
            self.start_job(Task::Survey(self.checks.chosen_machine()));
        }
    }

    pub(super) fn surveyed(&mut self, mut survey: Survey) {
        if let Some(warning) = &self.work.document().warning {
            survey.findings.insert(0, warning.clone().into());
        }
        if let Some(new) = self.checks.update(self.work.program(), survey) {
            self.status.add(
                Sequel::NewFindings,
                Tone::Warning,
                &format!("New under Checks: {}.", new.message),
            );
        }
    }
}
