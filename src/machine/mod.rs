//! Programs as the machine sees them: instructions, state, validity, import, export and passes.

mod dependencies;
mod export;
mod fault;
mod import;
mod instruction;
mod parking;
mod passes;
pub mod profile;
mod program;
mod source;
mod state;
mod stats;
mod stretch;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod testing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod totals;
mod writer;

pub use crate::knitout::{Bed, Direction, Needle, Racking, StitchKind};
pub use dependencies::{Conflict, Dependencies, conflict};
pub use export::{Fate, Listing, actual_text, edited_text, formal_text, listing};
pub use fault::{Fault, MAX_INSTRUCTIONS, MAX_LOOPS_ON_A_NEEDLE};
pub use import::{Imported, import};
pub use instruction::{
    Carrier, Carriers, Id, Instruction, MAX_CARRIERS, Mark, Op, Reach, SettingsId, Stitch,
};
pub use parking::Parking;
pub use passes::{Break, Cam, Pass, PassCounter, PassKind, Passes, passes_through};
pub use program::{Change, Invalid, Program};
pub use source::Source;
pub use state::{Loop, State};
pub use stats::{estimated_time, stats};
pub use stretch::{StretchGauge, stretch};
pub use table::{NeedleTable, NumberSet};
pub use totals::Stats;
pub use writer::{Line, Writer, lines};
