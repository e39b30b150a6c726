use crate::editor::testing::{open, send};
use crate::editor::{Action, Combine, EXAMPLES, Format, LESSONS, LessonAction, Query, Tone};
use crate::editor::{ChartAction, Editor, Effect, PatternAction, PatternEffect, Place};
use crate::machine::Op;
use crate::pattern::Language;
use crate::scene::{Point, Theme};

const RIB: &str = "Pattern CO 4; ** Row a: k1, p1, k1, p1 ** 3 times BO count";

fn act(editor: &mut Editor, action: PatternAction) -> Vec<(String, String)> {
    send(editor, Action::Pattern(action))
}

fn names(editor: &Editor) -> Vec<&str> {
    editor.patterns.shelf.sheets().iter().map(|sheet| sheet.name.as_str()).collect()
}

fn selected(editor: &Editor) -> Vec<String> {
    let program = editor.program();
    let own = editor.focus.selection().positions().iter().filter_map(|&at| program.get(at));
    own.filter(|it| !it.op.is_implied()).map(|it| program.source().formal(it)).collect()
}

#[test]
fn an_error_keeps_the_last_chart_and_refuses_to_compile() {
    let mut editor = Editor::default();
    open(&mut editor, "rib.rows", RIB);
    assert!(editor.patterns.is_shown() && editor.patterns.report().printed == "3\n");
    act(&mut editor, PatternAction::Type(RIB.replace("CO 4", "CO 5")));
    assert!(editor.patterns.is_chart_old() && editor.patterns.chart().unwrap().columns == 4);
    act(&mut editor, PatternAction::Compile);
    assert!(editor.status.verdict().text.contains("row 1 works 4 stitches, but 5 are on the needle"));
    assert!(editor.patterns.is_shown() && editor.jobs.busy().is_none() && editor.work.revision() == 0);
    assert!(act(&mut editor, PatternAction::SaveChart).is_empty());
}

#[test]
fn a_late_report_is_ignored_and_typing_calls_off_a_compile() {
    let mut editor = Editor::default();
    open(&mut editor, "rib.rows", RIB);
    let effects = editor.dispatch(Action::Pattern(PatternAction::Compile)).effects;
    let Some(Effect::Pattern(PatternEffect::Run(job))) = effects.last() else { panic!("{effects:?}") };
    act(&mut editor, PatternAction::Type(RIB.replace("3 times", "5 times")));
    act(&mut editor, PatternAction::Finished { place: job.place, version: job.version, report: job.run() });
    assert!(
        editor.patterns.report().printed == "5\n"
            && editor.work.revision() == 0
            && editor.jobs.busy().is_none()
    );
}

#[test]
fn a_cell_and_its_instructions_find_each_other_after_optimize_and_a_saved_file() {
    let mut editor = Editor::default();
    act(&mut editor, PatternAction::OpenCompiled("rib.rows".to_owned(), RIB.to_owned()));
    assert!(
        editor.work.name() == "rib.k"
            && !editor.patterns.is_shown()
            && editor.status.verdict().tone == Tone::Note
    );
    let walk_to_first_purl = |editor: &mut Editor| {
        let step = ChartAction::Step { rows: 0, columns: -1 };
        for action in [ChartAction::Resize(Point::new(300.0, 200.0)), step, step] {
            act(editor, PatternAction::Chart(Place::BesideProgram, action));
        }
    };
    walk_to_first_purl(&mut editor);
    assert_eq!(selected(&editor), ["xfer f.3 b.3", "knit - b.3 8 (3,1)", "xfer b.3 f.3"]);

    send(&mut editor, Action::Optimize { selection: false });
    let (name, saved) = send(&mut editor, Action::Save(Format::Work)).remove(0);
    let mut editor = Editor::default();
    open(&mut editor, &name, &saved);
    walk_to_first_purl(&mut editor);
    assert!(selected(&editor).iter().any(|text| text.starts_with("knit - b.3")), "{:?}", selected(&editor));

    let is_back_knit =
        |op: &Op| matches!(op, Op::Stitch(stitch) if stitch.needle.to_string().starts_with('b'));
    let last = editor.program().iter().filter(|it| is_back_knit(&it.op)).last().unwrap().id;
    send(&mut editor, Action::Select(Query::Ids(vec![last]), Combine::Replace));
    assert_eq!(editor.chart_caption(Place::BesideProgram), "Row 3, stitch 4: purl");
    send(&mut editor, Action::GoToEntry(0));
    assert!(editor.linked_chart.pattern().is_none() && editor.linked_chart.chart().is_none());
}

