//! The editor without a page: a document, a selection and a view, changed only by [`Editor::dispatch`].

mod action;
mod beds;
mod breaks;
mod comparison;
mod draft;
mod gallery;
mod gesture;
mod history;
mod job;
mod keys;
mod lessons;
pub mod link;
mod mistake;
mod navigation;
mod opening;
mod pattern;
mod picture;
mod player;
mod rewriting;
mod rules;
mod running;
mod saving;
mod selection;
mod steps;
mod survey;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod verdict;
mod viewing;

pub use action::{Action, Arrival, Dialog, Effect, Format, Panel, Phase, Pointer, Stride, View};
pub use gallery::EXAMPLES;
pub use job::{Job, Outcome, Rewrite, Task};
pub use keys::{GESTURES, SHORTCUTS, ZOOM_STEP, action_for_key};
pub use lessons::{Course, LESSONS, LessonAction};
pub use opening::PASTED;
pub use pattern::{ChartAction, PatternAction, PatternEffect, PatternJob, Place, Report, Sheet};
pub use player::{Player, SPEEDS};
pub use rules::{RULE_CARDS, RuleCard};
pub use selection::{Combine, Query};
pub use survey::Finding;
pub use verdict::{Tone, Verdict, grouped, pass_change, passes_in_words, sentence};

use crate::knitout::Dialect;
use crate::machine::profile::Profile;
use crate::machine::{Id, Passes, Program, import};
use crate::scene::Viewport;
use comparison::Comparison;
use draft::Draft;
use gesture::Gesture;
use history::{Document, History};
use opening::BadFile;
use rules::rule_card;
use selection::Selection;
use std::cell::OnceCell;
use steps::KernelSteps;
use survey::{Survey, TextPane};

/// Up to this many instructions, every job is done at once.
const SMALL_PROGRAM: usize = 1000;

pub struct Editor {
    history: History,
    /// Counts every change of the present program.
    revision: u64,
    documents_opened: u32,
    passes: Passes,
    selection: Selection,
    /// Where the keyboard walks on from.
    cursor: Option<Id>,
    hovered: Option<Id>,
    /// For each rule card, whether it applies to the selection.
    lit_rules: OnceCell<Vec<bool>>,

    viewport: Viewport,
    /// Until the user pans or zooms, the view follows the size of the window.
    is_view_fresh: bool,
    gesture: Gesture,

    verdict: Verdict,
    /// Counts verdicts, so that one can be announced again.
    verdicts: u64,
    /// The verdict, by its count, that a job may yet add to.
    open_verdict: Option<(u64, Sequel)>,
    /// Stays until it is dismissed.
    alarm: Option<String>,
    busy: Option<Busy>,

    /// What the user chose. Otherwise the file's header says.
    machine: Option<Profile>,
    survey: Survey,
    is_survey_stale: bool,
    warned: Selection,
    text: TextPane,

    dialog: Option<Dialog>,
    panel: Panel,
    bad_file: Option<BadFile>,
    drafts: Vec<Draft>,
    draft_edits: u64,
    comparison: Option<Comparison>,
    course: Option<Course>,
    opened_entry: Option<KernelSteps>,
    patterns: pattern::Patterns,

    effects: Vec<Effect>,
}

/// Long work that the user is waiting for.
pub struct Busy {
    pub label: String,
    pub progress: Option<f32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequel {
    ExportCheck,
    NewFindings,
}

/// What an action leaves for the page to do.
pub struct Response {
    /// False when only the view or the hover can have changed.
    pub is_notable: bool,
    pub needs_drawing: bool,
    pub effects: Vec<Effect>,
}

impl Default for Editor {
    /// With the first example open.
    fn default() -> Editor {
        let example = &EXAMPLES[0];
        let (name, source) = (example.file.to_owned(), example.knitout());
        let program = import(&source).expect("the examples are valid").program;
        let passes = Passes::of(&program);
        let document = Document { name, source, warning: None, number: 0 };
        let mut editor = Editor {
            text: TextPane::of(&program, Dialect::Actual),
            history: History::new(document, program, passes.count()),
            revision: 0,
            documents_opened: 0,
            passes,
            selection: Selection::default(),
            cursor: None,
            hovered: None,
            lit_rules: OnceCell::new(),
            viewport: Viewport::new(500.0, 700.0),
            is_view_fresh: true,
            gesture: Gesture::Idle,
            verdict: Verdict::note(example.advice),
            verdicts: 0,
            open_verdict: None,
            alarm: None,
            busy: None,
            machine: None,
            survey: Survey::default(),
            is_survey_stale: true,
            warned: Selection::default(),
            dialog: None,
            panel: Panel::Text,
            bad_file: None,
            drafts: Vec::new(),
            draft_edits: 0,
            comparison: None,
            course: None,
            opened_entry: None,
            patterns: Default::default(),
            effects: Vec::new(),
        };
        editor.reset_view();
        editor.catch_up();
        editor
    }
}

impl Editor {
    pub fn dispatch(&mut self, action: Action) -> Response {
        let only_looks = match &action {
            Action::Pointer(Pointer { phase: Phase::Move | Phase::Leave, .. })
            | Action::Pan { .. }
            | Action::Zoom { .. }
            | Action::ScrollTo(_)
            | Action::Hover(_) => self.gesture.only_looks(),
            Action::Pattern(action) => action.only_looks(),
            _ => false,
        };
        let look =
            |editor: &Editor| (editor.viewport, editor.hovered, editor.selection_box().map(|(rect, _)| rect));
        let before = look(self);
        self.perform(action);
        self.keep_chart_in_step();
        if !only_looks {
            self.judge_lesson();
        }
        Response {
            is_notable: !only_looks,
            needs_drawing: !only_looks || look(self) != before,
            effects: std::mem::take(&mut self.effects),
        }
    }

