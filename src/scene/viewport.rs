//! Which part of a program is in view. World x is in columns, with column `z` centred on `z`. World y is time,
//! running upward in rows, as a [`super::Timeline`] lays them out.

use super::margins::{LEFT_GUTTER, RIGHT_GUTTER, RULER};
use super::{Axis, Extent, Point, Rect};
use std::ops::{Range, RangeInclusive};

/// The pixels of a column and of a row at the natural size.
const NATURAL: Point = Point::new(104.0, 40.0);
/// By pass, the pixels of a column that tell its marks apart and still leave room for many needles.
const SMALL_CELL: f64 = 10.5;
const LARGEST_ZOOM: f64 = 4.0;
/// The room that fitting leaves for the graph's gutters and ruler.
const MARGINS: Rect =
    Rect { left: LEFT_GUTTER + 6.0, top: 14.0, right: RIGHT_GUTTER + 6.0, bottom: RULER + 14.0 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// In CSS pixels.
    pub width: f64,
    pub height: f64,
    /// The world point at the bottom left corner.
    pub origin: Point,
    /// Pixels a column.
    pub scale_x: f64,
    /// Pixels a row.
    pub scale_y: f64,
    /// It decides the shape of a cell.
    pub axis: Axis,
}

impl Viewport {
    /// At the natural size, with the start of a program in view.
    pub fn new(width: f64, height: f64) -> Viewport {
        let origin = Point::new(-0.8 - MARGINS.left / NATURAL.x, -MARGINS.bottom / NATURAL.y);
        Viewport { width, height, origin, scale_x: NATURAL.x, scale_y: NATURAL.y, axis: Axis::Instructions }
    }

    /// A sheet that holds all of `extent`, at the natural size unless a side would pass `longest` pixels.
    pub fn sheet(extent: &Extent, axis: Axis, longest: f64) -> Viewport {
        let mut viewport = Viewport { axis, ..Viewport::new(longest, longest) };
        viewport.fit(extent);
        let size = extent.size();
        // A rounding error must not add a pixel to a side that just fits.
        viewport.width = (size.x * viewport.scale_x + MARGINS.left + MARGINS.right).ceil().min(longest);
        viewport.height = (size.y * viewport.scale_y + MARGINS.top + MARGINS.bottom).ceil().min(longest);
        viewport.centre_on(extent.centre());
        viewport
    }

    pub fn x(&self, column: f64) -> f64 {
        (column - self.origin.x) * self.scale_x
    }

    pub fn y(&self, time: f64) -> f64 {
        self.height - (time - self.origin.y) * self.scale_y
    }

    pub fn to_pixels(self, world: Point) -> Point {
        Point::new(self.x(world.x), self.y(world.y))
    }

    pub fn to_world(self, pixel: Point) -> Point {
        self.origin.moved(pixel.x / self.scale_x, (self.height - pixel.y) / self.scale_y)
    }

    pub fn bounds(&self) -> Rect {
        Rect { left: 0.0, top: 0.0, right: self.width, bottom: self.height }
    }

    /// The time that is in view.
    pub fn time(&self) -> Range<f64> {
        self.origin.y..self.origin.y + self.height / self.scale_y
    }

    /// A strip across the view, cut off just outside it.
    pub(super) fn strip(&self, time: Range<f64>) -> Rect {
        let y = |time: f64| self.y(time).clamp(-8.0, self.height + 8.0);
        Rect { top: y(time.end), bottom: y(time.start), ..self.bounds() }
    }

    /// The columns that are at least partly in view.
    pub fn columns(&self) -> RangeInclusive<i32> {
        self.origin.x.floor() as i32..=(self.origin.x + self.width / self.scale_x).ceil() as i32
    }

    /// 1 at the natural size.
    pub fn zoom(&self) -> f64 {
        self.scale_y / NATURAL.y
    }

    /// Moves the picture by so many pixels.
    pub fn pan(&mut self, dx: f64, dy: f64) {
        self.origin = self.origin.moved(-dx / self.scale_x, dy / self.scale_y);
    }

    /// Zooms with the world point under `pixel` staying put. Once `work` fits the width, only time shrinks.
    pub fn zoom_at(&mut self, pixel: Point, factor: f64, work: &Extent) {
        let anchor = self.to_world(pixel);
        let smallest = (self.fitting_scale(work) / 2.0).min(self.scale_y);
        self.set_scale((self.scale_y * factor).min(LARGEST_ZOOM * NATURAL.y).max(smallest), work);
        self.place(anchor, pixel);
    }

    /// Shows all of `extent`, at no more than the natural size.
    pub fn fit(&mut self, extent: &Extent) {
        self.set_scale(self.fitting_scale(extent), extent);
        self.centre_on(extent.centre());
    }

    /// Shows the start of `work` across its whole width if that fits, and otherwise from the column `left`.
    pub fn show_start(&mut self, work: &Extent, left: i32, scale_y: f64) {
        let corner = Point::new(self.inner().left, self.inner().bottom);
        self.show(work, scale_y, Point::new(f64::from(left) - 0.8, work.time.start), corner);
    }

    /// The pixels of a row at which so much time fills the view.
    pub fn scale_to_hold(&self, time: f64) -> f64 {
        self.inner().height() / time.max(1.0)
    }

    /// Puts a point of the world at a pixel, or only at its height if all of the work's width fits.
    pub fn show(&mut self, work: &Extent, scale_y: f64, world: Point, pixel: Point) {
        self.set_scale(scale_y, work);
        if self.scale_x <= self.fitting_width(work) {
            self.place(Point { x: work.centre().x, ..world }, Point { x: self.inner().centre().x, ..pixel });
        } else {
            self.place(world, pixel);
        }
    }

