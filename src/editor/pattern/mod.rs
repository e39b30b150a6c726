//! Hand-knitting patterns in the editor: the page where they are written, and the chart beside a compiled program.

mod action;
mod chart_view;
mod job;
mod linked;
mod page;
mod shelf;

pub use action::{PatternAction, PatternEffect};
pub use chart_view::ChartAction;
pub use job::{PatternJob, Place, Report};
pub use linked::LinkedChart;
pub use page::Patterns;
pub use shelf::{Sheet, Shelf};
