use super::curve::stretches;
use super::weave::Fence;
use super::*;
use crate::kernel::Proof;
use crate::machine::testing::{find, load, program, random_text};
use crate::machine::{Passes, Racking};
use crate::scene::{Colour, Geometry, Segment, Shape, svg};
use crate::schedule::optimize;
use crate::tangle::{Crossing, Move, Row, Slab, Strand, other_order};
use rustc_hash::FxHashMap;

const CAST_ON: &str = "in 1|tuck + f1 1|tuck + f2 1|knit - f2 1|knit - f1 1";

fn by_instruction(program: &Program) -> Timeline {
    Timeline::new(program, &Passes::of(program), Axis::Instructions)
}

fn whole(timeline: &Timeline) -> Viewport {
    Viewport::sheet(&timeline.extent(), timeline.axis(), 1e5)
}

fn sheet(program: &Program) -> Viewport {
    whole(&by_instruction(program))
}

fn scene(program: &Program, view: &Viewport, highlights: &Highlights) -> Scene {
    Tangle::new(&Timeline::new(program, &Passes::of(program), view.axis), view)
        .scene(highlights, &Theme::LIGHT)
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

/// A short straight piece of a strand.
struct Chord {
    thread: usize,
    ends: [Point; 2],
    depth: u8,
}

/// From the top of the picture down.
fn chords(weave: &Weave) -> Vec<Chord> {
    let mut chords = Vec::new();
    for (thread, own) in weave.threads.iter().enumerate() {
        for stretch in stretches(&own.knots) {
            let inner = (1..16).map(|step| stretch.point(f64::from(step) / 16.0));
            let points: Vec<Point> =
                [stretch.points[0]].into_iter().chain(inner).chain([stretch.points[3]]).collect();
            chords.extend(points.windows(2).map(|pair| Chord {
                thread,
                ends: [pair[0], pair[1]],
                depth: stretch.depth,
            }));
        }
    }
    chords.sort_by(|a, b| a.ends[0].y.min(a.ends[1].y).total_cmp(&b.ends[0].y.min(b.ends[1].y)));
    chords
}

fn drawn_crossings(weave: &Weave) -> Tally {
    let is_left = |[from, to]: [Point; 2], at: Point| {
        (to.x - from.x) * (at.y - from.y) < (to.y - from.y) * (at.x - from.x)
    };
    let parts = |a: &Chord, b: &Chord| is_left(a.ends, b.ends[0]) != is_left(a.ends, b.ends[1]);
    let (chords, mut tally) = (chords(weave), Tally::default());
    for (at, a) in chords.iter().enumerate() {
        let near = Rect::between(a.ends[0], a.ends[1]);
        let others = chords[at + 1..].iter().map(|b| (b, Rect::between(b.ends[0], b.ends[1])));
        for (b, own) in others.take_while(|(_, own)| own.top <= near.bottom) {
            if own.meets(near) && a.thread != b.thread && parts(a, b) && parts(b, a) {
                assert_ne!(a.depth, b.depth, "strands at one depth cross");
                let (over, under) = if a.depth < b.depth { (a, b) } else { (b, a) };
                *tally
                    .entry((weave.threads[over.thread].strand, weave.threads[under.thread].strand))
                    .or_default() += if is_left(over.ends, under.ends[1]) { 1 } else { -1 };
            }
        }
    }
    tally.retain(|_, net| *net != 0);
    tally
}

/// Random programs as written and as optimized, which makes their passes long, and passes that need care.
fn samples() -> impl Iterator<Item = Program> {
    let optimized = |program: Program| {
        optimize(&Proof::start(program.clone()), 0..program.len(), &mut |_| ()).program().clone()
    };
    let awkward = [
        "rack 0.25|tuck + f1 1|tuck + b1 1|tuck + f2 1|tuck + b2 1|knit - b2 1|knit - f2 1|knit - b1 1|knit - f1 1",
        "knit + f1 1|in 2|knit + f2 1|tuck - f3 2|xfer f1 b1|miss - f1 2|xfer f2 b2|out 2",
        "in 2|tuck + f1 1 2|miss + f2 1 2|tuck + f5 1 2|knit - f5 2 1|knit - f1 2 1",
    ];
    let random = (0..60).map(|seed| load(&random_text(seed)));
    let awkward = awkward.into_iter().map(|more| program(&format!("{CAST_ON}|{more}")));
    random.clone().chain(random.take(30).map(optimized)).chain(awkward)
}

#[test]
fn the_curves_cross_as_the_slabs_do() {
    for (number, program) in samples().enumerate() {
        let (passes, expected) = (Passes::of(&program), slab_crossings(&program));
        let opened = program.get(program.len() / 2).map(|middle| middle.id);
        for (axis, opened) in [(Axis::Instructions, None), (Axis::Passes, None), (Axis::Passes, opened)] {
            let timeline = Timeline::with(&program, &passes, axis, opened, Vec::new());
            let drawn = drawn_crossings(&Tangle::new(&timeline, &whole(&timeline)).weave());
            let wrong: Vec<_> = drawn
                .keys()
                .chain(expected.keys())
                .filter(|key| drawn.get(key) != expected.get(key))
                .collect();
            assert!(wrong.is_empty() && !drawn.is_empty(), "sample {number}, {axis:?}: {wrong:?}");
        }
    }
}

#[test]
fn by_pass_no_strand_runs_through_a_fence() {
    for (number, program) in samples().enumerate() {
        let timeline = Timeline::new(&program, &Passes::of(&program), Axis::Passes);
        let weave = Tangle::new(&timeline, &whole(&timeline)).weave();
        for chord in chords(&weave) {
            let is_met = |fence: &&Fence| {
                fence.rect.grown(-1.0, -1.0).meets(Rect::between(chord.ends[0], chord.ends[0]))
            };
            let met = weave.fences.iter().find(is_met).map(|fence| fence.instruction);
            assert_eq!(met, None, "sample {number}: {:?}", weave.threads[chord.thread].strand);
        }
    }
}

#[test]
fn a_course_is_one_row_of_fences_and_a_longer_rack_is_taller() {
    let program = program(&format!("{CAST_ON}|xfer f1 b1|rack 1|xfer b1 f2|xfer f2 b1|rack -2|xfer b1 f-1"));
    let timeline = Timeline::new(&program, &Passes::of(&program), Axis::Passes);
    let weave = Tangle::new(&timeline, &whole(&timeline)).weave();
    let [first, second] = [0, 1].map(|nth| weave.fence_at(find(&program, "knit", nth)).unwrap().rect);
    assert!(first.top == second.top && second.right < first.left);
    let racks = timeline.rows_in(0.0..1e3).filter(|row| matches!(row.kind, RowKind::Rack(_)));
    let [one, three, two] = racks.map(|row| row.height()).collect::<Vec<_>>()[..] else {
        panic!("three racks")
    };
    assert!(0.4 < one && one < two && two < three);
}

#[test]
fn every_zoom_gives_finite_shapes() {
    for program in (0..8).map(|seed| load(&random_text(seed))).chain([program(""), program("in 1|pause")]) {
        let (mut view, extent) = (Viewport::new(500.0, 400.0), by_instruction(&program).extent());
        let highlights =
            Highlights { selected: &[0, 1], refused: &[1], hovered: Some(2), ..Highlights::default() };
        let zooms = [160.0, 40.0, 12.0, 9.0, 2.0, 0.3, 1e-4];
        for (scale_y, axis) in
            zooms.into_iter().flat_map(|zoom| [(zoom, Axis::Instructions), (zoom, Axis::Passes)])
        {
            view.axis = axis;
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
    let (timeline, view) = (by_instruction(&program), sheet(&program));
    let tangle = Tangle::new(&timeline, &view);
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
        let scene = Tangle::new(&by_instruction(program), &view)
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
    view.fit(&by_instruction(&program).extent());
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
