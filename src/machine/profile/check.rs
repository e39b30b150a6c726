//! Everything that would go wrong on a machine.

use super::findings::{Finding, Findings};
use super::{Machine, Profile, advice, limits, rollers};
use crate::diagnostic::Severity;
use crate::machine::Program;

/// One finding for each kind of trouble, in line order. A broken limit of the chosen machine is an error. With
/// none chosen, the machine in the header gives warnings only.
pub fn check(program: &Program, chosen: Option<&Profile>) -> Vec<Finding> {
    let profile = chosen.copied().or_else(|| Profile::from_header(program.source()));
    let mut findings =
        gather(program, profile.as_ref(), chosen.is_some()).finish(&profile.unwrap_or_default());
    if chosen.is_none() {
        findings.iter_mut().for_each(|finding| finding.diagnostic.severity = Severity::Warning);
    }
    findings
}

/// The same for a file that is to go to the backend as it stands, whose text then matters too. `is_plain` is false
/// if it had to be decoded.
#[cfg(not(target_arch = "wasm32"))]
pub fn check_file(program: &Program, text: &str, is_plain: bool, chosen: &Profile) -> Vec<Finding> {
    let mut findings = gather(program, Some(chosen), true);
    if chosen.machine != Machine::Custom {
        super::spelling::check(text, is_plain, chosen, &mut findings);
    }
    findings.finish(chosen)
}

fn gather(program: &Program, profile: Option<&Profile>, is_chosen: bool) -> Findings {
    let mut findings = Findings::default();
    advice::check(program, &profile.copied().unwrap_or_default(), &mut findings);
    if let Some(profile) = profile {
        limits::check(program, profile, &mut findings);
    }
    if profile.is_some_and(|profile| profile.machine == Machine::Kniterate) {
        rollers::check(program, &mut findings);
        if is_chosen {
            rollers::check_waste(program, &mut findings);
        }
    }
    findings
}
