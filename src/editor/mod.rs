//! The editor without a page. Its state is made of parts, and is changed only by [`Editor::dispatch`].
//!
//! A part owns its state and knows nothing of the [`Editor`]. Whatever touches several parts is a command.

// Each module imports only from those above it. See docs/architecture.md.
mod words;

mod gallery;

mod document;

mod view;

mod checks;

mod by_hand;

mod routes;

mod fabric;

mod handover;

mod lessons;

mod pattern;

mod jobs;

mod action;

mod keys;

mod state;

mod commands;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use action::{Action, Effect, Format};
pub use commands::{OVERVIEW_WIDTH, Response};
pub use document::{Rewrite, link};
pub use fabric::{FabricAction, Ring, RingKind, Whose};
pub use gallery::EXAMPLES;
pub use handover::{HandoverAction, RunSheet, Seat, Threading};
pub use jobs::{Job, Outcome, Task};
pub use keys::{GESTURES, SHORTCUTS, ZOOM_STEP, action_for_key};
pub use lessons::{BuiltIn, Course, Exercise, GLOSSARY, LESSONS, LEVELS, LessonAction, Phrase, phrases};
pub use pattern::{ChartAction, PatternAction, PatternEffect, PatternJob, Place, Report, Sheet};
pub use routes::{RouteAction, RouteChoice};
pub use state::Editor;
pub use view::{Beds, Combine, Dialog, Panel, Phase, Player, Pointer, Query, SPEEDS, View};
pub use words::{
    Finding, PASTED, REROUTE_CARD, RULE_CARDS, RuleCard, Tone, Verdict, grouped, pass_change,
    passes_in_words, sentence,
};
