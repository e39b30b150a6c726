//! One program's cloth in a pane, and the links between its stitches and the instructions.

use crate::cloth::{Cloth, Side, TooLarge, supplies};
use crate::machine::{Id, Program};
use crate::scene::{Fabric, FabricCamera, Point, Rect};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The least radius of a ring, in pixels.
const SMALLEST_RING: f64 = 3.0;

/// What a job makes of a program.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sketch {
    cloth: Cloth,
    /// Each transfer, with the stitch that it brings loops to.
    supplies: Vec<(Id, Id)>,
}

pub struct Swatch {
    pub fabric: Rc<Fabric>,
    pub camera: FabricCamera,
    /// For each stitch's instruction, and each transfer, the index of the stitch.
    stitches: FxHashMap<Id, usize>,
    /// Until the user pans or zooms, the view follows the size of the pane.
    is_fresh: bool,
}

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ring {
    pub kind: RingKind,
    pub centre: Point,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RingKind {
    Hovered,
    Selected,
    Marked,
}

impl Sketch {
    pub fn of(program: &Program) -> Result<Sketch, TooLarge> {
        Ok(Sketch { cloth: Cloth::of(program)?, supplies: supplies(program) })
    }
}

impl Swatch {
    /// It keeps the view of `earlier`, which is of the same document.
    pub fn new(
        Sketch { cloth, supplies }: Sketch,
        size: Point,
        side: Side,
        earlier: Option<&Swatch>,
    ) -> Swatch {
        let mut stitches: FxHashMap<Id, usize> =
            cloth.stitches.iter().map(|stitch| stitch.id).zip(0..).collect();
        for (transfer, stitch) in supplies {
            stitches.extend(stitches.get(&stitch).map(|&index| (transfer, index)));
        }
        let (fabric, moved) = (Rc::new(Fabric::new(cloth)), earlier.filter(|earlier| !earlier.is_fresh));
        let camera =
            moved.map_or(FabricCamera::fitting(fabric.bounds(), size.x, size.y, side), |it| it.camera);
        Swatch { fabric, camera, stitches, is_fresh: moved.is_none() }
    }

    pub fn stitch_of(&self, id: Id) -> Option<usize> {
        self.stitches.get(&id).copied()
    }

    /// The transfers that bring it loops, and last the instruction that makes it.
    pub fn instructions_of(&self, stitch: usize) -> Vec<Id> {
        let maker = self.maker_of(stitch);
        let transfers = self.stitches.iter().filter(|&(&id, &own)| own == stitch && id != maker);
        transfers.map(|(&id, _)| id).chain([maker]).collect()
    }

    pub fn maker_of(&self, stitch: usize) -> Id {
        self.fabric.cloth().stitches[stitch].id
    }

    pub fn stitch_at(&self, pixel: Point) -> Option<usize> {
        self.fabric.stitch_at(pixel, &self.camera)
    }

    /// `None` if the instruction has no stitch in view.
    pub fn ring(&self, id: Id, kind: RingKind) -> Option<Ring> {
        let centre = self.camera.pixel(self.fabric.place_of(self.stitch_of(id)?));
        let radius = match kind {
            RingKind::Marked => (1.2 * self.camera.scale).max(4.0 * SMALLEST_RING),
            _ => (0.55 * self.camera.scale).max(SMALLEST_RING),
        };
        let is_in_view =
            (0.0..self.camera.width).contains(&centre.x) && (0.0..self.camera.height).contains(&centre.y);
        is_in_view.then_some(Ring { kind, centre, radius })
    }

    pub fn resize(&mut self, size: Point) {
        (self.camera.width, self.camera.height) = (size.x, size.y);
        if self.is_fresh {
            self.fit(None);
        }
    }

    /// Shows a part, or else all of it.
    pub fn fit(&mut self, part: Option<Rect>) {
        let FabricCamera { width, height, side, .. } = self.camera;
        self.camera = FabricCamera::fitting(part.unwrap_or(self.fabric.bounds()), width, height, side);
        self.is_fresh = part.is_none();
    }

    pub fn pan(&mut self, by: Point) {
        self.camera.pan(by.x, by.y, self.fabric.bounds());
        self.is_fresh = false;
    }

    /// At a pixel, or else at the middle.
    pub fn zoom(&mut self, at: Option<Point>, factor: f64) {
        let middle = Point::new(self.camera.width / 2.0, self.camera.height / 2.0);
        self.camera.zoom_at(at.unwrap_or(middle), factor, self.fabric.bounds());
        self.is_fresh = false;
    }
}
