//! What a click in the graph or the tangle lands on.

/// How far from an instruction a click may land, in pixels.
pub const CLICK_SLACK: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// A node, by position.
    Instruction(usize),
    /// A pass, by index: in the left gutter, or on the map.
    Pass(usize),
    /// A pass that the machine adds, by its index among those.
    Added(usize),
    /// A needle number on the ruler.
    Column(i32),
}