    fn perform(&mut self, action: Action) {
        match action {
            Action::Open { name, bytes } => self.open_bytes(name, &bytes),
            Action::OpenExample(index) => self.open_example(index),
            Action::CloseBadFile => self.bad_file = None,
            Action::Save(format) => self.save(format),
            Action::Pattern(action) => self.act_on_patterns(action),

            Action::Apply(rule) => self.rewrite(Rewrite::Rule(rule, self.selection.positions().to_vec())),
            Action::Optimize { selection } => self.rewrite(Rewrite::Optimize(self.stretch(selection))),
            Action::Tidy { selection } => self.rewrite(Rewrite::Tidy(self.stretch(selection))),
            Action::FitToMachine => self.fit_to_machine(),
            Action::Rewrite(rewrite) => self.rewrite(rewrite),
            Action::MoveInTime { later, far } => self.move_in_time(later, far),
            Action::MoveSideways(by) => {
                self.rewrite(Rewrite::Sideways(self.selection.positions().to_vec(), by))
            }
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::GoToEntry(index) => self.visit_entry(index),
            Action::ToggleEntry(index) => self.toggle_entry(index),

            Action::Select(query, how) => self.select(&query, how),
            Action::Walk { stride, later, then } => self.walk(stride, later, then),
            Action::ToggleAtCursor => self.select(&Query::Ids(Vec::from_iter(self.cursor)), Combine::Toggle),
            Action::Hover(id) => self.hovered = id,
            Action::Visit(ids) => self.visit(ids),
            Action::GoToLine(line) => self.go_to_line(line),
            Action::VisitSourceLine(line) => self.visit_source_line(line),
            Action::Reveal(id) => self.reveal(id),

            Action::Pointer(pointer) => self.point(pointer),
            Action::Resize { width, height } => self.resize(width, height),
            Action::Pan { dx, dy } => self.pan(dx, dy),
            Action::Zoom { at, factor } => self.zoom(at, factor),
            Action::Fit => self.fit(false),
            Action::FitSelection => self.fit(true),
            Action::ScrollTo(pixel) => self.scroll_to(pixel),

            Action::Compare(other) => self.compare(other),
            Action::SeeMistake => self.see_mistake(),
            Action::Lesson(action) => self.act_on_lesson(action),
            Action::CloseComparison => self.close_comparison(),
            Action::ChooseMachine(machine) => self.choose_machine(machine),
            Action::EditDraft(text) => self.edit_draft(text),
            Action::RestoreDraft { name, text } => self.restore_draft(name, text),
            Action::UseDraft => self.use_draft(),
            Action::DiscardDraft => self.discard_draft(),

            Action::ShowDialog(dialog) => self.show_dialog(dialog),
            Action::ShowPanel(Panel::Lesson) if self.course.is_none() => self.dialog = Some(Dialog::Lessons),
            Action::ShowPanel(panel) => self.panel = panel,
            Action::ShowDialect(dialect) => self.text = TextPane::of(self.program(), dialect),
            Action::Escape => self.escape(),
            Action::CancelJob => self.cancel_job(),
            Action::Say(verdict) => self.say(verdict),
            Action::DismissAlarm => self.alarm = None,

            Action::CatchUp => self.catch_up(),
            Action::Progress(share) => self.busy.iter_mut().for_each(|busy| busy.progress = Some(share)),
            Action::Finished { revision, outcome } => self.finish(revision, outcome),
        }
    }

    fn say(&mut self, verdict: Verdict) {
        self.verdict = verdict;
        self.verdicts += 1;
    }

    fn add_to_verdict(&mut self, tone: Tone, more: &str) {
        let tone = if tone == Tone::Note { self.verdict.tone } else { tone };
        self.say(Verdict { tone, text: format!("{} {more}", self.verdict.text), ..self.verdict.clone() });
    }

    fn show_dialog(&mut self, dialog: Option<Dialog>) {
        self.dialog = dialog;
        if dialog == Some(Dialog::Text) {
            self.begin_draft();
        }
    }

    fn escape(&mut self) {
        if !matches!(self.gesture, Gesture::Idle) {
            self.cancel_gesture();
        } else if self.busy.is_some() {
            self.cancel_job();
        } else if self.course.as_ref().is_some_and(|course| course.is_showing) {
            self.act_on_lesson(LessonAction::ShowMe);
        } else if self.bad_file.is_some() {
            self.bad_file = None;
        } else if self.comparison.is_some() {
            self.close_comparison();
        } else {
            self.select(&Query::Ids(Vec::new()), Combine::Replace);
        }
    }

    pub fn program(&self) -> &Program {
        self.history.proof().program()
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn name(&self) -> &str {
        &self.history.document().name
    }

    pub fn passes(&self) -> &Passes {
        &self.passes
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn hovered(&self) -> Option<Id> {
        self.hovered
    }

    pub fn cursor(&self) -> Option<Id> {
        self.cursor
    }

    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    pub fn verdict_count(&self) -> u64 {
        self.verdicts
    }

    pub fn alarm(&self) -> Option<&str> {
        self.alarm.as_deref()
    }

    pub fn busy(&self) -> Option<&Busy> {
        self.busy.as_ref()
    }

    pub fn dialog(&self) -> Option<Dialog> {
        self.dialog
    }

    pub fn panel(&self) -> Panel {
        self.panel
    }
}
