//! What a schedule must keep besides its topology. Automatic scheduling keeps all of it; a manual rewrite
//! that breaks a part gets a warning.

mod drops;
mod order;
mod pins;
mod rollers;
mod warnings;

pub(super) use order::FREE_STRETCH;
pub(super) use order::{is_barrier, is_stack, machine_order};
pub(super) use pins::Pins;
pub(super) use rollers::Rollers;
pub use warnings::broken_rules;
