use crate::editor::lessons::{
    Deed, Exercise, GLOSSARY, LESSONS, LEVELS, Lesson, LessonAction, Move, phrases,
};
use crate::editor::testing::{open, send};
use crate::editor::{Action, Combine, Dialog, Editor, Phase, Pointer, Query, Rewrite, Tone, Verdict, View};
use crate::editor::{FabricAction, HandoverAction, RouteAction};
use crate::machine::Id;
use crate::machine::profile::Machine;
use crate::machine::testing::{HEADER, find};
use crate::saved::Saved;
use crate::scene::Point;
use crate::schedule::Rule;
use fastrand::Rng;

fn act(editor: &mut Editor, action: LessonAction) {
    send(editor, Action::Lesson(action));
}

fn lesson(name: &str) -> Editor {
    let mut editor = Editor::default();
    act(&mut editor, LessonAction::Open(LESSONS.iter().position(|it| it.name == name).unwrap()));
    assert!(editor.course.is_some(), "{name}: {}", editor.status.verdict().text);
    editor
}

fn done(editor: &Editor) -> usize {
    editor.course.as_ref().unwrap().done
}

fn is_finished(editor: &Editor) -> bool {
    editor.course.as_ref().unwrap().task().is_none()
}

fn select(editor: &mut Editor, positions: &[usize]) {
    let ids: Vec<Id> = positions.iter().map(|&at| editor.program().get(at).unwrap().id).collect();
    send(editor, Action::Select(Query::Ids(ids), Combine::Replace));
}

fn select_texts(editor: &mut Editor, starts: &[&str]) {
    let positions: Vec<usize> = starts.iter().map(|start| find(editor.program(), start, 0)).collect();
    select(editor, &positions);
}

fn drag(editor: &mut Editor, position: usize, columns: f64, rows: f64) {
    send(editor, Action::Resize { width: 3000.0, height: 10_000.0 });
    send(editor, Action::Fit);
    let from = editor.pixel_of(position);
    // Rackings have rows too, so the height is that of the instruction so many further on.
    let timeline = editor.camera.timeline();
    let y = editor.camera.viewport().y(timeline.middle(position.saturating_add_signed(rows as isize)));
    let to = Point::new(from.x + columns * editor.camera.viewport().scale_x, y);
    for (phase, at) in [(Phase::Press, from), (Phase::Move, to), (Phase::Release, Point::default())] {
        send(editor, Action::Pointer(Pointer { phase, id: 1, view: View::Graph, at, modified: false }));
    }
}

/// Asks for a hint, and does what it says with the pointer and the buttons. Gives its words.
fn follow_hint(editor: &mut Editor) -> String {
    act(editor, LessonAction::Hint);
    let words = editor.course.as_ref().unwrap().hint.clone().unwrap();
    let stage = editor.next_stage();
    match stage.unwrap_or_else(|| panic!("{}, task {}: {words}", editor.work.name(), done(editor) + 1)).next {
        Move::Select(positions) => select(editor, &positions),
        Move::SelectPass(index) => _ = send(editor, Action::Select(Query::Pass(index), Combine::Replace)),
        Move::Drag(moved, to) => {
            let from = if to <= moved[0] { moved[0] } else { moved[moved.len() - 1] + 1 };
            drag(editor, moved[0], 0.0, to as f64 - from as f64);
        }
        Move::Rewrite(Rewrite::Sideways(moved, by)) => drag(editor, moved[0], f64::from(by), 0.0),
        Move::Rewrite(Rewrite::Rule(rule, _)) | Move::Attempt(Rewrite::Rule(rule, _)) => {
            send(editor, Action::Apply(rule));
        }
        Move::Rewrite(Rewrite::Reroute(_)) => {
            send(editor, Action::Route(RouteAction::Find));
            send(editor, Action::Route(RouteAction::Take(0)));
        }
        Move::MakeSaving(_) => _ = send(editor, Action::MakeSaving),
        Move::Repeat => _ = send(editor, Action::Repeat),
        Move::SeeFabric => _ = send(editor, Action::Fabric(FabricAction::Show(Some(true)))),
        Move::Do(Deed::Download) => {
            send(editor, Action::ShowDialog(Some(Dialog::Knit)));
            send(editor, Action::Handover(HandoverAction::ChooseMachine(Machine::Kniterate)));
            assert_eq!(send(editor, Action::Handover(HandoverAction::DownloadKcode))[0].0, "command.kc");
        }
        Move::Rewrite(rewrite) | Move::Attempt(rewrite) => _ = send(editor, Action::Rewrite(rewrite)),
        Move::SeeMistake => _ = send(editor, Action::SeeMistake),
        Move::Do(Deed::Watch) => act(editor, LessonAction::Watched),
        Move::GoBack(entry) => {
            (entry..editor.work.history().index()).for_each(|_| _ = send(editor, Action::Undo))
        }
    }
    words
}

