//! What the page asks of the browser. Nothing here knows the editor.

pub mod address;
pub mod clipboard;
pub mod database;
pub mod events;
pub mod files;
pub mod paint;
pub mod storage;
#[cfg(test)]
mod tests;
pub mod text_area;
pub mod worker;
