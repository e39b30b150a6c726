//! Taking a lesson: starting it, judging its tasks, hints, and "Show me".

use crate::diagnostic::counted;
use crate::editor::action::Effect;
use crate::editor::document::{BadFile, Rewrite};
use crate::editor::lessons::{Course, Deed, Exercise, LESSONS, Lesson, LessonAction, Move, Situation, Stage};
use crate::editor::state::Editor;
use crate::editor::view::{Combine, Comparison, Dialog, Gesture, Panel, Query, Selection};
use crate::editor::words::{Finding, Verdict, file_stem};
use crate::saved::Help;
use crate::schedule::TimeDrag;

/// The least zoom at which the tangle shows the labels that a hint quotes.
const LABELLED: f64 = 0.38;

impl Editor {
    pub(super) fn act_on_lesson(&mut self, action: LessonAction) {
        match action {
            LessonAction::Open(index) => {
                if let Some(built_in) = LESSONS.get(index) {
                    self.open_lesson(built_in.name.to_owned(), built_in.text.to_owned());
                }
            }
            LessonAction::Practise(exercise) => self.open_lesson(exercise.name(), exercise.lesson()),
            LessonAction::Resume { text, done, was_shown, built_in } => {
                self.resume_lesson(text, done, was_shown, built_in)
            }
            LessonAction::Restart => self.restart_lesson(),
            LessonAction::Return => match self.lesson_entries().last() {
                Some(&latest) => self.visit_entry(latest),
                None => self.restart_lesson(),
            },
            LessonAction::Leave => (self.course, self.layout.panel) = (None, Panel::Text),
            LessonAction::Hint => {
                if self.give_hint() {
                    self.record_help(|help| help.hint = true);
                }
            }
            LessonAction::ShowMe => {
                let starts =
                    self.course.as_ref().is_some_and(|course| !course.is_showing) && self.give_hint();
                self.course.iter_mut().for_each(|course| course.is_showing = starts);
                self.record_help(|help| help.show_me |= starts);
            }
            LessonAction::Beat => self.beat(),
            LessonAction::Watched => self.notice(Deed::Watch),
            LessonAction::HideAdvice => self.layout.hides_advice = true,
        }
    }

    pub(super) fn open_lesson(&mut self, name: String, text: String) {
        self.layout.dialog = None;
        match Lesson::read(&text) {
            Ok(lesson) => self.start_lesson(&name, lesson, text),
            Err(found) => self.reject(BadFile { name, text, found: Finding::all(found) }),
        }
    }

    fn start_lesson(&mut self, name: &str, lesson: Lesson, text: String) {
        self.open_program(format!("{}.k", file_stem(name)), lesson.knitout.clone(), None);
        self.work.document().help.set(Some(Help::default()));
        self.fabric.is_shown = false;
        self.say(Verdict::note("follow the tasks in the Lesson tab"));
        self.take_up(lesson, text);
    }

    /// Only work that began in a lesson keeps such a record.
    pub(super) fn record_help(&mut self, change: impl FnOnce(&mut Help)) {
        let record = &self.work.document().help;
        let Some(mut help) = record.get() else { return };
        change(&mut help);
        if record.replace(Some(help)) != Some(help) {
            self.effects.push(Effect::Autosave);
        }
    }

    fn take_up(&mut self, lesson: Lesson, text: String) {
        self.layout.panel = Panel::Lesson;
        self.course = Some(Course::new(lesson, text, &self.work));
    }

    fn resume_lesson(&mut self, text: String, done: usize, was_shown: bool, built_in: Option<usize>) {
        let Ok(lesson) = Lesson::read(&text) else { return };
        let start = self.work.proof_at(self.work.history().start_of(self.work.history().index()));
        if !start.is_some_and(|start| lesson.starts_from(start.program())) {
            let exercise = Exercise::of_lesson(&text);
            return match (built_in, exercise) {
                (Some(index), _) => self.act_on_lesson(LessonAction::Open(index)),
                (_, Some(exercise)) => self.act_on_lesson(LessonAction::Practise(exercise)),
                _ => self.start_lesson("lesson", lesson, text),
            };
        }
        let done = done.min(lesson.tasks.len());
        self.take_up(lesson, text);
        if let Some(course) = &mut self.course {
            (course.done, course.was_shown, course.built_in) =
                (done, was_shown, built_in.or(course.built_in));
        }
    }

    fn restart_lesson(&mut self) {
        let first =
            self.lesson_entries().first().map(|&at| self.work.history().entries()[at].document.name.clone());
        if let Some(Course { lesson, text, built_in, .. }) = self.course.take() {
            self.start_lesson(first.as_deref().unwrap_or("lesson"), lesson, text);
            self.course.iter_mut().for_each(|course| course.built_in = built_in);
        }
    }

    fn lesson_entries(&self) -> Vec<usize> {
        self.course.as_ref().map(|course| course.entries(&self.work)).unwrap_or_default()
    }

