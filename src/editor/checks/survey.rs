//! One reading of the whole program.

use crate::diagnostic::Diagnostic;
use crate::editor::words::Finding;
use crate::machine::Program;
use crate::machine::profile::{Profile, check, estimate};
use crate::schedule;
use serde::{Deserialize, Serialize};

/// How many of one finding's instructions are marked.
const MOST_MARKS: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    pub lower_bound: Option<usize>,
    /// Those about the text that the proof starts from come first.
    pub findings: Vec<Finding>,
    /// Passes on the chosen machine.
    pub machine_passes: Option<usize>,
}

impl Survey {
    pub fn of(program: &Program, chosen: Option<Profile>, warnings: Vec<Diagnostic>) -> Survey {
        let machine = chosen.or_else(|| Profile::from_header(program.source()));
        let mut findings = Finding::all(warnings);
        for mut finding in check(program, chosen.as_ref()) {
            finding.instructions.truncate(MOST_MARKS);
            findings.push(Finding { marks: finding.instructions, ..finding.diagnostic.into() });
        }
        Survey {
            lower_bound: Some(schedule::lower_bound(program)),
            findings,
            machine_passes: machine.map(|machine| estimate(program, &machine).passes),
        }
    }
}
