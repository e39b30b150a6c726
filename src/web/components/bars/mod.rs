//! The bars around the views.

mod footer;
mod header;
mod rules;
mod totals;
mod verdict;

pub use footer::Footer;
pub use header::Header;
pub use rules::RuleBar;
pub use verdict::VerdictBar;
