//! The bars around the views.

mod by_hand;
mod footer;
mod header;
mod machine;
mod rules;
mod totals;
mod verdict;

pub use footer::Footer;
pub use header::Header;
pub use rules::RuleBar;
pub use verdict::VerdictBar;
