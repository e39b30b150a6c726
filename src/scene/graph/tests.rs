use super::*;
use crate::machine::testing::{corpus, find, load, program, random_text};
use crate::machine::{Id, Needle, Passes};
use crate::scene::{AddedPass, Geometry, Segment, svg};

const ROW: &str =
    "in 3|tuck - f2 3|tuck - f1 3|xfer f1 b1|rack 1|xfer b1 f2|rack 0|miss + f4 3|knit - f2 3|out 3";

const AXES: [Axis; 2] = [Axis::Instructions, Axis::Passes];

fn timeline(program: &Program, axis: Axis) -> Timeline {
    Timeline::new(program, &Passes::of(program), axis)
}

fn sheet(timeline: &Timeline) -> Viewport {
    Viewport::sheet(&timeline.extent(), timeline.axis(), 8000.0)
}

fn whole(program: &Program) -> Viewport {
    sheet(&timeline(program, Axis::Instructions))
}

fn draw(program: &Program, view: &Viewport, highlights: &Highlights) -> Scene {
    Graph::new(&timeline(program, view.axis), view).scene(highlights, &Theme::LIGHT)
}

fn texts_of(scene: &Scene, id: Option<Id>) -> Vec<&str> {
    let own = scene.shapes.iter().filter(|shape| shape.instruction == id);
    own.filter_map(|shape| if let Geometry::Text(text) = &shape.geometry { Some(&*text.text) } else { None })
        .collect()
}

fn weight(scene: &Scene) -> usize {
    scene
        .shapes
        .iter()
        .map(|shape| if let Geometry::Path(path) = &shape.geometry { path.len() } else { 1 })
        .sum()
}

#[test]
fn a_node_has_its_number_and_the_ids_of_its_loops_and_yarn() {
    let program = program(ROW);
    let scene = draw(&program, &whole(&program), &Highlights::default());
    assert_eq!(texts_of(&scene, Some(Id(1))), ["2:tuck", "3", "2", "3"]);
    assert_eq!(texts_of(&scene, Some(Id(3))), ["4:xfer", "3", "3"]);
    let knit = find(&program, "knit", 0);
    assert_eq!(texts_of(&scene, Some(Id(knit as u32)))[1], "2,3");
    let around = texts_of(&scene, None);
    assert!(["+1", "pass", "rack", "f", "b", "5"].iter().all(|text| around.contains(text)), "{around:?}");
    assert!(!around.contains(&"bs"));
}

#[test]
fn sliders_have_lanes_once_they_are_used() {
    let program = program("in 1|tuck + f1 1|xfer f1 bs1");
    assert!(texts_of(&draw(&program, &whole(&program), &Highlights::default()), None).contains(&"bs"));
}

#[test]
fn only_implied_misses_are_dashed() {
    let program = program(ROW);
    let scene = draw(&program, &whole(&program), &Highlights::default());
    assert!(program.iter().any(|instruction| instruction.op.is_implied()));
    for instruction in program.iter() {
        let body = scene.shapes.iter().find(|shape| shape.instruction == Some(instruction.id)).unwrap();
        assert_eq!(body.stroke.unwrap().dash.is_some(), instruction.op.is_implied());
    }
}

#[test]
fn a_back_loop_slants_to_its_new_column() {
    let program = program(ROW);
    let view = whole(&program);
    let x = |racking| {
        view.x(Lanes::of(&program).needle(Needle::back(1), crate::machine::Racking::whole(racking)))
    };
    let scene = draw(&program, &view, &Highlights::default());
    let is_slant =
        |segment: &Segment| matches!(segment, Segment::Cubic(from, _, to) if (from.x, to.x) == (x(0), x(1)));
    assert!(
        scene
            .shapes
            .iter()
            .any(|shape| matches!(&shape.geometry, Geometry::Path(path) if path.iter().any(is_slant)))
    );
}

