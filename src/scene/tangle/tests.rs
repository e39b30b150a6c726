use super::curve::stretches;
use super::*;
use crate::machine::testing::{find, load, program, random_text};
use crate::scene::{Colour, Extent, Geometry, Segment, Shape, svg};
use crate::tangle::{Crossing, Move, Row, Slab, Strand, other_order};
use rustc_hash::FxHashMap;

const CAST_ON: &str = "in 1|tuck + f1 1|tuck + f2 1|knit - f2 1|knit - f1 1";

fn sheet(program: &Program) -> Viewport {
    Viewport::sheet(&Extent::of(program), 1e5)
}

fn scene(program: &Program, view: &Viewport, highlights: &Highlights) -> Scene {
    Tangle::new(program, &Passes::of(program), view).scene(highlights, &Theme::LIGHT)
}

fn rings(scene: &Scene) -> Vec<Rect> {
    let is_ring = |shape: &&Shape| shape.stroke.is_some_and(|stroke| stroke.colour == Theme::LIGHT.refusal);
    let rect =
        |shape: &Shape| if let Geometry::Rect { rect, .. } = shape.geometry { Some(rect) } else { None };
    scene.shapes.iter().filter(is_ring).filter_map(rect).collect()
}

/// For each strand over another, how many more times the lower one passes leftward than rightward.
type Tally = FxHashMap<(Strand, Strand), i32>;

fn slab_crossings(program: &Program) -> Tally {
    let (mut row, mut slab, mut tally) = (Row::at(program, 0), Slab::default(), Tally::default());
    let mut note = |moves: &[Move]| {
        Crossing::each(moves, |at| {
            *tally.entry((at.over.strand, at.under.strand)).or_default() +=
                if at.under_goes_left { 1 } else { -1 };
        });
    };
    for instruction in program.iter() {
        row.rack(instruction.racking, &mut slab);
        note(&slab.below);
        row.run(instruction, &mut slab);
        note(&slab.below);
        note(&slab.above);
    }
    row.rack(Racking::ZERO, &mut slab);
    note(&slab.below);
    tally.retain(|_, net| *net != 0);
    tally
}

fn drawn_crossings(program: &Program) -> Tally {
    let (passes, view) = (Passes::of(program), sheet(program));
    let weave = Weave::of(&Tangle::new(program, &passes, &view));
    // A yarn is level at a fence's side, so its last crossing may lie within a hair of that knot.
    let knots = weave.threads.iter().flat_map(|thread| &thread.knots);
    let mut heights: Vec<f64> = knots.flat_map(|knot| [knot.at.y - 1e-4, knot.at.y + 1e-4]).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();
    // For each height, the threads that are there, with their x and depth.
    let mut levels: Vec<Vec<(usize, f64, u8)>> = vec![Vec::new(); heights.len()];
    for (at, thread) in weave.threads.iter().enumerate() {
        for stretch in stretches(&thread.knots) {
            let [first, end] = [3, 0].map(|point| heights.partition_point(|&y| y < stretch.points[point].y));
            for level in first..end {
                levels[level].push((at, stretch.x_at(heights[level]).unwrap(), stretch.depth));
            }
        }
    }
    let mut tally = Tally::default();
    for pair in levels.windows(2) {
        let below = |thread: usize| pair[1].iter().find(|point| point.0 == thread).map(|point| point.1);
        let both: Vec<_> =
            pair[0].iter().filter_map(|&(at, x, depth)| Some((at, below(at)?, x, depth))).collect();
        for (left, right) in both.iter().flat_map(|a| both.iter().map(move |b| (a, b))) {
            if left.1 < right.1 && left.2 > right.2 {
                assert_ne!(left.3, right.3, "strands at one depth cross");
                let (over, under, sign) = if left.3 < right.3 { (left, right, 1) } else { (right, left, -1) };
                *tally.entry((weave.threads[over.0].strand, weave.threads[under.0].strand)).or_default() +=
                    sign;
            }
        }
    }
    tally.retain(|_, net| *net != 0);
    tally
}

#[test]
fn the_curves_cross_as_the_slabs_do() {
    for seed in 0..60 {
        let program = load(&random_text(seed));
        let (drawn, expected) = (drawn_crossings(&program), slab_crossings(&program));
        let wrong: Vec<_> =
            drawn.keys().chain(expected.keys()).filter(|key| drawn.get(key) != expected.get(key)).collect();
        assert!(wrong.is_empty() && !drawn.is_empty(), "seed {seed}: {wrong:?}");
    }
}

#[test]
fn every_zoom_gives_finite_shapes() {
    for program in (0..8).map(|seed| load(&random_text(seed))).chain([program(""), program("in 1|pause")]) {
        let (mut view, extent) = (Viewport::new(500.0, 400.0), Extent::of(&program));
        let highlights =
            Highlights { selected: &[0, 1], refused: &[1], hovered: Some(2), ..Highlights::default() };
        for scale_y in [160.0, 40.0, 9.0, 2.0, 0.3, 1e-4] {
            (view.scale_x, view.scale_y) = (f64::max(2.6 * scale_y, 20.0), scale_y);
            view.keep_in_view(&extent);
            let text = svg(&scene(&program, &view, &highlights), "");
            assert!(!text.contains("NaN") && !text.contains("inf"), "{scale_y}");
        }
    }
}

