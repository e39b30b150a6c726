//! From a program to the file that a machine is given. A wrong file can crash a carriage, so K-code is read back
//! and run before anyone has it.

use super::motion::{check_carriage, check_carriers};
use super::parse::{check_size, parse};
use super::print::print;
use super::read::knitout_of;
use super::strokes::strokes;
use super::waste::{AddedWaste, Waste, add_waste};
use super::work::work_of;
use crate::diagnostic::{Diagnostic, Span};
use crate::machine::profile::{self, Profile, Rail};
use crate::machine::{Program, import};
use crate::tangle::{Verdict, compare};

/// A program as it goes to a machine.
pub struct Ready {
    pub knitout: String,
    /// Read from that text.
    pub program: Program,
    /// What was left out, as warnings, and the limits that are still broken, as errors.
    pub problems: Vec<Diagnostic>,
    pub waste: Option<AddedWaste>,
    profile: Profile,
    /// The program that was given.
    piece: Program,
}

#[cfg(not(target_arch = "wasm32"))]
impl Profile {
    /// Kniterate, with those of these limits that are tighter than its own.
    pub fn on_kniterate(self) -> Profile {
        let own = Profile::KNITERATE;
        Profile {
            machine: own.machine,
            needles: self.needles.min(own.needles),
            carriers: self.carriers.min(own.carriers),
            racking: self.racking.min(own.racking),
            has_sliders: false,
            has_hook: false,
            ..self
        }
    }
}

impl Ready {
    pub fn of(piece: &Program, profile: &Profile) -> Result<Ready, Diagnostic> {
        let (knitout, problems) = (profile::text_for(piece, profile), profile::problems(piece, profile));
        let program = program_of(&knitout).map_err(|error| failed_read_back(1, &error.message))?;
        Ok(Ready { knitout, program, problems, waste: None, profile: *profile, piece: piece.clone() })
    }

    /// For Kniterate, and at most once.
    pub fn with_waste(&self, waste: &Waste) -> Result<Ready, Diagnostic> {
        // The K-code will be compared with what is made here, so this is the last chance to compare the piece.
        check_fabric(&self.piece, &self.program, true)?;
        let (knitout, added) = add_waste(&self.program, &self.knitout, &self.profile, waste)?;
        let program = program_of(&knitout).map_err(because_of_waste)?;
        let mut problems = self.problems.clone();
        if self.errors().next().is_none() {
            let all = profile::problems(&program, &self.profile);
            problems.extend(all.into_iter().filter(Diagnostic::is_error).map(because_of_waste));
        }
        let (profile, piece) = (self.profile, self.piece.clone());
        Ok(Ready { knitout, program, problems, waste: Some(added), profile, piece })
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.problems.iter().filter(|problem| problem.is_error())
    }

    /// For a profile that [`Profile::on_kniterate`] gave. The title goes into a comment.
    pub fn kcode(&self, title: &str) -> Result<String, Vec<Diagnostic>> {
        match self.errors().cloned().collect::<Vec<_>>() {
            broken if broken.is_empty() => {
                self.checked_kcode(title).map_err(|error| vec![self.blamed(error)])
            }
            broken => Err(broken),
        }
    }

    /// A carrier on the wrong side of a needle often does no harm. If the read-back fails, it is the likely cause.
    fn blamed(&self, error: Diagnostic) -> Diagnostic {
        match self.problems.iter().find(|it| it.code == "carrier-astray" && error.code == "read-back") {
            Some(cause) => {
                let message = format!("the K-code would make another fabric, because {}", cause.message);
                Diagnostic { span: cause.span, message, hint: cause.hint.clone(), ..error }
            }
            None => error,
        }
    }

    fn checked_kcode(&self, title: &str) -> Result<String, Diagnostic> {
        let passes = profile::machine_passes(&self.program, &self.profile);
        let rail = Rail::of(&self.program, &passes, &self.profile)
            .ok_or_else(|| failed_read_back(1, "its carriers are not Kniterate's"))?;
        let strokes = strokes(&self.program, &self.knitout, &passes, &rail);
        check_size(strokes.len(), strokes.iter().map(|stroke| stroke.needle_count()).sum(), 1)?;
        let text = print(&strokes, title);
        let has_waste = self.waste.is_some();
        check_fabric(if has_waste { &self.program } else { &self.piece }, &run(&text)?, !has_waste)?;
        Ok(text)
    }
}

fn program_of(knitout: &str) -> Result<Program, Diagnostic> {
    let first_error = |mut found: Vec<Diagnostic>| {
        found.swap_remove(found.iter().position(Diagnostic::is_error).unwrap_or(0))
    };
    import(knitout).map(|imported| imported.program).map_err(first_error)
}

/// Reads K-code back, and runs its carriage and carriers.
pub(super) fn run(kcode: &str) -> Result<Program, Diagnostic> {
    let run = || {
        let passes = parse(kcode)?;
        let work = passes.iter().map(work_of).collect::<Result<Vec<_>, _>>()?;
        check_carriers(&passes, &work)?;
        check_carriage(&passes, &work)?;
        program_of(&knitout_of(&passes, &work).knitout)
    };
    run().map_err(|error| failed_read_back(1, &error.message))
}

/// `has_users_lines` says whether the lines of `wanted` are those of the user's file.
pub(super) fn check_fabric(
    wanted: &Program,
    made: &Program,
    has_users_lines: bool,
) -> Result<(), Diagnostic> {
    let (Verdict::Differs(parting) | Verdict::Undecided(parting)) = compare(wanted, made) else {
        return Ok(());
    };
    let line = parting.first.filter(|_| has_users_lines).map_or(1, |stitch| stitch.line);
    Err(failed_read_back(line, &format!("it makes another fabric, in which {}", parting.message)))
}

fn because_of_waste(error: Diagnostic) -> Diagnostic {
    Diagnostic { span: Span::line(1), message: format!("with waste yarn, {}", error.message), ..error }
}

fn failed_read_back(line: u32, why: &str) -> Diagnostic {
    let message = format!("the export failed when it was read back: {why}");
    let hint = "This is a fault in Reknit: please report it, with the program.";
    Diagnostic::error("read-back", Span::line(line), message, hint)
}