#[test]
fn every_node_is_hit_at_its_centre_and_by_a_box_round_it() {
    for seed in 0..20 {
        let program = load(&random_text(seed));
        let (timeline, view) = (timeline(&program, Axis::Instructions), whole(&program));
        let graph = Graph::new(&timeline, &view);
        for position in 0..program.len() {
            let centre = view.to_pixels(node_centre(&timeline, position).unwrap());
            assert_eq!(graph.hit(centre), Some(Hit::Instruction(position)));
            assert_eq!(graph.inside(Rect::around(centre, 4.0, 4.0)), [position]);
        }
        assert_eq!(graph.inside(view.bounds()).len(), program.len());
        assert_eq!(
            graph.hit(Point::new(5.0, view.y(timeline.middle(timeline.passes()[2].start)))),
            Some(Hit::Pass(2))
        );
        assert_eq!(graph.hit(Point::new(view.x(1.0), view.height - 5.0)), Some(Hit::Column(1)));
    }
}

#[test]
fn an_offset_moves_a_node_with_its_label() {
    let program = program(ROW);
    let view = whole(&program);
    let label = |highlights: &Highlights| {
        let shapes = draw(&program, &view, highlights).shapes.into_iter();
        let mut texts = shapes
            .filter_map(|shape| if let Geometry::Text(text) = shape.geometry { Some(text) } else { None });
        texts.find(|text| text.text == "2:tuck").unwrap().at
    };
    let offsets = [(Id(1), Point::new(1.0, 2.0))].into_iter().collect();
    let moved = label(&Highlights { offsets: Some(&offsets), ..Highlights::default() });
    let expected = label(&Highlights::default()).moved(view.scale_x, -2.0 * view.scale_y);
    assert!((moved.x - expected.x).abs() + (moved.y - expected.y).abs() < 1e-6);
}

#[test]
fn a_warning_is_signed_at_every_zoom() {
    let program = program(&"in 1|knit + f1 1|knit + f90 1|knit - f1 1|out 1|".repeat(200));
    for axis in AXES {
        let (mut view, timeline) =
            (Viewport { axis, ..Viewport::new(800.0, 600.0) }, timeline(&program, axis));
        for _ in 0..14 {
            view.centre_on(node_centre(&timeline, 9000).unwrap());
            let highlights = Highlights { warned: &[9000], ..Highlights::default() };
            let scene = Graph::new(&timeline, &view).scene(&highlights, &Theme::LIGHT);
            assert!(texts_of(&scene, None).contains(&"!"), "{view:?}");
            view.zoom_at(Point::default(), 0.5, &timeline.extent());
        }
    }
}

#[test]
fn the_cost_is_bounded_by_the_pixels_at_every_zoom() {
    let wide: String =
        (0..20_000).map(|needle| format!("tuck + f{needle} 1|xfer f{needle} b{needle}|")).collect();
    let largest = corpus().into_iter().max_by_key(|(_, text)| text.len()).map(|(_, text)| load(&text));
    let programs = largest.into_iter().chain([program(&format!("in 1|{wide}"))]);
    for timeline in programs.flat_map(|program| AXES.map(|axis| timeline(&program, axis))) {
        let (axis, work) = (timeline.axis(), timeline.extent());
        // By pass the view holds up to 5,000 cells, each with its mark and its warning.
        let most = if axis == Axis::Passes { 25_000 } else { 5000 };
        let all: Vec<usize> = (0..timeline.program().len()).collect();
        let highlights = Highlights { selected: &all, warned: &all, ..Highlights::default() };
        let mut view = Viewport { axis, ..Viewport::new(800.0, 600.0) };
        view.fit(&work);
        while view.zoom() < 4.0 {
            let scene = Graph::new(&timeline, &view).scene(&highlights, &Theme::DARK);
            assert!((20..most).contains(&weight(&scene)), "{} at {view:?}", weight(&scene));
            view.zoom_at(Point::new(400.0, 300.0), 1.7, &work);
        }
        let strip = Overview::new(&timeline, 60.0, 600.0).scene(&view, &highlights, &Theme::DARK);
        assert!((100..3000).contains(&weight(&strip)));
    }
}

