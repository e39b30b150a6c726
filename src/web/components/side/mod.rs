//! The side panel: text, steps and checks, above the machine's state.

mod bad_file;
mod checks;
mod machine_state;
mod panel;
mod steps;
mod text;

pub use panel::SidePanel;
