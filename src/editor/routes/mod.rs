//! Rerouting by hand: the routes on offer for the selection, and one that the user writes.

mod choices;
mod state;
mod typed;

pub use choices::{RouteChoice, RouteOffer};
pub use state::{RouteAction, Routes};
pub use typed::{stretch_of, stretch_text, typed_route};
