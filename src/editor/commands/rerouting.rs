//! Finding other routes for the selected transfers, taking one, and trying one that the user has written.

use crate::editor::document::Rewrite;
use crate::editor::jobs::Task;
use crate::editor::routes::{RouteAction, RouteOffer, stretch_of, stretch_text, typed_route};
use crate::editor::state::Editor;
use crate::editor::view::Dialog;
use crate::editor::words::Verdict;
use crate::kernel::{Condition, Step};
use crate::machine::Op;
use crate::schedule::apply;

impl Editor {
    /// The position of the first transfer in the selection.
    pub fn first_selected_transfer(&self) -> Option<usize> {
        let is_transfer =
            |at: &usize| self.program().get(*at).is_some_and(|it| matches!(it.op, Op::Xfer { .. }));
        self.focus.selection().positions().iter().copied().find(is_transfer)
    }

    /// What to start writing a route from, if the selection is one that can be written.
    pub fn route_text(&self) -> Option<String> {
        let stretch = stretch_of(self.program(), self.focus.selection().positions())?;
        let typed = self.routes.typed.as_ref().filter(|(own, _)| *own == stretch);
        Some(typed.map_or_else(|| stretch_text(self.program(), stretch), |(_, text)| text.clone()))
    }

    pub(super) fn act_on_routes(&mut self, action: RouteAction) {
        self.layout.dialog = None;
        if !self.is_allowed(&Rewrite::Reroute(Vec::new())) {
            return;
        }
        match action {
            RouteAction::Find => self.find_routes(),
            RouteAction::Take(index) => self.take_route(index),
            RouteAction::Try(text) => self.try_route(text),
        }
    }

    fn find_routes(&mut self) {
        let Some(first) = self.first_selected_transfer() else {
            return self.say(Verdict::refused(
                "Reroute needs transfers. Select some, such as those of one lace row",
            ));
        };
        let selection = self.focus.selection().positions().to_vec();
        self.start_job(Task::FindRoutes { selection, first, goal: self.work.goal() });
    }

    pub(super) fn routes_found(&mut self, offer: RouteOffer) {
        self.say(Verdict::default());
        (self.routes.offer, self.layout.dialog) = (Some(offer), Some(Dialog::Reroute));
    }

    fn take_route(&mut self, index: usize) {
        let choice = self.routes.offer.take().and_then(|offer| offer.others.ok()?.into_iter().nth(index));
        if let Some(proof) = choice.and_then(|choice| self.checked(choice.steps)) {
            self.commit("Reroute", proof, true);
        }
    }

    fn try_route(&mut self, text: String) {
        let Some(stretch) = stretch_of(self.program(), self.focus.selection().positions()) else { return };
        let route = typed_route(self.program(), stretch.clone(), &text);
        self.routes.typed = Some((stretch, text));
        let route = match route {
            Ok(route) => route,
            Err(cause) => return self.say(Verdict::refused(&cause)),
        };
        match apply(self.work.proof(), Step::Reroute { routes: vec![route.clone()] }) {
            Ok(proof) => self.commit("Reroute", proof, true),
            Err(rejection) => {
                let crosses = matches!(rejection.condition, Some(Condition::CrossesOtherwise(_)));
                self.refuse(rejection.into());
                self.routes.refused = crosses.then_some((self.status.count(), route));
            }
        }
    }
}
