//! The keyboard. The help sheet prints the same table that the keys are looked up in.

use super::action::{Action, Format};
use super::fabric::FabricAction;
use super::lessons::LessonAction;
use super::pattern::PatternAction;
use super::routes::RouteAction;
use super::view::{Arrival, Combine, Dialog, Panel, Query, Stride};
use super::words::RULE_CARDS;

/// Keys that go together, each with its action, and what they do.
pub struct Shortcut {
    pub keys: &'static [(&'static str, Action)],
    pub help: &'static str,
}

const fn walk(stride: Stride, later: bool, then: Arrival) -> Action {
    Action::Walk { stride, later, then }
}

const fn select(query: Query) -> Action {
    Action::Select(query, Combine::Replace)
}

const fn dialog(dialog: Dialog) -> Action {
    Action::ShowDialog(Some(dialog))
}

/// The factor of one press of a key or a button.
pub const ZOOM_STEP: f64 = 1.4;

macro_rules! shortcuts {
    ($($help:literal: $($key:literal => $action:expr),+;)+) => {
        &[$(Shortcut { keys: &[$(($key, $action)),+], help: $help }),+]
    };
}

/// Under their headings. The rules' own keys are on their cards.
pub const SHORTCUTS: &[(&str, &[Shortcut])] = &[
    (
        "Select",
        shortcuts! {
            "Later or earlier row":
                "↑" => walk(Stride::Instruction, true, Arrival::Select),
                "↓" => walk(Stride::Instruction, false, Arrival::Select);
            "Along a pass, or else pan":
                "←" => walk(Stride::Cell, false, Arrival::Select), "→" => walk(Stride::Cell, true, Arrival::Select);
            "Extend the selection":
                "Shift+↑" => walk(Stride::Instruction, true, Arrival::Extend),
                "Shift+↓" => walk(Stride::Instruction, false, Arrival::Extend);
            "Walk without selecting":
                "Ctrl+↑" => walk(Stride::Instruction, true, Arrival::Hover),
                "Ctrl+↓" => walk(Stride::Instruction, false, Arrival::Hover);
            "The same along a pass":
                "Ctrl+←" => walk(Stride::Cell, false, Arrival::Hover), "Ctrl+→" => walk(Stride::Cell, true, Arrival::Hover);
            "Add or remove that instruction": "X" => Action::ToggleAtCursor;
            "Later or earlier pass":
                "PageUp" => walk(Stride::Pass, true, Arrival::Select),
                "PageDown" => walk(Stride::Pass, false, Arrival::Select);
            "First or last instruction":
                "Home" => walk(Stride::End, false, Arrival::Select),
                "End" => walk(Stride::End, true, Arrival::Select);
            "Whole pass, carrier, needle or kind":
                "P" => select(Query::SamePass), "C" => select(Query::SameCarrier),
                "N" => select(Query::SameNeedle), "K" => select(Query::SameKind);
            "What the selection depends on": "Shift+D" => select(Query::Dependencies);
            "Everything": "Ctrl+A" => select(Query::All);
            "Go to a line, or select by number": "G" => dialog(Dialog::Select);
            "Cancel, or select nothing": "Escape" => Action::Escape;
        },
    ),
    (
        "Rewrite",
        shortcuts! {
            "Move later or earlier":
                "Alt+↑" => Action::MoveInTime { later: true, far: false },
                "Alt+↓" => Action::MoveInTime { later: false, far: false };
            "Move as far as it goes":
                "Alt+Shift+↑" => Action::MoveInTime { later: true, far: true },
                "Alt+Shift+↓" => Action::MoveInTime { later: false, far: true };
            "Move one needle sideways": "Shift+←" => Action::MoveSideways(-1), "Shift+→" => Action::MoveSideways(1);
            "Next or last saving": "J" => Action::FindSaving { later: true }, "Shift+J" => Action::FindSaving { later: false };
            "Make that saving": "," => Action::MakeSaving;
            "Repeat the last move": "." => Action::Repeat;
            "Optimize all, or the selection":
                "O" => Action::Optimize { selection: false }, "Shift+O" => Action::Optimize { selection: true };
            "Reroute the selected transfers": "U" => Action::Route(RouteAction::Find);
            "Remove spare transfers": "T" => Action::Tidy { selection: true };
            "Regauge, move a piece, fit to machine": "A" => dialog(Dialog::Rearrange);
            "Undo": "Ctrl+Z" => Action::Undo;
            "Redo": "Ctrl+Shift+Z" => Action::Redo, "Ctrl+Y" => Action::Redo;
        },
    ),
    (
        "Look",
        shortcuts! {
            "By pass, or by instruction": "Y" => Action::ShowRows(None);
            "Unfold the selected pass": "I" => Action::Unfold;
            "The fabric, or the tangle": "Shift+F" => Action::Fabric(FabricAction::Show(None));
            "Turn the fabric over": "Shift+T" => Action::Fabric(FabricAction::TurnOver);
            "Zoom": "+" => Action::Zoom { at: None, factor: ZOOM_STEP }, "-" => Action::Zoom { at: None, factor: 1.0 / ZOOM_STEP };
            "Fit all, or the selection": "F" => Action::Fit, "Z" => Action::FitSelection;
            "Text, steps or checks":
                "1" => Action::ShowPanel(Panel::Text), "2" => Action::ShowPanel(Panel::Steps),
                "3" => Action::ShowPanel(Panel::Checks);
            "Compare": "V" => dialog(Dialog::Compare);
            "This sheet": "?" => dialog(Dialog::Help);
        },
    ),
    (
        "Learn",
        shortcuts! {
            "Lessons": "Shift+L" => dialog(Dialog::Lessons);
            "The lesson's tab": "0" => Action::ShowPanel(Panel::Lesson);
            "Hint, or show me":
                "H" => Action::Lesson(LessonAction::Hint), "Shift+H" => Action::Lesson(LessonAction::ShowMe);
            "See the passes": "Shift+P" => dialog(Dialog::Player);
            "See the mistake in a refused swap or route": "W" => Action::SeeMistake;
        },
    ),
    (
        "Files",
        shortcuts! {
            "Open": "Ctrl+O" => dialog(Dialog::Open);
            "Export knitout": "Ctrl+E" => Action::Save(Format::ForMachine);
            "Take it to the machine": "Shift+K" => dialog(Dialog::Knit);
            "Save or share": "Ctrl+S" => dialog(Dialog::Save);
            "Edit the text": "E" => dialog(Dialog::Text);
            "Write a pattern": "Shift+E" => Action::Pattern(PatternAction::Show);
        },
    ),
];

