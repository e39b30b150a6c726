//! The cloth that a program makes: its stitches, what joins them, and where they come to rest in the plane.
//!
//! Nothing here depends on the order of instructions, on the routes that loops take, or on the bed of a tuck. So
//! rescheduling a program leaves its cloth exactly as it was. See docs/fabric.md.

mod cables;
mod courses;
mod layers;
mod multigrid;
mod pieces;
mod relax;
mod springs;
mod stitch;
mod supply;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod testing;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod wales;
mod web;

pub use springs::{is_in_rib, is_in_ridge};
pub use stitch::{COURSE, Join, Kind, Side, Stitch, Vector, direction, length};
pub use supply::supplies;

use crate::machine::{Op, Program};
use serde::{Deserialize, Serialize};
use std::fmt;

const MAX_STITCHES: usize = 500_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cloth {
    /// From the bottom up.
    pub stitches: Vec<Stitch>,
}

/// With the number of stitches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TooLarge(usize);

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the program makes {} stitches, and the fabric is drawn for at most {MAX_STITCHES}", self.0)
    }
}

impl Cloth {
    pub fn of(program: &Program) -> Result<Cloth, TooLarge> {
        let count = program.iter().filter(|instruction| matches!(instruction.op, Op::Stitch(_))).count();
        if count > MAX_STITCHES {
            return Err(TooLarge(count));
        }
        let mut web = web::Web::of(program);
        let courses = courses::Courses::of(&mut web);
        let pieces = pieces::find(&web.stitches);
        let is_doubled = layers::find(&mut web, &courses, &pieces);
        let is_crossed = cables::find(&mut web, &courses);
        let springs = springs::of(&web, &is_doubled, &is_crossed);
        relax::relax(&mut web, &springs);
        relax::ease_cables(&mut web.stitches, &is_crossed);
        pieces::arrange(&mut web, &pieces);
        Ok(Cloth { stitches: web.stitches })
    }
}