#[test]
fn opening_a_pattern_never_replaces_another() {
    let mut editor = Editor::default();
    open(&mut editor, "rib.rows", RIB);
    open(&mut editor, "rib.rows", RIB);
    assert_eq!(names(&editor), ["rib.rows"]);
    act(&mut editor, PatternAction::Type("mine".to_owned()));
    open(&mut editor, "rib.rows", RIB);
    open(&mut editor, "pasted.k", "knit a = { row1: k; }");
    assert_eq!(names(&editor), ["rib-2.rows", "rib.rows", "pasted.kp"]);
    assert_eq!(editor.patterns.shelf.sheets()[0].text, "mine");
}

#[test]
fn both_starting_texts_make_a_chart() {
    let mut editor = Editor::default();
    for language in [Language::Kp, Language::Rows] {
        act(&mut editor, PatternAction::SetLanguage(language));
        assert!(editor.patterns.report().found.is_empty() && editor.patterns.chart().is_some());
    }
}

#[test]
fn readk_reads_what_is_open_and_savek_only_offers() {
    let mut editor = Editor::default();
    open(&mut editor, "part.kp", "knit part = { row1: k, p, k; }");
    let downloads =
        open(&mut editor, "a.kp", "knit a = readk(\"part.kp\"); savek(a, INSTRUCTION, \"../b?.kp\");");
    assert!(downloads.is_empty() && editor.patterns.chart().unwrap().columns == 3);
    let (name, text) = act(&mut editor, PatternAction::SaveWritten(0)).remove(0);
    assert!(name == "b_.kp" && text.contains("k, p, k"), "{name} {text}");
}

#[test]
fn the_largest_chart_costs_no_more_than_its_pane() {
    let mut editor = Editor::default();
    open(&mut editor, "big.rows", "Pattern CO 500; ** Row a: *k1, p1* 250 times ** 500 times BO");
    for action in [ChartAction::Resize(Point::new(660.0, 660.0)), ChartAction::Zoom(None, 1e-9)] {
        act(&mut editor, PatternAction::Chart(Place::Page, action));
    }
    let shapes = editor.chart_scene(Place::Page, &Theme::LIGHT).shapes.len();
    assert!((5_000..20_000).contains(&shapes), "{shapes}");
}

#[test]
fn a_gallery_pattern_opens_compiled_with_its_chart_or_on_the_page_that_shows() {
    let (mut editor, index) =
        (Editor::default(), EXAMPLES.iter().position(|it| it.file == "cable.kp").unwrap());
    send(&mut editor, Action::OpenExample(index));
    assert_eq!(
        (editor.work.name(), editor.status.verdict().text.as_str()),
        ("cable.k", EXAMPLES[index].advice)
    );
    assert_eq!(editor.linked_chart.chart().unwrap().rows, 12);
    act(&mut editor, PatternAction::Show);
    send(&mut editor, Action::OpenExample(index));
    assert!(editor.patterns.is_shown() && names(&editor) == ["cable.kp"]);
}

#[test]
fn the_pattern_lesson_is_solved_in_the_chart_as_it_says() {
    let mut editor = Editor::default();
    let lesson = LESSONS.iter().position(|it| it.name == "pattern").unwrap();
    send(&mut editor, Action::Lesson(LessonAction::Open(lesson)));
    let step = |editor: &mut Editor, rows, columns| {
        act(editor, PatternAction::Chart(Place::BesideProgram, ChartAction::Step { rows, columns }));
        editor.course.as_ref().unwrap().done
    };
    assert_eq!([(0, 0), (0, -1), (0, -1)].map(|(rows, columns)| step(&mut editor, rows, columns)), [0, 0, 1]);
    send(&mut editor, Action::Optimize { selection: false });
    assert_eq!([step(&mut editor, 1, 0), step(&mut editor, 1, 0)], [2, 3]);
}
