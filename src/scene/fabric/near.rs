//! The cloth from close by, as strands of yarn.

use super::camera::Camera;
use super::yarn::{Facing, Form, Piece};
use super::{FAR_SHADE, shaded};
use crate::cloth::{Vector, direction, length};
use crate::scene::{Colour, Scene, Segment, Shape, Stroke};

/// Pixels a stitch from which strands have an outline, and a sheen.
const OUTLINED: f64 = 9.0;
const SHINY: f64 = 30.0;
/// Strands of one colour share a path, but a long path is slow to fill.
const STRANDS_IN_A_PATH: usize = 48;
/// A sheen doubles the size of the picture, so a large one goes without.
const MOST_SHINY_STITCHES: usize = 3_000;

/// `shown` has each stitch to draw, and whether the nearer layer lies over it.
pub fn paint(facing: Facing, shown: &[(usize, bool)], camera: &Camera, yarns: &[Colour], scene: &mut Scene) {
    let mut pieces: Vec<(u8, Piece)> = Vec::with_capacity(4 * shown.len());
    for &(at, is_covered) in shown {
        let nearness = facing.nearness(&facing.stitches[at]);
        facing.pieces(at, &mut |piece| {
            let shade = if is_covered { 1.0 - (1.0 - piece.shade) * (1.0 - FAR_SHADE) } else { piece.shade };
            pieces.push((nearness, Piece { shade, ..piece }));
        });
    }
    let order = |(nearness, piece): &(u8, Piece)| {
        (*nearness, piece.lift.max(0), piece.depth, piece.lift, piece.carrier, (piece.shade * -100.0) as i32)
    };
    pieces.sort_by_cached_key(order);
    let is_shiny = camera.scale >= SHINY && shown.len() <= MOST_SHINY_STITCHES;
    let alike = pieces.chunk_by(|a, b| order(a) == order(b));
    for batch in alike.flat_map(|alike| alike.chunks(STRANDS_IN_A_PATH)) {
        let Piece { form, carrier, shade, .. } = batch[0].1;
        let yarn = yarns[usize::from(carrier.0)];
        let path = |girth: f32| {
            let mut segments = Vec::with_capacity(4 * batch.len());
            batch.iter().for_each(|(_, piece)| trace(piece.form, girth, camera, &mut segments));
            Shape::path(segments)
        };
        let is_strand = matches!(form, Form::Strand { .. });
        // With no outline, thinner strands let the dark inside part them.
        let is_outlined = is_strand && camera.scale >= OUTLINED;
        let mut shape = path(if is_outlined { 1.0 } else { 0.9 }).filled(shaded(yarn, shade));
        if is_outlined {
            shape = shape.stroked(Stroke::new(shaded(yarn, 0.45 + shade * 0.5), camera.scale * 0.035));
        }
        scene.push(shape);
        if is_strand && is_shiny {
            scene.push(path(0.42).filled(shaded(yarn, shade - 0.16)));
        }
    }
}

/// `girth` is the share of a strand's width to draw.
fn trace(form: Form, girth: f32, camera: &Camera, segments: &mut Vec<Segment>) {
    match form {
        Form::Patch([first, rest @ ..]) => {
            segments.push(Segment::Move(camera.pixel(first)));
            segments.extend(rest.map(|corner| Segment::Line(camera.pixel(corner))));
        }
        Form::Strand { from, to, bow, width } => {
            let inset = (to - from) * (1.0 - girth) * 0.25;
            let left = direction(to - from, Vector::ONE) * Vector::I;
            let (from, to) = (
                from + inset + left * bow * (1.0 - girth) * 0.6,
                to - inset + left * bow * (1.0 - girth) * 0.6,
            );
            let bow = bow * (1.0 - (1.0 - girth) * 0.6);
            // A long strand keeps its width nearly to its ends.
            let shoulder = (to - from) * (0.12 / length(to - from).max(1.0).powi(2));
            let edge = |side: f32| {
                // A cubic reaches three quarters of the way to its control points.
                let out = left * (bow + side * width * girth / 2.0) / 0.75;
                [from + shoulder + out, to - shoulder + out].map(|at| camera.pixel(at))
            };
            let ([a, b], [d, c], start) = (edge(1.0), edge(-1.0), camera.pixel(from));
            segments.extend([
                Segment::Move(start),
                Segment::Cubic(a, b, camera.pixel(to)),
                Segment::Cubic(c, d, start),
            ]);
        }
    }
    segments.push(Segment::Close);
}
