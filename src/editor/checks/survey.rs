//! One reading of the whole program.

use crate::diagnostic::Diagnostic;
use crate::editor::words::Finding;
use crate::machine::profile::{Machine, Profile, check, estimate};
use crate::machine::{Id, Passes, Program};
use crate::schedule::{Goal, lower_bound_for, savings};
use serde::{Deserialize, Serialize};

/// How many of one finding's instructions are marked.
const MOST_MARKS: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    /// On the passes that the goal counts.
    pub lower_bound: Option<usize>,
    /// Those about the text that the proof starts from come first.
    pub findings: Vec<Finding>,
    /// The first instruction of each pass that could join others, or vanish.
    pub savings: Vec<Id>,
    /// The passes on each real machine.
    pub on_machines: Vec<(Machine, usize)>,
}

impl Survey {
    pub fn of(program: &Program, chosen: Option<Profile>, goal: Goal, warnings: Vec<Diagnostic>) -> Survey {
        let mut findings = Finding::all(warnings);
        for mut finding in check(program, chosen.as_ref()) {
            finding.instructions.truncate(MOST_MARKS);
            findings.push(Finding {
                marks: finding.instructions,
                mend: finding.mend,
                ..finding.diagnostic.into()
            });
        }
        let passes_on = |profile: Profile| (profile.machine, estimate(program, &profile).passes);
        let passes = Passes::of(program);
        let first_of = |pass: usize| Some(program.get(passes.list()[pass].start)?.id);
        Survey {
            lower_bound: Some(lower_bound_for(program, goal)),
            findings,
            savings: savings(program, passes.list())
                .iter()
                .filter_map(|saving| first_of(saving.pass))
                .collect(),
            on_machines: [Profile::SHIMA, Profile::KNITERATE].map(passes_on).to_vec(),
        }
    }

    pub fn passes_on(&self, machine: Machine) -> Option<usize> {
        self.on_machines.iter().find(|(own, _)| *own == machine).map(|&(_, passes)| passes)
    }
}
