//! A mouse, a pen or a finger over a picture.

use super::picture::View;
use crate::scene::Point;

#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    pub phase: Phase,
    /// Tells fingers apart.
    pub id: i32,
    pub view: View,
    pub at: Point,
    /// Shift, or one of the keys that mean the same on some system.
    pub modified: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Press,
    /// With a button that only pans.
    Grab,
    Move,
    Release,
    Cancel,
    Leave,
}
