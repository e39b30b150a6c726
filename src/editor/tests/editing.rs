use crate::editor::document::Steps;
use crate::editor::testing::{answer_to, open, send};
use crate::editor::words::{file_stem, rule_card};
use crate::editor::*;
use crate::machine::profile::{Machine, Profile};
use crate::machine::testing::{HEADER, find, texts};
use crate::machine::{Carrier, Id, Needle, Passes, actual_text};
use crate::scene::{Point, Theme};
use crate::schedule::Rule;

fn example(file: &str) -> Editor {
    let mut editor = Editor::default();
    editor.dispatch(Action::OpenExample(EXAMPLES.iter().position(|example| example.file == file).unwrap()));
    editor
}

/// Rib that goes out and back for every purl, too large to be worked on at once. It has not caught up yet.
fn large() -> Editor {
    let mut text = format!("{HEADER}in 3\n");
    (0..20).for_each(|needle| text += &format!("tuck + f{needle} 3\n"));
    for _ in 0..10 {
        let purl = |sign, n| format!("xfer f{n} b{n}\nknit {sign} b{n} 3\nxfer b{n} f{n}\n");
        text.extend(
            (0..20).rev().map(|needle| purl('-', needle)).chain((0..20).map(|needle| purl('+', needle))),
        );
    }
    let mut editor = Editor::default();
    editor.dispatch(Action::Open { name: "large.k".to_owned(), bytes: text.into() });
    editor
}

fn id(editor: &Editor, text: &str) -> Id {
    editor.program().get(find(editor.program(), text, 0)).unwrap().id
}

fn select(editor: &mut Editor, wanted: &[&str]) {
    let ids = wanted.iter().map(|text| id(editor, text)).collect();
    editor.dispatch(Action::Select(Query::Ids(ids), Combine::Replace));
}

fn selected(editor: &Editor) -> Vec<String> {
    let all = texts(editor.program());
    editor.focus.selection().positions().iter().map(|&position| all[position].clone()).collect()
}

/// The pixel so many columns and rows from an instruction.
fn near(editor: &Editor, text: &str, columns: f64, rows: f64) -> Point {
    let at = editor.pixel_of(find(editor.program(), text, 0));
    at.moved(columns * editor.camera.viewport().scale_x, -rows * editor.camera.viewport().scale_y)
}

fn point(editor: &mut Editor, phase: Phase, at: Point, modified: bool) {
    editor.dispatch(Action::Pointer(Pointer { phase, id: 1, view: View::Graph, at, modified }));
}

/// Leaves the button down.
fn drag(editor: &mut Editor, text: &str, columns: f64, rows: f64, modified: bool) {
    let (from, to) = (near(editor, text, 0.0, 0.0), near(editor, text, columns, rows));
    point(editor, Phase::Press, from, false);
    point(editor, Phase::Move, to, modified);
}

fn release(editor: &mut Editor) {
    point(editor, Phase::Release, Point::default(), false);
}

fn press(editor: &mut Editor, keys: &[&str]) {
    for key in keys {
        let name = key.rsplit('+').next().unwrap();
        editor.dispatch(
            action_for_key(name, key.contains("Ctrl"), key.contains("Alt"), key.contains("Shift")).unwrap(),
        );
    }
}

fn job_of(effects: Vec<Effect>) -> Job {
    effects
        .into_iter()
        .find_map(|effect| if let Effect::Run(job) = effect { Some(job) } else { None })
        .unwrap()
}

#[test]
fn every_example_opens_with_no_warning_about_its_text() {
    for (index, gallery::Example { file, .. }) in EXAMPLES.iter().enumerate() {
        let mut editor = Editor::default();
        send(&mut editor, Action::OpenExample(index));
        assert_eq!(file_stem(editor.work.name()), file_stem(file));
        assert!(!editor.checks.is_stale(), "{file}");
        assert!(editor.checks.survey().findings.iter().all(|found| !found.marks.is_empty()), "{file}");
    }
}