fn solve(editor: &mut Editor) -> Vec<String> {
    let mut hints = Vec::new();
    while !is_finished(editor) {
        hints.push(follow_hint(editor));
        assert!(hints.len() < 80, "{}: {hints:#?}", editor.work.name());
    }
    hints
}

#[test]
fn every_lesson_is_solved_by_following_its_hints_and_handed_in() {
    for name in LESSONS.iter().map(|it| it.name) {
        let mut editor = lesson(name);
        assert_eq!((done(&editor), editor.checks.survey().findings.len()), (0, 0), "{name}");
        let mut hints = Vec::new();
        while !is_finished(&editor) {
            let before = done(&editor);
            hints.push(follow_hint(&mut editor));
            assert!(done(&editor) <= before + 1 && hints.len() <= 12, "{name}: {hints:#?}");
        }
        assert!(!hints.iter().any(|hint| hint.contains("Undo")), "{name}: {hints:#?}");
        assert!(
            editor.course.as_ref().unwrap().lesson.par.is_none_or(|par| editor.work.passes().count() <= par)
        );
        let mut replayed = 0;
        Saved::replay(&editor.work.history().saved().to_json(), &mut |proof| {
            replayed = crate::machine::stats(proof.program()).passes;
        })
        .unwrap();
        assert_eq!(replayed, editor.work.passes().count());
    }
}

fn wander(editor: &mut Editor, rng: &mut Rng, steps: usize, changes_needles: bool) {
    let goal = editor.work.history().index() + steps;
    for _ in 0..steps * 40 {
        let first = rng.usize(..editor.program().len() - 1);
        select(editor, &[first, first + 1][..rng.usize(1..=2)]);
        let action = match rng.u8(..4) {
            0 => Action::MoveInTime { later: rng.bool(), far: rng.bool() },
            1 if rng.bool() => Action::MoveSideways(if rng.bool() { 1 } else { -1 }),
            _ => Action::Apply(Rule::ALL[rng.usize(..Rule::ALL.len())]),
        };
        let is_sideways = matches!(
            action,
            Action::MoveSideways(_) | Action::Apply(Rule::ConjugateLeft | Rule::ConjugateRight)
        );
        if changes_needles || !is_sideways {
            send(editor, action);
        }
        if editor.work.history().index() >= goal {
            break;
        }
    }
}

#[test]
fn hints_lead_home_from_wherever_the_learner_has_wandered() {
    let (mut runs, mut retreats) = (0, 0);
    for name in LESSONS.iter().filter(|it| !it.text.contains("Tools: all")).map(|it| it.name) {
        for seed in 0..12 {
            let (mut editor, mut rng) = (lesson(name), Rng::with_seed(seed));
            for _ in 0..seed % 4 {
                if !is_finished(&editor) {
                    follow_hint(&mut editor);
                }
            }
            let changes_needles = seed % 3 == 0;
            wander(&mut editor, &mut rng, 1 + seed as usize % 7, changes_needles);
            let has_retreated = solve(&mut editor).iter().any(|hint| hint.contains("Undo"));
            // For a stitch that has strayed to another needle, Undo is good advice.
            if !changes_needles {
                (runs, retreats) = (runs + 1, retreats + usize::from(has_retreated));
            }
        }
    }
    assert!(retreats * 10 < runs, "{retreats} of {runs} went back");
}

