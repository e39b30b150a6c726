//! Hands each of the editor's effects to the service that carries it out.

use super::autosave::Autosave;
use super::carets::Carets;
use super::jobs::JobRunner;
use super::links;
use super::pattern_jobs::PatternRunner;
use super::pattern_shelf::PatternShelf;
use super::room::{Pane, Room};
use super::screen::Screen;
use crate::editor::{Action, Effect, PatternEffect, Response};
use crate::web::browser::files;
use crate::web::handle::{EditorHandle, Host};
use gloo_timers::callback::Timeout;
use leptos::prelude::Set;
use leptos::task::spawn_local;
use std::cell::Cell;

/// How long the user must pause before a large program's text and findings catch up, in milliseconds.
const PAUSE: u32 = 250;

pub struct Services {
    pub editor: EditorHandle,
    pub autosave: Autosave,
    pub shelf: PatternShelf,
    pub screen: Screen,
    pub room: Room,
    pub carets: Carets,
    pub jobs: JobRunner,
    pub patterns: PatternRunner,
    pub catch_up: Cell<Option<Timeout>>,
}

impl Host for Services {
    fn before(&self, action: &Action) {
        if action.may_open() {
            self.autosave.save_now();
        }
        if matches!(action, Action::ShowPanel(_)) {
            self.room.show(Pane::Side);
        }
    }

    fn after(&self, response: Response) {
        for effect in response.effects {
            self.carry_out(effect);
        }
        if response.needs_drawing {
            self.screen.draw_soon();
        }
    }
}

impl Services {
    fn carry_out(&self, effect: Effect) {
        let editor = self.editor;
        match effect {
            Effect::Run(job) => self.jobs.run(job),
            Effect::StopJobs => self.jobs.stop_awaited(),
            Effect::CatchUpLater => {
                self.catch_up.set(Some(Timeout::new(PAUSE, move || editor.send(Action::CatchUp))))
            }
            Effect::Autosave => self.autosave.save_soon(),
            Effect::Download { name, text } => files::download(&name, &text),
            Effect::CopyLink(fragment) => spawn_local(links::copy(editor, fragment)),
            Effect::Pattern(PatternEffect::Run(job)) => self.patterns.run(job),
            Effect::Pattern(PatternEffect::Keep) => self.shelf.keep(),
            Effect::Pattern(PatternEffect::SelectText(span)) => self.carets.pattern.set(Some(span)),
            Effect::Animate(offsets) => self.screen.animate(offsets),
        }
    }
}