#[test]
fn a_swap_keeps_the_selection_and_can_be_undone_and_redone() {
    let mut editor = Editor::default();
    let before = texts(editor.program());
    select(&mut editor, &["xfer b.3", "xfer f.2"]);
    assert!(
        editor.focus.lit_rules(editor.work.proof())[0] && !editor.focus.lit_rules(editor.work.proof())[1]
    );
    editor.dispatch(Action::Apply(Rule::Swap));
    assert_eq!(
        (editor.status.verdict().tone, selected(&editor)),
        (Tone::Proved, vec!["xfer f.2 b.2".into(), "xfer b.3 f.3".into()])
    );
    let after = texts(editor.program());
    editor.dispatch(Action::Undo);
    assert_eq!((texts(editor.program()), selected(&editor).len()), (before, 2));
    editor.dispatch(Action::Redo);
    assert_eq!(texts(editor.program()), after);
}

#[test]
fn a_refusal_says_why_marks_the_place_and_changes_nothing() {
    let mut editor = example("crossing.k");
    let (revision, pair) = (editor.work.revision(), ["miss + f.1 2", "xfer f.1"]);
    select(&mut editor, &pair);
    editor.dispatch(Action::Apply(Rule::Swap));
    assert!(
        editor.status.verdict().text.starts_with("Carrier 2 crosses needle 1"),
        "{}",
        editor.status.verdict().text
    );
    assert_eq!(
        (editor.work.revision(), &editor.status.verdict().marks[..]),
        (revision, &pair.map(|it| id(&editor, it))[..])
    );
}

#[test]
fn an_invalid_file_keeps_the_work_and_can_be_mended() {
    let mut editor = Editor::default();
    open(&mut editor, "bad.k", &format!("{HEADER}in 1\nknot + f1 1\nxfer f1 b2\n"));
    let errors = editor.drafts.bad_file().unwrap().found.iter().filter(|found| found.is_error);
    assert_eq!(
        (errors.map(|error| error.line).collect::<Vec<_>>(), editor.work.name()),
        (vec![4, 5], "purl-row.k")
    );
    editor.dispatch(Action::ShowDialog(Some(Dialog::Text)));
    editor.dispatch(Action::UseDraft);
    assert_eq!((editor.layout.dialog, editor.work.name()), (Some(Dialog::Text), "purl-row.k"));
    editor.dispatch(Action::EditDraft(format!("{HEADER}in 1\ntuck + f1 1\nout 1\n")));
    assert_eq!(editor.drafts.present(editor.work.number()).unwrap().found, Some(Vec::new()));
    editor.dispatch(Action::UseDraft);
    assert_eq!((editor.work.name(), editor.program().len()), ("bad.k", 3));
}

#[test]
fn edited_text_starts_a_new_proof_and_undo_returns_to_the_old_one() {
    let mut editor = Editor::default();
    press(&mut editor, &["o", "e"]);
    let optimized = texts(editor.program());
    editor.dispatch(Action::EditDraft(
        editor.drafts.present(editor.work.number()).unwrap().text.replace("outhook 3", "outhook 3\ndrop f2"),
    ));
    editor.dispatch(Action::UseDraft);
    assert_eq!((editor.work.history().actions().count(), editor.program().len()), (0, optimized.len() + 1));
    editor.dispatch(Action::Undo);
    assert_eq!((editor.work.history().actions().count(), texts(editor.program())), (1, optimized));
}