#[test]
fn show_me_plays_one_task_and_is_remembered() {
    for name in LESSONS.iter().map(|it| it.name) {
        let mut editor = lesson(name);
        while !is_finished(&editor) {
            let before = done(&editor);
            act(&mut editor, LessonAction::ShowMe);
            (0..20).for_each(|_| act(&mut editor, LessonAction::Beat));
            if editor.layout.dialog == Some(Dialog::Player) {
                act(&mut editor, LessonAction::Watched);
                send(&mut editor, Action::ShowDialog(None));
            }
            // Show me opens the dialog, and leaves the download to the learner.
            if editor.layout.dialog == Some(Dialog::Knit) {
                follow_hint(&mut editor);
            }
            assert_eq!(done(&editor), before + 1, "{name}");
        }
        assert!(editor.course.as_ref().unwrap().was_shown);
    }
}

#[test]
fn no_shortcut_does_a_lesson_by_hand() {
    let mut editor = lesson("swap");
    send(&mut editor, Action::Optimize { selection: false });
    assert!(editor.status.verdict().text.contains("is off") && editor.work.history().actions().count() == 0);

    let mut solved = lesson("swap");
    solve(&mut solved);
    let text = crate::machine::actual_text(solved.program());
    open(&mut editor, "swap.k", &text);
    open(&mut editor, "swap.reknit", &solved.work.history().saved().to_json());
    act(&mut editor, LessonAction::Return);
    for action in [Action::ShowDialog(Some(Dialog::Text)), Action::EditDraft(text), Action::UseDraft] {
        send(&mut editor, action);
    }
    assert_eq!((editor.work.passes().count(), done(&editor)), (solved.work.passes().count(), 0));
    assert!(editor.course_in_hand().is_none());
    act(&mut editor, LessonAction::Return);
    solve(&mut editor);
    open(&mut editor, "mine.k", HEADER);
    assert!(editor.course.is_none(), "a finished lesson has nothing to go back to");
}

#[test]
fn a_route_that_no_hint_gives_counts() {
    let mut editor = lesson("swap");
    let moves = [
        ("xfer b.3", "xfer b.1"),
        ("xfer b.2", "xfer b.1"),
        ("xfer f.1", "xfer f.3"),
        ("xfer f.2", "xfer f.3"),
    ];
    for pair in moves {
        assert!(!is_finished(&editor));
        let [from, to] = <[&str; 2]>::from(pair).map(|start| find(editor.program(), start, 0));
        drag(&mut editor, from, 0.0, to as f64 - from as f64);
    }
    assert!(is_finished(&editor));
}

#[test]
fn the_mistake_is_shown_and_not_applied() {
    let mut editor = lesson("refused");
    select_texts(&mut editor, &["miss - f.2", "xfer f.2"]);
    send(&mut editor, Action::Apply(Rule::Swap));
    let revision = editor.work.revision();
    assert!(editor.offers_mistake());
    send(&mut editor, Action::SeeMistake);
    assert!(
        editor.status.verdict().tone == Tone::Differs
            && editor.status.verdict().text.contains("Inside the rings")
    );
    assert_eq!((editor.comparison.is_some(), editor.work.revision()), (true, revision));
    send(&mut editor, Action::Resize { width: 300.0, height: 200.0 });
    send(&mut editor, Action::Escape);
    assert_eq!((editor.camera.viewport().width, editor.camera.viewport().height), (300.0, 200.0));

    open(
        &mut editor,
        "empty.k",
        &format!("{HEADER}in 3\ntuck + f1 3\nmiss + f2 3\nxfer f2 b2\ntuck + f3 3\n"),
    );
    select_texts(&mut editor, &["miss + f.2", "xfer f.2"]);
    send(&mut editor, Action::Apply(Rule::Swap));
    send(&mut editor, Action::SeeMistake);
    assert!(editor.status.verdict().text.contains("no difference") && editor.comparison.is_none());

    select_texts(&mut editor, &["tuck + f.1", "miss + f.2"]);
    send(&mut editor, Action::Apply(Rule::Swap));
    assert!(editor.status.verdict().tone == Tone::Refused && !editor.offers_mistake());
}

