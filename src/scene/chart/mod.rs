//! A knitting chart with the usual symbols, row and stitch numbers, and a legend.

mod symbols;

use super::{Anchor, Geometry, Point, Rect, Scene, Segment, Shape, Text, Theme};
use crate::machine::Id;
use crate::pattern::{Cell, Chart, Symbol};
use std::ops::Range;
use symbols::{CELL, frame, is_strand, sample, sample_width, strand, symbol};

/// Room for the row numbers on either side.
const GUTTER: f64 = 40.0;
const MARGIN: f64 = 16.0;
const LEGEND_LINE: f64 = 28.0;
const LEGEND_WIDTH: f64 = 290.0;
const NUMBER_SIZE: f64 = 11.0;
const SMALLEST_NUMBER: f64 = 8.0;
const STRIP_TEXT: f64 = 12.0;

/// Where a chart's parts lie, in pixels from its top left corner.
pub struct ChartLayout<'a> {
    chart: &'a Chart,
    grid: Rect,
}

impl<'a> ChartLayout<'a> {
    pub fn new(chart: &'a Chart) -> ChartLayout<'a> {
        // Lines a pixel wide are sharp only between pixels' edges.
        let corner = Point::new(GUTTER + 0.5, MARGIN + 0.5);
        let far = corner.moved(f64::from(chart.columns) * CELL, f64::from(chart.rows) * CELL);
        ChartLayout { chart, grid: Rect::between(corner, far) }
    }

    /// The whole picture, legend included.
    pub fn bounds(&self) -> Rect {
        let right = self.grid.right.max(GUTTER + LEGEND_WIDTH).ceil() + GUTTER;
        Rect { left: 0.0, top: 0.0, right, bottom: self.legend_line(self.chart.legend.len() + 1).ceil() }
    }

    pub fn cell_rect(&self, cell: &Cell) -> Rect {
        self.square(cell.row, cell.column)
    }

    /// The index of the cell under a point.
    pub fn cell_at(&self, at: Point) -> Option<usize> {
        let (row, column) = ((self.grid.bottom - at.y) / CELL + 1.0, (at.x - self.grid.left) / CELL);
        let place = (column >= 0.0).then_some((row as u32, column as u32))?;
        self.chart.cells.binary_search_by_key(&place, |cell| (cell.row, cell.column)).ok()
    }

    /// How far the cells and their numbers reach, without the legend.
    pub fn grid_size(&self) -> Point {
        Point::new(self.grid.right + GUTTER, self.grid.bottom + CELL + MARGIN)
    }

    /// The nearest smaller zoom at which a cell is a whole number of pixels, so that all lines look alike.
    pub fn sharp_zoom(zoom: f64) -> f64 {
        (zoom * CELL).floor() / CELL
    }

    /// The indices of the cells whose rows show in `window`.
    pub fn rows_in(&self, window: Rect) -> Range<usize> {
        let (cells, near) = (&self.chart.cells, window.grown(CELL, CELL));
        let first = cells.partition_point(|cell| self.cell_rect(cell).top > near.bottom);
        first..cells.partition_point(|cell| self.cell_rect(cell).bottom >= near.top).max(first)
    }

    /// The cells that show in `window`, and the legend. A cell's shapes carry its index as their `instruction`.
    pub fn scene(&self, theme: &Theme, window: Rect) -> Scene {
        let mut scene = self.cells(theme, window, 1.0);
        self.legend(&mut scene, theme);
        scene
    }

    /// The cells that show in `window`, for a pane that has the chart's top left corner at the pixel `corner`.
    pub fn zoomed(&self, theme: &Theme, window: Rect, zoom: f64, corner: Point) -> Vec<Shape> {
        let mut shapes = self.cells(theme, window, zoom).shapes;
        shapes.iter_mut().for_each(|shape| place(shape, zoom, corner));
        shapes
    }

    pub fn legend_strip_height(&self, width: f64) -> f64 {
        self.strip_places(width).last().map_or(0.0, |last| last.y + LEGEND_LINE / 2.0 + 4.0)
    }

    /// The legend, along the bottom of a pane of this size.
    pub fn legend_strip(&self, theme: &Theme, size: Point) -> Vec<Shape> {
        let top = (size.y - self.legend_strip_height(size.x)).round();
        let mut shapes = vec![
            Shape::rect(Rect::between(Point::new(0.0, top), size), 0.0).filled(theme.margin),
            Shape::rect(Rect::between(Point::new(0.0, top), Point::new(size.x, top + 1.0)), 0.0)
                .filled(theme.rule),
        ];
        for (entry, at) in self.chart.legend.iter().zip(self.strip_places(size.x)) {
            let square = Rect::around(at.moved(CELL / 2.0 + 0.5, top + 0.5), CELL, CELL);
            shapes.extend(sample(entry, square, theme));
            let text = Text::centred(at.moved(sample_width(entry) + 7.0, top), &entry.meaning, STRIP_TEXT);
            shapes.push(Shape::text(text.anchored(Anchor::Start), theme.ink));
        }
        shapes
    }

    /// The middle of each entry's left edge, as they flow into lines.
    fn strip_places(&self, width: f64) -> impl Iterator<Item = Point> {
        const INDENT: f64 = 12.0;
        self.chart.legend.iter().scan(Point::new(INDENT, LEGEND_LINE / 2.0 + 4.0), move |next, entry| {
            let own = (sample_width(entry) + 24.0 + entry.meaning.len() as f64 * 0.54 * STRIP_TEXT).ceil();
            let is_full = next.x > INDENT && next.x + own > width;
            let at = if is_full { Point::new(INDENT, next.y + LEGEND_LINE) } else { *next };
            *next = at.moved(own, 0.0);
            Some(at)
        })
    }

    fn cells(&self, theme: &Theme, window: Rect, zoom: f64) -> Scene {
        let mut scene = Scene::new(self.bounds().right, self.bounds().bottom, theme.background);
        let cells = &self.chart.cells;
        let near = window.grown(CELL, CELL);
        let Range { start: first, end } = self.rows_in(window);
        let mut strands = Vec::new();
        for (cell, index) in cells[first..end].iter().zip(first as u32..) {
            let square = self.cell_rect(cell);
            let mut shapes = Vec::new();
            if square.meets(near) {
                shapes.push(frame(square, cell.face, theme));
            }
            match cell.crossing {
                Some(crossing) => {
                    let from = self.square(cell.row, crossing.from);
                    if Rect::between(from.centre(), square.centre()).meets(near) {
                        strands.push((crossing.front, cell, from, index));
                    }
                }
                None if square.meets(near) => shapes.extend(symbol(cell.symbol, cell.face, square, theme)),
                None => {}
            }
            scene.shapes.extend(shapes.into_iter().map(|shape| shape.of(Id(index))));
        }
        // Among covered strands too, the one worked later lies further back.
        strands.sort_by_key(|&(front, cell, ..)| {
            (front, if cell.row % 2 == 1 { cell.column } else { !cell.column })
        });
        for (front, cell, from, index) in strands {
            let to = self.cell_rect(cell);
            let mut shapes = vec![strand(from, to, front, theme)];
            let middle = Point::new((from.centre().x + to.centre().x) / 2.0, to.centre().y);
            let own = if is_strand(cell.symbol) { Symbol::Plain } else { cell.symbol };
            // A covered strand shows only near its ends.
            let at = if front { middle } else { middle.moved((to.left - from.left) * 0.3, -0.28 * CELL) };
            shapes.extend(symbol(own, cell.face, Rect::around(at, 0.6 * CELL, 0.6 * CELL), theme));
            scene.shapes.extend(shapes.into_iter().map(|shape| shape.of(Id(index))));
        }
        self.numbers(&mut scene, theme, &cells[first..end], zoom);
        scene
    }

    fn square(&self, row: u32, column: u32) -> Rect {
        let corner =
            Point::new(self.grid.left + f64::from(column) * CELL, self.grid.bottom - f64::from(row) * CELL);
        Rect::between(corner, corner.moved(CELL, CELL))
    }

    fn legend_line(&self, line: usize) -> f64 {
        self.grid.bottom + 46.0 + line as f64 * LEGEND_LINE
    }

    /// Each row's number stands where the row starts. Stitches count from the right, as row 1 is worked.
    fn numbers(&self, scene: &mut Scene, theme: &Theme, shown: &[Cell], zoom: f64) {
        let size = NUMBER_SIZE.max(SMALLEST_NUMBER / zoom);
        let mut number = |at, number: u32, anchor| {
            let digits = if anchor == Anchor::Middle { number.ilog10() + 1 } else { 1 };
            // Where neighbours would touch, every fifth is enough.
            if f64::from(digits) * 0.64 * size < CELL || number.is_multiple_of(5) {
                let text = Text::centred(at, number.to_string(), size).anchored(anchor);
                scene.push(Shape::text(text, theme.faint_ink));
            }
        };
        for row in shown.chunk_by(|a, b| a.row == b.row) {
            let (left, right) = (self.cell_rect(&row[0]), self.cell_rect(&row[row.len() - 1]));
            if row[0].row % 2 == 1 {
                number(right.centre().moved(CELL / 2.0 + 6.0, 0.0), row[0].row, Anchor::Start);
            } else {
                number(left.centre().moved(-CELL / 2.0 - 6.0, 0.0), row[0].row, Anchor::End);
            }
        }
        let bottom = &shown[..shown.partition_point(|cell| cell.row == 1)];
        for (cell, count) in bottom.iter().rev().zip(1..) {
            number(self.cell_rect(cell).centre().moved(0.0, CELL), count, Anchor::Middle);
        }
    }

    fn legend(&self, scene: &mut Scene, theme: &Theme) {
        let widest = self.chart.legend.iter().map(sample_width).fold(0.0, f64::max);
        for (line, entry) in self.chart.legend.iter().enumerate() {
            let start = Point::new(self.grid.left, self.legend_line(line));
            scene.shapes.extend(sample(entry, Rect::around(start.moved(CELL / 2.0, 0.0), CELL, CELL), theme));
            let text = Text::centred(start.moved(widest + 10.0, 0.0), &entry.meaning, 13.0);
            scene.push(Shape::text(text.anchored(Anchor::Start), theme.ink));
        }
        let at = Point::new(GUTTER, self.legend_line(self.chart.legend.len()));
        let note = Text::centred(at, "Seen from the right side. Rows start at their number.", 12.0);
        scene.push(Shape::text(note.anchored(Anchor::Start), theme.faint_ink));
    }
}

/// Takes a shape from the chart's own pixels to a pane's.
fn place(shape: &mut Shape, zoom: f64, corner: Point) {
    let moved = |at: Point| corner.moved(at.x * zoom, at.y * zoom);
    match &mut shape.geometry {
        Geometry::Path(segments) => {
            for segment in segments {
                if let Segment::Move(to) | Segment::Line(to) = segment {
                    *to = moved(*to);
                }
            }
        }
        Geometry::Rect { rect, .. } => {
            let [from, to] =
                [(rect.left, rect.top), (rect.right, rect.bottom)].map(|(x, y)| moved(Point::new(x, y)));
            // Neighbours must agree on their shared edge, whatever their rounding errors.
            let sharp = |edge: f64| (edge + 1e-6).floor() + 0.5;
            let [from, to] = [from, to].map(|at| Point::new(sharp(at.x), sharp(at.y)));
            *rect = Rect::between(from, to);
            return;
        }
        Geometry::Mosaic(_) => {}
        Geometry::Circle { centre, radius } => (*centre, *radius) = (moved(*centre), *radius * zoom),
        Geometry::Text(text) => (text.at, text.size) = (moved(text.at), text.size * zoom.min(1.1)),
    }
    shape.stroke.iter_mut().for_each(|stroke| stroke.width *= zoom.sqrt());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pattern::{Language, Pattern};
    use std::collections::BTreeSet;

    fn chart(text: &str, language: Language) -> Chart {
        Chart::new(Pattern::new("", language, text).run().0.knittable().unwrap())
    }

    fn cells_drawn(layout: &ChartLayout, window: Rect) -> BTreeSet<u32> {
        layout
            .scene(&Theme::LIGHT, window)
            .shapes
            .iter()
            .filter_map(|shape| Some(shape.instruction?.0))
            .collect()
    }

    #[test]
    fn every_cell_is_drawn_and_found_where_it_lies() {
        let cable = chart(include_str!("../../../assets/patterns/cable.kp"), Language::Kp);
        let diamond = chart(include_str!("../../../assets/patterns/diamond.rows"), Language::Rows);
        for chart in [cable, diamond] {
            let layout = ChartLayout::new(&chart);
            assert_eq!(cells_drawn(&layout, layout.bounds()).len(), chart.cells.len());
            for (index, cell) in chart.cells.iter().enumerate() {
                assert_eq!(layout.cell_at(layout.cell_rect(cell).centre()), Some(index));
            }
            let corner = layout.square(1, 0).centre();
            assert_eq!(
                [corner.moved(-CELL, 0.0), corner.moved(0.0, CELL)].map(|at| layout.cell_at(at)),
                [None; 2]
            );
        }
    }

    #[test]
    fn only_what_is_in_view_is_drawn() {
        let chart = chart("Pattern CO 100; ** Row a: k100 ** 100 times BO", Language::Rows);
        let layout = ChartLayout::new(&chart);
        let drawn = cells_drawn(&layout, layout.cell_rect(&chart.cells[5_050]));
        assert!(drawn.contains(&5_050) && drawn.len() <= 25, "{drawn:?}");
    }
}
