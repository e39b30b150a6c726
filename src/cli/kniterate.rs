//! The options that only Kniterate has: K-code and waste yarn.

use super::{Failure, Outcome};
use crate::diagnostic::{Diagnostic, Severity};
use crate::kcode::{FILE_NAME, Ready, WASTE_ROWS, Waste};
use crate::machine::Program;
use crate::machine::profile::{Machine, Profile, has_waste};
use clap::value_parser;
use std::path::Path;

#[derive(clap::Args)]
#[command(next_help_heading = "Kniterate")]
pub struct KniterateArgs {
    /// Write K-code, as a name ending in .kc does
    #[arg(long)]
    kcode: bool,
    /// Put a waste section and a draw thread before the piece
    #[arg(long)]
    waste: bool,
    /// How many rows of waste yarn [default: 70]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(rows()))]
    waste_rows: Option<u32>,
    /// The carrier of the waste yarn [default: the last that is free]
    #[arg(long, value_name = "C", value_parser = value_parser!(u32).range(carriers()))]
    waste_carrier: Option<u32>,
    /// The carrier of the draw thread [default: the first that is free]
    #[arg(long, value_name = "C", value_parser = value_parser!(u32).range(carriers()))]
    draw_carrier: Option<u32>,
}

fn rows() -> std::ops::RangeInclusive<i64> {
    i64::from(*WASTE_ROWS.start())..=i64::from(*WASTE_ROWS.end())
}

fn carriers() -> std::ops::RangeInclusive<i64> {
    1..=i64::from(Profile::KNITERATE.carriers)
}

/// The text of a file, and what to say once it is written.
pub struct Made {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
    pub notes: Vec<String>,
}

impl KniterateArgs {
    pub fn wants_kcode(&self, output: &Path) -> bool {
        self.kcode || output.extension().is_some_and(|own| own.eq_ignore_ascii_case("kc"))
    }

    fn waste(&self) -> Option<Waste> {
        let (rows, carrier, draw_carrier) = (self.waste_rows, self.waste_carrier, self.draw_carrier);
        let waste = Waste { rows: rows.unwrap_or(Waste::default().rows), carrier, draw_carrier };
        (self.waste || rows.or(carrier).or(draw_carrier).is_some()).then_some(waste)
    }

    /// Either option chooses the machine.
    pub fn is_given(&self, output: &Path) -> bool {
        self.wants_kcode(output) || self.waste().is_some()
    }

    pub fn check(&self, output: &Path, machine: Option<Machine>) -> Outcome {
        let (trouble, hint) = match machine {
            Some(Machine::Shima) if self.wants_kcode(output) => {
                ("only Kniterate reads K-code", "For Shima Seiki, write a .k file.")
            }
            Some(Machine::Shima) if self.waste().is_some() => {
                ("waste yarn is added only for Kniterate", "Leave out --waste, or use --machine kniterate.")
            }
            _ => return Ok(()),
        };
        Err(Failure::Mendable { trouble: trouble.to_owned(), hint })
    }

    /// `name` is that of the file that the program came from.
    pub fn make(
        &self,
        program: &Program,
        profile: &Profile,
        name: &str,
        output: &Path,
    ) -> Result<Made, Vec<Diagnostic>> {
        let mut ready = Ready::of(program, profile).map_err(|error| vec![error])?;
        let (mut notes, had_waste) = (Vec::new(), has_waste(program));
        if let Some(waste) = self.waste() {
            ready = ready.with_waste(&waste).map_err(|error| vec![error])?;
        }
        if let Some(added) = &ready.waste {
            let (waste, draw) = (added.carrier, added.draw_carrier);
            notes.push(format!("thread carrier {waste} with waste yarn, and {draw} with the draw thread"));
            notes.extend(had_waste.then(|| "the program seems to have had a waste section already".into()));
        } else if !had_waste {
            notes.push("the piece has no waste section for the rollers to grip; --waste adds one".into());
        }
        let text = if self.wants_kcode(output) {
            notes.push(format!("the machine reads the file only under the name {FILE_NAME}"));
            ready.kcode(name)?
        } else {
            ready.knitout
        };
        let warning = |problem| Diagnostic { severity: Severity::Warning, ..problem };
        Ok(Made { text, warnings: ready.problems.into_iter().map(warning).collect(), notes })
    }
}

impl Made {
    pub fn plain((text, warnings): (String, Vec<Diagnostic>)) -> Made {
        Made { text, warnings, notes: Vec::new() }
    }

    pub fn say_notes(&self) {
        self.notes.iter().for_each(|note| super::report::say(format_args!("note: {note}")));
    }
}

pub fn nothing_written() -> Failure {
    Failure::Refused("nothing was written".to_owned())
}
