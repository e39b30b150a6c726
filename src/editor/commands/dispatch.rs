//! The one way in: an action is carried out, and its effects are handed back.

use crate::editor::action::{Action, Effect};
use crate::editor::document::{Rewrite, TextPane, Work};
use crate::editor::fabric::Whose;
use crate::editor::gallery::EXAMPLES;
use crate::editor::jobs::Outcome;
use crate::editor::lessons::LessonAction;
use crate::editor::state::Editor;
use crate::editor::view::{Combine, Dialog, Gesture, Panel, Phase, Pointer, Query};
use crate::editor::words::Verdict;
use crate::machine::import;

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
        let mut editor = Editor::with(Work::new(name, source, program));
        editor.camera.open(&editor.work);
        editor.dispatch(Action::CatchUp);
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
            Action::Fabric(action) => action.only_looks(),
            _ => false,
        };
        let look = |editor: &Editor| {
            let viewport = editor.camera.viewport();
            (viewport, editor.focus.hovered(), editor.gesture.selection_box(&viewport).map(|(rect, _)| rect))
        };
        let before = look(self);
        let has_own_view = matches!(action, Action::Pattern(_) | Action::Fabric(_));
        let has_paused = matches!(action, Action::CatchUp);
        self.perform(action);
        while let Some((revision, outcome)) = self.next_outcome(only_looks) {
            self.finish(revision, outcome);
        }
        // The view may have moved under a drag.
        if let Some(pointer) = self.gesture.pointer() {
            self.aim_drag(pointer);
        }
        self.linked_chart.follow(self.work.program(), self.focus.cursor());
        if !only_looks {
            self.judge_lesson();
            self.update_added_passes(has_paused);
        }
        Response {
            is_notable: !only_looks,
            needs_drawing: !only_looks || has_own_view || look(self) != before,
            effects: std::mem::take(&mut self.effects),
        }
    }

    /// First starts the jobs that the last action, or the last outcome, has made necessary.
    fn next_outcome(&mut self, only_looks: bool) -> Option<(u64, Outcome)> {
        if !only_looks {
            self.keep_counts();
            self.keep_fabric_current();
            self.keep_handover_current();
        }
        self.jobs.next_finished()
    }

    fn perform(&mut self, action: Action) {
        match action {
            Action::Open { name, bytes } => self.open_bytes(name, &bytes),
            Action::OpenExample(index) => self.open_example(index),
            Action::CloseBadFile => self.drafts.close_bad_file(),
            Action::Save(format) => self.save(format),
            Action::Pattern(action) => self.act_on_patterns(action),

            Action::Apply(rule) => {
                self.rewrite(Rewrite::Rule(rule, self.focus.selection().positions().to_vec()))
            }
            Action::Optimize { selection } => self.rewrite(Rewrite::Optimize(self.stretch(selection))),
            Action::Tidy { selection } => self.rewrite(Rewrite::Tidy(self.stretch(selection))),
            Action::FitToMachine { at_half_gauge } => self.fit_to_machine(at_half_gauge),
            Action::Route(action) => self.act_on_routes(action),
            Action::Handover(action) => self.act_on_handover(action),
            Action::Fabric(action) => self.act_on_fabric(action),
            Action::ExtendProof => self.extend_to_compared(),
            Action::Rewrite(rewrite) => self.rewrite(rewrite),
            Action::MoveInTime { later, far } => self.move_in_time(later, far),
            Action::MoveSideways(by) => {
                self.rewrite(Rewrite::Sideways(self.focus.selection().positions().to_vec(), by))
            }
            Action::FindSaving { later } => self.find_saving(later),
            Action::MakeSaving => self.make_saving(),
            Action::Repeat => self.repeat(),
            Action::Undo => self.undo(),
            Action::Redo => self.redo(),
            Action::GoToEntry(index) => self.visit_entry(index),
            Action::ToggleEntry(index) => self.work.toggle_entry(index),

            Action::Select(query, how) => self.select(&query, how),
            Action::Walk { stride, later, then } => self.walk(stride, later, then),
            Action::ToggleAtCursor => {
                self.select(&Query::Ids(Vec::from_iter(self.focus.cursor())), Combine::Toggle)
            }
            Action::Hover(id) => self.focus.hover(id),
            Action::Visit(ids) => self.visit(ids),
            Action::GoToLine(line) => self.go_to_line(line),
            Action::VisitSourceLine(line) => self.visit_source_line(line),
            Action::Reveal(id) => self.reveal(id),

            Action::Pointer(pointer) => self.point(pointer),
            Action::Resize { width, height } => self.camera.resize(width, height),
            Action::Pan { dx, dy } => self.pan(dx, dy),
            Action::Zoom { at, factor } => self.zoom(at, factor),
            Action::ShowRows(axis) => self.show_rows(axis),
            Action::Unfold => self.unfold(),
            Action::Fit => self.fit(false),
            Action::FitSelection => self.fit(true),
            Action::ScrollTo(pixel) => self.scroll_to(pixel),

            Action::Compare(other) => self.compare(other),
            Action::SeeMistake => self.see_mistake(),
            Action::Lesson(action) => self.act_on_lesson(action),
            Action::CloseComparison => self.close_comparison(),
            Action::ChooseMachine(machine) => self.choose_machine(machine),
            Action::RecallMachine(machine) => self.recall_machine(machine),
            Action::EditDraft(text) => self.edit_draft(text),
            Action::RestoreDraft { name, text } => self.restore_draft(name, text),
            Action::UseDraft => self.use_draft(),
            Action::DiscardDraft => self.discard_draft(),

            Action::ShowDialog(dialog) => self.show_dialog(dialog),
            Action::ShowPanel(Panel::Lesson) if self.course.is_none() => {
                self.layout.dialog = Some(Dialog::Lessons)
            }
            Action::ShowPanel(panel) => self.layout.panel = panel,
            Action::ShowDialect(dialect) => self.text = TextPane::of(self.program(), dialect),
            Action::Escape => self.escape(),
            Action::CancelJob => self.cancel_job(),
            Action::Say(verdict) => self.say(verdict),
            Action::DismissAlarm => self.status.set_alarm(None),

            Action::CatchUp => self.catch_up(),
            Action::Progress(share) => self.jobs.advance(share),
            Action::Finished { revision, outcome } => self.finish(revision, outcome),
        }
    }

    fn show_dialog(&mut self, dialog: Option<Dialog>) {
        self.layout.dialog = dialog;
        if dialog == Some(Dialog::Text) {
            self.begin_draft();
        }
    }

    fn escape(&mut self) {
        if !matches!(self.gesture, Gesture::Idle) {
            self.cancel_gesture();
        } else if self.jobs.busy().is_some() {
            self.cancel_job();
        } else if self.course.as_ref().is_some_and(|course| course.is_showing) {
            self.act_on_lesson(LessonAction::ShowMe);
        } else if self.drafts.bad_file().is_some() {
            self.drafts.close_bad_file();
        } else if self.comparison.is_some() {
            self.close_comparison();
        } else {
            self.select(&Query::Ids(Vec::new()), Combine::Replace);
        }
    }

    fn finish(&mut self, revision: u64, outcome: Outcome) {
        match outcome {
            Outcome::ExportChecked(verdict) => self.export_checked(&verdict),
            Outcome::DraftChecked(found) => self.drafts.checked(revision, found),
            Outcome::Failed(cause) => {
                // The awaited job may be another, still in the queue, which would make these words false.
                self.stop_jobs();
                self.say(Verdict::refused(&format!(
                    "the background work failed ({cause}); nothing has changed"
                )));
            }
            _ if revision != self.work.revision() => {}
            Outcome::Surveyed(_, goal) | Outcome::BarriersWeighed(_, goal) if goal != self.work.goal() => {}
            Outcome::Surveyed(survey, _) => self.surveyed(survey),
            Outcome::BarriersWeighed(cost, _) => self.barriers_weighed(cost),
            Outcome::Rewritten(rewrite, steps) => {
                self.jobs.stop_waiting();
                if let Some(proof) = self.checked(steps) {
                    self.conclude(&rewrite, Ok(proof));
                }
            }
            Outcome::MisfitFound(misfit) => misfit.iter().for_each(|misfit| self.misfit_found(misfit)),
            Outcome::Sketched(sketches) => {
                for (whose, sketch) in [Whose::Own, Whose::Other].into_iter().zip(sketches) {
                    self.fabric.receive(whose, sketch);
                }
            }
            Outcome::Prepared(sheet) => self.handover.receive(revision, sheet),
            Outcome::RoutesFound(offer) => {
                self.jobs.stop_waiting();
                self.routes_found(*offer);
            }
            Outcome::DraftJudged(likeness) => {
                self.jobs.stop_waiting();
                self.draft_judged(likeness);
            }
            Outcome::Repeated(steps, uptake) => {
                self.jobs.stop_waiting();
                self.repeated(steps, &uptake);
            }
            Outcome::Refused(verdict) => {
                self.jobs.stop_waiting();
                self.refuse(verdict);
            }
            Outcome::Compared { name, text, likeness } => {
                self.jobs.stop_waiting();
                self.compared(name, text, likeness);
            }
        }
    }
}
