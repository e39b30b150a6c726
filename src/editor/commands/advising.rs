//! The advice of the first screen.

use crate::editor::gallery::EXAMPLES;
use crate::editor::state::Editor;
use crate::editor::words::passes_in_words;
use crate::schedule::{Goal, lower_bound_for};

#[derive(Clone, Debug, PartialEq)]
pub struct Advice {
    pub words: String,
    pub is_done: bool,
}

impl Editor {
    /// For as long as the first example is open, unless the user has hidden it.
    pub fn first_advice(&self) -> Option<Advice> {
        let (example, document) = (&EXAMPLES[0], self.work.document());
        if self.layout.hides_advice || document.name != example.file || document.source != (example.text)() {
            return None;
        }
        let passes = self.work.passes().count();
        let is_done = passes <= lower_bound_for(self.program(), Goal::Lesson);
        let words = match is_done {
            true => {
                format!("The same fabric now takes {}, and no order takes fewer.", passes_in_words(passes))
            }
            false => example.advice.to_owned(),
        };
        Some(Advice { words, is_done })
    }
}
