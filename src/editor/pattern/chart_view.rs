//! A chart in a pane: its pan and zoom, and the cells that the pointer and the keyboard are on.

use crate::pattern::Chart;
use crate::scene::{ChartLayout, Point, Rect, Scene, Shape, Stroke, Theme};

/// The least zoom bounds how many cells are in view, and so the cost of a picture.
const ZOOMS: (f64, f64) = (0.3, 3.0);
/// Fitting keeps the symbols legible, and leaves the rest of a large chart to panning.
const FITTED_ZOOMS: (f64, f64) = (0.45, 1.5);

#[derive(Clone, Copy, Debug)]
pub enum ChartAction {
    Resize(Point),
    Pan(Point),
    /// At a pixel, or else at the middle.
    Zoom(Option<Point>, f64),
    Fit,
    Hover(Option<Point>),
    /// Moves the keyboard's cursor up and to the right.
    Step {
        rows: i32,
        columns: i32,
    },
    /// The cell at a pixel, or else the cursor's.
    Pick {
        at: Option<Point>,
        adds: bool,
    },
}

#[derive(Default)]
pub struct ChartView {
    chart: Option<Chart>,
    has_legend: bool,
    size: Point,
    /// The pixel of the chart's top left corner.
    corner: Point,
    zoom: f64,
    /// Until then, the view follows the sizes of the pane and the chart.
    is_moved: bool,
    pub hovered: Option<usize>,
    pub cursor: Option<usize>,
}

impl ChartView {
    pub fn chart(&self) -> Option<&Chart> {
        self.chart.as_ref()
    }

    pub fn clear(&mut self) {
        *self = ChartView { size: self.size, ..ChartView::default() };
    }

    pub fn show(&mut self, chart: Option<Chart>, has_legend: bool) {
        (self.chart, self.has_legend, self.hovered, self.cursor) = (chart, has_legend, None, None);
        self.settle();
    }

    /// Gives the cell that was picked, if any.
    pub fn act(&mut self, action: ChartAction) -> Option<usize> {
        match action {
            ChartAction::Resize(size) => self.size = size,
            _ if self.chart.is_none() => {}
            ChartAction::Pan(by) => self.pan(by.x, by.y),
            ChartAction::Zoom(at, factor) => {
                let at = at.unwrap_or(self.room().centre());
                let anchor = self.to_chart(at);
                self.zoom = (self.zoom * factor).clamp(ZOOMS.0, ZOOMS.1);
                let now = self.to_pixels(anchor);
                self.pan(at.x - now.x, at.y - now.y);
            }
            ChartAction::Fit => self.is_moved = false,
            ChartAction::Hover(at) => {
                self.hovered = at.and_then(|at| self.cell_at(at));
                return None;
            }
            ChartAction::Step { rows, columns } => {
                let next = self.chart.as_ref()?.neighbour(self.cursor, rows, columns);
                (self.cursor, self.hovered) = (Some(next), None);
                self.reveal(next);
            }
            ChartAction::Pick { at, .. } => {
                self.cursor = at.map_or(self.cursor, |at| self.cell_at(at));
                return self.cursor;
            }
        }
        self.settle();
        None
    }

    /// Pans, if need be, to bring a cell into view.
    pub fn reveal(&mut self, cell: usize) {
        let Some(chart) = &self.chart else { return };
        let square = self.rect_in_pixels(ChartLayout::new(chart).cell_rect(&chart.cells[cell]));
        let (room, near) = (self.room(), square.grown(square.width(), square.width()));
        let dx = (room.left - near.left).max(0.0) + (room.right - near.right).min(0.0);
        let dy = (room.top - near.top).max(0.0) + (room.bottom - near.bottom).min(0.0);
        if (dx, dy) != (0.0, 0.0) {
            self.pan(dx, dy);
            self.settle();
        }
    }

    pub fn describe(&self, cell: usize) -> String {
        self.chart.as_ref().map(|chart| chart.describe(cell)).unwrap_or_default()
    }

    pub fn scene(&self, theme: &Theme, is_selected: &dyn Fn(usize) -> bool, hovered: Option<usize>) -> Scene {
        let mut scene = Scene::new(self.size.x, self.size.y, theme.background);
        let Some(chart) = &self.chart else { return scene };
        let (layout, room) = (ChartLayout::new(chart), self.room());
        let window = Rect::between(self.to_chart(Point::default()), self.to_chart(self.size));
        scene.shapes = layout.zoomed(theme, window, self.zoom, self.corner);
        for cell in layout.rows_in(window).filter(|&cell| is_selected(cell) || hovered == Some(cell)) {
            let square = self.rect_in_pixels(layout.cell_rect(&chart.cells[cell]));
            let (tint, width) = if is_selected(cell) { (0.25, 2.0) } else { (0.1, 1.0) };
            let mark = Shape::rect(square, 0.0).filled(theme.selection.with_opacity(tint));
            scene
                .shapes
                .extend(square.meets(room).then(|| mark.stroked(Stroke::new(theme.selection, width))));
        }
        if self.has_legend {
            scene.shapes.extend(layout.legend_strip(theme, self.size));
        }
        scene
    }

    /// The pane, less the legend.
    fn room(&self) -> Rect {
        let legend = self.chart.as_ref().filter(|_| self.has_legend);
        let height = legend.map_or(0.0, |chart| ChartLayout::new(chart).legend_strip_height(self.size.x));
        Rect { left: 0.0, top: 0.0, right: self.size.x, bottom: (self.size.y - height).max(0.0) }
    }

    fn cell_at(&self, pixel: Point) -> Option<usize> {
        let cell = ChartLayout::new(self.chart.as_ref()?).cell_at(self.to_chart(pixel));
        cell.filter(|_| pixel.y < self.room().bottom)
    }

    fn pan(&mut self, dx: f64, dy: f64) {
        (self.corner, self.is_moved) = (self.corner.moved(dx, dy), true);
    }

    /// Centres the chart along a side that it fits, and otherwise leaves no gap beside it.
    fn settle(&mut self) {
        let Some(chart) = &self.chart else { return };
        let (whole, room) = (ChartLayout::new(chart).grid_size(), self.room());
        if !self.is_moved {
            let fitting = (room.right / whole.x).min(room.bottom / whole.y);
            self.zoom = ChartLayout::sharp_zoom(fitting.clamp(FITTED_ZOOMS.0, FITTED_ZOOMS.1));
            // Knitting starts at the bottom right.
            self.corner = Point::new(f64::MIN, f64::MIN);
        }
        let held =
            |at: f64, spare: f64| if spare >= 0.0 { (spare / 2.0).round() } else { at.clamp(spare, 0.0) };
        self.corner.x = held(self.corner.x, room.right - whole.x * self.zoom);
        self.corner.y = held(self.corner.y, room.bottom - whole.y * self.zoom);
    }

    fn to_chart(&self, pixel: Point) -> Point {
        Point::new((pixel.x - self.corner.x) / self.zoom, (pixel.y - self.corner.y) / self.zoom)
    }

    fn to_pixels(&self, at: Point) -> Point {
        self.corner.moved(at.x * self.zoom, at.y * self.zoom)
    }

    fn rect_in_pixels(&self, rect: Rect) -> Rect {
        Rect::around(self.to_pixels(rect.centre()), rect.width() * self.zoom, rect.height() * self.zoom)
    }
}