const OWN: &str = "Lesson: Mine\nTask: Do it.\nGoal: passes par\nKnitout:\n;!knitout-2\n;;Carriers: 1 2 3\nin 3\ntuck + f1 3\ntuck + f2 3\nknit - f2 3\nxfer f2 b2\nknit - f1 3\n";

#[test]
fn a_teachers_lesson_opens_however_it_was_saved() {
    let untidy = format!("\u{feff}# mine\n\n{}", OWN.replace("Goal: passes par", " goal： Passes  par."));
    for text in [OWN.to_owned(), untidy.replace('\n', "\r\n")] {
        let mut editor = Editor::default();
        open(&mut editor, "notes.txt", &text);
        assert_eq!(
            editor.course.as_ref().map(|it| (it.lesson.title.as_str(), it.built_in)),
            Some(("Mine", None))
        );
        assert_eq!(solve(&mut editor).len(), 1);
    }
}

#[test]
fn a_lesson_may_start_from_a_pattern() {
    let text = "Lesson: Rib\nTools: all\nTask: Optimize.\nGoal: passes par\nPattern:\nPattern\n  CO 4;\n  Row a: k1, p1, k1, p1;\nBO\n";
    let mut editor = Editor::default();
    open(&mut editor, "rib.lesson", text);
    assert!(editor.course.is_some(), "{}", editor.status.verdict().text);
    assert!(solve(&mut editor)[0].contains("Optimize"));
    assert_eq!(Lesson::read(&text.replace("k1, p1;", "k1, p5;")).err().unwrap()[0].span.line, 8);
}

#[test]
fn the_manuals_lesson_can_be_solved() {
    let manual = include_str!("../../../docs/lessons.md");
    let mut editor = Editor::default();
    open(&mut editor, "a.lesson", manual.split("```text\n").nth(1).unwrap().split("```").next().unwrap());
    assert!(!solve(&mut editor).is_empty());
}

#[test]
fn a_bad_lesson_is_refused_by_line() {
    let cases = [
        ("Lesson: Mine", "Mine", 1, "no title"),
        ("Goal:", "Gaol:", 3, "`Gaol` is not a field"),
        ("Goal: passes par", "", 2, "no goal"),
        ("Task: Do it.", "Tools: saw\nTask: Do it.", 2, "not a set of tools"),
        ("Task: Do it.", "Goal: watch\nTask: Do it.", 2, "belongs to no task"),
        ("passes par", "passes few", 3, "misworded"),
        ("passes par", "win", 3, "not a goal"),
        ("passes par", "select knit", 3, "2 lines"),
        ("passes par", "select knit #3", 3, "no instruction"),
        ("passes par", "select pass 9", 3, "no pass 9"),
        ("passes par", "mistake of xfer and knit - f1", 3, "does not refuse"),
        ("passes par", "stacked 3 and 2", 3, "needs Rearrange"),
        ("passes par", "passes par\nGoal: watch", 4, "share a task"),
        ("xfer f2 b2", "xfer f2 b5", 11, "b5"),
        ("Knitout:", "Example: none.k", 4, "not an example"),
        ("Knitout:", "", 12, "no program"),
        ("knit - f1 3", &"xfer f1 b1\nxfer b1 f1\n".repeat(200), 4, "may have 400"),
    ];
    for (good, bad, line, words) in cases {
        let mut editor = Editor::default();
        open(&mut editor, "bad.lesson", &OWN.replacen(good, bad, 1));
        let found = &editor.drafts.bad_file().unwrap_or_else(|| panic!("{bad} was taken")).found;
        assert!(found.iter().any(|it| it.line == line && it.message.contains(words)), "{bad}: {found:?}");
        assert!(editor.course.is_none() && editor.work.revision() == 0);
    }
}