#[test]
fn a_knit_shows_its_new_legs_and_a_purl_the_old_head() {
    for (stitch, is_new_in_front) in [("knit + f1 2", true), ("xfer f1 b1|knit + b1 2", false)] {
        let program = program(&format!("{CAST_ON}|in 2|{stitch}"));
        let id = program.get(program.len() - 1).unwrap().id;
        let (scene, yarns) =
            (scene(&program, &sheet(&program), &Highlights::default()), Theme::LIGHT.yarns(program.source()));
        let tops: Vec<(Colour, f64)> = (scene.shapes.iter().filter(|shape| shape.instruction == Some(id)))
            .filter_map(|shape| match (&shape.geometry, shape.stroke?.colour) {
                (Geometry::Path(path), colour) if yarns.contains(&colour) => match path.last()? {
                    Segment::Cubic(.., end) => Some((colour, end.y)),
                    _ => None,
                },
                _ => None,
            })
            .collect();
        let [(behind, behind_top), (old, _), (in_front, in_front_top)] = tops[..] else { panic!("{tops:?}") };
        assert_eq!([behind, old, in_front], [yarns[1], yarns[0], yarns[1]]);
        assert_eq!(in_front_top < behind_top, is_new_in_front);
    }
}

#[test]
fn a_click_or_a_box_finds_its_instructions() {
    let program = program(CAST_ON);
    let (passes, view) = (Passes::of(&program), sheet(&program));
    let tangle = Tangle::new(&program, &passes, &view);
    let at = |x, y| view.to_pixels(Point::new(x, y));
    assert_eq!(tangle.hit(at(1.8, 3.5)), Some(Hit::Instruction(3)));
    assert_eq!(tangle.hit(at(0.8, 3.5)), None);
    assert_eq!(tangle.hit(at(1.0, 5.2)), None);
    assert_eq!(tangle.inside(Rect::between(at(1.7, 0.0), at(2.3, 9.0))), [2, 3]);
}

#[test]
fn rings_mark_a_refusal_and_a_changed_crossing() {
    let program = program(&format!("{CAST_ON}|xfer f1 b1|miss + f1 1|xfer b1 f1|knit + f2 1"));
    let (xfer, view) = (find(&program, "xfer", 0), sheet(&program));
    let refused = Highlights { refused: &[xfer], refused_column: Some(2), ..Highlights::default() };
    let centres: Vec<_> =
        rings(&scene(&program, &view, &refused)).iter().map(|ring| view.to_world(ring.centre())).collect();
    assert_eq!(
        centres.iter().map(|at| (at.x.round(), at.y as usize)).collect::<Vec<_>>(),
        [(1.0, xfer), (2.0, xfer)]
    );

    let mistake = other_order(&program, xfer, xfer + 1).unwrap();
    let sides = [(&program, 1.19, xfer + 1), (&mistake.program, 0.81, xfer)];
    for ((program, x, row), crossing) in sides.into_iter().zip(mistake.crossings) {
        let passes = Passes::of(program);
        let scene = Tangle::new(program, &passes, &view)
            .ringing(crossing)
            .scene(&Highlights::default(), &Theme::LIGHT);
        let [ring] = rings(&scene)[..] else { panic!("one ring") };
        let at = view.to_world(ring.centre());
        assert!((at.x - x).abs() < 0.01 && at.y as usize == row, "{at:?}");
    }
}

#[test]
fn from_afar_stripes_keep_their_colours_at_a_bounded_cost() {
    let course = |number: usize| {
        let (carrier, direction) = (1 + number / 50 % 2, if number.is_multiple_of(2) { '+' } else { '-' });
        let needles = (0..40).map(move |at| if direction == '+' { at } else { 39 - at });
        needles.map(move |needle| format!("|knit {direction} f{needle} {carrier}"))
    };
    let program = program(&format!("in 1 2{}", (0..200).flat_map(course).collect::<String>()));
    let mut view = Viewport::new(500.0, 400.0);
    view.fit(&Extent::of(&program));
    let scene = scene(&program, &view, &Highlights::default());
    let Geometry::Mosaic(mosaic) = &scene.shapes[0].geometry else { panic!("{:?}", scene.shapes[0]) };
    assert!(mosaic.colours.len() <= 250 * 200);
    let mut wales: FxHashMap<Colour, usize> = FxHashMap::default();
    for (_, colour) in mosaic.runs().into_iter().filter(|(_, colour)| *colour != scene.background) {
        *wales.entry(colour).or_default() += 1;
    }
    assert_eq!(wales.into_values().collect::<Vec<_>>(), [2 * 40, 2 * 40]);
    assert_eq!(svg(&scene, "").matches("crispEdges").count(), 3);
}

#[test]
fn a_drags_reach_lies_between_two_lines() {
    let program = program(CAST_ON);
    let view = sheet(&program);
    let lit = scene(&program, &view, &Highlights { lit: Some(1..=3), ..Highlights::default() });
    let lines = lit.shapes.iter().filter_map(|shape| match (&shape.geometry, shape.stroke?.colour) {
        (Geometry::Path(path), colour) if colour == Theme::LIGHT.allowed => Some(path[0]),
        _ => None,
    });
    assert!(lines.eq([3.0, 1.0].map(|row| Segment::Move(Point::new(0.0, view.y(row))))));
}
