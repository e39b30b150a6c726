//! Paints strands from the back to the front. Each wears a casing in the colour behind it, which cuts a gap
//! in whatever it passes over.

use super::Painter;
use super::curve::{Stretch, stretches};
use super::weave::Weave;
use crate::machine::Carrier;
use crate::scene::{Colour, Point, Rect, Segment, Shape, Stroke};
use crate::tangle::Lane;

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

/// Pens by key, in the keys' order.
pub struct Pens<K>(pub Vec<(K, Pen)>);

impl<K: Copy + Ord> Pens<K> {
    pub fn of(&mut self, key: K) -> &mut Pen {
        let at = self.0.partition_point(|(other, _)| *other < key);
        if self.0.get(at).is_none_or(|(other, _)| *other != key) {
            self.0.insert(at, (key, Pen::default()));
        }
        &mut self.0[at].1
    }
}

impl Painter<'_> {
    pub(super) fn strands(&mut self, weave: &Weave) {
        let width = self.layout.yarn_width();
        let has_legs =
            self.layout.lanes.lane(Lane::Front, 0).legs * self.view.scale_x >= NARROWEST_LOOP * width;
        let shown = self.view.bounds().grown(0.1 * self.view.scale_x, 0.2 * self.view.scale_y);
        let is_shown = |stretch: &Stretch| Rect::between(stretch.points[0], stretch.points[3]).meets(shown);
        // Strands at one depth never cross, so they can share a path.
        let mut pens = Pens(Vec::new());
        for thread in &weave.threads {
            let sides: &[f64] = if has_legs && thread.first().legs > 0.0 { &[-1.0, 1.0] } else { &[0.0] };
            for &side in sides {
                for stretch in stretches(&thread.knots).filter(is_shown) {
                    let pen = pens.of((stretch.depth, thread.carrier));
                    let points = if side == 0.0 { stretch.points } else { stretch.leg(side) };
                    if stretch.is_upright() { pen.line(points[0], points[3]) } else { pen.curve(points) }
                }
            }
        }
        for (at, layer) in pens.0.chunk_by_mut(|(a, _), (b, _)| a.0 == b.0).rev().enumerate() {
            if at > 0 {
                let all = layer.iter().flat_map(|(_, pen)| pen.segments.iter().copied()).collect();
                self.scene.push(self.casing(all, self.theme.background));
            }
            for ((_, carrier), pen) in layer {
                self.scene.push(self.yarn_line(std::mem::take(&mut pen.segments), *carrier));
            }
        }
    }

    pub(super) fn casing(&self, segments: Vec<Segment>, behind: Colour) -> Shape {
        Shape::path(segments).stroked(Stroke::new(behind, CASING * self.layout.yarn_width()))
    }

    /// Its round ends hide the seam where a casing begins.
    pub(super) fn yarn_line(&self, segments: Vec<Segment>, carrier: Carrier) -> Shape {
        Shape::path(segments).stroked(Stroke::new(self.yarn(carrier), self.layout.yarn_width()).rounded())
    }
}
