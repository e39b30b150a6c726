//! What the user looks at and points at. Nothing here changes the program.

mod added;
mod aim;
mod beds;
mod camera;
mod comparison;
mod drag;
mod focus;
mod gesture;
mod layout;
mod picture;
mod player;
mod pointer;
mod selection;

pub use added::added_passes;
pub use aim::Aimer;
pub use beds::Beds;
pub use camera::Camera;
pub use comparison::{Comparison, Mistake};
pub use drag::{Drag, Landing};
pub use focus::{Arrival, Focus, SMALL_SELECTION, Stride};
pub use gesture::Gesture;
pub use layout::{Dialog, Layout, Panel};
pub use picture::{Picture, Target, View};
pub use player::{Player, SPEEDS};
pub use pointer::{Phase, Pointer};
pub use selection::{Combine, Query, Selection, positions_of};
