//! The document: its history of proofs, the rewrites that extend it, and its text.

mod drafts;
mod history;
pub mod link;
mod posted;
mod rewrite;
mod steps;
mod text_pane;
mod work;

pub use drafts::{BadFile, Drafts};
pub use history::Document;
pub use posted::Steps;
pub use rewrite::Rewrite;
pub use text_pane::TextPane;
pub use work::{Travel, Work};

/// Up to this many instructions, every job is done at once.
pub const SMALL_PROGRAM: usize = 1000;
