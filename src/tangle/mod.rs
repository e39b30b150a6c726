//! The fenced tangle that a program denotes: its slabs, and the comparison that reads them.

mod compare;
mod fingerprint;
mod loose;
mod matrix;
mod mistake;
mod row;
mod slab;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod values;

#[cfg(not(target_arch = "wasm32"))]
pub use compare::Baseline;
pub use compare::{Verdict, compare};
pub use loose::floating_tucks;
pub use mistake::{ChangedCrossing, OtherOrder, other_order, with_other};
pub use row::Row;
pub use slab::{Crossing, Lane, Move, Place, Slab, Strand};
