//! What help a learner had, for whoever marks the work.

use serde::{Deserialize, Serialize};
use std::fmt;

/// Undoing a step does not take its help back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Help {
    pub hint: bool,
    pub show_me: bool,
    pub find_a_saving: bool,
    pub optimize: bool,
}

impl fmt::Display for Help {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let all = [
            (self.hint, "Hint"),
            (self.show_me, "Show me"),
            (self.find_a_saving, "Find a saving"),
            (self.optimize, "Optimize"),
        ];
        let used: Vec<&str> = all.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
        write!(f, "Help used: {}.", if used.is_empty() { "none".to_owned() } else { used.join(", ") })
    }
}
