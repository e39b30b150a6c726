//! Whether the fabric shows, which side of it, and whether the cloth in hand is that of the present program.

use super::swatch::{Sketch, Swatch};
use crate::cloth::{Side, TooLarge};
use crate::editor::words::sentence;
use crate::scene::Point;

/// During a comparison there are two cloths, which move together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Whose {
    Own,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub enum FabricAction {
    /// In the tangle's place. With `None`, whichever of them is not showing.
    Show(Option<bool>),
    TurnOver,
    Resize(Whose, Point),
    Pan(Point),
    Zoom(Option<Point>, f64),
    Fit,
    FitSelection,
    Hover(Option<Point>),
    Pick {
        at: Point,
        adds: bool,
    },
}

#[derive(Default)]
pub struct FabricView {
    pub is_shown: bool,
    side: Side,
    /// The revision of the latest cloth to be asked for.
    asked: Option<u64>,
    /// By [`Whose`]. A cloth stays in view while the next is made.
    swatches: [Option<Result<Swatch, TooLarge>>; 2],
    sizes: [Point; 2],
    /// Counts the cloths that have come.
    version: u64,
}

impl FabricAction {
    pub fn only_looks(self) -> bool {
        use FabricAction::*;
        matches!(self, Resize(..) | Pan(_) | Zoom(..) | Hover(_))
    }
}

impl FabricView {
    pub fn side(&self) -> Side {
        self.side
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn swatch(&self, whose: Whose) -> Option<&Swatch> {
        self.swatches[whose as usize].as_ref()?.as_ref().ok()
    }

    /// What to say in the place of a cloth.
    pub fn notice(&self, whose: Whose) -> Option<String> {
        match &self.swatches[whose as usize] {
            None => Some("Laying out the fabric…".to_owned()),
            Some(Err(too_large)) => Some(sentence(&too_large.to_string())),
            Some(Ok(swatch)) => {
                swatch.fabric.cloth().stitches.is_empty().then(|| "This program makes no stitch.".to_owned())
            }
        }
    }

    pub fn swatches_mut(&mut self) -> impl Iterator<Item = &mut Swatch> {
        self.swatches.iter_mut().flatten().flatten()
    }

    pub fn has_been_asked_for(&self) -> bool {
        self.asked.is_some()
    }

    /// Says whether a cloth must be made for this revision.
    pub fn ask(&mut self, revision: u64) -> bool {
        self.asked.replace(revision) != Some(revision)
    }

    pub fn receive(&mut self, whose: Whose, sketch: Result<Sketch, TooLarge>) {
        let size = self.sizes[whose as usize];
        let swatch = sketch.map(|sketch| Swatch::new(sketch, size, self.side, self.swatch(whose)));
        self.swatches[whose as usize] = Some(swatch);
        self.version += 1;
    }

    /// For another document, or another program to compare with.
    pub fn forget(&mut self, whose: Whose) {
        (self.asked, self.swatches[whose as usize]) = (None, None);
        self.swatches_mut().for_each(|swatch| swatch.fit(None));
        self.version += 1;
    }

    pub fn resize(&mut self, whose: Whose, size: Point) {
        self.sizes[whose as usize] = size;
        self.swatches[whose as usize].iter_mut().flatten().for_each(|swatch| swatch.resize(size));
    }

    pub fn turn_over(&mut self) {
        self.side = self.side.other();
        let side = self.side;
        self.swatches_mut().for_each(|swatch| swatch.camera.side = side);
    }
}
