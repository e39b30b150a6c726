//! A grid of coloured patches. A canvas paints it as one image, however fine its texture.

use super::{Colour, Point, Rect};

#[derive(Clone, Debug, PartialEq)]
pub struct Mosaic {
    pub rect: Rect,
    /// At least one.
    pub columns: usize,
    /// Row by row, from the top.
    pub colours: Vec<Colour>,
}

impl Mosaic {
    pub fn rows(&self) -> usize {
        self.colours.len() / self.columns
    }

    /// The upright runs of one colour, for painters that have no images.
    pub fn runs(&self) -> Vec<(Rect, Colour)> {
        let (width, height) =
            (self.rect.width() / self.columns as f64, self.rect.height() / self.rows() as f64);
        let corner = |column: usize, row: usize| {
            Point::new(self.rect.left + column as f64 * width, self.rect.top + row as f64 * height)
        };
        let mut runs = Vec::new();
        for column in 0..self.columns {
            let (colour, mut top) = (|row: usize| self.colours.get(row * self.columns + column), 0);
            for row in 1..=self.rows() {
                if let Some(&own) = colour(top).filter(|&own| Some(own) != colour(row)) {
                    runs.push((Rect::between(corner(column, top), corner(column + 1, row)), own));
                    top = row;
                }
            }
        }
        runs
    }
}
