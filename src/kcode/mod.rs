//! K-code, which Kniterate reads: a list of passes, each with its needles and its stops. docs/kcode.md has the format.

mod dials;
mod export;
mod motion;
mod parse;
mod pass;
mod print;
mod read;
mod strokes;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod waste;
mod work;

pub use export::Ready;
pub use parse::is_kcode;
pub use read::read;
pub use waste::{AddedWaste, WASTE_ROWS, Waste};

/// The only name that the machine looks for.
pub const FILE_NAME: &str = "command.kc";
