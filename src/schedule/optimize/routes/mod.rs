//! The planner put to work on a program: to save passes, to fit a machine, and to offer routes to a person.

mod choices;
mod fit;
mod improve;
mod runs;
mod walk;

pub use choices::best_routes;
pub(super) use fit::fit_within;
pub use fit::{Misfit, fit_at_half_gauge, fit_to_machine, fits, misfit};
pub(super) use improve::Rerouting;
pub(super) use walk::limits_for;
