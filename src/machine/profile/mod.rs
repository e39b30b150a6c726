//! Real machines (§7.1.3): their limits, their spelling of knitout, and the passes that they add.
//! The facts are those of the CMU backends; docs/machines.md lists them.

mod advice;
mod carriage;
mod check;
mod clearance;
mod estimate;
mod export;
mod findings;
mod handling;
mod limits;
mod models;
mod numbering;
mod rail;
mod rollers;
mod slips;
#[cfg(not(target_arch = "wasm32"))]
mod spelling;
mod values;
mod yarns;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use carriage::{Added, Carriage, MachinePass};
pub use check::check;
pub use estimate::{OnMachines, carriage_after, estimate, machine_passes};
pub use export::{export_for, problems, text_for};
pub use findings::Mend;
pub use models::{Machine, Profile};
pub use numbering::carrier_numbers;
pub use rail::{BED, HOMES, MARGIN, Rail, Stands, Stops, bed_offset};
pub use rollers::has_waste;
#[cfg(not(target_arch = "wasm32"))]
pub use {carriage::Estimate, check::check_file, findings::Finding};
