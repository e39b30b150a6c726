//! Writing, running and compiling patterns, and pointing at their charts.

use crate::diagnostic::Diagnostic;
use crate::editor::action::Effect;
use crate::editor::pattern::{ChartAction, PatternAction, PatternEffect, Place, Report, Sheet, Shelf};
use crate::editor::state::Editor;
use crate::editor::view::{Combine, Query};
use crate::editor::words::{Tone, Verdict, file_stem};
use crate::machine::profile::Profile;
use crate::pattern::check_source;
use crate::scene::{ChartLayout, Scene, Theme, svg};
use crate::text::normalize;

const COMPILING: &str = "Compile";

impl Editor {
    /// The machine that a pattern is compiled for.
    pub fn pattern_machine(&self) -> Profile {
        self.machine().unwrap_or(Profile::SHIMA)
    }

    pub fn chart_scene(&self, place: Place, theme: &Theme) -> Scene {
        match place {
            Place::Page => self.patterns.scene(theme),
            Place::BesideProgram => self.linked_chart.scene(self.program(), &self.focus, theme),
        }
    }

    /// Words for the cell that is pointed at.
    pub fn chart_caption(&self, place: Place) -> String {
        match place {
            Place::Page => self.patterns.caption(),
            Place::BesideProgram => self.linked_chart.caption(self.program(), &self.focus),
        }
    }

    pub(super) fn act_on_patterns(&mut self, action: PatternAction) {
        match action {
            PatternAction::Show => self.show_patterns(),
            PatternAction::Hide => self.patterns.hide(),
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
            PatternAction::New => self.turn_shelf(Shelf::add_new),
            PatternAction::Choose(name) => self.turn_shelf(|shelf| shelf.choose(&name)),
            PatternAction::Close => self.turn_shelf(Shelf::close),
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
                if let Some((name, text)) = self.patterns.report().written.get(index).cloned() {
                    self.offer(&name, text);
                }
            }
            PatternAction::Chart(Place::Page, action) => {
                if let Some(span) = self.patterns.act_on_chart(action) {
                    self.ask(PatternEffect::SelectText(span));
                }
            }
            PatternAction::Chart(Place::BesideProgram, action) => self.act_on_linked_chart(action),
            PatternAction::Finished { place: Place::Page, version, report } => {
                self.pattern_ran(version, report)
            }
            PatternAction::Finished { version, report, .. } => {
                self.linked_chart.ran(version, report, self.work.document())
            }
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
            Ok(()) => self.turn_shelf(|shelf| shelf.open(name, text)),
            Err(error) => self.say(Verdict::refused(&format!("could not open {name}: {}", error.message))),
        }
        checked.is_ok()
    }

    fn open_carried(&mut self) {
        let Some(pattern) = self.linked_chart.pattern().cloned() else { return };
        pattern.files.iter().for_each(|(name, text)| _ = self.shelve(name, text));
        self.open_pattern(&pattern.name, &pattern.text, None);
        self.patterns.shelf.set_language(pattern.language);
        self.pattern_changed();
    }

    /// Walking through the chart by keyboard selects, as it does in the graph.
    fn act_on_linked_chart(&mut self, action: ChartAction) {
        match (self.linked_chart.act(action, self.work.program(), &mut self.focus), action) {
            (Some(ids), ChartAction::Pick { adds: true, .. }) => {
                self.select(&Query::Ids(ids), Combine::Toggle)
            }
            (Some(ids), _) => self.visit(ids),
            (None, _) => {}
        }
    }

    fn show_patterns(&mut self) {
        self.layout.dialog = None;
        self.drafts.close_bad_file();
        self.patterns.show(&self.status);
        self.run_pattern(None);
    }

    /// For a change that puts another pattern in front.
    fn turn_shelf(&mut self, change: impl FnOnce(&mut Shelf)) {
        change(&mut self.patterns.shelf);
        self.patterns.forget_run();
        self.pattern_changed();
    }

    fn pattern_changed(&mut self) {
        if self.patterns.is_shown() {
            // What was said so far is about the old text.
            self.patterns.show(&self.status);
        }
        self.ask(PatternEffect::Keep);
        self.run_pattern(None);
    }

    fn run_pattern(&mut self, machine: Option<Profile>) {
        self.jobs.stop_waiting_for(COMPILING);
        let job = self.patterns.next_run(machine);
        self.ask(PatternEffect::Run(job));
    }

    fn compile_pattern(&mut self) {
        self.stop_jobs();
        self.run_pattern(Some(self.pattern_machine()));
        self.jobs.wait_for(COMPILING.to_owned());
    }

    fn pattern_ran(&mut self, version: u64, report: Report) {
        let Some(compiled) = self.patterns.ran(version, report) else { return };
        if !self.jobs.stop_waiting_for(COMPILING) {
            return;
        }
        let name = self.patterns.shelf.present().name.clone();
        match compiled {
            Ok(knitout) => self.open_compiled(&name, &knitout),
            Err(error) => {
                self.patterns.show(&self.status);
                self.say(Verdict::refused(&format!("could not compile {name}. {error}")));
            }
        }
    }

    fn open_compiled(&mut self, name: &str, knitout: &str) {
        self.layout.dialog = None;
        let (file, machine) = (format!("{}.k", file_stem(name)), self.pattern_machine().machine.name());
        if let Some(decoded) = self.decode(&file, knitout.as_bytes()) {
            self.open_program(file, decoded.text, decoded.warning);
        }
        if self.drafts.bad_file().is_none() {
            let passes = self.work.tally();
            self.say(Verdict::note(&format!(
                "compiled {name} for {machine}, one stitch at a time: {passes}. Press Optimize to schedule it"
            )));
        }
    }

    fn save_chart(&mut self) {
        let Some(chart) = self.patterns.chart().filter(|_| !self.patterns.is_chart_old()) else {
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
