use crate::editor::testing::{open, send};
use crate::editor::{Action, Combine, Dialog, Editor, Query, RouteAction, Tone};
use crate::machine::profile::Profile;
use crate::machine::testing::HEADER;
use crate::machine::{Op, actual_text};

const CAST_ON: &str = "in 3\ntuck + f1 3\ntuck + f2 3\ntuck + f3 3\ntuck + f4 3\n";
const COURSE: &str = "rack 0\nknit - f4 3\nknit - f3 3\nknit - f2 3\nknit - f1 3\nout 3\n";
const CABLE: &str = "xfer f2 b2\nxfer f3 b3\nrack 1\nxfer b2 f3\nrack -1\nxfer b3 f2\n";
const OTHER_CABLE: &str = "xfer f2 b2\nxfer f3 b3\nrack -1\nxfer b3 f2\nrack 1\nxfer b2 f3\n";
const TWO_TRIPS: &str = "xfer f3 b3\nrack -1\nxfer b3 f2\nrack 0\nxfer f2 b2\nrack -1\nxfer b2 f1\n";

fn text(transfers: &str) -> String {
    format!("{HEADER}{CAST_ON}{transfers}{COURSE}")
}

fn with_transfers_selected(transfers: &str) -> Editor {
    let mut editor = Editor::default();
    open(&mut editor, "lace.k", &text(transfers));
    let ids = editor.program().iter().filter(|it| matches!(it.op, Op::Xfer { .. })).map(|it| it.id).collect();
    send(&mut editor, Action::Select(Query::Ids(ids), Combine::Replace));
    editor
}

fn edit(editor: &mut Editor, change: impl Fn(String) -> String) {
    send(editor, Action::ShowDialog(Some(Dialog::Text)));
    send(editor, Action::EditDraft(change(actual_text(editor.program()))));
    send(editor, Action::UseDraft);
}

fn said(editor: &Editor) -> (Tone, &str) {
    (editor.status.verdict().tone, &editor.status.verdict().text)
}

#[test]
fn routes_are_offered_with_their_passes_and_one_is_taken() {
    let one_at_a_time = "xfer f2 b2\nrack -1\nxfer b2 f1\nrack 0\nxfer f3 b3\nrack 1\nxfer b3 f4\n";
    let mut editor = with_transfers_selected(one_at_a_time);
    let before = editor.work.passes().count();
    send(&mut editor, Action::Route(RouteAction::Find));
    let offer = editor.routes.offer.clone().unwrap();
    assert_eq!((editor.layout.dialog, offer.present.tally.passes), (Some(Dialog::Reroute), before));
    assert!(
        offer.present.way.starts_with("1 to the back at 0, 1 to the front at −1"),
        "{}",
        offer.present.way
    );
    let promised = offer.others.unwrap()[0].tally.passes;
    send(&mut editor, Action::Route(RouteAction::Take(0)));
    assert!(promised < before, "{promised} of {before}");
    assert_eq!(editor.work.passes().count(), promised);
    assert_eq!(said(&editor).0, Tone::Proved);
}

#[test]
fn a_route_that_crosses_otherwise_is_refused_and_drawn() {
    let mut editor = with_transfers_selected(CABLE);
    send(&mut editor, Action::Route(RouteAction::Try(OTHER_CABLE.to_owned())));
    assert!(said(&editor).0 == Tone::Refused && editor.offers_mistake(), "{:?}", said(&editor));
    assert_eq!(editor.route_text().unwrap(), OTHER_CABLE);
    send(&mut editor, Action::SeeMistake);
    assert!(said(&editor).1.contains("the strands cross differently"), "{:?}", said(&editor));
    assert_eq!(editor.work.proof().step_count(), 0);

    send(&mut editor, Action::Route(RouteAction::Try("xfer f2 f3".to_owned())));
    assert!(said(&editor).1.starts_with("Line 1 of the route") && !editor.offers_mistake());
    send(
        &mut editor,
        Action::Route(RouteAction::Try("xfer f3 b3\nxfer f2 b2 ;also\nxfer b2 f3\nxfer b3 f2".to_owned())),
    );
    assert_eq!((said(&editor).0, editor.work.proof().step_count()), (Tone::Proved, 1));
}

#[test]
fn an_edit_extends_the_proof_or_shows_where_the_fabric_changes() {
    let mut editor = with_transfers_selected(CABLE);
    let document = editor.work.number();
    edit(&mut editor, |text| text.replace("xfer f2 b2\nxfer f3 b3", "xfer f3 b3\nxfer f2 b2"));
    assert_eq!((said(&editor).0, editor.work.number()), (Tone::Proved, document), "{:?}", said(&editor));
    assert!(actual_text(editor.program()).contains("xfer f3 b3\nxfer f2 b2"));
    assert_eq!(editor.drafts.unfinished(document).count(), 0);

    for line in ["x-stitch-number 9", "; a note"] {
        let document = editor.work.number();
        edit(&mut editor, |text| text.replace("knit - f3", &format!("{line}\nknit - f3")));
        assert!(said(&editor).0 == Tone::Proved && editor.work.number() != document, "{:?}", said(&editor));
        assert!(actual_text(editor.program()).contains(line));
    }

    edit(&mut editor, |_| text(OTHER_CABLE));
    assert_eq!(said(&editor).0, Tone::Differs);
    let [own, other] = editor.comparison.as_ref().unwrap().parting(editor.program());
    assert!(own.is_some() && other.is_some());
}

#[test]
fn a_comparison_is_proved_and_its_steps_can_be_taken() {
    let mut editor = with_transfers_selected(TWO_TRIPS);
    let short = "xfer f3 b3\nxfer f2 b2\nrack -1\nxfer b2 f1\nrack -2\nxfer b3 f1\n";
    let compare = |editor: &mut Editor, transfers| {
        send(editor, Action::Compare(Some(("other.k".to_owned(), text(transfers).into_bytes()))));
        (said(editor).0, editor.comparison.as_ref().unwrap().proof.is_some())
    };
    assert_eq!(compare(&mut editor, CABLE), (Tone::Differs, false));
    assert_eq!(compare(&mut editor, short), (Tone::Proved, true));
    send(&mut editor, Action::ExtendProof);
    assert!(actual_text(editor.program()).contains(short));
}

#[test]
fn fitting_reroutes_sliders_or_offers_half_gauge() {
    let mut editor = with_transfers_selected("xfer f2 bs2\nrack 1\nxfer bs2 f3\n");
    send(&mut editor, Action::ChooseMachine(Some(Profile::KNITERATE)));
    send(&mut editor, Action::FitToMachine { at_half_gauge: false });
    assert!(!editor.program().uses_sliders());

    let front: String = (1..=30).map(|n| format!("tuck + f{n} 1\n")).collect();
    let back: String = (1..=30).rev().map(|n| format!("tuck - b{n} 1\n")).collect();
    let tube =
        format!("{HEADER}in 1\n{front}{back}xfer f15 bs15\nrack 1\nxfer bs15 f16\nrack 0\nknit + f16 1\n");
    open(&mut editor, "tube.k", &tube);
    send(&mut editor, Action::FitToMachine { at_half_gauge: false });
    assert!(
        said(&editor).1.contains("Row 2") && said(&editor).1.ends_with("Fit at half gauge."),
        "{:?}",
        said(&editor)
    );
    send(&mut editor, Action::FitToMachine { at_half_gauge: true });
    assert!(!editor.program().uses_sliders());
}
