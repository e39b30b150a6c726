//! The pattern page, and the chart beside a compiled program.

mod chart;
mod page;
mod printout;
mod writing;

pub use chart::LinkedChart;
pub use page::PatternPage;
