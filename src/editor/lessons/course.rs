//! A lesson being taken: which task is next, and the way to its goal.

use super::answer::answer;
use super::built_in::LESSONS;
use super::goal::{Deed, Goal, Situation};
use super::lesson::{Lesson, LessonTask, Tools};
use super::practice::Exercise;
use super::route::{Move, Stage, route};
use crate::editor::document::{Rewrite, Work};
use crate::machine::{Id, Program, stats};
use crate::schedule;

/// How many of the latest steps a hint looks back through, before it tries the start.
const MOST_STEPS_BACK: usize = 20;

#[derive(Clone, Debug)]
pub enum LessonAction {
    /// By its index in [`LESSONS`].
    Open(usize),
    Practise(Exercise),
    /// After a reload: takes the open work as this lesson's, if it starts from the lesson's program.
    Resume {
        text: String,
        done: usize,
        was_shown: bool,
        /// The built-in lesson that `text` is, perhaps in an earlier edition.
        built_in: Option<usize>,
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
    /// Of the first screen.
    HideAdvice,
}

pub struct Course {
    pub lesson: Lesson,
    /// The lesson's file.
    pub text: String,
    /// Its index in [`LESSONS`].
    pub built_in: Option<usize>,
    pub exercise: Option<Exercise>,
    /// How many tasks are done. They are done in order.
    pub done: usize,
    pub hint: Option<String>,
    /// To a selection that the task does not ask for.
    pub answer: Option<String>,
    pub is_showing: bool,
    /// Whether "Show me" has made a move.
    pub was_shown: bool,
    pub passes_at_start: usize,
    /// The index of the latest task to have been given its fresh start.
    begun: usize,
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
    /// On the document that is open.
    pub fn new(lesson: Lesson, text: String, work: &Work) -> Course {
        Course {
            built_in: LESSONS.iter().position(|built_in| built_in.text == text),
            exercise: Exercise::of_lesson(&text),
            passes_at_start: stats(&lesson.start).passes,
            lesson,
            text,
            done: 0,
            begun: 0,
            hint: None,
            answer: None,
            is_showing: false,
            was_shown: false,
            document: work.number(),
            revision: work.revision(),
            columns: work.program().columns(),
            route: Vec::new(),
        }
    }

    pub fn task(&self) -> Option<&LessonTask> {
        self.lesson.tasks.get(self.done)
    }

    /// The end of the page's address that opens this lesson afresh, if there is one.
    pub fn link(&self) -> Option<String> {
        self.built_in
            .map(|index| LESSONS[index].link())
            .or_else(|| self.exercise.as_ref().map(Exercise::link))
    }

    /// Whether the open document is the lesson's.
    pub fn is_about(&self, work: &Work) -> bool {
        self.document == work.number()
    }

    /// The indices of the history's entries that are work on the lesson.
    pub fn entries(&self, work: &Work) -> Vec<usize> {
        let entries = work.history().entries();
        (0..entries.len()).filter(|&at| entries[at].document.number == self.document).collect()
    }

    /// Once the lesson is finished, everything is allowed.
    pub fn allows(&self, rewrite: &Rewrite) -> bool {
        self.task().is_none() || Tools::needed_for(rewrite) <= self.lesson.tools
    }

    /// Drops a hint that is out of date. Says whether the work has moved to other needles.
    pub fn follow(&mut self, work: &Work) -> bool {
        if self.revision == work.revision() {
            return false;
        }
        (self.hint, self.revision) = (None, work.revision());
        let columns = work.program().columns();
        std::mem::replace(&mut self.columns, columns) != columns
    }

    /// Finishes the present task if its goal is met, and says whether a task has begun since the last call.
    pub fn judge(&mut self, now: &Situation) -> bool {
        if self.begun == self.done
            && self.task().is_some_and(|task| task.goal.is_met(&self.lesson.start, now))
        {
            self.finish_task();
        }
        self.answer = self.task().and_then(|task| answer(&task.goal, now.work, now.selection.positions()));
        std::mem::replace(&mut self.begun, self.done) != self.done && self.task().is_some()
    }

    pub fn notice(&mut self, deed: Deed) {
        if self.task().is_some_and(|task| matches!(task.goal, Goal::Do(wanted) if wanted == deed)) {
            self.finish_task();
        }
    }

    /// What to do next from here, or else how far to go back. `mistake` is the pair whose mistake is on offer,
    /// and `latest` the move that Repeat would make again.
    pub fn next_stage(
        &mut self,
        work: &mut Work,
        mistake: &[Id],
        latest: Option<&schedule::Move>,
    ) -> Option<Stage> {
        let program = work.program().clone();
        let here = |next| Stage { before: program.clone(), next, after: program.clone() };
        if matches!(&self.task()?.goal, Goal::Mistake(pair) if mistake == pair) {
            return Some(here(Move::SeeMistake));
        }
        let is_present = |other: &Program| other.iter().eq(program.iter());
        let (lesson, task) = (&self.lesson, self.done);
        if !self.route.iter().any(|stage| is_present(&stage.before)) {
            self.route = route(lesson, task, work.proof(), latest).unwrap_or_default();
        }
        if let Some(stage) = self.route.iter().rfind(|stage| is_present(&stage.before)) {
            return Some(stage.clone());
        }
        let present = work.history().index();
        let start = work.history().start_of(present);
        let mut earlier = (start..present).rev().take(MOST_STEPS_BACK).chain([start]);
        let leads_on =
            |&at: &usize| work.proof_at(at).and_then(|it| route(lesson, task, &it, None)).is_some();
        Some(here(Move::GoBack(earlier.find(leads_on).filter(|&at| at < present)?)))
    }

    fn finish_task(&mut self) {
        self.done += 1;
        (self.hint, self.is_showing, self.route) = (None, false, Vec::new());
    }
}
