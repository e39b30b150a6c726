//! A lesson being taken: which task is next, the hint, and "Show me".

use super::goal::Goal;
use super::route::{Move, Stage, route};
use super::{LESSONS, Lesson, LessonTask, Tools};
use crate::diagnostic::counted;
use crate::editor::saving::file_stem;
use crate::editor::{
    Action, BadFile, Combine, Dialog, Editor, Finding, Panel, Query, Rewrite, Selection, Verdict,
};
use crate::machine::{Program, stats};
use crate::schedule::TimeDrag;

/// How many of the latest steps a hint looks back through, before it tries the start.
const MOST_STEPS_BACK: usize = 20;
/// The least zoom at which the tangle shows the labels that a hint quotes.
const LABELLED: f64 = 0.38;

#[derive(Clone, Debug)]
pub enum LessonAction {
    /// By its index in [`LESSONS`].
    Open(usize),
    /// After a reload: takes the open work as this lesson's, if it starts from the lesson's program.
    Resume {
        text: String,
        done: usize,
        was_shown: bool,
    },
    Restart,
    /// From another document, to the latest work on the lesson.
    Return,
    Leave,
    Hint,
    /// Starts or stops playing the moves of the present task.
    ShowMe,
    /// The next beat of "Show me": it names a move, or makes the one that it named.
    Beat,
    /// The player has reached its end.
    Watched,
}

pub struct Course {
    pub lesson: Lesson,
    /// The lesson's file.
    pub text: String,
    /// Its index in [`LESSONS`].
    pub built_in: Option<usize>,
    /// How many tasks are done. They are done in order.
    pub done: usize,
    pub hint: Option<String>,
    pub is_showing: bool,
    /// Whether "Show me" has made a move.
    pub was_shown: bool,
    pub passes_at_start: usize,
    /// The only document that counts.
    document: u32,
    /// The revision that the hint is about.
    revision: u64,
    /// Those of the program at that revision.
    columns: Option<(i32, i32)>,
    /// Kept while it is followed, since a route found afresh after each move could go in circles.
    route: Vec<Stage>,
}

impl Course {
    pub fn task(&self) -> Option<&LessonTask> {
        self.lesson.tasks.get(self.done)
    }

    fn finish_task(&mut self) {
        self.done += 1;
        (self.hint, self.is_showing, self.route) = (None, false, Vec::new());
    }
}

impl Editor {
    pub fn course(&self) -> Option<&Course> {
        self.course.as_ref()
    }

    /// The course, unless another document is open.
    pub fn course_in_hand(&self) -> Option<&Course> {
        self.course.as_ref().filter(|course| course.document == self.history.document().number)
    }

    pub(in crate::editor) fn act_on_lesson(&mut self, action: LessonAction) {
        match action {
            LessonAction::Open(index) => {
                if let Some(built_in) = LESSONS.get(index) {
                    self.open_lesson(built_in.name.to_owned(), built_in.text.to_owned());
                }
            }
            LessonAction::Resume { text, done, was_shown } => self.resume_lesson(text, done, was_shown),
            LessonAction::Restart => self.restart_lesson(),
            LessonAction::Return => match self.lesson_entries().last() {
                Some(&latest) => self.visit_entry(latest),
                None => self.restart_lesson(),
            },
            LessonAction::Leave => (self.course, self.panel) = (None, Panel::Text),
            LessonAction::Hint => _ = self.give_hint(),
            LessonAction::ShowMe => {
                let starts =
                    self.course.as_ref().is_some_and(|course| !course.is_showing) && self.give_hint();
                self.course.iter_mut().for_each(|course| course.is_showing = starts);
            }
            LessonAction::Beat => self.beat(),
            LessonAction::Watched => {
                if matches!(self.present_goal(), Some(Goal::Watch)) {
                    self.course.iter_mut().for_each(Course::finish_task);
                }
            }
        }
    }

    pub(in crate::editor) fn open_lesson(&mut self, name: String, text: String) {
        self.dialog = None;
        match Lesson::read(&text) {
            Ok(lesson) => self.start_lesson(&name, lesson, text),
            Err(found) => self.reject(BadFile { name, text, found: Finding::all(found) }),
        }
    }

    fn start_lesson(&mut self, name: &str, lesson: Lesson, text: String) {
        self.open_text(format!("{}.k", file_stem(name)), lesson.knitout.clone(), None);
        self.say(Verdict::note("follow the tasks in the Lesson tab, on the right"));
        self.take_up(lesson, text);
    }

    fn take_up(&mut self, lesson: Lesson, text: String) {
        self.panel = Panel::Lesson;
        self.course = Some(Course {
            built_in: LESSONS.iter().position(|built_in| built_in.text == text),
            passes_at_start: stats(&lesson.start).passes,
            lesson,
            text,
            done: 0,
            hint: None,
            is_showing: false,
            was_shown: false,
            document: self.history.document().number,
            revision: self.revision,
            columns: self.program().columns(),
            route: Vec::new(),
        });
    }

    fn resume_lesson(&mut self, text: String, done: usize, was_shown: bool) {
        let Ok(lesson) = Lesson::read(&text) else { return };
        if self.history.document().source != lesson.knitout {
            let name = LESSONS.iter().find(|it| it.text == text).map_or("lesson", |it| it.name);
            return self.start_lesson(name, lesson, text);
        }
        let done = done.min(lesson.tasks.len());
        self.take_up(lesson, text);
        self.course.iter_mut().for_each(|course| (course.done, course.was_shown) = (done, was_shown));
    }

    fn restart_lesson(&mut self) {
        let first = self.lesson_entries().first().map(|&at| self.history.entries()[at].document.name.clone());
        if let Some(Course { lesson, text, .. }) = self.course.take() {
            self.start_lesson(first.as_deref().unwrap_or("lesson"), lesson, text);
        }
    }

