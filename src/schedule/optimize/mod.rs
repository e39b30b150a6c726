//! Fewest passes, then fewest transfers, then least travel. The search is trusted with nothing: its result is
//! kernel steps.

mod barriers;
mod bound;
mod classes;
mod done;
mod goal;
mod job;
mod meter;
mod plan;
mod planner;
mod problem;
mod reorder;
mod routes;
mod search;
mod splice;

pub use barriers::{BarrierCost, barrier_cost};
pub use goal::Goal;
pub use job::{lower_bound_for, optimize, optimize_for};
pub use routes::{Misfit, best_routes, fit_at_half_gauge, fit_to_machine, fits, misfit};
