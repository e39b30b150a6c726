mod conditions;
mod paper;
pub mod random;
mod reroute;

use super::{Condition, Proof, Step};
use crate::machine::testing::{program, texts};

fn start(body: &str) -> Proof {
    Proof::start(program(body))
}

fn swap(first: usize) -> Step {
    Step::Swap { start: first, order: vec![1, 0] }
}

fn refusal(proof: &Proof, step: Step) -> Condition {
    proof.apply(step).map(|accepted| texts(accepted.program())).expect_err("the step was accepted").condition
}
