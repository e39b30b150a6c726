//! The cloth from far off, as a patch of colour for each stitch.

use super::camera::Camera;
use super::yarn::Facing;
use super::{FAR_SHADE, shaded};
use crate::scene::{Colour, Mosaic, Point, Rect, Scene, Shape};

/// Pixels a stitch from which a patch has a line at its edge, which shows the wales.
const EDGED: f64 = 3.5;

/// `shown` has each stitch to draw, and whether the nearer layer lies over it.
pub fn paint(facing: Facing, shown: &[(usize, bool)], camera: &Camera, yarns: &[Colour], scene: &mut Scene) {
    let mut patches: Vec<_> = (shown.iter().filter_map(|&(at, is_covered)| {
        let stitch = &facing.stitches[at];
        let shade = if is_covered { FAR_SHADE } else { facing.tone(at) };
        let depth = (facing.nearness(stitch), facing.lift(stitch), facing.shows_knit(stitch));
        let corners = facing.patch(stitch)?.map(|corner| camera.pixel(corner));
        Some((depth, corners, shaded(yarns[usize::from(facing.carrier(stitch).0)], shade)))
    }))
    .collect();
    patches.sort_by_key(|patch| patch.0);
    let Some(hull) = patches.iter().map(|patch| hull(&patch.1)).reduce(super::union) else { return };
    let rect = Rect {
        left: hull.left.floor().max(0.0),
        top: hull.top.floor().max(0.0),
        right: (hull.right + 1.0).floor().min(camera.width.ceil()),
        bottom: (hull.bottom + 1.0).floor().min(camera.height.ceil()),
    };
    let (columns, rows) = (rect.width() as usize, rect.height() as usize);
    if columns == 0 || rows == 0 {
        return;
    }
    let mut mosaic = Mosaic { rect, columns, colours: vec![scene.background; columns * rows] };
    for (_, corners, colour) in patches {
        let corners = corners.map(|corner| corner.moved(-rect.left, -rect.top));
        fill(&mut mosaic, corners, colour, camera.scale >= EDGED);
    }
    scene.push(Shape::mosaic(mosaic));
}

fn hull(corners: &[Point; 4]) -> Rect {
    super::union(Rect::between(corners[0], corners[1]), Rect::between(corners[2], corners[3]))
}

/// Colours the pixels whose middles lie between the corners, and at least the one in their middle.
fn fill(mosaic: &mut Mosaic, corners: [Point; 4], colour: Colour, has_edge: bool) {
    let (hull, columns, rows) = (hull(&corners), mosaic.columns, mosaic.rows());
    let pixels = |from: f64, to: f64, count: usize| {
        (from.round() as usize).min(count)..(to.round() as usize).min(count)
    };
    for row in pixels(hull.top, hull.bottom, rows) {
        let (y, mut left, mut right) = (row as f64 + 0.5, hull.right, hull.left);
        for (a, b) in
            (0..4).map(|at| (corners[at], corners[(at + 1) % 4])).filter(|(a, b)| (a.y < y) != (b.y < y))
        {
            let x = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
            (left, right) = (left.min(x), right.max(x));
        }
        let run = &mut mosaic.colours[row * columns..][pixels(left, right.max(left), columns)];
        run.fill(colour);
        if let Some(edge) = run.first_mut().filter(|_| has_edge) {
            *edge = shaded(colour, 0.2);
        }
    }
    let Point { x, y } = hull.centre();
    if !has_edge && (0.0..columns as f64).contains(&x) && (0.0..rows as f64).contains(&y) {
        mosaic.colours[y as usize * columns + x as usize] = colour;
    }
}