#[test]
fn distant_proofs_are_dropped_and_replayed() {
    let mut editor = example("sheet.k");
    let mut seen = vec![texts(editor.program())];
    for _ in 0..30 {
        editor.dispatch(Action::Rewrite(Rewrite::MovePiece(Carrier(2), 1)));
        seen.push(texts(editor.program()));
    }
    assert!(editor.work.history().kept_proofs() < 8);
    for expected in seen.iter().rev() {
        assert_eq!(&texts(editor.program()), expected);
        assert_eq!(editor.work.passes().list(), Passes::of(editor.program()).list());
        editor.dispatch(Action::Undo);
    }
    assert_eq!(editor.work.name(), "purl-row.k");
    editor.dispatch(Action::GoToEntry(31));
    assert_eq!(texts(editor.program()), seen[30]);
    assert!(editor.work.history().kept_proofs() < 8);
}

#[test]
fn a_drag_forecasts_its_passes_stops_at_a_blocker_and_is_one_undo_step() {
    let mut editor = Editor::default();
    drag(&mut editor, "xfer b.3", 0.0, 3.0, false);
    release(&mut editor);
    drag(&mut editor, "xfer f.2", 0.0, -9.0, false);
    assert_eq!(editor.drop_forecast().unwrap(), "Drop here: still 6 passes");
    assert!(editor.blocker().unwrap().0.contains("f2"));
    editor.dispatch(Action::Escape);
    drag(&mut editor, "xfer f.2", 0.0, -2.0, false);
    assert_eq!(editor.work.passes().count(), 6);
    assert_eq!(editor.drop_forecast().unwrap(), "Drop here: 6 → 4 passes");
    release(&mut editor);
    assert_eq!((editor.work.passes().count(), editor.work.history().actions().count()), (4, 2));
}

#[test]
fn escape_cancels_a_drag_and_a_modifier_takes_dependents_along() {
    let mut editor = example("two-sheets.k");
    let before = texts(editor.program());
    editor.dispatch(Action::Reveal(id(&editor, "knit - f.4")));
    drag(&mut editor, "knit - f.4", 0.0, 7.0, true);
    assert!(editor.blocker().is_none() && editor.gesture.has_preview());
    editor.dispatch(Action::Escape);
    release(&mut editor);
    assert_eq!(texts(editor.program()), before);
    drag(&mut editor, "knit - f.4", 0.0, 7.0, false);
    release(&mut editor);
    assert_eq!((editor.status.verdict().tone, texts(editor.program())), (Tone::Refused, before));
}

#[test]
fn a_sideways_drag_conjugates_and_a_tuck_dragged_to_the_other_bed_slides() {
    let mut editor = Editor::default();
    open(
        &mut editor,
        "tuck.k",
        &format!("{HEADER}in 1\ntuck + f1 1\ntuck + f2 1\nxfer f2 b2\nknit - b2 1\nout 1"),
    );
    drag(&mut editor, "tuck + f.2", 0.3, 0.0, false);
    release(&mut editor);
    assert!(selected(&editor)[0].starts_with("tuck + b.2"), "{}", editor.status.verdict().text);
    drag(&mut editor, "knit - b.2", 1.0, 0.0, false);
    release(&mut editor);
    assert!(selected(&editor)[0].starts_with("knit - b.3"), "{}", editor.status.verdict().text);
}

#[test]
fn clicks_boxes_and_bands_select() {
    let mut editor = Editor::default();
    let click = |editor: &mut Editor, at, modified| {
        point(editor, Phase::Press, at, modified);
        release(editor);
        selected(editor).len()
    };
    let [first, second] = ["xfer b.3", "xfer f.2"].map(|text| near(&editor, text, 0.0, 0.0));
    assert_eq!(
        [(first, false), (second, true), (first, true)].map(|(at, add)| click(&mut editor, at, add)),
        [1, 2, 1]
    );
    assert_eq!(click(&mut editor, Point::new(10.0, first.y), false), 2);
    let outside = near(&editor, "xfer b.3", 0.8, 0.0);
    assert_eq!(click(&mut editor, outside, false), 0);
    point(&mut editor, Phase::Press, outside, true);
    point(&mut editor, Phase::Move, second, true);
    release(&mut editor);
    assert_eq!(selected(&editor), ["xfer b.3 f.3", "xfer f.2 b.2"]);
}

