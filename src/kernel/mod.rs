//! The rewrite rules, and the only way to change a program.
//!
//! A [`Proof`] is a program together with the steps that led to it. Its fields are private, and
//! [`Proof::apply`] is the one way to extend it. Every rule has the same shape: check its conditions and give
//! an `Edit`; then the edit must run, and end in the state that it replaces. docs/rules.md has the arguments.

mod braid;
mod cancel;
mod conjugate;
mod edit;
mod layers;
mod proof;
mod refusal;
mod renumber;
mod reroute;
mod slide;
mod swap;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
mod wording;

pub use braid::Strand;
pub use proof::{Proof, Step};
pub use refusal::{Condition, Refusal};
pub use renumber::Scale;
pub use reroute::{Move, Route, same_braid};

use edit::{Edit, instruction_at, maker, require, window_of};
