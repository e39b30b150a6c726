//! Layout: a program becomes plain shapes that know their instruction. Canvas and SVG only paint them.

mod beds;
mod chart;
mod fabric;
mod graph;
mod highlights;
mod hit;
mod margins;
mod painter;
mod shapes;
mod svg;
mod tangle;
mod theme;
mod viewport;

pub use beds::BedsPicture;
pub use chart::ChartLayout;
pub use fabric::Fabric;
pub use graph::{Graph, Overview, node_centre};
pub use highlights::Highlights;
pub use hit::Hit;
pub use shapes::{Anchor, Colour, Geometry, Mosaic, Point, Rect, Scene, Segment, Shape, Stroke, Text};
pub use svg::svg;
pub use tangle::Tangle;
pub use theme::{FONT_FAMILY, Theme};
pub use viewport::{Extent, Viewport};
