//! How each stitch is drawn in its square, in the chart and in the legend.

use crate::pattern::{Face, LegendEntry, Symbol};
use crate::scene::{Colour, Rect, Segment, Shape, Stroke, Theme};

/// The side of a square, in pixels.
pub const CELL: f64 = 22.0;

pub fn sample_width(entry: &LegendEntry) -> f64 {
    if is_strand(entry.symbol) { 2.0 * CELL } else { CELL }
}

/// A symbol as the legend shows it. A cable's takes the square to the right as well.
pub fn sample(
    &LegendEntry { symbol: shown, face, .. }: &LegendEntry,
    square: Rect,
    theme: &Theme,
) -> Vec<Shape> {
    let mut shapes = vec![frame(square, face, theme)];
    if is_strand(shown) {
        let right = square.moved(CELL, 0.0);
        let (from, to) = if shown == Symbol::CrossLeft { (right, square) } else { (square, right) };
        shapes.extend([frame(right, face, theme), strand(from, to, shown != Symbol::CrossBehind, theme)]);
        let middle = Rect::around(square.centre().moved(CELL / 2.0, 0.0), 0.6 * CELL, 0.6 * CELL);
        shapes.extend(symbol(Symbol::Plain, face, middle, theme));
    } else {
        shapes.extend(symbol(shown, face, square, theme));
    }
    shapes
}

pub fn is_strand(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::CrossLeft | Symbol::CrossRight | Symbol::CrossBehind)
}

fn shade(theme: &Theme, share: f64) -> Colour {
    theme.background.mixed(theme.faint_ink, share)
}

pub fn frame(square: Rect, face: Face, theme: &Theme) -> Shape {
    let fill = if face == Face::Purl { shade(theme, 0.12) } else { theme.background };
    Shape::rect(square, 0.0).filled(fill).stroked(Stroke::new(shade(theme, 0.55), 1.0))
}

/// A band from the bottom of one square to the top of another.
pub fn strand(from: Rect, to: Rect, front: bool, theme: &Theme) -> Shape {
    let corners =
        [(from.left, from.bottom), (from.right, from.bottom), (to.right, to.top), (to.left, to.top)];
    let fill = if front { theme.background } else { shade(theme, 0.4) };
    Shape::polygon(&corners).filled(fill).stroked(Stroke::new(theme.ink, if front { 1.4 } else { 0.8 }))
}

pub fn symbol(symbol: Symbol, face: Face, square: Rect, theme: &Theme) -> Vec<Shape> {
    let unit = 0.28 * square.width();
    let at = |(x, y): (f64, f64)| square.centre().moved(x * unit, y * unit);
    let pen = Stroke::new(theme.ink, 1.5).rounded();
    // The pen's strokes, and where the dot of a purl finds room.
    let (lines, dot): (&[&[(f64, f64)]], _) = match symbol {
        Symbol::YarnOver => return vec![Shape::circle(square.centre(), unit).stroked(pen)],
        Symbol::Plain | Symbol::CrossRight | Symbol::CrossLeft | Symbol::CrossBehind => (&[], (0.0, 0.0)),
        Symbol::Slip => (&[&[(-0.8, -1.0), (0.0, 1.0), (0.8, -1.0)]], (0.0, -0.7)),
        Symbol::MakeOne => {
            (&[&[(-0.9, 0.9), (-0.9, -0.9), (0.0, 0.4), (0.9, -0.9), (0.9, 0.9)]], (0.0, -1.0))
        }
        // A loop whose front leg is unbroken.
        Symbol::MakeLeft => (
            &[
                &[
                    (1.0, 1.0),
                    (-0.6, -0.2),
                    (-0.6, -0.8),
                    (0.0, -1.1),
                    (0.6, -0.8),
                    (0.6, -0.2),
                    (0.4, -0.05),
                ],
                &[(-0.45, 0.6), (-1.0, 1.0)],
            ],
            (0.0, -0.5),
        ),
        Symbol::MakeRight => (
            &[
                &[
                    (-1.0, 1.0),
                    (0.6, -0.2),
                    (0.6, -0.8),
                    (0.0, -1.1),
                    (-0.6, -0.8),
                    (-0.6, -0.2),
                    (-0.4, -0.05),
                ],
                &[(0.45, 0.6), (1.0, 1.0)],
            ],
            (0.0, -0.5),
        ),
        Symbol::Increase => {
            (&[&[(-1.0, -1.0), (0.0, 0.1), (1.0, -1.0)], &[(0.0, 0.1), (0.0, 1.1)]], (0.0, -0.9))
        }
        Symbol::DecreaseRight => (&[&[(-1.0, 1.0), (1.0, -1.0)], &[(0.0, 0.0), (1.0, 1.0)]], (-0.7, -0.7)),
        Symbol::DecreaseLeft => (&[&[(1.0, 1.0), (-1.0, -1.0)], &[(0.0, 0.0), (-1.0, 1.0)]], (0.7, -0.7)),
        Symbol::GatherRight => {
            (&[&[(-1.0, 1.0), (1.0, -1.0)], &[(0.0, 1.0), (0.0, 0.0), (1.0, 1.0)]], (-0.7, -0.7))
        }
        Symbol::GatherLeft => {
            (&[&[(1.0, 1.0), (-1.0, -1.0)], &[(0.0, 1.0), (0.0, 0.0), (-1.0, 1.0)]], (0.7, -0.7))
        }
        Symbol::Gather => {
            (&[&[(-1.0, 1.0), (0.0, -0.4), (1.0, 1.0)], &[(0.0, -1.1), (0.0, 1.0)]], (0.9, -0.8))
        }
    };
    let stroke = |points: &&[(f64, f64)]| {
        let rest = points[1..].iter().map(|&point| Segment::Line(at(point)));
        Shape::path(std::iter::once(Segment::Move(at(points[0]))).chain(rest).collect()).stroked(pen)
    };
    let mut shapes: Vec<Shape> = lines.iter().map(stroke).collect();
    if face == Face::Purl {
        shapes
            .push(Shape::circle(at(dot), if lines.is_empty() { 0.45 } else { 0.3 } * unit).filled(theme.ink));
    }
    shapes
}
