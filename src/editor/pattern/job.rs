//! One run of a pattern. The job and its report are plain data, so that a worker can do it.

use crate::diagnostic::{Diagnostic, Span};
use crate::editor::words::Finding;
use crate::machine::profile::Profile;
use crate::pattern::{Chart, Pattern};
use serde::{Deserialize, Serialize};

/// A page takes too long to lay out more.
const MOST_PRINTED_BYTES: usize = 100_000;

/// Where a chart is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    Page,
    BesideProgram,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct PatternJob {
    pub place: Place,
    pub version: u64,
    pub pattern: Pattern,
    /// Given if the knitout is wanted too.
    pub machine: Option<Profile>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub printed: String,
    /// The error, if any, and then the warnings.
    pub found: Vec<Finding>,
    pub error_span: Option<Span>,
    /// The name and text of each file that `savek` wrote.
    pub written: Vec<(String, String)>,
    pub(super) chart: Option<Chart>,
    pub(super) knitout: Option<String>,
}

impl Report {
    pub fn failed() -> Report {
        let (message, hint) = ("the pattern could not be run", "Save it, and reload the page.");
        Report {
            found: vec![Diagnostic::error("worker", Span::line(1), message, hint).into()],
            ..Report::default()
        }
    }
}

impl PatternJob {
    pub fn run(&self) -> Report {
        let (outcome, written) = self.pattern.run();
        let compiled = self.machine.map(|machine| self.pattern.knitout(&outcome, &machine)).transpose();
        let chart = outcome.knittable().ok().map(Chart::new).filter(|chart| chart.rows > 0);
        let (mut printed, mut found) = (outcome.printed, outcome.diagnostics);
        if let Err(error) = &compiled {
            error.replace_in(&mut found);
        }
        // An error ends the run, so there is at most one.
        let error = found.iter().position(Diagnostic::is_error).map(|at| found.remove(at));
        let error_span = error.as_ref().map(|error| error.span);
        let found = error.into_iter().chain(found).map(Finding::from).collect();
        if let Some(end) = (MOST_PRINTED_BYTES..printed.len()).find(|&end| printed.is_char_boundary(end)) {
            printed.truncate(end);
            printed += "\n… The page shows no more. `reknit run` prints it all.";
        }
        Report { printed, found, error_span, written, chart, knitout: compiled.ok().flatten() }
    }
}
