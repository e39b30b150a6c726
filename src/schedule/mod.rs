//! Strategies over the kernel. They choose steps; the kernel alone decides whether a step holds.

mod by_hand;
mod drag;
mod graph;
mod keep;
mod optimize;
mod piece;
mod prove;
mod router;
mod rules;
mod sideways;
mod straighten;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tidy;

pub use by_hand::{Move, Saving, Uptake, repeat, savings};
pub use drag::{TimeDrag, dependencies_of};
pub use keep::broken_rules;
pub use optimize::{
    BarrierCost, Goal, Misfit, barrier_cost, best_routes, fit_at_half_gauge, fit_to_machine, fits,
    lower_bound_for, misfit, optimize, optimize_for,
};
pub use piece::{Factor, fit_needles, move_piece, regauge};
pub use prove::{Proved, prove};
pub use rules::{Rule, apply_rule};
pub use sideways::move_sideways;
pub use tidy::tidy;

use crate::kernel::{Condition, Proof, Refusal, Step};
use crate::machine::{Id, Program};

/// Why a strategy did nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Rejection {
    /// One sentence, in lower case and with no full stop.
    pub message: String,
    pub instructions: Vec<Id>,
    pub column: Option<i32>,
    /// `None` if it never came to the kernel, as when the selection does not suit the rule.
    pub condition: Option<Condition>,
}

impl Rejection {
    fn plain(message: impl Into<String>) -> Rejection {
        Rejection { message: message.into(), instructions: Vec::new(), column: None, condition: None }
    }

    fn refused(refusal: &Refusal, program: &Program) -> Rejection {
        Rejection {
            message: refusal.explain(program.source()),
            instructions: refusal.instructions.iter().map(|instruction| instruction.id).collect(),
            column: refusal.column(),
            condition: Some(refusal.condition),
        }
    }
}

pub fn apply(proof: &Proof, step: Step) -> Result<Proof, Rejection> {
    proof.apply(step).map_err(|refusal| Rejection::refused(&refusal, proof.program()))
}

/// Puts the instructions from `start` in `order`, given by offset. Ends that stay put are left out of the step.
fn reorder(proof: &Proof, start: usize, order: &[u32]) -> Result<Proof, Rejection> {
    let has_moved = |(place, offset): (usize, &u32)| place != *offset as usize;
    let (Some(first), Some(last)) =
        (order.iter().enumerate().position(has_moved), order.iter().enumerate().rposition(has_moved))
    else {
        return Ok(proof.clone());
    };
    let order = order[first..=last].iter().map(|offset| offset - first as u32).collect();
    apply(proof, Step::Swap { start: start + first, order })
}

/// Moves one instruction past all those between two positions.
fn relocate(proof: &Proof, from: usize, to: usize) -> Result<Proof, Rejection> {
    let mut order: Vec<u32> = (0..=from.abs_diff(to) as u32).collect();
    if from < to {
        order.rotate_left(1)
    } else {
        order.rotate_right(1)
    }
    reorder(proof, from.min(to), &order)
}

/// Where the instructions with these ids now are, in rising order.
fn positions_of(program: &Program, ids: &[Id]) -> Vec<usize> {
    let mut positions: Vec<usize> = ids.iter().filter_map(|&id| program.position(id)).collect();
    positions.sort_unstable();
    positions
}

fn ids_at(program: &Program, positions: &[usize]) -> Vec<Id> {
    positions.iter().filter_map(|&position| Some(program.get(position)?.id)).collect()
}
