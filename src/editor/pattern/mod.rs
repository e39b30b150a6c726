//! Hand-knitting patterns in the editor: the page where they are written, and the chart beside a compiled program.

mod chart_view;
mod job;
mod linked;
mod shelf;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use chart_view::ChartAction;
pub use job::{PatternJob, Report};
pub use shelf::{Sheet, Shelf};

use super::saving::file_stem;
use super::{Busy, Editor, Effect, Tone, Verdict, passes_in_words};
use crate::diagnostic::{Diagnostic, Span};
use crate::machine::profile::Profile;
use crate::pattern::{Chart, Language, check_source};
use crate::scene::{ChartLayout, Scene, Theme, svg};
use crate::text::normalize;
use chart_view::ChartView;
use linked::Linked;
use serde::{Deserialize, Serialize};

const COMPILING: &str = "Compile";

/// Where a chart is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    Page,
    BesideProgram,
}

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
    pub(super) fn only_looks(&self) -> bool {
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

#[derive(Default)]
pub struct Patterns {
    pub shelf: Shelf,
    /// The latest, less its chart and its knitout.
    pub report: Report,
    /// While the page shows: how many verdicts came before it.
    shown_since: Option<u64>,
    /// Counts the runs that were asked for, and names the one that `report` is about.
    version: u64,
    reported: u64,
    /// After an error, it keeps the chart from before.
    view: ChartView,
    is_chart_old: bool,
    linked: Linked,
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

    pub fn chart(&self, place: Place) -> Option<&Chart> {
        self.view(place).chart()
    }

    fn view(&self, place: Place) -> &ChartView {
        if place == Place::Page { &self.view } else { &self.linked.view }
    }
}

impl Editor {
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// The machine that a pattern is compiled for.
    pub fn pattern_machine(&self) -> Profile {
        self.machine().unwrap_or(Profile::SHIMA)
    }

    /// What was said since the pattern page opened.
    pub fn pattern_verdict(&self) -> Option<&Verdict> {
        self.patterns.shown_since.filter(|&count| count < self.verdicts).map(|_| &self.verdict)
    }

    /// The picture, and words for the cell that is pointed at.
    pub fn chart_scene(&self, place: Place, theme: &Theme) -> (Scene, String) {
        match place {
            Place::Page => {
                let view = &self.patterns.view;
                let words = view.hovered.or(view.cursor).map(|cell| view.describe(cell));
                let scene = view.scene(theme, &|cell| view.cursor == Some(cell), view.hovered);
                (scene, words.unwrap_or_default())
            }
            Place::BesideProgram => self.linked_scene(theme),
        }
    }

    pub(super) fn act_on_patterns(&mut self, action: PatternAction) {
        match action {
            PatternAction::Show => self.show_patterns(),
            PatternAction::Hide => self.patterns.shown_since = None,
            PatternAction::OpenCompiled(name, text) => {
                if self.shelve(&name, &normalize(&text)) {
                    self.compile_pattern();
                }
            }
            PatternAction::OpenCarried => self.open_carried(),
            PatternAction::Restore(sheets) => {
                self.patterns.shelf.restore(sheets);
                if self.patterns.is_shown() {
                    self.run_pattern(None);
                }
            }
            PatternAction::Resume(name) => self.patterns.shelf.choose(&name),
            PatternAction::New => self.turn_shelf(&Shelf::add_new),
            PatternAction::Choose(name) => self.turn_shelf(&|shelf| shelf.choose(&name)),
            PatternAction::Close => self.turn_shelf(&Shelf::close),
            PatternAction::Type(text) => {
                self.patterns.shelf.retype(text);
                self.pattern_changed();
            }
            PatternAction::SetLanguage(language) => {
                self.patterns.shelf.set_language(language);
                self.pattern_changed();
            }
            PatternAction::Compile => self.compile_pattern(),
            PatternAction::SaveText => {
                let Sheet { name, text, .. } = self.patterns.shelf.present().clone();
                self.patterns.shelf.mark_saved();
                self.ask(PatternEffect::Keep);
                self.offer(&name, text);
            }
            PatternAction::SaveChart => self.save_chart(),
            PatternAction::SaveWritten(index) => {
                if let Some((name, text)) = self.patterns.report.written.get(index).cloned() {
                    self.offer(&name, text);
                }
            }
            PatternAction::Chart(Place::Page, action) => {
                let picked = self.patterns.view.act(action).filter(|_| !self.patterns.is_chart_old);
                if let Some((cell, chart)) = picked.zip(self.patterns.view.chart()) {
                    self.ask(PatternEffect::SelectText(chart.cells[cell].span));
                }
            }
            PatternAction::Chart(Place::BesideProgram, action) => self.act_on_linked_chart(action),
            PatternAction::Finished { place: Place::Page, version, report } => {
                self.pattern_ran(version, report)
            }
            PatternAction::Finished { version, report, .. } => self.link_chart(version, report.chart),
        }
    }

    pub(super) fn open_pattern(&mut self, name: &str, text: &str, warning: Option<Diagnostic>) {
        if self.shelve(name, text) {
            self.show_patterns();
            warning.into_iter().for_each(|found| self.say(Verdict::new(Tone::Warning, &found.to_string())));
        }
    }

    fn ask(&mut self, effect: PatternEffect) {
        self.effects.push(Effect::Pattern(effect));
    }

    fn shelve(&mut self, name: &str, text: &str) -> bool {
        let checked = check_source(text);
        match &checked {
            Ok(()) => self.turn_shelf(&|shelf| shelf.open(name, text)),
            Err(error) => self.say(Verdict::refused(&format!("could not open {name}: {}", error.message))),
        }
        checked.is_ok()
    }

    fn show_patterns(&mut self) {
        (self.dialog, self.bad_file, self.patterns.shown_since) = (None, None, Some(self.verdicts));
        self.run_pattern(None);
    }

    /// For a change that puts another pattern in front.
    fn turn_shelf(&mut self, change: &dyn Fn(&mut Shelf)) {
        change(&mut self.patterns.shelf);
        self.patterns.view.clear();
        self.patterns.report = Report::default();
        self.pattern_changed();
    }

    fn pattern_changed(&mut self) {
        self.patterns.shown_since.iter_mut().for_each(|count| *count = self.verdicts);
        self.ask(PatternEffect::Keep);
        self.run_pattern(None);
    }

    fn run_pattern(&mut self, machine: Option<Profile>) {
        self.busy.take_if(|busy| busy.label == COMPILING);
        self.patterns.version += 1;
        let (version, pattern) = (self.patterns.version, self.patterns.shelf.pattern());
        self.ask(PatternEffect::Run(PatternJob { place: Place::Page, version, pattern, machine }));
    }

    fn compile_pattern(&mut self) {
        self.stop_jobs();
        self.run_pattern(Some(self.pattern_machine()));
        self.busy = Some(Busy { label: COMPILING.to_owned(), progress: None });
    }

    fn pattern_ran(&mut self, version: u64, mut report: Report) {
        let patterns = &mut self.patterns;
        if version != patterns.version {
            return;
        }
        let (chart, knitout) = (report.chart.take(), report.knitout.take());
        let error = report.found.first().filter(|found| found.is_error);
        let error = error.map(|error| format!("Line {}: {}", error.line, error.message));
        patterns.is_chart_old = chart.is_none() && error.is_some();
        if !patterns.is_chart_old {
            patterns.view.show(chart, true);
        }
        (patterns.report, patterns.reported) = (report, version);
        if self.busy.take_if(|busy| busy.label == COMPILING).is_none() {
            return;
        }
        let (name, machine) =
            (self.patterns.shelf.present().name.clone(), self.pattern_machine().machine.name());
        let Some(knitout) = knitout else {
            self.patterns.shown_since = Some(self.verdicts);
            return self
                .say(Verdict::refused(&format!("could not compile {name}. {}", error.unwrap_or_default())));
        };
        self.open_bytes(format!("{}.k", file_stem(&name)), knitout.as_bytes());
        if self.bad_file.is_none() {
            let passes = passes_in_words(self.passes.count());
            self.say(Verdict::note(&format!(
                "compiled {name} for {machine}, one stitch at a time: {passes}. Press Optimize to schedule it"
            )));
        }
    }

    fn save_chart(&mut self) {
        let Some(chart) = self.patterns.view.chart().filter(|_| !self.patterns.is_chart_old) else {
            return self.say(Verdict::refused("there is no chart to save until the pattern makes one"));
        };
        let (layout, name) = (ChartLayout::new(chart), &self.patterns.shelf.present().name);
        let text = svg(&layout.scene(&Theme::LIGHT, layout.bounds()), &format!("Chart of {name}"));
        self.offer(&format!("{}-chart.svg", file_stem(name)), text);
    }

    fn offer(&mut self, name: &str, text: String) {
        let ending = name.rsplit_once('.').map(|(_, ending)| ending);
        let ending =
            ending.filter(|ending| ending.chars().all(|c| c.is_ascii_alphanumeric())).unwrap_or("txt");
        let name = format!("{}.{ending}", file_stem(name));
        self.say(Verdict::note(&format!("downloaded {name}")));
        self.effects.push(Effect::Download { name, text });
    }
}
