//! Which part of the cloth is in view, and from which side.

use crate::cloth::{Side, Vector};
use crate::scene::{Point, Rect};

/// Pixels a stitch: the most that fitting gives, and the most that zooming does.
const NATURAL: f64 = 44.0;
const LARGEST: f64 = 160.0;
/// Round a fitted cloth, in pixels.
const MARGIN: f64 = 14.0;

/// The cloth's own bounds are a [`Rect`] too, but in stitches, with `top` the lesser height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// In CSS pixels.
    pub width: f64,
    pub height: f64,
    pub side: Side,
    /// The place in the cloth that is in the middle of the view.
    pub centre: Point,
    /// Pixels a stitch.
    pub scale: f64,
}

impl Camera {
    /// Shows all of `bounds`.
    pub fn fitting(bounds: Rect, width: f64, height: f64, side: Side) -> Camera {
        let room = |pixels: f64, stitches: f64| (pixels - 2.0 * MARGIN).max(1.0) / stitches;
        let scale = room(width, bounds.width()).min(room(height, bounds.height())).min(NATURAL);
        Camera { width, height, side, centre: bounds.centre(), scale }
    }

    /// A sheet that just holds `bounds`, with no side past `longest` pixels.
    pub fn sheet(bounds: Rect, longest: f64, side: Side) -> Camera {
        let camera = Camera::fitting(bounds, longest, longest, side);
        let pixels = |stitches: f64| (stitches * camera.scale + 2.0 * MARGIN).ceil().min(longest);
        Camera { width: pixels(bounds.width()), height: pixels(bounds.height()), ..camera }
    }

    fn scale_x(&self) -> f64 {
        if self.side == Side::Front { self.scale } else { -self.scale }
    }

    pub fn pixel(&self, at: Vector) -> Point {
        Point::new(
            self.width / 2.0 + (f64::from(at.re) - self.centre.x) * self.scale_x(),
            self.height / 2.0 - (f64::from(at.im) - self.centre.y) * self.scale,
        )
    }

    pub(super) fn place(&self, pixel: Point) -> Point {
        let (dx, dy) = (pixel.x - self.width / 2.0, pixel.y - self.height / 2.0);
        self.centre.moved(dx / self.scale_x(), -dy / self.scale)
    }

    /// The part of the cloth that is in view.
    pub(super) fn window(&self) -> Rect {
        Rect::around(self.centre, self.width / self.scale, self.height / self.scale)
    }

    /// Moves the picture by so many pixels, but keeps the middle of the view over the cloth.
    pub fn pan(&mut self, dx: f64, dy: f64, bounds: Rect) {
        let Point { x, y } = self.centre.moved(-dx / self.scale_x(), dy / self.scale);
        self.centre = Point::new(x.clamp(bounds.left, bounds.right), y.clamp(bounds.top, bounds.bottom));
    }

    /// Zooms with the place under `pixel` staying put.
    pub fn zoom_at(&mut self, pixel: Point, factor: f64, bounds: Rect) {
        let smallest = Camera::fitting(bounds, self.width, self.height, self.side).scale / 2.0;
        let scale = (self.scale * factor).min(LARGEST).max(smallest.min(self.scale));
        let growth = scale / std::mem::replace(&mut self.scale, scale) - 1.0;
        self.pan((self.width / 2.0 - pixel.x) * growth, (self.height / 2.0 - pixel.y) * growth, bounds);
    }
}
