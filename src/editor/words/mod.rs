//! What the editor says: verdicts, findings, and the names of rules, passes and files.

mod advice;
mod breaks;
mod file_name;
mod finding;
mod quoting;
mod repeating;
mod rules;
mod status;
mod tally;
mod verdict;

pub use breaks::{explain_machine_pass, explain_pass};
pub use file_name::{PASTED, file_stem};
pub use finding::Finding;
pub use quoting::{quote, quote_in_pass};
pub use repeating::uptake_in_words;
pub use rules::{REROUTE_CARD, RULE_CARDS, RuleCard, rule_card};
pub use status::{Sequel, Status};
pub use tally::Tally;
pub use verdict::{Tone, Verdict, grouped, pass_change, passes_in_words, sentence};
