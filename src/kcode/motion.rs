//! Runs the carriage and the carriers through a file's passes.

use super::pass::{Cams, MAKE_IT_AGAIN, Pass};
use super::work::Work;
use crate::diagnostic::Diagnostic;
use crate::machine::Direction;
use crate::machine::profile::HOMES;

/// What the fabric depends on: each carrier is picked up where it was left, and takes its yarn past its needles.
pub fn check_carriers(passes: &[Pass], work: &[Vec<Work>]) -> Result<(), Diagnostic> {
    let mut stands = [None; HOMES.len()];
    for (pass, work) in passes.iter().zip(work) {
        let Some((number, [left, right])) = pass.stops.carrier else { continue };
        let [start, end] = pass.along([left, right]);
        if let Some(gap) = stands[usize::from(number - 1)].replace(end).filter(|&gap| gap != start) {
            let message = format!(
                "this picks up carrier {number} after needle {start}, but it stands after needle {gap}"
            );
            return Err(pass.error("carrier-missed", message, MAKE_IT_AGAIN));
        }
        if let Some(missed) = work.iter().find(|work| !(left..right).contains(&work.column)) {
            let message = format!(
                "carrier {number} does not pass {}, which works in this pass",
                missed.needle.shifted(1)
            );
            return Err(pass.error("stroke-short", message, MAKE_IT_AGAIN));
        }
    }
    Ok(())
}

/// What else a file must do to run unattended: the carriage goes to and fro without a jump and passes every
/// needle that works, and each carrier starts and ends at home.
pub fn check_carriage(passes: &[Pass], work: &[Vec<Work>]) -> Result<(), Diagnostic> {
    let (mut turn, mut stands) = ((Direction::Right, None), HOMES);
    for (pass, work) in passes.iter().zip(work) {
        let wrong = |message: &str| Err(pass.error("stroke-short", message.to_owned(), MAKE_IT_AGAIN));
        let ([left, right], [start, end]) = (pass.stops.carriage, pass.along(pass.stops.carriage));
        if pass.direction != turn.0 || turn.1.is_some_and(|gap| gap != start) || left >= right {
            return wrong("the carriage does not start where the pass before left it");
        }
        turn = (pass.direction.reversed(), Some(end));
        // A transfer's stops are measured along the bed that gives.
        let is_transfer = matches!(pass.cams, Cams::Transfer(_)) && pass.carrier().is_none();
        if work
            .iter()
            .any(|it| !(left..right).contains(if is_transfer { &it.needle.index } else { &it.column }))
        {
            return wrong("the carriage does not pass every needle that works");
        }
        if let Some((number, ends)) = pass.stops.carrier {
            let [from, to] = pass.along(ends);
            if std::mem::replace(&mut stands[usize::from(number - 1)], to) != from {
                return wrong("a carrier is not picked up where it stands");
            }
        }
    }
    match passes.last().filter(|_| stands != HOMES) {
        Some(last) => {
            Err(last.error("carrier-left-in", "a carrier does not end at home".into(), MAKE_IT_AGAIN))
        }
        None => Ok(()),
    }
}
