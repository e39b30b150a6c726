//! The dialogs.

mod compare;
mod fields;
mod help;
mod host;
mod limits;
mod open;
mod player;
mod rearrange;
mod reroute;
mod save;
mod select;
mod text;

pub use host::DialogHost;