    /// The indices of the history's entries that are work on the lesson.
    fn lesson_entries(&self) -> Vec<usize> {
        let (entries, document) = (self.history.entries(), self.course().map(|course| course.document));
        (0..entries.len()).filter(|&at| Some(entries[at].document.number) == document).collect()
    }

    fn present_goal(&self) -> Option<&Goal> {
        Some(&self.course_in_hand()?.task()?.goal)
    }

    /// Why the lesson does not let this tool do the work. Once it is finished, everything is allowed.
    pub(in crate::editor) fn lesson_forbids(&self, rewrite: &Rewrite) -> Option<Verdict> {
        let course = self.course_in_hand().filter(|course| course.task().is_some())?;
        (Tools::needed_for(rewrite) > course.lesson.tools).then(|| {
            let tool = rewrite.title(self.program());
            Verdict::note(&format!("{tool} is off until this lesson is done. If you are stuck, press Hint"))
        })
    }

    /// Called after every action that can change what a goal looks at.
    pub(in crate::editor) fn judge_lesson(&mut self) {
        let (revision, columns) = (self.revision, self.program().columns());
        let is_in_hand = self.course_in_hand().is_some();
        if !is_in_hand && self.course.as_ref().is_some_and(|course| course.task().is_none()) {
            return self.act_on_lesson(LessonAction::Leave);
        }
        if let Some(course) = self.course.as_mut().filter(|course| course.revision != revision) {
            (course.hint, course.revision) = (None, revision);
            // A learner should not have to go looking for work that has moved off the edge.
            if std::mem::replace(&mut course.columns, columns) != columns && is_in_hand {
                self.reset_view();
            }
        }
        while let (Some(course), Some(goal)) = (self.course_in_hand(), self.present_goal()) {
            if !goal.is_met(&course.lesson.start, self) {
                break;
            }
            self.course.iter_mut().for_each(Course::finish_task);
        }
    }

    /// What to do next from here, or else how far to go back.
    pub(super) fn next_stage(&mut self) -> Option<Stage> {
        let here = |next| Stage { before: self.program().clone(), next, after: self.program().clone() };
        if matches!(self.present_goal()?, Goal::Mistake(pair) if self.verdict.marks == pair)
            && self.offers_mistake()
        {
            return Some(here(Move::SeeMistake));
        }
        let mut going_back = here(Move::Watch);
        let is_present = |program: &Program| program.iter().eq(self.history.proof().program().iter());
        let course = self.course.as_mut()?;
        let (lesson, task) = (&course.lesson, course.done);
        if !course.route.iter().any(|stage| is_present(&stage.before)) {
            course.route = route(lesson, task, self.history.proof()).unwrap_or_default();
        }
        if let Some(stage) = course.route.iter().rfind(|stage| is_present(&stage.before)) {
            return Some(stage.clone());
        }
        let present = self.history.index();
        let start = self.history.start_of(present);
        let mut earlier = (start..present).rev().take(MOST_STEPS_BACK).chain([start]);
        let leads_on =
            |&at: &usize| self.history.proof_at(at).and_then(|it| route(lesson, task, &it)).is_some();
        going_back.next = Move::GoBack(earlier.find(leads_on).filter(|&at| at < present)?);
        Some(going_back)
    }

    /// False if there is no move to name.
    fn give_hint(&mut self) -> bool {
        if self.present_goal().is_none() {
            return false;
        }
        if self.comparison.is_some() {
            self.close_comparison();
        }
        let stage = self.next_stage();
        let words = match stage.as_ref().map(|stage| (stage, &stage.next)) {
            Some((_, Move::GoBack(entry))) => {
                let times = counted(self.history.index() - entry, "time", "times");
                let culprit = self.history.entries()[entry + 1].title();
                format!("“{culprit}” led away from the goal. Press Undo {times}, to take it back.")
            }
            Some((stage, Move::Select(wanted))) => {
                self.hovered = self.program().get(wanted[0]).map(|first| first.id);
                self.hovered.into_iter().for_each(|id| self.reveal(id));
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
        if words.contains('`') && self.viewport.zoom() < LABELLED {
            self.zoom(None, LABELLED / self.viewport.zoom());
            self.hovered.or(self.cursor).into_iter().for_each(|id| self.reveal(id));
        }
        self.panel = Panel::Lesson;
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
        if self.busy.is_some() || self.dialog.is_some() || !self.gesture.only_looks() {
            return;
        }
        if course.hint.is_none() {
            let goes_on = self.give_hint();
            return self.course.iter_mut().for_each(|course| course.is_showing = goes_on);
        }
        let Some(Stage { next, .. }) = self.next_stage() else { return };
        for course in self.course.iter_mut() {
            course.hint = None;
            course.was_shown |= !matches!(next, Move::Watch);
            // The player is the learner's to watch, and long work theirs to cancel.
            course.is_showing = !matches!(next, Move::Watch | Move::Rewrite(Rewrite::Optimize(_)));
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
                match TimeDrag::new(self.program(), &moved, false).drop_at(self.history.proof(), to) {
                    Ok(proof) => {
                        self.commit(if to <= moved[0] { "Move earlier" } else { "Move later" }, proof, true)
                    }
                    Err(rejection) => self.refuse(rejection.into()),
                }
            }
            Move::Rewrite(rewrite) | Move::Attempt(rewrite) => self.rewrite(rewrite),
            Move::SeeMistake => self.perform(Action::SeeMistake),
            Move::Watch => self.show_dialog(Some(Dialog::Player)),
            Move::GoBack(entry) => self.visit_entry(entry),
        }
    }
}
