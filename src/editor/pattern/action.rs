//! What can be asked about patterns, and what they ask of the page.

use super::chart_view::ChartAction;
use super::job::{PatternJob, Place, Report};
use super::shelf::Sheet;
use crate::diagnostic::Span;
use crate::pattern::Language;

#[derive(Clone, Debug)]
pub enum PatternAction {
    Show,
    Hide,
    /// Opens a pattern and compiles it. The page shows only if that fails.
    OpenCompiled(String, String),
    /// Opens the pattern that the program carries.
    OpenCarried,
    /// What the browser has kept, or another tab has changed.
    Restore(Vec<Sheet>),
    /// The name of the pattern that was in front before a reload.
    Resume(String),
    New,
    /// By its name.
    Choose(String),
    Close,
    Type(String),
    SetLanguage(Language),
    Compile,
    SaveText,
    SaveChart,
    /// By its index among the files that `savek` wrote.
    SaveWritten(usize),
    Chart(Place, ChartAction),
    Finished {
        place: Place,
        version: u64,
        report: Report,
    },
}

impl PatternAction {
    pub fn only_looks(&self) -> bool {
        matches!(self, PatternAction::Chart(_, action) if !matches!(action, ChartAction::Pick { .. } | ChartAction::Step { .. }))
    }
}

#[derive(Debug)]
pub enum PatternEffect {
    /// Run it elsewhere, in place of any other for its place, and answer with [`PatternAction::Finished`].
    Run(PatternJob),
    /// The shelf has changed.
    Keep,
    SelectText(Span),
}
