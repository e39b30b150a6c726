//! The editor with a row for each pass.

use crate::editor::testing::{open, send};
use crate::editor::*;
use crate::machine::profile::{Profile, estimate};
use crate::machine::testing::{HEADER, find, texts};
use crate::scene::{Axis, Point, Theme};
use crate::schedule::Rule;

/// Rows of 44 needles, on a pane like that of a window 1440 by 900. `back` writes the work between two rows.
fn piece(rows: usize, back: &str) -> Editor {
    let cast_on: String = (1..=44).rev().map(|n| format!("tuck - f{n} 3\n")).collect();
    let across: String = (1..=44).map(|n| format!("knit + f{n} 3\n")).collect();
    let mut editor = Editor::default();
    editor.dispatch(Action::Resize { width: 540.0, height: 680.0 });
    open(
        &mut editor,
        "piece.k",
        &format!("{HEADER}in 3\n{cast_on}{}out 3\n", format!("{across}{back}").repeat(rows)),
    );
    editor
}

/// Every second row has two purls, which could share their transfers.
fn purls(rows: usize) -> Editor {
    let stitch = |n| match n {
        20 | 30 => format!("xfer f{n} b{n}\nknit - b{n} 3\nxfer b{n} f{n}\n"),
        _ => format!("knit - f{n} 3\n"),
    };
    piece(rows, &(1..=44).rev().map(stitch).collect::<String>())
}

fn at(editor: &Editor, text: &str) -> Point {
    editor.pixel_of(find(editor.program(), text, 0))
}

fn point(editor: &mut Editor, phase: Phase, at: Point, modified: bool) {
    send(editor, Action::Pointer(Pointer { phase, id: 1, view: View::Graph, at, modified }));
}

/// Gives the forecast just before the release.
fn drag(editor: &mut Editor, from: Point, to: Point) -> String {
    point(editor, Phase::Press, from, false);
    point(editor, Phase::Move, to, false);
    let forecast = editor.drop_forecast().unwrap();
    point(editor, Phase::Release, to, false);
    forecast
}

fn drag_onto(editor: &mut Editor, dragged: &str, other: &str) -> String {
    let (from, to) = (at(editor, dragged), at(editor, other));
    drag(editor, from, Point { x: from.x, ..to })
}

fn select(editor: &mut Editor, wanted: &[&str]) {
    let ids = wanted.iter().map(|text| editor.program().get(find(editor.program(), text, 0)).unwrap().id);
    editor.dispatch(Action::Select(Query::Ids(ids.collect()), Combine::Replace));
}

fn pass_of(editor: &Editor, text: &str) -> Option<usize> {
    editor.work.passes().index_at(find(editor.program(), text, 0))
}

fn said(editor: &Editor) -> &str {
    &editor.status.verdict().text
}

#[test]
fn a_long_program_opens_by_pass_with_25_passes_and_40_needles() {
    let editor = purls(8);
    let viewport = editor.camera.viewport();
    assert_eq!((editor.camera.axis(), Editor::default().camera.axis()), (Axis::Passes, Axis::Instructions));
    assert!(viewport.scale_x >= 10.0, "{viewport:?}");
    let passes = editor.work.passes().list();
    for position in (passes[1].start..passes[1].start + 40).chain([passes[24].start]) {
        let target = editor.camera.picture(View::Graph).target_at(editor.pixel_of(position));
        assert_eq!(target.id(editor.program()), editor.program().get(position).map(|it| it.id));
        assert!(editor.camera.is_in_view(editor.pixel_of(position)));
    }
}

#[test]
fn the_other_axis_keeps_the_selection_in_its_place() {
    let mut editor = purls(8);
    select(&mut editor, &["knit - b.20"]);
    let before = at(&editor, "knit - b.20");
    for axis in [Axis::Instructions, Axis::Passes] {
        editor.dispatch(Action::ShowRows(None));
        let now = at(&editor, "knit - b.20");
        assert!(editor.camera.axis() == axis && (now.x - before.x).hypot(now.y - before.y) < 1.0, "{now:?}");
        assert_eq!(editor.focus.selection().positions().len(), 1);
    }
}

#[test]
fn a_pass_unfolds_in_place_and_folds_again() {
    let mut editor = purls(3);
    let rise = |editor: &Editor| at(editor, "knit + f.1 ").y - at(editor, "knit + f.2 ").y;
    select(&mut editor, &["knit + f.1 "]);
    let rises = [(); 2].map(|()| {
        editor.dispatch(Action::Unfold);
        (rise(&editor) / editor.camera.viewport().scale_y).round()
    });
    assert_eq!(rises, [1.0, 0.0]);
}

#[test]
fn a_drag_onto_a_row_joins_it_and_leaves_that_row_under_the_pointer() {
    let mut editor = purls(3);
    let (before, target) = (editor.work.passes().count(), at(&editor, "xfer b.20"));
    let forecast = drag_onto(&mut editor, "xfer b.30", "xfer b.20");
    assert_eq!(forecast, format!("Drop here: {before} → {} passes", before - 2));
    assert_eq!(pass_of(&editor, "xfer b.30"), pass_of(&editor, "xfer b.20"));
    assert!((at(&editor, "xfer b.30").y - target.y).abs() < 1e-6);
}

#[test]
fn a_drag_between_rows_makes_a_pass_there() {
    let mut editor = purls(3);
    drag_onto(&mut editor, "xfer f.20", "xfer f.30");
    select(&mut editor, &[]);
    let (from, half) = (at(&editor, "xfer f.30"), editor.camera.viewport().scale_y / 2.0);
    let below = at(&editor, "knit - f.44").moved(0.0, half);
    drag(&mut editor, from, Point { x: from.x, ..below });
    assert_eq!([pass_of(&editor, "xfer f.30"), pass_of(&editor, "knit - f.44")], [Some(2), Some(3)]);
}