#[test]
fn an_empty_program_has_a_frame_and_nothing_to_hit() {
    let program = program("");
    for timeline in AXES.map(|axis| timeline(&program, axis)) {
        let view = sheet(&timeline);
        let graph = Graph::new(&timeline, &view);
        assert!(texts_of(&graph.scene(&Highlights::default(), &Theme::LIGHT), None).contains(&"pass"));
        assert_eq!((graph.hit(Point::new(100.0, 20.0)), graph.inside(view.bounds())), (None, vec![]));
    }
}

#[test]
fn by_pass_all_work_is_hit_in_its_cell_and_the_rest_once_its_row_is_opened() {
    let quarter = program("in 1|rack 0.25|tuck + f1 1|tuck + b1 1|tuck + f2 1|tuck + b2 1");
    for program in (0..12).map(|seed| load(&random_text(seed))).chain([quarter]) {
        let passes = Passes::of(&program);
        for (position, instruction) in program.iter().enumerate() {
            let is_joined = position > 0 && program.get(position - 1).unwrap().shares_line(instruction);
            let opened = Some(instruction.id).filter(|_| is_joined || !instruction.op.works_a_needle());
            let timeline = Timeline::with(&program, &passes, Axis::Passes, opened, Vec::new());
            let view = sheet(&timeline);
            let (graph, centre) = (Graph::new(&timeline, &view), node_centre(&timeline, position).unwrap());
            assert_eq!(graph.hit(view.to_pixels(centre)), Some(Hit::Instruction(position)));
            assert!(graph.inside(Rect::around(view.to_pixels(centre), 4.0, 4.0)).contains(&position));
        }
    }
}

#[test]
fn every_pass_is_one_row_with_its_number_racking_and_reason() {
    let program = program(ROW);
    let added = vec![AddedPass {
        position: find(&program, "xfer", 0),
        direction: None,
        strokes: 1,
        name: "kickback".to_owned(),
        reason: "it is in the way",
    }];
    let timeline = Timeline::with(&program, &Passes::of(&program), Axis::Passes, None, added);
    let view = sheet(&timeline);
    let graph = Graph::new(&timeline, &view);
    for index in 0..timeline.passes().len() {
        let time = timeline.pass_time(index);
        assert!((time.end - time.start - 1.0).abs() < 1e-9);
        assert_eq!(graph.hit(Point::new(5.0, view.y(time.start + 0.5))), Some(Hit::Pass(index)));
    }
    assert_eq!(graph.hit(Point::new(5.0, view.y(timeline.pass_time(0).end + 0.2))), Some(Hit::Added(0)));
    let scene = graph.scene(&Highlights::default(), &Theme::LIGHT);
    let around = texts_of(&scene, None);
    let wanted = ["5", "+1", "kind", "rack", "turn", "kickback: it is in the way", "1:in 3"];
    assert!(wanted.iter().all(|text| around.contains(text)), "{around:?}");
}

#[test]
fn no_two_kinds_of_work_look_alike() {
    let kinds = [
        "knit + f1 1",
        "knit + b1 1",
        "tuck + f1 1",
        "tuck + b1 1",
        "miss + f1 1",
        "miss + b1 1",
        "split + f1 b1 1",
        "split + b1 f1 1",
        "drop f1",
        "drop b1",
        "xfer f1 b1",
        "xfer b1 f1",
        "xfer f1 bs1",
        "xfer bs1 f1",
        "amiss f1",
        "knit + f1 1 2",
    ];
    let mut looks = Vec::from(kinds.map(|kind| {
        let program = program(&format!("in 1 2|tuck + f1 1|tuck - b1 1|{kind}"));
        let (last, mut scene) =
            (program.get(program.len() - 1).unwrap(), Scene::new(11.0, 20.0, Theme::LIGHT.node));
        let plating = last.op.carriers().get(1).map(|_| Theme::LIGHT.allowed);
        let inks = crate::scene::glyphs::Inks { colour: Theme::LIGHT.ink, plating, paper: scene.background };
        let cell = Rect { left: 0.0, top: 0.0, right: 11.0, bottom: 20.0 };
        crate::scene::glyphs::cell_mark(&last.op, cell, inks, &mut |shape| scene.push(shape));
        svg(&scene, "")
    }));
    looks.sort();
    looks.dedup();
    assert_eq!(looks.len(), kinds.len());
}
