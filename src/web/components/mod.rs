//! The visible parts of the page.

// Each module imports only from those above it.
mod widgets;

mod pattern;

mod lessons;

mod bars;

mod views;

mod side;

mod knit;

mod dialogs;

mod app;

pub use app::App;
