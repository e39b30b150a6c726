//! The gutters and the ruler, which line up between the graph and the tangle.

use crate::machine::Racking;
use std::ops::RangeInclusive;

/// In pixels.
pub const LEFT_GUTTER: f64 = 58.0;
pub const RIGHT_GUTTER: f64 = 52.0;
pub const RULER: f64 = 34.0;
/// The size of the text in them.
pub const LABEL: f64 = 11.0;

/// The first of 1, 2, 5, 10, 20 and so on that is at least `least`.
pub fn round_step(least: f64) -> usize {
    let mut steps = (0..8).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps.find(|&step| step as f64 >= least).unwrap_or(100_000_000)
}

/// The multiples of `step` that a ruler over `columns` may number.
pub fn ticks(columns: RangeInclusive<i32>, step: usize) -> impl Iterator<Item = i32> {
    let (left, right) = columns.into_inner();
    (left.saturating_sub(left.rem_euclid(step as i32))..=right).step_by(step)
}

/// Such as +1 or −0.75.
pub fn signed(racking: Racking) -> String {
    let value = f64::from(racking);
    if value == 0.0 {
        "0".to_owned()
    } else {
        format!("{}{}", if value < 0.0 { '−' } else { '+' }, value.abs())
    }
}