    pub fn centre_on(&mut self, world: Point) {
        self.place(world, self.inner().centre());
    }

    /// Pans, if need be, so that a world point is well in view.
    pub fn reveal(&mut self, world: Point) {
        let (at, inner) = (self.to_pixels(world), self.inner());
        let room = inner.grown(-self.scale_x / 2.0, -self.scale_y / 2.0);
        let x = if (room.left..=room.right).contains(&at.x) { at.x } else { inner.centre().x };
        let y = if (room.top..=room.bottom).contains(&at.y) { at.y } else { inner.centre().y };
        self.place(world, Point::new(x, y));
    }

    /// Pans back if `work` has left the view.
    pub fn keep_in_view(&mut self, work: &Extent) {
        let (inner, size) = (self.inner(), work.size());
        let centre = self.to_pixels(work.centre());
        let shown = Rect::around(centre, size.x * self.scale_x, size.y * self.scale_y);
        let keep_x = shown.width().min(inner.width()) / 3.0;
        let keep_y = shown.height().min(inner.height()) / 3.0;
        self.pan(
            (inner.left + keep_x - shown.right).max(0.0) + (inner.right - keep_x - shown.left).min(0.0),
            (inner.top + keep_y - shown.bottom).max(0.0) + (inner.bottom - keep_y - shown.top).min(0.0),
        );
    }

    /// The same view in another size, with the same bottom edge and the same column in the middle.
    pub fn resized(&self, width: f64, height: f64) -> Viewport {
        let origin = self.origin.moved((self.width - width) / 2.0 / self.scale_x, 0.0);
        Viewport { width, height, origin, ..*self }
    }

    fn inner(&self) -> Rect {
        let right = (self.width - MARGINS.right).max(MARGINS.left + 1.0);
        Rect { right, bottom: (self.height - MARGINS.bottom).max(MARGINS.top + 1.0), ..MARGINS }
    }

    fn place(&mut self, world: Point, pixel: Point) {
        self.origin = world.moved(-pixel.x / self.scale_x, (pixel.y - self.height) / self.scale_y);
    }

    fn fitting_width(&self, extent: &Extent) -> f64 {
        (self.inner().width() / extent.size().x).min(NATURAL.x)
    }

    fn fitting_scale(&self, extent: &Extent) -> f64 {
        (self.inner().height() / extent.size().y).min(self.row_for(self.fitting_width(extent)))
    }

    fn set_scale(&mut self, scale_y: f64, work: &Extent) {
        self.scale_y = scale_y;
        self.scale_x = self.column_for(scale_y).max(self.fitting_width(work));
    }

    /// The least pixels of a column beside a row of so many. A pass's cells stand upright while they are small,
    /// so that many needles fit, and widen from there to make room for the tangle's stitches.
    fn column_for(&self, row: f64) -> f64 {
        let flattest = row * NATURAL.x / NATURAL.y;
        match self.axis {
            Axis::Instructions => flattest,
            Axis::Passes => (0.9 * row).min(SMALL_CELL).max(row * row / 40.0).min(0.7 * flattest),
        }
    }

    /// The most pixels of a row, up to the natural size, that go with a column of so many.
    fn row_for(&self, column: f64) -> f64 {
        match self.axis {
            Axis::Instructions => column * NATURAL.y / NATURAL.x,
            Axis::Passes if column < SMALL_CELL => column / 0.9,
            Axis::Passes => (40.0 * column).sqrt().min(NATURAL.y),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TALL: Extent = Extent { columns: -20..=179, time: 0.0..80_000.0 };

    #[test]
    fn a_tall_program_fits_with_its_full_width() {
        let mut viewport = Viewport::new(800.0, 600.0);
        viewport.fit(&TALL);
        assert!(viewport.time().start <= 0.0 && viewport.time().end >= 80_000.0);
        assert!(viewport.x(-20.0) > MARGINS.left && viewport.x(179.0) - viewport.x(-20.0) > 650.0);
    }

    #[test]
    fn a_sheet_is_never_longer_than_asked() {
        for size in 1..3_000 {
            for (right, rows) in [(size, 1), (0, size)] {
                let extent = Extent { columns: 0..=right, time: 0.0..f64::from(rows) };
                for sheet in
                    [Axis::Instructions, Axis::Passes].map(|axis| Viewport::sheet(&extent, axis, 1_000.0))
                {
                    assert!(sheet.width.max(sheet.height) <= 1_000.0, "{sheet:?}");
                    assert!(
                        sheet.x(f64::from(right)) < sheet.width && sheet.y(f64::from(rows)) > 0.0,
                        "{sheet:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let mut viewport = Viewport::new(800.0, 600.0);
        let pointer = Point::new(300.0, 200.0);
        let anchor = viewport.to_world(pointer);
        for factor in [0.5, 0.01, 1e-9, 30.0, 1e9] {
            viewport.zoom_at(pointer, factor, &TALL);
            let at = viewport.to_pixels(anchor);
            assert!((at.x - pointer.x).abs() + (at.y - pointer.y).abs() < 1e-3, "{factor}: {at:?}");
        }
        assert_eq!(viewport.zoom(), LARGEST_ZOOM);
    }

    #[test]
    fn the_work_cannot_be_lost_off_the_edge() {
        let mut viewport = Viewport::new(800.0, 600.0);
        viewport.pan(1e6, -1e6);
        viewport.keep_in_view(&TALL);
        assert!(
            viewport.time().start < 80_000.0
                && viewport.time().end > 0.0
                && viewport.columns().contains(&-20)
        );
    }
}
