//! Looks for kernel steps from one program to another. It is a strategy: it may fail, and only the steps count.
//!
//! Stitches are paired by yarn and number, and put on the same needles. Loose ends are pulled in. Swap then brings
//! the two into one order, in which they differ only by stretches that Reroute can exchange.

mod arrange;
mod ends;
mod goal;
mod places;
mod roles;
mod side;
mod spelling;
mod sweep;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::Rejection;
use crate::kernel::Proof;
use crate::machine::Program;
use goal::Goal;
use spelling::first_unlike;

pub struct Proved {
    /// It ends with the second program's stitches, transfers, misses and drops, in its order.
    pub proof: Proof,
    /// The first line of the second program that the result still differs at, in what has no part in topology and no
    /// rule can change: a setting, a pause, a carrier's name, or an instruction that makes nothing.
    pub unlike_at: Option<u32>,
}

/// Extends `proof`. Ask the comparison first: it is quicker to tell that two programs differ, and says where.
pub fn prove(proof: &Proof, second: &Program) -> Result<Proved, Rejection> {
    let goal = Goal::new(proof.program(), second)?;
    if goal.is_met_by(proof.program()) && first_unlike(proof.program(), second).is_none() {
        return Ok(Proved { proof: proof.clone(), unlike_at: None });
    }
    let proof = places::on_the_same_needles(proof, &goal)?;
    let proof = ends::pull_in(&arrange::without_empty_transfers(&proof)?)?;
    let (proof, mut placed) = arrange::in_the_same_order(&proof, &goal)?;
    let proof = ends::let_out(&proof, &goal, &mut placed)?;
    let proof = arrange::with_the_same_details(&proof, &goal, &placed)?;
    if goal.is_met_by(proof.program()) {
        Ok(Proved { unlike_at: first_unlike(proof.program(), second), proof })
    } else {
        Err(Rejection::plain("the steps that were found end in another program"))
    }
}
