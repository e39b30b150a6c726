//! What a picture is made of. Everything is in CSS pixels, with y running down.

use crate::machine::Id;
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn moved(self, dx: f64, dy: f64) -> Point {
        Point::new(self.x + dx, self.y + dy)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    /// From any two opposite corners.
    pub fn between(a: Point, b: Point) -> Rect {
        Rect { left: a.x.min(b.x), top: a.y.min(b.y), right: a.x.max(b.x), bottom: a.y.max(b.y) }
    }

    pub fn around(centre: Point, width: f64, height: f64) -> Rect {
        Rect::between(centre, centre).grown(width / 2.0, height / 2.0)
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        Point::new((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(self, dx: f64, dy: f64) -> Rect {
        Rect { left: self.left - dx, top: self.top - dy, right: self.right + dx, bottom: self.bottom + dy }
    }

    pub fn moved(self, dx: f64, dy: f64) -> Rect {
        Rect { left: self.left + dx, top: self.top + dy, right: self.right + dx, bottom: self.bottom + dy }
    }

    pub fn meets(self, other: Rect) -> bool {
        self.left <= other.right
            && other.left <= self.right
            && self.top <= other.bottom
            && other.top <= self.bottom
    }
}

/// Red, green, blue and opacity. It prints as CSS and SVG read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Colour(pub [u8; 4]);

impl Colour {
    pub const fn hex(rgb: u32) -> Colour {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Colour([red, green, blue, u8::MAX])
    }

    pub fn with_opacity(self, opacity: f64) -> Colour {
        let [red, green, blue, _] = self.0;
        Colour([red, green, blue, (opacity * 255.0).round() as u8])
    }

    /// `share` of the way from this colour to `other`.
    pub fn mixed(self, other: Colour, share: f64) -> Colour {
        let mix = |at: usize| f64::from(self.0[at]) * (1.0 - share) + f64::from(other.0[at]) * share;
        Colour(std::array::from_fn(|at| mix(at).round() as u8))
    }

    /// From 0 for black to 1 for white, roughly as the eye sees it.
    pub fn lightness(self) -> f64 {
        let [red, green, blue, _] = self.0.map(f64::from);
        (0.299 * red + 0.587 * green + 0.114 * blue) / 255.0
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue, opacity] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")?;
        if opacity == u8::MAX { Ok(()) } else { write!(f, "{opacity:02x}") }
    }
}

/// Joins are always round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    /// The length of a dash and of the gap after it.
    pub dash: Option<f64>,
    pub has_round_ends: bool,
}

impl Stroke {
    pub fn new(colour: Colour, width: f64) -> Stroke {
        Stroke { colour, width, dash: None, has_round_ends: false }
    }

    pub fn dashed(self, length: f64) -> Stroke {
        Stroke { dash: Some(length), ..self }
    }

    pub fn rounded(self) -> Stroke {
        Stroke { has_round_ends: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// Two control points, then the end.
    Cubic(Point, Point, Point),
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// One line in [`super::FONT_FAMILY`], painted with the shape's fill. `at.y` is the middle of its height.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub at: Point,
    pub text: String,
    pub size: f64,
    pub anchor: Anchor,
    pub is_bold: bool,
}

impl Text {
    pub fn centred(at: Point, text: impl Into<String>, size: f64) -> Text {
        Text { at, text: text.into(), size, anchor: Anchor::Middle, is_bold: false }
    }

    pub fn anchored(self, anchor: Anchor) -> Text {
        Text { anchor, ..self }
    }

    pub fn bold(self) -> Text {
        Text { is_bold: true, ..self }
    }

    /// The alphabetic baseline, which every painter places alike.
    pub fn baseline(&self) -> f64 {
        self.at.y + 0.35 * self.size
    }
}

/// About how wide a text is: there is no font here to ask.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    0.56 * size * text.chars().count() as f64
}

/// A grid of coloured patches. A canvas paints it as one image, however fine its texture.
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

#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// Filled by the non-zero rule.
    Path(Vec<Segment>),
    Rect {
        rect: Rect,
        radius: f64,
    },
    Circle {
        centre: Point,
        radius: f64,
    },
    Text(Text),
    /// It has colours of its own, and takes neither fill nor stroke.
    Mosaic(Mosaic),
}

/// The fill is painted first, then the stroke.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub geometry: Geometry,
    pub fill: Option<Colour>,
    pub stroke: Option<Stroke>,
    pub instruction: Option<Id>,
}

impl Shape {
    fn new(geometry: Geometry) -> Shape {
        Shape { geometry, fill: None, stroke: None, instruction: None }
    }

    pub fn path(segments: Vec<Segment>) -> Shape {
        Shape::new(Geometry::Path(segments))
    }

    pub fn line(from: Point, to: Point, stroke: Stroke) -> Shape {
        Shape::path(vec![Segment::Move(from), Segment::Line(to)]).stroked(stroke)
    }

    pub(super) fn polygon(corners: &[(f64, f64)]) -> Shape {
        let segment = |(at, &(x, y)): (usize, &(f64, f64))| {
            if at == 0 { Segment::Move(Point::new(x, y)) } else { Segment::Line(Point::new(x, y)) }
        };
        Shape::path(corners.iter().enumerate().map(segment).chain([Segment::Close]).collect())
    }

    pub fn rect(rect: Rect, radius: f64) -> Shape {
        let radius = radius.min(rect.width() / 2.0).min(rect.height() / 2.0).max(0.0);
        Shape::new(Geometry::Rect { rect, radius })
    }

    pub fn circle(centre: Point, radius: f64) -> Shape {
        Shape::new(Geometry::Circle { centre, radius })
    }

    pub fn text(text: Text, colour: Colour) -> Shape {
        Shape::new(Geometry::Text(text)).filled(colour)
    }

    pub fn mosaic(mosaic: Mosaic) -> Shape {
        Shape::new(Geometry::Mosaic(mosaic))
    }

    pub fn filled(self, colour: Colour) -> Shape {
        Shape { fill: Some(colour), ..self }
    }

    pub fn stroked(self, stroke: Stroke) -> Shape {
        Shape { stroke: Some(stroke), ..self }
    }

    pub fn of(self, instruction: Id) -> Shape {
        Shape { instruction: Some(instruction), ..self }
    }
}

/// A picture: its shapes in painting order.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub background: Colour,
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn new(width: f64, height: f64, background: Colour) -> Scene {
        Scene { width, height, background, shapes: Vec::new() }
    }

    pub fn push(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }
}