#[test]
fn no_damage_to_a_lesson_causes_a_panic() {
    let mut rng = Rng::with_seed(1);
    for text in LESSONS.iter().filter(|it| !it.text.contains("Tools: all")).map(|it| it.text) {
        for _ in 0..25 {
            let mut words: Vec<&str> = text.split_inclusive([' ', '\n']).collect();
            let goals: Vec<usize> = (0..words.len()).filter(|&at| words[at] == "Goal: ").collect();
            let at = goals[rng.usize(..goals.len())] + rng.usize(..5);
            words[at] = ["", "\n", "é ", "#0 ", "-9999999999 ", "and ", words[rng.usize(..words.len())]]
                [rng.usize(..7)];
            let mut editor = Editor::default();
            open(&mut editor, "a.lesson", &words.concat());
            assert_ne!(editor.course.is_some(), editor.drafts.bad_file().is_some());
            act(&mut editor, LessonAction::Hint);
        }
    }
}

#[test]
fn no_word_of_the_glossary_comes_before_the_lesson_that_explains_it() {
    let mut first_use = vec![None; GLOSSARY.len()];
    for built_in in LESSONS {
        let lesson = Lesson::read(built_in.text).ok().unwrap();
        let tasks = lesson.tasks.iter().flat_map(|task| task.words.iter().chain(&task.afterword));
        let all: Vec<String> = lesson.introduction.iter().chain(tasks).cloned().collect();
        for term in phrases(&all).concat().iter().filter_map(|phrase| phrase.term) {
            first_use[term].get_or_insert(built_in.name);
        }
    }
    let misplaced: Vec<_> =
        GLOSSARY.iter().zip(first_use).filter(|(term, used)| *used != Some(term.lesson)).collect();
    assert!(misplaced.is_empty(), "{misplaced:#?}");
}

#[test]
fn a_term_is_linked_once_and_the_text_stays_whole() {
    let text = "Beds, an `xfer`, `knit - f1`, é needle’s purlin, a slide, and beds.";
    let found = phrases(&[text.to_owned()]).concat();
    let linked: Vec<&str> = found.iter().filter(|it| it.term.is_some()).map(|it| &*it.text).collect();
    assert_eq!(linked, ["Beds", "xfer", "needle"]);
    assert_eq!(found.iter().map(|it| &*it.text).collect::<String>(), text.replace('`', ""));
}

#[test]
fn a_wrong_click_is_answered_and_the_next_task_starts_clean() {
    let mut editor = lesson("graph");
    let answer = |editor: &Editor| editor.course.as_ref().unwrap().answer.clone().unwrap_or_default();
    select_texts(&mut editor, &["xfer"]);
    assert!(answer(&editor).contains("from front needle 2 to back needle 2"), "{}", answer(&editor));
    for (start, tasks) in [("tuck + f.1", 1), ("knit - f.1", 2), ("knit - b.2", 3)] {
        select_texts(&mut editor, &[start]);
        assert_eq!(
            (done(&editor), editor.focus.selection().ids().len(), answer(&editor)),
            (tasks, 0, String::new())
        );
    }
    select_texts(&mut editor, &["knit - f.3"]);
    assert!(answer(&editor).contains("1 of the 2"));
    select_texts(&mut editor, &["knit - f.3", "knit - b.2"]);
    assert!(answer(&editor).contains("on back needle 2, should not be selected"));
}

#[test]
fn an_earlier_edition_of_a_lesson_goes_on_where_it_was() {
    let index = LESSONS.iter().position(|it| it.name == "swap").unwrap();
    let old = LESSONS[index]
        .text
        .replace("To purl,", "Picture: imagine it.\nTo purl,")
        .replace("in 3\n", "in 3 ;old\n");
    assert!(LESSONS[index].is_edition(&old));
    let mut editor = lesson("swap");
    follow_hint(&mut editor);
    let saved = editor.work.history().saved().to_json();
    let mut editor = Editor::default();
    open(&mut editor, "swap.reknit", &saved);
    act(&mut editor, LessonAction::Resume { text: old, done: 1, was_shown: false, built_in: Some(index) });
    let course = editor.course_in_hand().unwrap();
    assert_eq!((course.done, course.built_in, editor.work.history().actions().count()), (1, Some(index), 1));
    assert!(course.lesson.introduction[0].starts_with("Picture: imagine it."));
}