#[test]
fn a_transfer_dragged_sideways_joins_its_partner_on_either_axis() {
    let (mut long, mut short) = (purls(3), Editor::default());
    for (editor, dragged, partner) in
        [(&mut long, "xfer f.20", "xfer f.30"), (&mut short, "xfer f.2", "xfer f.3")]
    {
        let (from, to) = (at(editor, dragged), at(editor, partner));
        drag(editor, from, Point { y: from.y, ..to });
        assert_eq!(pass_of(editor, dragged), pass_of(editor, partner), "{}", said(editor));
    }
}

#[test]
fn a_drop_that_will_be_refused_is_not_invited_and_says_what_to_try() {
    let mut editor = purls(3);
    let forecast = drag_onto(&mut editor, "xfer f.30", "xfer b.30");
    assert!(forecast.starts_with("It cannot go there"), "{forecast}");
    assert!(
        editor.status.verdict().tone == Tone::Refused && said(&editor).contains(". Try "),
        "{}",
        said(&editor)
    );
}

#[test]
fn a_refusal_about_another_selected_instruction_says_so() {
    let mut editor = Editor::default();
    select(&mut editor, &["xfer f.3", "xfer b.3"]);
    let from = at(&editor, "xfer b.3");
    drag(&mut editor, from, from.moved(0.0, -80.0));
    assert!(said(&editor).starts_with("All 2 selected instructions move together."), "{}", said(&editor));
    assert!(said(&editor).ends_with("To move only the transfer from b3 to f3, click it first."));
}

#[test]
fn the_keys_walk_by_cell_and_move_by_row() {
    let mut editor = purls(3);
    let press = |editor: &mut Editor, key, alt| {
        editor.dispatch(action_for_key(key, false, alt, false).unwrap());
        editor.focus.summary(&editor.work, editor.text.dialect)
    };
    select(&mut editor, &["knit + f.35"]);
    assert!(press(&mut editor, "ArrowLeft", false).ends_with(": knit + f34 3, in pass 2"));
    assert!(press(&mut editor, "ArrowUp", false).ends_with(": knit - f34 3, in pass 3"));
    assert!(press(&mut editor, "ArrowUp", false).ends_with(": xfer f30 b30, in pass 4"));
    assert!(press(&mut editor, "ArrowDown", true).ends_with(": xfer f30 b30, in pass 3"));
}

#[test]
fn a_saving_is_marked_offered_made_and_repeated_as_one_step() {
    let mut editor = purls(12);
    let (start, before) = (texts(editor.program()), editor.work.passes().count());
    assert!(editor.checks.savings().positions().len() >= 12);
    send(&mut editor, Action::FindSaving { later: true });
    assert!(said(&editor).starts_with("Pass 3 can go: 14 instructions join pass 5."), "{}", said(&editor));
    assert_eq!(texts(editor.program()), start);
    let saved =
        said(&editor).rsplit("That saves ").next().and_then(|rest| rest.split(' ').next()?.parse().ok());
    send(&mut editor, Action::MakeSaving);
    let once = editor.work.passes().count();
    assert_eq!(Some(before - once), saved);
    send(&mut editor, Action::Repeat);
    assert!(
        said(&editor).contains("23 places took it") && editor.work.passes().count() < once,
        "{}",
        said(&editor)
    );
    send(&mut editor, Action::Undo);
    assert_eq!(editor.work.passes().count(), once);
    send(&mut editor, Action::Undo);
    send(&mut editor, Action::Repeat);
    assert!(said(&editor).starts_with("There is no move to repeat") && texts(editor.program()) == start);
}

#[test]
fn every_pass_of_a_machine_has_a_row_or_shares_one() {
    for machine in [Profile::SHIMA, Profile::KNITERATE] {
        let mut editor = purls(3);
        send(&mut editor, Action::ChooseMachine(Some(machine)));
        for _ in 0..2 {
            let added = editor.camera.timeline().added();
            let strokes: usize = added.iter().map(|pass| pass.strokes).sum();
            assert!(strokes > 0);
            assert_eq!(editor.work.passes().count() + strokes, estimate(editor.program(), &machine).passes);
            send(&mut editor, Action::Optimize { selection: false });
        }
        let timeline = editor.camera.timeline();
        let row =
            timeline.rows_in(0.0..timeline.height()).find(|row| row.kind == crate::scene::RowKind::Added(0));
        let place = Point::new(200.0, editor.camera.viewport().y(row.unwrap().middle()));
        [Phase::Press, Phase::Release].into_iter().for_each(|phase| point(&mut editor, phase, place, false));
        assert!(said(&editor).starts_with("The machine adds"), "{}", said(&editor));
    }
}

#[test]
fn the_mistake_is_shown_by_instruction_and_the_passes_come_back() {
    let back: String = (1..=44).rev().map(|n| format!("knit - b{n} 3\n")).collect();
    let mut editor = piece(3, &format!("miss - f44 3\nxfer f44 b44\nmiss + f44 3\n{back}"));
    select(&mut editor, &["miss - f.44", "xfer f.44"]);
    editor.dispatch(Action::Apply(Rule::Swap));
    let before = editor.camera.viewport();
    editor.dispatch(Action::SeeMistake);
    assert!(editor.comparison.is_some() && editor.camera.axis() == Axis::Instructions, "{}", said(&editor));
    let shapes = editor.scene(View::Graph, &Theme::LIGHT, None).shapes;
    assert!(shapes.iter().any(|shape| shape.stroke.is_some_and(|it| it.colour == Theme::LIGHT.refusal)));
    editor.dispatch(Action::Escape);
    assert_eq!(editor.camera.viewport(), before);
}
