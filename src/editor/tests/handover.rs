use crate::editor::testing::{open, send};
use crate::editor::{Action, Dialog, Editor, HandoverAction, Tone};
use crate::kcode::Waste;
use crate::machine::profile::Machine;
use crate::machine::testing::HEADER;

fn act(editor: &mut Editor, action: HandoverAction) -> Vec<(String, String)> {
    send(editor, Action::Handover(action))
}

fn at_the_machine(editor: &mut Editor) {
    send(editor, Action::ShowDialog(Some(Dialog::Knit)));
    act(editor, HandoverAction::ChooseMachine(Machine::Kniterate));
}

#[test]
fn the_sheet_follows_the_choices_and_its_file_opens_again() {
    let mut editor = Editor::default();
    at_the_machine(&mut editor);
    act(
        &mut editor,
        HandoverAction::ChooseWaste(Waste { rows: 20, carrier: Some(5), draw_carrier: Some(2) }),
    );
    let sheet = editor.handover.current_sheet().unwrap().clone();
    let yarns: Vec<_> = sheet.threading.iter().map(|it| format!("{} {}", it.number, it.yarn)).collect();
    assert_eq!(yarns, ["2 draw thread", "3 the piece's yarn", "5 waste yarn"]);
    let (name, with_waste) = act(&mut editor, HandoverAction::DownloadKcode).remove(0);
    assert_eq!(with_waste.lines().filter(|line| line.starts_with(['<', '>'])).count(), sheet.passes);

    act(&mut editor, HandoverAction::AddWaste(false));
    let (_, bare) = act(&mut editor, HandoverAction::DownloadKcode).remove(0);
    send(&mut editor, Action::Compare(Some((name.clone(), bare.into_bytes()))));
    assert_ne!(editor.status.verdict().tone, Tone::Differs);
    assert!(editor.comparison.is_some());

    open(&mut editor, &name, &with_waste);
    assert_eq!((editor.work.name(), editor.work.tally().passes), ("command.kc", sheet.passes));
    open(&mut editor, &name, &with_waste.replacen("Kn-Kn", "Kn-Zz", 1));
    assert!(editor.drafts.bad_file().is_some());
}

#[test]
fn a_broken_limit_leaves_nothing_to_download() {
    let mut editor = Editor::default();
    open(&mut editor, "far.k", &format!("{HEADER}in 3\ntuck + f1 3\nrack 6\nxfer f1 b-5\nout 3\n"));
    at_the_machine(&mut editor);
    assert!(editor.handover.current_sheet().unwrap().findings[0].is_error);
    assert_eq!(act(&mut editor, HandoverAction::DownloadKcode), []);
}
