use crate::editor::testing::{open, send};
use crate::editor::{Action, Dialog, Editor, FabricAction, Format, Player, RingKind, Whose};
use crate::machine::testing::find;
use crate::machine::{Op, actual_text};
use crate::scene::{Point, Theme};

fn showing() -> Editor {
    let mut editor = Editor::default();
    for whose in [Whose::Own, Whose::Other] {
        send(&mut editor, Action::Fabric(FabricAction::Resize(whose, Point::new(500.0, 500.0))));
    }
    send(&mut editor, Action::Fabric(FabricAction::Show(None)));
    editor
}

#[test]
fn a_stitch_leads_to_its_instructions_and_back_from_either_side() {
    let mut editor = showing();
    let purl = editor.program().get(find(editor.program(), "knit - b.2", 0)).unwrap().id;
    for name in ["A purl", "A knit"] {
        send(&mut editor, Action::Hover(Some(purl)));
        let at = editor.fabric_rings(Whose::Own)[0].centre;
        send(&mut editor, Action::Hover(None));
        send(&mut editor, Action::Fabric(FabricAction::Hover(Some(at))));
        assert!(editor.hovered_words().unwrap().starts_with(name), "{:?}", editor.hovered_words());
        send(&mut editor, Action::Fabric(FabricAction::Pick { at, adds: false }));
        let selected =
            editor.focus.selection().positions().iter().map(|&at| editor.program().get(at).unwrap());
        let selected: Vec<_> = selected.collect();
        assert!(
            matches!(selected[..], [first, last] if matches!(first.op, Op::Xfer { .. }) && last.id == purl)
        );
        send(&mut editor, Action::Fabric(FabricAction::TurnOver));
    }
}

#[test]
fn the_cloth_is_the_same_after_optimize_and_follows_the_document() {
    let mut editor = showing();
    let before = send(&mut editor, Action::Save(Format::Fabric));
    let version = editor.fabric.version();
    send(&mut editor, Action::Optimize { selection: false });
    assert!(editor.fabric.version() > version);
    assert_eq!(send(&mut editor, Action::Save(Format::Fabric)), before);
    send(&mut editor, Action::OpenExample(1));
    assert_ne!(send(&mut editor, Action::Save(Format::Fabric))[0].1, before[0].1);
}

#[test]
fn a_comparison_rings_the_stitch_where_the_fabrics_part() {
    let mut editor = showing();
    let text = actual_text(editor.program());
    open(&mut editor, "mine.k", &text.replace("knit - b2", "tuck - b2"));
    send(&mut editor, Action::Compare(Some(("theirs.k".to_owned(), text.into_bytes()))));
    for whose in [Whose::Own, Whose::Other] {
        assert_eq!(
            Vec::from_iter(editor.fabric_rings(whose).iter().map(|ring| ring.kind)),
            [RingKind::Marked]
        );
    }
}

#[test]
fn the_cloth_grows_as_the_passes_are_played() {
    let mut editor = Editor::default();
    send(&mut editor, Action::ShowDialog(Some(Dialog::Player)));
    let (mut player, fabric) = (Player::of(&editor.work), &editor.fabric.swatch(Whose::Own).unwrap().fabric);
    let shapes = [0, 1, player.length()].map(|pass| {
        player.seek(pass);
        player.cloth_scene(&player.tracks[0], fabric, Point::new(200.0, 200.0), &Theme::LIGHT).shapes.len()
    });
    assert!(shapes[0] == 0 && 0 < shapes[1] && shapes[1] < shapes[2], "{shapes:?}");
}
