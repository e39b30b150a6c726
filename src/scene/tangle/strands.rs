//! Paints strands from the back to the front. Each wears a casing in the colour behind it, which cuts a gap
//! in whatever it passes over.

use super::Painter;
use super::curve::{Stretch, stretches};
use super::weave::Weave;
use crate::machine::Carrier;
use crate::scene::{Colour, Point, Rect, Segment, Shape, Stroke};
use crate::tangle::Lane;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A casing's width, in yarn widths.
const CASING: f64 = 2.4;
/// Legs nearer to their middle than this many yarn widths are drawn as one line.
const NARROWEST_LOOP: f64 = 0.95;

/// A path that joins up where it can.
#[derive(Default)]
pub struct Pen {
    pub segments: Vec<Segment>,
    end: Option<Point>,
}

impl Pen {
    pub fn curve(&mut self, [start, out, back, end]: [Point; 4]) {
        self.draw(start, Segment::Cubic(out, back, end), end);
    }

    pub fn line(&mut self, start: Point, end: Point) {
        self.draw(start, Segment::Line(end), end);
    }

    fn draw(&mut self, start: Point, segment: Segment, end: Point) {
        if self.end.replace(end).is_none_or(|last| (last.x - start.x).abs() + (last.y - start.y).abs() > 0.01)
        {
            self.segments.push(Segment::Move(start));
        }
        self.segments.push(segment);
    }
}

impl Painter<'_> {
    pub(super) fn strands(&mut self, weave: &Weave) {
        let width = self.tangle.yarn_width();
        let has_legs =
            self.tangle.lanes.lane(Lane::Front, 0).legs * self.view.scale_x >= NARROWEST_LOOP * width;
        let shown = self.view.bounds().grown(0.1 * self.view.scale_x, 0.2 * self.view.scale_y);
        let is_shown = |stretch: &Stretch| Rect::between(stretch.points[0], stretch.points[3]).meets(shown);
        // Strands at one depth never cross, so they can share a path.
        let mut layers: BTreeMap<Reverse<u8>, BTreeMap<Carrier, Pen>> = BTreeMap::new();
        for thread in &weave.threads {
            let sides: &[f64] = if has_legs && thread.first().legs > 0.0 { &[-1.0, 1.0] } else { &[0.0] };
            for &side in sides {
                for stretch in stretches(&thread.knots).filter(is_shown) {
                    let pen =
                        layers.entry(Reverse(stretch.depth)).or_default().entry(thread.carrier).or_default();
                    let points = if side == 0.0 { stretch.points } else { stretch.leg(side) };
                    if stretch.is_upright() { pen.line(points[0], points[3]) } else { pen.curve(points) }
                }
            }
        }
        for (at, layer) in layers.into_values().enumerate() {
            if at > 0 {
                let all = layer.values().flat_map(|pen| pen.segments.iter().copied()).collect();
                self.scene.push(self.casing(all, self.theme.background));
            }
            for (carrier, pen) in layer {
                self.scene.push(self.yarn_line(pen.segments, carrier));
            }
        }
    }

    pub(super) fn casing(&self, segments: Vec<Segment>, behind: Colour) -> Shape {
        Shape::path(segments).stroked(Stroke::new(behind, CASING * self.tangle.yarn_width()))
    }

    /// Its round ends hide the seam where a casing begins.
    pub(super) fn yarn_line(&self, segments: Vec<Segment>, carrier: Carrier) -> Shape {
        Shape::path(segments).stroked(Stroke::new(self.yarn(carrier), self.tangle.yarn_width()).rounded())
    }
}
