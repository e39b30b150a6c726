//! The fabric view: a program's cloth, drawn as yarn.

mod camera;
mod far;
mod near;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod yarn;

pub use camera::Camera;

use super::{Colour, Point, Rect, Scene, Theme, svg};
use crate::cloth::{Cloth, Kind, Side, Stitch, Vector};
use crate::machine::Source;
use rustc_hash::FxHashMap;
use yarn::Facing;

/// Pixels a stitch from which its strands are drawn.
const NEAR: f64 = 4.5;
/// The shade of a layer that is seen through the holes of another.
const FAR_SHADE: f32 = 0.45;
/// A larger file would be slow to open, so more stitches than this are drawn as from far off.
const MOST_STITCHES_AS_YARN: usize = 120_000;

/// A picture in motion has no time to draw more stitches than this as yarn.
const MOST_STITCHES_IN_MOTION: usize = 1_200;
/// How far a pixel may be from the middle of the stitch that it points at, in stitches.
const REACH: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    InMotion,
}

/// A cloth, with what is worked out once for every picture of it.
pub struct Fabric {
    cloth: Cloth,
    bounds: Rect,
    /// For each stitch, whether another layer lies over it, from the front and from the back.
    is_covered: Vec<[bool; 2]>,
}

fn point(at: Vector) -> Point {
    Point::new(at.re.into(), at.im.into())
}

fn union(a: Rect, b: Rect) -> Rect {
    Rect {
        left: a.left.min(b.left),
        top: a.top.min(b.top),
        right: a.right.max(b.right),
        bottom: a.bottom.max(b.bottom),
    }
}

/// Darker, or lighter for a shade below zero.
fn shaded(colour: Colour, shade: f32) -> Colour {
    colour.mixed(Colour::hex(if shade < 0.0 { 0xffffff } else { 0x0a0812 }), shade.abs().into())
}

impl Fabric {
    pub fn new(cloth: Cloth) -> Fabric {
        let places = cloth.stitches.iter().map(|stitch| Rect::around(point(stitch.at), 2.0, 2.4));
        let bounds = places.reduce(union).unwrap_or(Rect::around(Point::default(), 2.0, 2.0));
        let cell =
            |stitch: &Stitch| ((stitch.at.re / 1.5).floor() as i32, (stitch.at.im / 1.5).floor() as i32);
        let mut outermost = FxHashMap::<_, [u8; 2]>::default();
        for (stitch, layer) in cloth.stitches.iter().filter_map(|it| Some((it, it.layer?))) {
            let [front, back] = outermost.entry(cell(stitch)).or_insert([layer; 2]);
            (*front, *back) = (layer.min(*front), layer.max(*back));
        }
        let is_covered =
            |it: &Stitch| it.layer.map_or([false; 2], |own| outermost[&cell(it)].map(|outer| outer != own));
        Fabric { is_covered: cloth.stitches.iter().map(is_covered).collect(), bounds, cloth }
    }

    pub fn cloth(&self) -> &Cloth {
        &self.cloth
    }

    /// In stitches.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    fn facing(&self, side: Side) -> Facing<'_> {
        Facing { stitches: &self.cloth.stitches, side }
    }

    /// Of the stitches, by index, for which `is_made` holds.
    pub fn scene(
        &self,
        source: &Source,
        camera: &Camera,
        theme: &Theme,
        detail: Detail,
        is_made: impl Fn(usize) -> bool,
    ) -> Scene {
        let (facing, window) = (self.facing(camera.side), camera.window().grown(1.5, 1.5));
        let is_in_view = |stitch: &Stitch| {
            let ends = stitch.joins.iter().map(|join| facing.stitches[join.from as usize].at);
            ends.chain([facing.head(stitch)])
                .any(|end| Rect::between(point(stitch.at), point(end)).meets(window))
        };
        let shown: Vec<(usize, bool)> = (facing.stitches.iter().enumerate())
            .filter(|&(at, stitch)| is_in_view(stitch) && is_made(at))
            .map(|(at, _)| (at, self.is_covered[at][camera.side as usize]))
            .collect();
        let mut scene = Scene::new(camera.width, camera.height, theme.background);
        let most = if detail == Detail::Full { MOST_STITCHES_AS_YARN } else { MOST_STITCHES_IN_MOTION };
        let is_near = camera.scale >= NEAR && shown.len() <= most;
        let paint = if is_near { near::paint } else { far::paint };
        paint(facing, &shown, camera, &theme.dyes(source), &mut scene);
        scene
    }

    /// The middle of a stitch's loop.
    pub fn place_of(&self, index: usize) -> Vector {
        self.facing(Side::Front).centre(&self.cloth.stitches[index])
    }

    /// The part of the cloth that holds these stitches.
    pub fn bounds_of(&self, indices: impl Iterator<Item = usize>) -> Option<Rect> {
        indices.map(|index| Rect::around(point(self.place_of(index)), 6.0, 6.0)).reduce(union)
    }

    /// Where there are several layers, it is one of the nearest.
    pub fn stitch_at(&self, pixel: Point, camera: &Camera) -> Option<usize> {
        let wanted = camera.place(pixel);
        let near = (0..self.cloth.stitches.len()).filter_map(|index| {
            let own = point(self.place_of(index));
            let distance = (own.x - wanted.x).powi(2) + (own.y - wanted.y).powi(2);
            (distance <= REACH * REACH)
                .then(|| (self.is_covered[index][camera.side as usize], distance, index))
        });
        near.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(.., index)| index)
    }

    /// What a knitter would call it, from this side.
    pub fn name_of(&self, index: usize, side: Side) -> String {
        let stitch = &self.cloth.stitches[index];
        let face = if self.facing(side).shows_knit(stitch) { "knit" } else { "purl" };
        let is_counted = |parent: &usize| self.cloth.stitches[*parent].kind != Kind::Tuck;
        match (stitch.kind, stitch.parent_indices().filter(is_counted).count()) {
            (Kind::Knit, _) if stitch.parents.iter().any(|parent| parent.is_chained) => {
                "A bound-off stitch".into()
            }
            (Kind::Knit, count @ 2..) => format!("A decrease: {face} {count} together"),
            (Kind::Knit, _) => format!("A {face}"),
            (Kind::Tuck, _) => "A tuck".into(),
            (Kind::YarnOver, _) => "A yarn-over, or a cast-on loop".into(),
            (Kind::Twisted { .. }, _) => "A twisted increase".into(),
            (Kind::Slack, _) => "A tuck that is dropped".into(),
        }
    }

    /// It names neither the file nor an instruction, so every schedule of one fabric gives the same text.
    pub fn svg(&self, source: &Source, side: Side, longest: f64, theme: &Theme) -> String {
        let scene =
            self.scene(source, &Camera::sheet(self.bounds, longest, side), theme, Detail::Full, |_| true);
        let face = if side == Side::Front { "front" } else { "reverse" };
        svg(&scene, &format!("The {face} of the fabric: a sketch of its structure, not of its size or drape"))
    }
}