#[test]
fn two_fingers_zoom_about_their_middle() {
    let mut editor = Editor::default();
    let before = editor.camera.viewport();
    for (phase, id, y) in
        [(Phase::Press, 1, 300.0), (Phase::Press, 2, 400.0), (Phase::Move, 1, 250.0), (Phase::Move, 2, 450.0)]
    {
        editor.dispatch(Action::Pointer(Pointer {
            phase,
            id,
            view: View::Tangle,
            at: Point::new(250.0, y),
            modified: false,
        }));
    }
    let middle = Point::new(250.0, 350.0);
    assert!((editor.camera.viewport().zoom() / before.zoom() - 2.0).abs() < 1e-9);
    assert!((editor.camera.viewport().to_world(middle).y - before.to_world(middle).y).abs() < 1e-9);
}

#[test]
fn queries_select_by_pass_needle_kind_and_dependency() {
    let mut editor = Editor::default();
    let mut count = |query| {
        editor.dispatch(Action::Select(query, Combine::Replace));
        editor.focus.selection().positions().len()
    };
    let queries =
        [Query::Kind("xfer".into()), Query::Needle(Needle::back(2)), Query::Pass(1), Query::SameKind];
    assert_eq!(queries.map(&mut count), [4, 3, 1, 4]);
    editor.dispatch(Action::GoToLine(9));
    assert_eq!(selected(&editor), ["xfer f.3 b.3"]);
    press(&mut editor, &["Shift+D"]);
    assert!(
        selected(&editor).iter().any(|text| text.starts_with("tuck + f.2")) && selected(&editor).len() < 6
    );
}

#[test]
fn no_key_has_two_meanings_and_each_rule_has_a_card() {
    let shortcuts = SHORTCUTS.iter().flat_map(|(_, group)| *group).flat_map(|shortcut| shortcut.keys);
    let keys: Vec<&str> =
        shortcuts.map(|(key, _)| *key).chain(RULE_CARDS.iter().map(|(_, card)| card.key)).collect();
    assert_eq!(keys.iter().collect::<std::collections::HashSet<_>>().len(), keys.len());
    assert!(Rule::ALL.iter().all(|&rule| keys.contains(&rule_card(rule).key)));
    assert!(
        action_for_key("c", true, false, false).is_none()
            && action_for_key("?", false, false, true).is_some()
    );
}

#[test]
fn a_large_program_is_optimized_by_a_job_whose_steps_the_kernel_checks() {
    let mut editor = large();
    let before = editor.work.passes().count();
    let job = job_of(editor.dispatch(Action::Optimize { selection: false }).effects);
    assert!(editor.jobs.busy().is_some());
    let forged = vec![crate::kernel::Step::Swap { start: 1, order: vec![1, 0] }];
    let outcome = Outcome::Rewritten(Rewrite::Optimize(0..2), Steps(forged));
    editor.dispatch(Action::Finished { revision: job.revision, outcome });
    assert_eq!((editor.status.verdict().tone, editor.work.passes().count()), (Tone::Refused, before));
    editor.dispatch(answer_to(&job));
    assert!(editor.work.passes().count() < before / 10 && editor.jobs.busy().is_none());
    editor.dispatch(Action::ToggleEntry(editor.work.history().index()));
    assert_eq!(editor.work.opened_entry().unwrap().listed.last().unwrap().1, editor.work.passes().count());
}

#[test]
fn a_job_that_the_program_has_outrun_is_stopped_and_ignored() {
    let mut editor = large();
    let job = job_of(editor.dispatch(Action::Optimize { selection: false }).effects);
    assert!(editor.dispatch(Action::Undo).effects.iter().any(|effect| matches!(effect, Effect::StopJobs)));
    editor.dispatch(answer_to(&job));
    assert_eq!((editor.work.name(), editor.work.history().actions().count()), ("purl-row.k", 0));
}

