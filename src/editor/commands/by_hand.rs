//! Finding a saving, making it, and repeating a move.

use crate::editor::by_hand::Offer;
use crate::editor::document::Steps;
use crate::editor::jobs::Task;
use crate::editor::state::Editor;
use crate::editor::view::{Combine, Query};
use crate::editor::words::{Sequel, Tone, Verdict, uptake_in_words};
use crate::schedule::Uptake;

impl Editor {
    /// It looks on from the selected pass, or else from the foot of the view.
    pub(super) fn find_saving(&mut self, later: bool) {
        if self.comparison.is_some() {
            self.close_comparison();
        }
        let (passes, timeline) = (self.work.passes(), self.camera.timeline());
        let from = match self.focus.selection().span() {
            Some(span) => passes.index_at(span.start).map_or(0, |index| index + usize::from(later)),
            None => passes.index_at(timeline.positions_in(self.camera.viewport().time()).start).unwrap_or(0),
        };
        self.record_help(|help| help.find_a_saving = true);
        self.offer_saving(from, later);
    }

    /// The first from the pass with the index `from` on, or before it.
    pub(super) fn offer_saving(&mut self, from: usize, later: bool) {
        let Some(offer) = Offer::find(&self.work, from, later) else {
            return self.say(Verdict::note(match self.work.tally().machine {
                Some(_) => {
                    "no single move near here saves a pass on this machine. Look further on, or try Optimize"
                }
                None => "no single move saves a pass. Optimize may still find a better order",
            }));
        };
        self.select(&Query::Pass(offer.pass), Combine::Replace);
        let shown = offer.joins.first().map(|&(moved, _)| moved).or(self
            .focus
            .selection()
            .positions()
            .first()
            .copied());
        shown.into_iter().for_each(|position| self.camera.reveal(position));
        self.say(Verdict::note(&offer.words));
        self.by_hand.set_offer(Some(offer));
    }

    pub(super) fn make_saving(&mut self) {
        match self.by_hand.set_offer(None) {
            Some(offer) => self.commit_move(&format!("Save pass {}", offer.pass + 1), offer.proof, None),
            None => self.say(Verdict::note("no saving is on offer. Press Find a saving first")),
        }
    }

    pub(super) fn repeat(&mut self) {
        match self.by_hand.latest_move(&self.work) {
            Some(like) => self.start_job(Task::Repeat(like.clone(), self.machine())),
            None => self.say(Verdict::refused(
                "there is no move to repeat. First drag something to another pass or needle, or press a rule",
            )),
        }
    }

    pub(super) fn repeated(&mut self, steps: Steps, uptake: &Uptake) {
        let words = uptake_in_words(uptake);
        match self.checked(steps) {
            None => {}
            Some(_) if uptake.taken == 0 => self.say(Verdict::note(&format!("nothing has changed. {words}"))),
            Some(proof) => {
                let before = self.work.tally();
                self.commit("Repeat", proof, false);
                self.keep_work_in_view();
                self.status.add(Sequel::NewFindings, Tone::Note, &words);
                if before.machine.is_some() && self.work.tally().passes > before.passes {
                    self.status.expect(Sequel::NewFindings);
                    self.status.add(
                        Sequel::NewFindings,
                        Tone::Warning,
                        "It is slower on this machine. Undo takes it back.",
                    );
                }
                self.status.expect(Sequel::NewFindings);
            }
        }
    }
}
