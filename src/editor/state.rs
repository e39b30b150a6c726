//! The editor's parts. The page only ever has a shared reference, so it can read them all and change none.

use super::action::Effect;
use super::by_hand::ByHand;
use super::checks::Checks;
use super::document::{Drafts, TextPane, Work};
use super::fabric::FabricView;
use super::handover::Handover;
use super::jobs::Jobs;
use super::lessons::{Course, Deed};
use super::pattern::{LinkedChart, Patterns};
use super::routes::Routes;
use super::view::{Camera, Comparison, Focus, Gesture, Layout};
use super::words::{Status, Verdict};
use crate::knitout::Dialect;
use crate::machine::Program;
use crate::machine::profile::Profile;
use std::ops::Range;

pub struct Editor {
    pub work: Work,
    pub text: TextPane,
    pub drafts: Drafts,

    pub focus: Focus,
    pub camera: Camera,
    /// The machine and the revision that the rows of added passes are true of.
    pub(super) added_for: Option<(Profile, u64)>,
    pub gesture: Gesture,
    pub comparison: Option<Comparison>,
    pub layout: Layout,

    pub status: Status,
    pub by_hand: ByHand,
    pub routes: Routes,
    pub fabric: FabricView,
    pub handover: Handover,
    pub checks: Checks,
    pub jobs: Jobs,
    pub course: Option<Course>,
    pub patterns: Patterns,
    pub linked_chart: LinkedChart,

    /// What the present action leaves for the page to do.
    pub(super) effects: Vec<Effect>,
}

impl Editor {
    pub(super) fn with(work: Work) -> Editor {
        Editor {
            text: TextPane::pending(work.program(), Dialect::Actual),
            camera: Camera::new(&work),
            added_for: None,
            work,
            drafts: Drafts::default(),
            focus: Focus::default(),
            gesture: Gesture::default(),
            comparison: None,
            layout: Layout::default(),
            status: Status::default(),
            by_hand: ByHand::default(),
            routes: Routes::default(),
            fabric: FabricView::default(),
            handover: Handover::default(),
            checks: Checks::default(),
            jobs: Jobs::default(),
            course: None,
            patterns: Patterns::default(),
            linked_chart: LinkedChart::default(),
            effects: Vec::new(),
        }
    }

    pub fn program(&self) -> &Program {
        self.work.program()
    }

    pub fn machine(&self) -> Option<Profile> {
        self.checks.machine(self.program())
    }

    /// The course, unless another document is open.
    pub fn course_in_hand(&self) -> Option<&Course> {
        self.course.as_ref().filter(|course| course.is_about(&self.work))
    }

    /// Tells the lesson in hand what the learner has done.
    pub(super) fn notice(&mut self, deed: Deed) {
        if let Some(course) = self.course.as_mut().filter(|course| course.is_about(&self.work)) {
            course.notice(deed);
        }
    }

    /// What the selection covers, or else the whole program.
    pub(super) fn stretch(&self, of_selection: bool) -> Range<usize> {
        self.focus.selection().span().filter(|_| of_selection).unwrap_or(0..self.program().len())
    }

    pub(super) fn say(&mut self, verdict: Verdict) {
        self.status.say(verdict);
    }
}
