//! Help with scheduling by hand: where a pass can be saved, and making one move again wherever it fits.

mod cancelling;
mod hops;
mod likeness;
mod repeat;
mod savings;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use likeness::Move;
pub use repeat::{Uptake, repeat};
pub use savings::{Saving, savings};