    /// Called after every action that can change what a goal looks at.
    pub(super) fn judge_lesson(&mut self) {
        let Some(course) = &mut self.course else { return };
        let (has_moved, done_before) = (course.follow(&self.work), course.done);
        if !course.is_about(&self.work) {
            if course.task().is_none() {
                self.act_on_lesson(LessonAction::Leave);
            }
            return;
        }
        // A learner should not have to go looking for work that has moved off the edge.
        if has_moved {
            self.camera.reset();
        }
        // A gesture may still need its selection.
        while matches!(self.gesture, Gesture::Idle)
            && course.judge(&Situation {
                work: &self.work,
                selection: self.focus.selection(),
                verdict: self.status.verdict(),
                mistake: self
                    .comparison
                    .as_ref()
                    .and_then(Comparison::mistake)
                    .and_then(|mistake| mistake.pair),
                shows_fabric: self.fabric.is_shown,
            })
        {
            self.focus.select(self.work.program(), Vec::new(), Combine::Replace);
        }
        if course.done != done_before {
            self.layout.panel = Panel::Lesson;
        }
    }

    pub(in crate::editor) fn next_stage(&mut self) -> Option<Stage> {
        let mistake = if self.offers_mistake() { &self.status.verdict().marks[..] } else { &[] };
        let course = self.course.as_mut().filter(|course| course.is_about(&self.work))?;
        let latest = self.by_hand.latest_move(&self.work);
        course.next_stage(&mut self.work, mistake, latest)
    }

    /// False if there is no move to name.
    fn give_hint(&mut self) -> bool {
        if self.course_in_hand().and_then(Course::task).is_none() {
            return false;
        }
        if self.comparison.is_some() {
            self.close_comparison();
        }
        let stage = self.next_stage();
        let words = match stage.as_ref().map(|stage| (stage, &stage.next)) {
            Some((_, Move::GoBack(entry))) => {
                let times = counted(self.work.history().index() - entry, "time", "times");
                let culprit = self.work.history().entries()[entry + 1].title();
                format!("“{culprit}” led away from the goal. Press Undo {times}, to take it back.")
            }
            Some((stage, Move::Select(wanted))) => {
                self.focus.hover(self.work.program().get(wanted[0]).map(|first| first.id));
                self.camera.reveal(wanted[0]);
                stage.words()
            }
            Some((stage, &Move::MakeSaving(pass))) => {
                self.offer_saving(pass, true);
                stage.words()
            }
            Some((stage, next)) => {
                if let Some(positions) = next.selection() {
                    self.visit_positions(positions);
                }
                stage.words()
            }
            None => {
                "No way to this goal is known, even from the start. The lesson may ask too much.".to_owned()
            }
        };
        if words.contains('`') && self.camera.viewport().zoom() < LABELLED {
            self.zoom(None, LABELLED / self.camera.viewport().zoom());
            self.focus.hovered().or(self.focus.cursor()).into_iter().for_each(|id| self.reveal(id));
        }
        self.layout.panel = Panel::Lesson;
        self.course.iter_mut().for_each(|course| course.hint = Some(words.clone()));
        stage.is_some()
    }

    fn visit_positions(&mut self, positions: &[usize]) {
        self.visit(Selection::at(self.program(), positions.to_vec()).ids().iter().copied().collect());
    }

    fn beat(&mut self) {
        let Some(course) = self.course_in_hand().filter(|course| course.is_showing) else {
            return self.course.iter_mut().for_each(|course| course.is_showing = false);
        };
        if self.jobs.busy().is_some() || self.layout.dialog.is_some() || !self.gesture.only_looks() {
            return;
        }
        if course.hint.is_none() {
            let goes_on = self.give_hint();
            return self.course.iter_mut().for_each(|course| course.is_showing = goes_on);
        }
        let Some(Stage { next, .. }) = self.next_stage() else { return };
        for course in self.course.iter_mut() {
            course.hint = None;
            course.was_shown |= !matches!(next, Move::Do(_) | Move::SeeFabric);
            // A dialog is the learner's to use, and long work theirs to cancel.
            course.is_showing = !matches!(next, Move::Do(_) | Move::Rewrite(Rewrite::Optimize(_)));
        }
        self.make_move(next);
    }

    fn make_move(&mut self, next: Move) {
        if let Some(positions) = next.selection() {
            self.visit_positions(positions);
        }
        match next {
            Move::Select(positions) => self.visit_positions(&positions),
            Move::SelectPass(index) => self.select(&Query::Pass(index), Combine::Replace),
            Move::Drag(moved, to) => {
                match TimeDrag::new(self.program(), &moved, false).drop_at(self.work.proof(), to) {
                    Ok(proof) => self.commit_move(
                        if to <= moved[0] { "Move earlier" } else { "Move later" },
                        proof,
                        None,
                    ),
                    Err(rejection) => self.refuse(rejection.into()),
                }
            }
            Move::Rewrite(rewrite) | Move::Attempt(rewrite) => self.rewrite(rewrite),
            Move::MakeSaving(pass) => {
                self.offer_saving(pass, true);
                self.make_saving();
            }
            Move::Repeat => self.repeat(),
            Move::SeeMistake => self.see_mistake(),
            Move::SeeFabric => self.fabric.is_shown = true,
            Move::Do(Deed::Download) => self.layout.dialog = Some(Dialog::Knit),
            Move::Do(Deed::Watch) => self.layout.dialog = Some(Dialog::Player),
            Move::GoBack(entry) => self.visit_entry(entry),
        }
    }
}
