//! The page where patterns are written: the open ones, and the latest run of the one in front.

use super::chart_view::{ChartAction, ChartView};
use super::job::{PatternJob, Place, Report};
use super::shelf::Shelf;
use crate::diagnostic::Span;
use crate::editor::words::{Status, Verdict};
use crate::machine::profile::Profile;
use crate::pattern::Chart;
use crate::scene::{Scene, Theme};

#[derive(Default)]
pub struct Patterns {
    pub shelf: Shelf,
    /// The latest, less its chart and its knitout.
    report: Report,
    /// While the page shows: how many verdicts came before it.
    shown_since: Option<u64>,
    /// Counts the runs that were asked for, and names the one that `report` is about.
    version: u64,
    reported: u64,
    /// After an error, it keeps the chart from before.
    view: ChartView,
    is_chart_old: bool,
}

impl Patterns {
    pub fn is_shown(&self) -> bool {
        self.shown_since.is_some()
    }

    pub fn is_running(&self) -> bool {
        self.version != self.reported
    }

    pub fn is_chart_old(&self) -> bool {
        self.is_chart_old
    }

    pub fn chart(&self) -> Option<&Chart> {
        self.view.chart()
    }

    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What was said since the page opened, or since the pattern last changed.
    pub fn verdict<'a>(&self, status: &'a Status) -> Option<&'a Verdict> {
        self.shown_since.filter(|&count| count < status.count()).map(|_| status.verdict())
    }

    pub fn show(&mut self, status: &Status) {
        self.shown_since = Some(status.count());
    }

    pub fn hide(&mut self) {
        self.shown_since = None;
    }

    /// For when another pattern comes to the front.
    pub fn forget_run(&mut self) {
        self.view.clear();
        self.report = Report::default();
    }

    /// A run of the pattern in front, which outdates those before it. With a machine, it is compiled too.
    pub fn next_run(&mut self, machine: Option<Profile>) -> PatternJob {
        self.version += 1;
        PatternJob { place: Place::Page, version: self.version, pattern: self.shelf.pattern(), machine }
    }

    /// Takes in a report, unless it is out of date, and gives its knitout or else its error.
    pub fn ran(&mut self, version: u64, mut report: Report) -> Option<Result<String, String>> {
        if version != self.version {
            return None;
        }
        let (chart, knitout) = (report.chart.take(), report.knitout.take());
        let error = report.found.first().filter(|found| found.is_error);
        let error = error.map(|error| format!("Line {}: {}", error.line, error.message));
        self.is_chart_old = chart.is_none() && error.is_some();
        if !self.is_chart_old {
            self.view.show(chart, true);
        }
        (self.report, self.reported) = (report, version);
        Some(knitout.ok_or_else(|| error.unwrap_or_default()))
    }

    /// Gives the text that made the cell, if one is picked.
    pub fn act_on_chart(&mut self, action: ChartAction) -> Option<Span> {
        let cell = self.view.act(action).filter(|_| !self.is_chart_old)?;
        Some(self.view.chart()?.cells[cell].span)
    }

    pub fn scene(&self, theme: &Theme) -> Scene {
        self.view.scene(theme, &|cell| self.view.cursor == Some(cell), self.view.hovered)
    }

    /// Words for the cell that is pointed at.
    pub fn caption(&self) -> String {
        self.view.hovered.or(self.view.cursor).map(|cell| self.view.describe(cell)).unwrap_or_default()
    }
}