#[test]
fn a_failed_job_stops_the_one_that_waits_behind_it() {
    let mut editor = large();
    let survey = job_of(editor.dispatch(Action::CatchUp).effects);
    editor.dispatch(Action::Optimize { selection: false });
    let outcome = Outcome::Failed("no memory".to_owned());
    let effects = editor.dispatch(Action::Finished { revision: survey.revision, outcome }).effects;
    assert!(effects.iter().any(|effect| matches!(effect, Effect::StopJobs)));
    assert!(editor.jobs.busy().is_none() && editor.status.verdict().tone == Tone::Refused);
}

#[test]
fn text_and_findings_of_a_large_program_wait_for_a_pause() {
    let mut editor = large();
    assert!(editor.text.is_stale() && editor.checks.survey().lower_bound.is_none());
    let job = job_of(editor.dispatch(Action::CatchUp).effects);
    editor.dispatch(answer_to(&job));
    assert!(editor.text.line_count() > 1200 && editor.checks.survey().lower_bound.is_some());
    select(&mut editor, &["xfer b.19", "xfer f.18"]);
    let effects = editor.dispatch(Action::Apply(Rule::Swap)).effects;
    assert!(editor.text.is_stale() && !effects.iter().any(|effect| matches!(effect, Effect::Run(_))));
}

#[test]
fn saved_work_brings_back_the_steps() {
    let mut editor = example("rib.k");
    press(&mut editor, &["t", "o"]);
    let (name, json) = send(&mut editor, Action::Save(Format::Work)).remove(0);
    let mut other = Editor::default();
    open(&mut other, &name, &json);
    assert_eq!(
        (other.work.history().saved(), other.work.passes().list()),
        (editor.work.history().saved(), editor.work.passes().list())
    );
    press(&mut other, &["Ctrl+z", "Ctrl+z"]);
    assert_eq!(texts(other.program()), texts(example("rib.k").program()));
    assert_eq!(other.work.history().saved_with_undone(), (editor.work.history().saved(), 2));
    other.dispatch(Action::Compare(Some((name, json.clone().into()))));
    assert_eq!(other.comparison.as_ref().unwrap().passes.count(), editor.work.passes().count());
    let revision = editor.work.revision();
    open(&mut editor, "cut.reknit", &json[..json.len() - 20]);
    assert!(editor.status.verdict().text.contains("cut short") && editor.work.revision() == revision);
}

#[test]
fn an_export_is_compared_with_the_original() {
    let mut editor = Editor::default();
    press(&mut editor, &["o"]);
    assert_eq!(
        send(&mut editor, Action::Save(Format::Knitout)),
        [("purl-row.k".into(), actual_text(editor.program()))]
    );
    assert!(editor.status.verdict().text.contains("No difference found") && editor.status.alarm().is_none());
    let task = Task::CheckExport(actual_text(editor.program()).replace("knit - b2", "tuck - b2"));
    let source = editor.work.document().source.clone();
    editor.dispatch(answer_to(&Job {
        revision: editor.work.revision(),
        source,
        steps: Steps::default(),
        task,
    }));
    assert!(editor.status.alarm().unwrap().starts_with("Do not knit"));
}

#[test]
fn a_comparison_marks_the_stitch_in_both_tangles() {
    let mut editor = example("sheet.k");
    let other = include_str!("../../../assets/examples/sheet.k").replacen("knit - f3 3", "tuck - f3 3", 1);
    editor.dispatch(Action::Compare(Some(("other.k".into(), other.into()))));
    assert_eq!((editor.status.verdict().tone, editor.status.verdict().marks.len()), (Tone::Differs, 1));
    for view in [View::Graph, View::Tangle] {
        let shapes = editor.scene(view, &Theme::LIGHT, None).shapes;
        assert!(
            shapes
                .iter()
                .any(|shape| shape.stroke.is_some_and(|stroke| stroke.colour == Theme::LIGHT.refusal))
        );
    }
    editor.dispatch(Action::Escape);
    assert!(editor.comparison.is_none());
}

