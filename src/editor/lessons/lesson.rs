//! A lesson, as it is read from its file.

use super::goal::Goal;
use crate::editor::document::Rewrite;
use crate::machine::Program;

pub struct Lesson {
    pub title: String,
    /// Paragraphs, with code in backticks.
    pub introduction: Vec<String>,
    /// Whether the introduction has the picture of a machine.
    pub shows_machine: bool,
    pub tasks: Vec<LessonTask>,
    /// The optimizer's passes, if a task asks for them.
    pub par: Option<usize>,
    pub(super) tools: Tools,
    pub knitout: String,
    pub(super) start: Program,
}

impl Lesson {
    /// Whatever the comments and headers of `program` say, which an edition of the lesson may have changed.
    pub fn starts_from(&self, program: &Program) -> bool {
        self.start.iter().eq(program.iter())
    }
}

pub struct LessonTask {
    pub words: Vec<String>,
    /// Shown once it is done.
    pub afterword: Vec<String>,
    pub(super) goal: Goal,
}

/// What may do the learner's work. Each allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tools {
    Rules,
    /// The same, for a large program. Hints then go by Find a saving and Repeat.
    Repeat,
    Rearrange,
    Reroute,
    All,
}

impl Tools {
    pub fn needed_for(rewrite: &Rewrite) -> Tools {
        match rewrite {
            Rewrite::Rule(..) | Rewrite::Sideways(..) => Tools::Rules,
            Rewrite::Reroute(_) => Tools::Reroute,
            Rewrite::Optimize(_) => Tools::All,
            _ => Tools::Rearrange,
        }
    }
}
