//! The pattern page, and the chart beside a compiled program.

mod chart;
mod keeping;
mod page;
mod text;
mod worker;

pub use chart::{beside_program, draw};
pub use keeping::resume;
pub use page::page;
pub use worker::answer;

use super::app::App;
use crate::editor::{Action, Dialog, PatternAction, PatternEffect};
use web_sys::KeyboardEvent;

#[derive(Default)]
pub struct Patterns {
    charts: chart::Charts,
    keeping: keeping::Keeping,
    runner: worker::Runner,
}

fn act(app: App, action: PatternAction) {
    app.send(Action::Pattern(action));
}

pub fn carry_out(app: App, effect: PatternEffect) {
    match effect {
        PatternEffect::Run(job) => worker::run(app, job),
        PatternEffect::Keep => keeping::keep(app),
        PatternEffect::SelectText(span) => text::select(span),
    }
}

/// Says whether the page shows, in which case the editor's own keys rest.
pub fn takes_key(app: App, event: &KeyboardEvent) -> bool {
    if !app.read(|editor| editor.patterns().is_shown() && editor.dialog().is_none()) {
        return false;
    }
    // Some keyboards type letters with Ctrl and Alt together.
    let action = match (event.key().as_str(), (event.ctrl_key() || event.meta_key()) && !event.alt_key()) {
        ("Enter", true) => Action::Pattern(PatternAction::Compile),
        ("s" | "S", true) => Action::Pattern(PatternAction::SaveText),
        ("o" | "O", true) => Action::ShowDialog(Some(Dialog::Open)),
        ("Escape", _) if event.is_composing() => return true,
        ("Escape", _) if app.read(|editor| editor.busy().is_some()) => Action::CancelJob,
        ("Escape", _) => Action::Pattern(PatternAction::Hide),
        _ => return true,
    };
    event.prevent_default();
    app.send(action);
    true
}