#[test]
fn a_machine_gives_findings_and_the_piece_can_be_fitted_to_it() {
    let mut editor = Editor::default();
    open(
        &mut editor,
        "far.k",
        &format!("{HEADER};;Position: Keep\nin 1\ntuck + f300 1\ntuck + f301 1\nout 1\n"),
    );
    editor.dispatch(Action::ChooseMachine(Some(Profile::of(Machine::Kniterate, editor.program().source()))));
    let errors =
        |editor: &Editor| editor.checks.survey().findings.iter().filter(|found| found.is_error).count();
    assert!(errors(&editor) > 0 && !editor.checks.warned().positions().is_empty());
    editor.dispatch(Action::FitToMachine { at_half_gauge: false });
    assert_eq!(errors(&editor), 0, "{:?}", editor.checks.survey().findings);
}

#[test]
fn the_case_studies_go_as_their_examples_advise() {
    let xfers = |editor: &Editor| crate::machine::stats(editor.program()).xfers;
    let mut tube = example("pleated-tube.k");
    let before = xfers(&tube);
    tube.dispatch(Action::Tidy { selection: false });
    tube.dispatch(Action::Rewrite(Rewrite::Regauge("3/4".into())));
    assert!(
        tube.status.verdict().text.contains("same fabric") && xfers(&tube) < before,
        "{}",
        tube.status.verdict().text
    );
    let mut sheets = example("two-sheets.k");
    sheets.dispatch(Action::Rewrite(Rewrite::MovePiece(Carrier(3), -6)));
    assert_eq!((sheets.program().columns(), xfers(&sheets)), (Some((1, 4)), 0));
}

#[test]
fn an_empty_program_takes_every_key() {
    let mut editor = Editor::default();
    open(&mut editor, "empty.k", HEADER);
    let shortcuts = SHORTCUTS.iter().flat_map(|(_, group)| *group).flat_map(|shortcut| shortcut.keys);
    let actions = shortcuts.map(|(_, action)| action.clone()).chain(Rule::ALL.map(Action::Apply));
    for action in actions.filter(|action| !matches!(action, Action::Undo)) {
        editor.dispatch(action);
        editor.scene(View::Tangle, &Theme::DARK, None);
    }
    assert_eq!((editor.work.name(), editor.work.history().actions().count()), ("empty.k", 0));
}

#[test]
fn download_names_stay_in_their_folder() {
    let stems = ["../../a.b.k", "C:\\x\\<b>.k", ".k", "", "né.fnitout"].map(file_stem);
    assert_eq!(stems, ["a.b", "_b_", "program", "program", "né"]);
}

#[test]
fn regauging_warns_of_yarn_that_no_longer_reaches() {
    let mut editor = example("sheet.k");
    editor.dispatch(Action::Rewrite(Rewrite::Regauge("2".into())));
    assert!(
        editor.status.verdict().tone == Tone::Warning && editor.status.verdict().text.contains("yarn"),
        "{}",
        editor.status.verdict().text
    );
}

#[test]
fn revealing_what_is_in_view_does_not_move_the_view() {
    let mut editor = Editor::default();
    editor.dispatch(Action::Resize { width: 370.0, height: 480.0 });
    let before = editor.camera.viewport();
    editor
        .program()
        .to_vec()
        .iter()
        .for_each(|instruction| _ = editor.dispatch(Action::Reveal(instruction.id)));
    assert_eq!(editor.camera.viewport(), before);
}

#[test]
fn a_sentence_keeps_the_spelling_of_a_name() {
    assert_eq!(
        ["f1 is empty", "the end.", "a.k is bad"].map(sentence),
        ["f1 is empty.", "The end.", "a.k is bad."]
    );
}
