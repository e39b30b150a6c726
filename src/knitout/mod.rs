//! Text in and out: actual knitout, and the paper's formal knitout (Def. 5.1).

mod lines;
mod parse;
mod place;
mod print;
mod statement;
mod tokens;

pub use lines::{Item, SEMICOLONS, dialect_of, header, needs_guard, read};
pub use place::{Bed, Direction, MAX_NEEDLE, MAX_RACKING, Needle, Racking};
pub use statement::{Dialect, Lengths, Names, Notes, Statement, StitchKind};
pub use tokens::actual_needle;

pub const MAGIC: &str = ";!knitout-2";
pub const FORMAL_MAGIC: &str = ";!fnitout-1";