/// For the help sheet.
pub const GESTURES: &[(&str, &str)] = &[
    ("Click, Shift+click", "Select, add"),
    ("Shift+drag", "Select a box"),
    ("Drag up or down", "Reorder; Shift takes dependents"),
    ("Drag onto a row, or between two", "Join that pass, or make one"),
    ("Drag a pass's number", "Move the whole pass"),
    ("Click a needle's number", "Select its stitches"),
    ("Drag sideways", "Change needles or beds"),
    ("Drag the background, scroll", "Pan"),
    ("Ctrl+scroll, pinch", "Zoom"),
];

/// `key` is as the browser names it. `ctrl` stands for Command too.
pub fn action_for_key(key: &str, ctrl: bool, alt: bool, shift: bool) -> Option<Action> {
    let key = match key {
        "ArrowUp" => "↑",
        "ArrowDown" => "↓",
        "ArrowLeft" => "←",
        "ArrowRight" => "→",
        "=" => "+",
        other => other,
    };
    // Some keyboards need Shift for digits and signs.
    let shift = shift && (key.len() > 1 || key.starts_with(char::is_alphabetic));
    let held = [(ctrl, "Ctrl+"), (alt, "Alt+"), (shift, "Shift+")];
    let name: String =
        held.iter().filter(|(is_held, _)| *is_held).map(|(_, name)| *name).chain([key]).collect();
    let rule = RULE_CARDS.iter().find(|(_, card)| card.key.eq_ignore_ascii_case(&name));
    let mut others = SHORTCUTS.iter().flat_map(|(_, group)| *group).flat_map(|shortcut| shortcut.keys);
    let other = others.find(|(own, _)| own.eq_ignore_ascii_case(&name));
    rule.map(|&(rule, _)| Action::Apply(rule)).or(other.map(|(_, action)| action.clone()))
}
