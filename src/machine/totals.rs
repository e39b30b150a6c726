//! Totals of a program's export, which the program keeps once they are counted.

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Stats {
    pub passes: usize,
    pub xfers: usize,
    pub stitches: usize,
    pub misses: usize,
    pub racks: usize,
    /// With the implied misses.
    pub instructions: usize,
    /// An estimate.
    pub seconds: u64,
}