#[test]
fn every_exercise_has_passes_to_save_and_hints_that_reach_its_par() {
    for level in 0..LEVELS.len() {
        let mut programs = std::collections::BTreeSet::new();
        for seed in 0..12 {
            let (mut editor, exercise) = (Editor::default(), Exercise { level, seed: seed.to_string() });
            act(&mut editor, LessonAction::Practise(exercise.clone()));
            let course = editor.course.as_ref().unwrap_or_else(|| panic!("{}", editor.status.verdict().text));
            assert_eq!((course.link(), course.done), (Some(exercise.link()), 0));
            assert!(editor.checks.survey().findings.is_empty(), "{exercise:?}");
            programs.insert(course.lesson.knitout.clone());
            let hints = solve(&mut editor);
            assert!(!hints.iter().any(|hint| hint.contains("Undo")), "{exercise:?}: {hints:#?}");
        }
        assert!(programs.len() >= 8, "level {level} has only {}", programs.len());
    }
}

#[test]
fn a_link_gives_the_same_exercise_in_every_build() {
    let exercise = |link| Exercise::of_link(link, "7").unwrap();
    assert_eq!(exercise("#practice=2&seed=Ada"), Ok(Exercise { level: 1, seed: "ada".to_owned() }));
    assert_eq!(exercise("#practice=3").unwrap().link(), "#practice=3&seed=7");
    for bad in
        ["#practice=0", "#practice=99", "#practice=", "#practice=1&seed=a\nTask: b", "#practice=1&seed=`"]
    {
        assert!(exercise(bad).is_err(), "{bad}");
    }
    let moved = |level| {
        let text = Exercise { level, seed: "41".to_owned() }.lesson();
        text.lines()
            .filter_map(|line| line.strip_prefix("xfer f")?.split(' ').next())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        [0, 1, 2, 3].map(moved),
        ["4 3 2 1", "7 6 2 6 7 7 6", "8 5 2 7 3", "7 4 10 9 1 1 9 10 7 4 10 9 1 1 9 10"]
    );
}

#[test]
fn the_first_advice_stays_until_it_is_done() {
    let mut editor = Editor::default();
    let first = editor.first_advice().unwrap();
    select(&mut editor, &[0]);
    send(&mut editor, Action::Apply(Rule::Slide));
    assert_eq!((first.is_done, editor.first_advice()), (false, Some(first)));
    send(&mut editor, Action::Optimize { selection: false });
    assert!(editor.first_advice().unwrap().is_done);
    send(&mut editor, Action::Save(crate::editor::Format::Knitout));
    let Verdict { tone, text, .. } = editor.status.verdict();
    assert!(
        *tone == Tone::Proved && text.contains("Every step is proved") && !text.contains("not proof"),
        "{text}"
    );
    act(&mut editor, LessonAction::HideAdvice);
    assert_eq!(editor.first_advice(), None);
}

#[test]
fn a_handed_in_file_says_what_help_was_used_even_if_it_was_undone() {
    let hand_in = |editor: &Editor| editor.work.history().saved().to_json();
    let read = |json: &str| {
        let mut teacher = Editor::default();
        open(&mut teacher, "work.reknit", json);
        teacher.status.verdict().text.clone()
    };
    assert!(!read(&hand_in(&Editor::default())).contains("Help"));
    let mut editor = lesson("swap");
    send(&mut editor, Action::Optimize { selection: false });
    assert!(read(&hand_in(&editor)).ends_with("Help used: none."), "a refused Optimize is no help");
    act(&mut editor, LessonAction::ShowMe);
    act(&mut editor, LessonAction::ShowMe);
    assert!(read(&hand_in(&editor)).ends_with("Help used: Show me."));
    act(&mut editor, LessonAction::Hint);
    act(&mut editor, LessonAction::Leave);
    send(&mut editor, Action::Optimize { selection: false });
    send(&mut editor, Action::Undo);
    let json = hand_in(&editor);
    assert!(read(&json).ends_with("Help used: Hint, Show me, Optimize."));
    assert!(read(&json.replace("\"hint\":true", "\"hint\":false")).contains("record of help was changed"));

    let mut reloaded = Editor::default();
    open(&mut reloaded, "swap.reknit", &json);
    assert_eq!(hand_in(&reloaded), json);
}
