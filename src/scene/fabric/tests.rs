use super::*;
use crate::cloth::testing::{sheet, stranded, tube};
use crate::kernel::tests::random::random_step;
use crate::kernel::{Proof, Step};
use crate::machine::testing::{corpus, load, program, random_text};
use crate::machine::{Program, actual_text};
use crate::scene::Geometry;
use crate::schedule::optimize;
use fastrand::Rng;
use yarn::{Depth, Form};

fn fabric(program: &Program) -> Fabric {
    Fabric::new(Cloth::of(program).unwrap())
}

fn pictures(program: &Program) -> [String; 2] {
    let fabric = fabric(program);
    [Side::Front, Side::Back].map(|side| fabric.svg(program.source(), side, 2_000.0, &Theme::LIGHT))
}

/// Tells whether Optimize changed anything.
fn assert_optimize_keeps_the_picture(name: &str, program: &Program) -> bool {
    let optimized = optimize(&Proof::start(program.clone()), 0..program.len(), &mut |_| {});
    assert!(pictures(program) == pictures(&load(&actual_text(optimized.program()))), "{name}");
    optimized.step_count() > 0
}

#[test]
fn the_picture_is_the_same_after_optimize() {
    let is_changed =
        |&seed: &u64| assert_optimize_keeps_the_picture(&format!("seed {seed}"), &load(&random_text(seed)));
    assert!((0..60).filter(is_changed).count() > 40);
}

#[test]
fn the_picture_of_each_corpus_file_is_the_same_after_optimize() {
    for (name, text) in corpus() {
        assert_optimize_keeps_the_picture(&name, &load(&text));
    }
}

#[test]
fn no_step_that_leaves_knits_on_their_needles_changes_the_cloth() {
    let mut accepted = 0;
    for seed in 0..60 {
        let (mut proof, mut rng) = (Proof::start(load(&random_text(seed))), Rng::with_seed(seed));
        let before = Cloth::of(proof.program());
        for _ in 0..1_000 {
            let step = random_step(proof.program(), &mut rng);
            if !matches!(step, Step::Conjugate { .. } | Step::Unconjugate { .. } | Step::Swing { .. }) {
                proof = proof.apply(step).unwrap_or(proof);
            }
        }
        accepted += proof.step_count();
        assert_eq!(before, Cloth::of(proof.program()), "seed {seed}");
    }
    assert!(accepted > 4_000, "{accepted}");
}

/// How many strands lie at `depth`, seen from `side`.
fn strands(program: &Program, side: Side, depth: Depth) -> usize {
    let (fabric, mut count) = (fabric(program), 0);
    for at in 0..fabric.cloth.stitches.len() {
        fabric.facing(side).pieces(at, &mut |piece| {
            count += usize::from(piece.depth == depth && matches!(piece.form, Form::Strand { .. }));
        });
    }
    count
}

#[test]
fn stockinette_shows_legs_to_the_front_and_bumps_to_the_back() {
    let plain = program(&sheet(6, 5, |_, _| 'f'));
    let counts = |side| [Depth::Legs, Depth::Furrow].map(|depth| strands(&plain, side, depth));
    assert_eq!((counts(Side::Front), counts(Side::Back)), ([60, 0], [0, 30 + 25]));
}

#[test]
fn floats_lie_over_the_reverse_only() {
    let colourwork = program(&stranded(9, 4, |needle, _| needle % 4 == 0));
    assert_eq!([Side::Front, Side::Back].map(|side| strands(&colourwork, side, Depth::Float)), [0, 4 * 3]);
}

/// The colour in the middle of the picture, from so far off that each stitch is a patch.
fn colour_from_afar(program: &Program, side: Side) -> Colour {
    let fabric = fabric(program);
    let camera = Camera { scale: 2.0, ..Camera::fitting(fabric.bounds, 100.0, 100.0, side) };
    let scene = fabric.scene(program.source(), &camera, &Theme::LIGHT, super::Detail::Full, |_| true);
    let [shape] = &scene.shapes[..] else { panic!("{} shapes", scene.shapes.len()) };
    let Geometry::Mosaic(mosaic) = &shape.geometry else { panic!("{shape:?}") };
    mosaic.colours[mosaic.rows() / 2 * mosaic.columns + mosaic.columns / 2]
}

#[test]
fn each_side_shows_its_nearer_layer() {
    // The front of this tube is purled, and so darker than its back is from behind.
    let tube = program(&tube(8, 12, ['b', 'b']));
    assert!(
        colour_from_afar(&tube, Side::Front).lightness() < colour_from_afar(&tube, Side::Back).lightness()
    );
    let back = sheet(8, 12, |_, _| 'f').replace(" f", " b").replace(" 1|", " 2|");
    let sheets =
        program(&format!("x-vis-color #f00 1|x-vis-color #00f 2|{}{back}", sheet(8, 12, |_, _| 'f')));
    let [front, back] = [Side::Front, Side::Back].map(|side| colour_from_afar(&sheets, side).0);
    assert!(front[0] > 200 && front[2] < 50 && back[0] < 50 && back[2] > 200, "{front:?} {back:?}");
}

#[test]
fn a_program_with_no_stitch_has_an_empty_picture() {
    assert!(!pictures(&program("in 1|miss + f1 1|xfer f1 b1"))[0].contains("<path"));
}

#[test]
fn zooming_keeps_the_place_under_the_pointer_on_either_side() {
    let (bounds, pointer) = (Rect::around(Point::new(9.0, 9.0), 80.0, 60.0), Point::new(100.0, 250.0));
    for side in [Side::Front, Side::Back] {
        let mut camera = Camera::fitting(bounds, 400.0, 300.0, side);
        let before = camera.place(pointer);
        camera.zoom_at(pointer, 3.0, bounds);
        let after = camera.pixel(Vector::new(before.x as f32, before.y as f32));
        assert!((after.x - pointer.x).abs() + (after.y - pointer.y).abs() < 0.01, "{after:?}");
    }
}
