//! Small components and hooks that the others are made of.

mod buttons;
mod export;
mod findings;
mod forms;
mod hooks;
mod menu;
mod room;
mod text;

pub use buttons::{ActionButton, DialogButton, Toggle, ZoomButtons};
pub use export::ExportButton;
pub use findings::{Findings, More};
pub use forms::{ActionForm, Choice, FileInput, NumberField, OpenPicker, TextField, pick_file};
pub use hooks::{use_caret, use_painter, use_size};
pub use menu::Menu;
pub use room::{PaneTabs, PutAwayButton, Splitter, Stub};
pub use text::{Prose, Section, Wordmark};
