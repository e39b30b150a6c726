//! Smooth curves through a thread's knots. They only ever rise, and never overshoot a knot sideways, so
//! strands cross where their slabs say and nowhere else.

use crate::scene::Point;

/// A point that a strand's middle passes through, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub at: Point,
    /// From the middle to either leg; 0 for a yarn.
    pub legs: f64,
    /// From the middle of the loops that travel together to this one's, and half of their width.
    pub bundle: (f64, f64),
    /// Of the stretch that ends here.
    pub depth: u8,
    pub heading: Heading,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    /// Whatever is smoothest.
    Free,
    Upright,
    /// Sideways, through the side of a fence.
    Level,
}

impl Knot {
    pub fn is_level(&self) -> bool {
        self.heading == Heading::Level
    }
}

/// The stretch between two knots, as a cubic.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub points: [Point; 4],
    legs: [f64; 2],
    bundles: [(f64, f64); 2],
    pub depth: u8,
}

pub fn stretches(knots: &[Knot]) -> impl Iterator<Item = Stretch> {
    knots.windows(2).enumerate().map(|(at, pair)| {
        let (from, to) = (pair[0], pair[1]);
        let (across, rise) = (to.at.x - from.at.x, from.at.y - to.at.y);
        let handle = |at: usize| match lean(knots, at) {
            _ if from.is_level() && to.is_level() => (0.5 * across, 0.0),
            _ if knots[at].is_level() => (0.4 * across, 0.0),
            0.0 => (0.0, 0.5 * rise),
            lean => (lean * rise / 3.0, rise / 3.0),
        };
        let (out, back) = (handle(at), handle(at + 1));
        let points = [from.at, from.at.moved(out.0, -out.1), to.at.moved(-back.0, back.1), to.at];
        Stretch { points, legs: [from.legs, to.legs], bundles: [from.bundle, to.bundle], depth: to.depth }
    })
}

/// How far the strand goes sideways for each pixel that it rises: 0 unless it goes on the same way.
fn lean(knots: &[Knot], at: usize) -> f64 {
    let Some([before, own, after]) = at.checked_sub(1).and_then(|first| knots.get(first..first + 3)) else {
        return 0.0;
    };
    let slope = |from: &Knot, to: &Knot| (to.at.x - from.at.x) / (from.at.y - to.at.y);
    let (below, above) = (slope(before, own), slope(own, after));
    if below * above > 0.0 && own.heading == Heading::Free {
        2.0 * below * above / (below + above)
    } else {
        0.0
    }
}

impl Stretch {
    pub fn is_upright(&self) -> bool {
        self.points[0].x == self.points[3].x && self.legs[0] == self.legs[1]
    }

    /// The left leg for `side` −1, and the right for 1. Where a loop leans, one leg rides above the other,
    /// so that they stay apart.
    pub fn leg(&self, side: f64) -> [Point; 4] {
        let [start, out, back, end] = self.points;
        // The tangent of half the angle from upright.
        let tilt = |from: Point, to: Point| match (to.x - from.x, from.y - to.y) {
            (0.0, _) => 0.0,
            (across, rise) => across / (across.hypot(rise) + rise),
        };
        let ends = [tilt(start, out), tilt(back, end)];
        let (middle, most) = (tilt(out, back), 0.28 * (start.y - end.y));
        let shift = |knot: Point, handle: Point, which: usize| {
            let (legs, (aside, half)) = (side * self.legs[which], self.bundles[which]);
            let drop = legs * ends[which];
            // An upright handle can grow or shrink without bending the curve at its knot.
            let slide = (aside + legs) * (1.2 * middle).clamp(-most / half, most / half);
            (knot.moved(legs, drop), handle.moved(legs, if ends[which] == 0.0 { slide } else { drop }))
        };
        let ((start, out), (end, back)) = (shift(start, out, 0), shift(end, back, 1));
        [start, out, back, end]
    }

    pub fn point(&self, along: f64) -> Point {
        let rest = 1.0 - along;
        let weights = [
            rest * rest * rest,
            3.0 * rest * rest * along,
            3.0 * rest * along * along,
            along * along * along,
        ];
        let parts = self.points.iter().zip(weights);
        parts.fold(Point::default(), |sum, (point, weight)| sum.moved(weight * point.x, weight * point.y))
    }

    /// Where it is at height `y`, if it is there at all.
    pub fn x_at(&self, y: f64) -> Option<f64> {
        (self.points[3].y..=self.points[0].y).contains(&y).then(|| {
            let halve = |along: f64, step| along + 0.5_f64.powi(step) * (self.point(along).y - y).signum();
            self.point((2..16).fold(0.5, halve)).x
        })
    }
}

/// Where the first strand passes over the second, between two heights.
pub fn crossings(over: &[Knot], under: &[Knot], bottom: f64, top: f64, step: f64) -> Vec<Point> {
    let at = |knots, y| stretches(knots).find_map(|stretch| Some((stretch.x_at(y)?, stretch.depth)));
    let heights = (0..=((bottom - top) / step) as usize).map(|count| bottom - count as f64 * step);
    let samples: Vec<_> = heights.filter_map(|y| Some((y, at(over, y)?, at(under, y)?))).collect();
    let crossed = samples.windows(2).filter_map(|pair| {
        let [(low, over_low, under_low), (high, over_high, under_high)] = [pair[0], pair[1]];
        let (before, after) = (over_low.0 - under_low.0, over_high.0 - under_high.0);
        let share = before / (before - after);
        let point = Point::new(over_low.0 + share * (over_high.0 - over_low.0), low + share * (high - low));
        ((before < 0.0) != (after < 0.0) && over_high.1 < under_high.1).then_some(point)
    });
    crossed.collect()
}
