//! A count of passes that knows whose passes they are.

use super::verdict::{pass_change, passes_in_words};
use crate::machine::profile::Machine;
use crate::schedule::Goal;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub passes: usize,
    /// `None` for the plain count.
    pub machine: Option<Machine>,
}

impl Tally {
    pub fn new(passes: usize, goal: Goal) -> Tally {
        Tally { passes, machine: goal.counted().map(|profile| profile.machine) }
    }

    /// Such as "5 → 3 passes on Kniterate", or "still 5 passes".
    pub fn change_to(self, after: Tally) -> String {
        pass_change(self.passes, after.passes) + &after.place()
    }

    /// Such as " on Kniterate". It is empty for the plain count.
    pub fn place(self) -> String {
        self.machine.map(|machine| format!(" on {}", machine.short_name())).unwrap_or_default()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", passes_in_words(self.passes), self.place())
    }
}
