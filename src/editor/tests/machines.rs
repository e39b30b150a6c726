use crate::editor::testing::{open, send};
use crate::editor::*;
use crate::machine::profile::{Machine, Mend, Profile, estimate, export_for};
use crate::machine::testing::{HEADER, find};
use crate::machine::{Program, actual_text, import};
use crate::schedule::{Goal, lower_bound_for, optimize_for};

const RIB: &str = include_str!("../../../assets/examples/rib.k");

fn rib_on(profile: Profile) -> Editor {
    let mut editor = Editor::default();
    send(&mut editor, Action::ChooseMachine(Some(profile)));
    open(&mut editor, "rib.k", RIB);
    editor
}

fn on_kniterate(program: &Program) -> usize {
    estimate(program, &Profile::KNITERATE).passes
}

fn said(editor: &Editor) -> &str {
    &editor.status.verdict().text
}

#[test]
fn the_chosen_machine_is_counted_optimized_for_and_bounded() {
    let mut editor = rib_on(Profile::KNITERATE);
    let (start, goal) = (editor.work.proof().clone(), Goal::Machine(Profile::KNITERATE));
    let before = on_kniterate(start.program());
    assert!(before > editor.work.passes().count());
    assert!(said(&editor).contains(&format!("{before} passes on Kniterate")), "{}", said(&editor));
    send(&mut editor, Action::Optimize { selection: false });
    let best = optimize_for(&start, 0..start.program().len(), goal, &mut |_| ());
    assert_eq!(actual_text(editor.program()), actual_text(best.program()));
    let after = on_kniterate(editor.program());
    assert!(said(&editor).contains(&format!("{before} → {after} passes on Kniterate")), "{}", said(&editor));
    let bound = lower_bound_for(editor.program(), goal);
    let words = format!("Lower bound: {bound} passes on Kniterate, {}.", goal.bound_assumes());
    assert_eq!(editor.bound_in_words(), Some(words));
}

#[test]
fn earlier_steps_are_counted_again_for_another_machine() {
    let mut editor = rib_on(Profile::SHIMA);
    send(&mut editor, Action::Tidy { selection: false });
    send(&mut editor, Action::Optimize { selection: false });
    send(&mut editor, Action::ShowPanel(Panel::Steps));
    send(&mut editor, Action::ChooseMachine(Some(Profile::KNITERATE)));
    for index in editor.work.listed_entries() {
        let listed = editor.work.history().entries()[index].passes_for(editor.work.goal());
        assert_eq!(listed, Some(on_kniterate(editor.work.proof_at(index).unwrap().program())));
    }
    let last = editor.work.history().index();
    send(&mut editor, Action::ToggleEntry(last));
    assert_eq!(editor.work.opened_entry().unwrap().listed.last().unwrap().1, on_kniterate(editor.program()));
}

#[test]
fn a_drag_forecasts_the_machines_passes() {
    let mut editor = rib_on(Profile::KNITERATE);
    let position = find(editor.program(), "xfer f.2 b.2", 0);
    let id = editor.program().get(position).unwrap().id;
    send(&mut editor, Action::Reveal(id));
    let (from, before) = (editor.pixel_of(position), on_kniterate(editor.program()));
    let point = |phase, at| Action::Pointer(Pointer { phase, id: 1, view: View::Graph, at, modified: false });
    let to = editor.pixel_of(position - 1);
    send(&mut editor, point(Phase::Press, from));
    send(&mut editor, point(Phase::Move, to));
    let forecast = editor.drop_forecast().unwrap();
    send(&mut editor, point(Phase::Release, to));
    let change = format!("{before} → {} passes on Kniterate", on_kniterate(editor.program()));
    assert!(forecast.contains(&change) && said(&editor).contains(&change), "{forecast} {}", said(&editor));
}

