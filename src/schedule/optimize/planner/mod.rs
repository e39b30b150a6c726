//! Finds other routes for the loops of one stretch of transfers. It is trusted with nothing: the kernel checks each plan.
//!
//! Given the racking of each pass, a loop's route is the set of passes in which it changes beds, and nearly every
//! condition is between two nearby loops. So the planner proposes lists of rackings, and solves for the routes.

mod block;
mod groups;
mod itinerary;
mod puzzle;
mod search;
mod sequences;
mod solver;

pub(super) use block::{Limits, Plan, Site};
pub(super) use search::{Planned, Planner};
