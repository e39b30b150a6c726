//! Layout: a program becomes plain shapes that know their instruction. Canvas and SVG only paint them.

mod beds;
mod chart;
mod fabric;
mod glyphs;
mod graph;
mod highlights;
mod hit;
#[cfg(target_arch = "wasm32")]
mod key;
mod margins;
mod notes;
mod painter;
mod shapes;
mod stage;
mod svg;
mod tangle;
mod theme;
mod timeline;
mod viewport;

pub use beds::BedsPicture;
pub use chart::ChartLayout;
pub use fabric::{Camera as FabricCamera, Detail, Fabric};
pub use graph::{Graph, Overview, node_centre};
pub use highlights::Highlights;
pub use hit::Hit;
pub use shapes::{Anchor, Colour, Geometry, Mosaic, Point, Rect, Scene, Segment, Shape, Stroke, Text};
pub use svg::svg;
pub use tangle::Tangle;
pub use theme::{FONT_FAMILY, Theme};
pub use timeline::{AddedPass, Axis, Extent, Row, RowKind, Timeline};
pub use viewport::Viewport;
#[cfg(target_arch = "wasm32")]
pub use {
    graph::REASONS,
    key::{KeyEntry, key},
};