#[test]
fn the_header_names_the_machine_until_the_user_does() {
    let mut editor = Editor::default();
    open(&mut editor, "wide.k", &format!("{HEADER};;Machine: SWG091N2\n;;Width: 360\n"));
    assert_eq!(editor.work.tally().machine, Some(Machine::Shima));
    send(&mut editor, Action::ChooseMachine(Some(Profile::KNITERATE)));
    assert_eq!(editor.work.tally().machine, Some(Machine::Kniterate));
    send(&mut editor, Action::ChooseMachine(Some(Profile::SHIMA)));
    assert_eq!(editor.machine().unwrap().needles, 360);
    open(&mut editor, "rib.k", RIB);
    assert_eq!(editor.machine(), Some(Profile::SHIMA));
    send(&mut editor, Action::ChooseMachine(None));
    assert_eq!(
        (editor.work.goal(), editor.work.tally().passes),
        (Goal::AnyMachine, editor.work.passes().count())
    );
    assert_eq!(editor.checks.survey().passes_on(Machine::Kniterate), Some(on_kniterate(editor.program())));
}

#[test]
fn a_lesson_keeps_the_plain_count() {
    let mut editor = rib_on(Profile::KNITERATE);
    send(&mut editor, Action::Lesson(LessonAction::Open(0)));
    assert_eq!(
        (editor.work.goal(), editor.work.tally().passes),
        (Goal::Lesson, editor.work.passes().count())
    );
    assert!(editor.checks.survey().findings.is_empty());
    assert!(editor.bound_in_words().unwrap().contains(Goal::Lesson.bound_assumes()));
    send(&mut editor, Action::Lesson(LessonAction::Leave));
    assert_eq!(editor.work.tally().passes, on_kniterate(editor.program()));
}

#[test]
fn an_export_is_for_the_machine_and_named_for_it() {
    let mut editor = rib_on(Profile::KNITERATE);
    assert!(editor.checks.survey().findings.iter().any(|found| found.mend == Some(Mend::Export)));
    let (text, _) = export_for(editor.program(), &Profile::KNITERATE);
    assert_eq!(
        send(&mut editor, Action::Save(Format::ForMachine)),
        [("rib-kniterate.k".to_owned(), text.clone())]
    );
    open(&mut editor, "rib-kniterate.k", &text);
    assert!(editor.checks.survey().findings.iter().all(|found| found.mend != Some(Mend::Export)));
    assert_eq!(send(&mut editor, Action::Save(Format::ForMachine))[0].0, "rib-kniterate.k");
    send(&mut editor, Action::ChooseMachine(Some(Profile::SHIMA)));
    assert_eq!(send(&mut editor, Action::Save(Format::ForMachine))[0].0, "rib-shima.k");
    send(&mut editor, Action::ChooseMachine(None));
    open(&mut editor, "rib.k", RIB);
    let plain = actual_text(&import(RIB).unwrap().program);
    assert_eq!(send(&mut editor, Action::Save(Format::ForMachine)), [("rib.k".to_owned(), plain)]);
}

#[test]
fn optimize_says_what_a_pause_costs_even_when_it_finds_nothing() {
    let mut editor = Editor::default();
    open(
        &mut editor,
        "paused.k",
        &format!("{HEADER}in 3\ntuck + f1 3\ntuck + f2 3\nout 3\nxfer f1 b1\npause\nxfer f2 b2\n"),
    );
    send(&mut editor, Action::Optimize { selection: false });
    assert!(said(&editor).contains("`pause` on line 8 costs 1 pass"), "{}", said(&editor));
    assert_eq!(editor.checks.barriers().unwrap().lines, [8]);
}

#[test]
fn the_player_plays_the_passes_that_the_machine_adds() {
    let editor = rib_on(Profile::KNITERATE);
    let mut player = Player::of(&editor.work);
    assert_eq!(player.length(), on_kniterate(editor.program()));
    let captions: Vec<String> = (1..=player.length())
        .map(|number| {
            player.seek(number);
            player.caption(&player.tracks[0])
        })
        .collect();
    let returns = captions.iter().filter(|words| words.contains("empty return. The machine adds it")).count();
    assert!(
        returns > 0 && returns == estimate(editor.program(), &Profile::KNITERATE).returns,
        "{captions:#?}"
    );
}
