//! Lessons: tasks that are done in the editor, and judged from what it then holds. docs/lessons.md has the format.

mod course;
mod format;
mod goal;
mod goal_reader;
mod hint;
mod route;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use course::{Course, LessonAction};
pub use format::is_lesson;

use super::Rewrite;
use crate::machine::Program;
use goal::Goal;

/// A lesson that comes with the editor.
pub struct BuiltIn {
    /// In its link and in the record of progress.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! built_in {
    ($($name:literal),+) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../../../assets/lessons/", $name, ".lesson")) }),+]
    };
}

/// In the order to take them.
pub const LESSONS: &[BuiltIn] = built_in![
    "graph",
    "tangle",
    "passes",
    "swap",
    "refused",
    "squish",
    "lace",
    "half-gauge",
    "sheets",
    "optimize",
    "pattern"
];

impl BuiltIn {
    pub fn title(&self) -> &'static str {
        self.text.lines().find_map(|line| line.strip_prefix("Lesson:")).unwrap_or(self.name).trim()
    }
}

pub struct Lesson {
    pub title: String,
    /// Paragraphs, with code in backticks.
    pub introduction: Vec<String>,
    pub tasks: Vec<LessonTask>,
    /// The optimizer's passes, if a task asks for them.
    pub par: Option<usize>,
    tools: Tools,
    knitout: String,
    start: Program,
}

pub struct LessonTask {
    pub words: Vec<String>,
    /// Shown once it is done.
    pub afterword: Vec<String>,
    goal: Goal,
}

/// What may do the learner's work. Each allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tools {
    Rules,
    Rearrange,
    All,
}

impl Tools {
    fn needed_for(rewrite: &Rewrite) -> Tools {
        match rewrite {
            Rewrite::Rule(..) | Rewrite::Sideways(..) => Tools::Rules,
            Rewrite::Optimize(_) => Tools::All,
            _ => Tools::Rearrange,
        }
    }
}
