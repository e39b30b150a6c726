//! The kernel steps inside one entry of the history, each with its effect on passes.

use super::history::History;
use crate::diagnostic::counted;
use crate::kernel::Step;
use crate::machine::{Passes, Program};
use crate::schedule::Goal;

/// How many instructions may be read again to list the steps of one entry.
const WORK_LIMIT: usize = 1_000_000;
const MOST_LISTED: usize = 200;

pub struct KernelSteps {
    pub entry: usize,
    /// What each step does, and the passes after it, as the goal counts them.
    pub listed: Vec<(String, usize)>,
    pub unlisted: usize,
}

impl KernelSteps {
    pub fn of(history: &mut History, entry: usize, goal: Goal) -> Option<KernelSteps> {
        let mut proof = history.proof_at(entry.checked_sub(1)?)?;
        let steps = &history.entries().get(entry)?.action.as_ref()?.steps;
        let mut passes = Passes::of(proof.program());
        let (mut listed, mut work) = (Vec::new(), 0);
        for step in steps.iter().take(MOST_LISTED) {
            let after = proof.apply(step.clone()).ok()?;
            let change = after.program().change_from(proof.program());
            passes.update(after.program(), change);
            let (count, read) = match goal.counted() {
                Some(_) => (goal.passes(after.program()), after.program().len()),
                None => (passes.count(), change.new_end - change.start),
            };
            listed.push((format!("{} {}", step.name(), describe(step, proof.program())), count));
            proof = after;
            work += read;
            if work > WORK_LIMIT {
                break;
            }
        }
        Some(KernelSteps { entry, unlisted: steps.len() - listed.len(), listed })
    }
}

fn describe(step: &Step, program: &Program) -> String {
    let source = program.source();
    let one = |position: usize| program.get(position).map(|it| source.describe(it)).unwrap_or_default();
    let number =
        |position: usize| program.get(position).map_or("the end".to_owned(), |it| it.id.number().to_string());
    match step {
        Step::Swap { start, order } => {
            format!("from {} to {}", number(*start), number(start + order.len().saturating_sub(1)))
        }
        Step::Rerack { rackings } => counted(rackings.len(), "instruction", "instructions"),
        Step::Merge { misses } => counted(misses.len(), "miss", "misses"),
        Step::Squish { xfers } => counted(xfers.len(), "transfer", "transfers"),
        Step::Slide { tucks } => counted(tucks.len(), "tuck", "tucks"),
        Step::Reroute { routes } => counted(routes.len(), "stretch", "stretches"),
        Step::Trim { miss } => one(*miss),
        Step::Unmerge { carrier, before, .. } => {
            format!("carrier {} before {}", source.carrier_name(*carrier), number(*before))
        }
        Step::Unsquish { from, to, .. } => format!("{from} and {to}"),
        Step::Swing { stitch, .. } | Step::Conjugate { stitch, .. } | Step::Unconjugate { stitch, .. } => {
            one(*stitch)
        }
        Step::Respace { scale } => {
            format!("by {}/{}, shifted {:+}", scale.numerator, scale.denominator, scale.offset)
        }
        Step::Reseat { stitches, by } => {
            format!("{} by {by:+}", counted(stitches.len(), "stitch", "stitches"))
        }
        Step::Shift { carriers, by } => {
            let names: Vec<&str> = carriers.iter().map(|&carrier| source.carrier_name(carrier)).collect();
            format!("carrier {} by {by:+}", names.join(", "))
        }
    }
}
