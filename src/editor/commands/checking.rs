//! Keeping the text, the goal and the survey in step with the program. A large program's wait until the user pauses.

use crate::editor::action::Effect;
use crate::editor::checks::Survey;
use crate::editor::document::SMALL_PROGRAM;
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::Panel;
use crate::editor::words::{Sequel, Tally, Tone, Verdict, sentence};
use crate::machine::estimated_time;
use crate::machine::profile::Profile;
use crate::schedule::{BarrierCost, Goal, Misfit, fits};

impl Editor {
    /// The lower bound, with the count that it is for and what it assumes.
    pub fn bound_in_words(&self) -> Option<String> {
        let (bound, goal) = (self.checks.survey().lower_bound?, self.work.goal());
        Some(format!("Lower bound: {}, {}.", Tally::new(bound, goal), goal.bound_assumes()))
    }

    pub(super) fn ask_for_machine(&mut self) {
        self.layout.dialog = None;
        self.say(Verdict::refused("choose a machine first, with Machine at the top of the page"));
    }

    pub(super) fn choose_machine(&mut self, machine: Option<Profile>) {
        self.layout.dialog = None;
        self.recall_machine(machine);
        let (tally, name) = (self.work.tally(), self.machine().map(|profile| profile.machine.name()));
        let figures = format!("{tally}, about {}", estimated_time(tally.passes));
        self.say(Verdict::note(&match name {
            Some(name) if self.work.goal() == Goal::Lesson => {
                format!("exports are for {name}, but a lesson keeps the plain count")
            }
            Some(name) => format!("{figures}. Optimize, the checks and Export are now for {name}"),
            None => format!("{figures}, by the plain count. Optimize will make it slower on neither machine"),
        }));
    }

    pub(super) fn recall_machine(&mut self, machine: Option<Profile>) {
        self.checks.choose_machine(machine);
        self.follow_goal();
        self.catch_up();
    }

    /// The goal depends on the machine, the document and the lesson. Says whether it has changed.
    pub(super) fn follow_goal(&mut self) -> bool {
        let goal = self.course_in_hand().map_or_else(|| Goal::of(self.machine()), |_| Goal::Lesson);
        let is_new = self.work.set_goal(goal);
        if is_new {
            self.checks.recount();
            self.cancel_job();
        }
        is_new
    }

    /// Called after every action that does more than look.
    pub(super) fn keep_counts(&mut self) {
        if self.follow_goal() {
            self.catch_up();
        }
        if self.layout.panel == Panel::Steps {
            self.work.count_listed_entries();
        }
    }

    pub(super) fn weigh_barriers(&mut self) {
        self.status.expect(Sequel::NewFindings);
        self.start_job(Task::WeighBarriers(self.work.goal()));
    }

    pub(super) fn barriers_weighed(&mut self, cost: Option<BarrierCost>) {
        if let Some(cost) = &cost {
            self.status.add(Sequel::NewFindings, Tone::Note, &sentence(&cost.to_string()));
        }
        self.checks.set_barriers(cost);
    }

    /// For a program that has just been fitted or optimized for this machine.
    pub(super) fn look_for_misfit(&mut self, profile: Profile) {
        if !fits(self.program(), &profile) {
            self.status.expect(Sequel::NewFindings);
            self.start_job(Task::FindMisfit(profile));
        }
    }

    pub(super) fn misfit_found(&mut self, misfit: &Misfit) {
        let way_on =
            if misfit.fits_at_half_gauge { " Press Rearrange, and then Fit at half gauge." } else { "" };
        self.status.add(Sequel::NewFindings, Tone::Warning, &(sentence(&misfit.to_string()) + way_on));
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
            // A lesson's program is not meant for the machine that its learner has chosen for other work.
            let goal = self.work.goal();
            let chosen = self.checks.chosen_for(self.program()).filter(|_| goal != Goal::Lesson);
            self.start_job(Task::Survey(chosen, goal));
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
