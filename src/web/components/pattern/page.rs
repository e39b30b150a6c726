//! The pattern page: the text and its errors on the left, its chart and what it printed on the right.

use super::chart::{Chart, ChartCaption};
use super::printout::Printout;
use super::writing::WritingPane;
use crate::diagnostic::counted;
use crate::editor::{Action, ChartAction, Dialog, Editor, PatternAction, Place, Tone};
use crate::machine::profile::{Machine, Profile};
use crate::web::components::widgets::{ActionButton, DialogButton, Toggle, Wordmark, ZoomButtons};
use crate::web::handle::use_editor;
use crate::web::wiring::PatternShelf;
use leptos::prelude::*;

#[component]
pub fn PatternPage() -> impl IntoView {
    let is_shown = use_editor().memo(|editor| editor.patterns.is_shown());
    view! {
        <div class="patterns" class:shown=is_shown role="region" aria-label="Pattern">
            <Show when=move || is_shown.get()><PatternBar /></Show>
            <div class="pattern-panes">
                <WritingPane is_shown />
                <div class="pane looking">
                    <ChartTitle />
                    <div class="sheet">
                        <Chart place=Place::Page />
                        <Veil />
                    </div>
                    <Printout is_shown />
                </div>
            </div>
            <Show when=move || is_shown.get()><PatternFoot /></Show>
        </div>
    }
}

#[component]
fn PatternBar() -> impl IntoView {
    view! {
        <div class="pattern-bar">
            <Wordmark />
            <ActionButton action=Action::Pattern(PatternAction::Hide) class="plain" tip="Back to the rewrite editor (Escape)">
                "← Program"
            </ActionButton>
            <div class="group">
                <ActionButton action=Action::Pattern(PatternAction::New) class="plain" tip="Start another pattern">
                    "New"
                </ActionButton>
                <DialogButton dialog=Dialog::Open tip="Open a file or an example (Ctrl+O)">"Open"</DialogButton>
                <ActionButton
                    action=Action::Pattern(PatternAction::SaveText)
                    class="plain"
                    tip="Download the pattern's text (Ctrl+S)"
                >
                    "Save"
                </ActionButton>
            </div>
            <span class="aside machine">"Machine"</span>
            <div class="segments">
                <Target name="Shima" machine=Machine::Shima action=Action::ChooseMachine(Some(Profile::SHIMA)) />
                <Target name="Kniterate" machine=Machine::Kniterate action=Action::ChooseMachine(Some(Profile::KNITERATE)) />
                <Target name="Custom" machine=Machine::Custom action=Action::ShowDialog(Some(Dialog::Limits)) />
            </div>
            <ActionButton
                action=Action::Pattern(PatternAction::Compile)
                class="primary"
                tip="Make knitout for the machine, and open it in the rewrite editor (Ctrl+Enter)"
            >
                "Compile →"
            </ActionButton>
        </div>
    }
}

/// A machine to compile for.
#[component]
fn Target(name: &'static str, machine: Machine, action: Action) -> impl IntoView {
    let editor = use_editor();
    let pressed = editor.memo(move |editor| editor.pattern_machine().machine == machine);
    view! { <Toggle pressed on_press=move || editor.send(action.clone())>{name}</Toggle> }
}

#[component]
fn ChartTitle() -> impl IntoView {
    let act = |action| Action::Pattern(PatternAction::Chart(Place::Page, action));
    view! {
        <div class="pane-title">
            <span class="name">"Chart"</span>
            <span class="aside">{use_editor().memo(chart_size)}</span>
            <ZoomButtons
                names=["Zoom out of the chart", "Zoom into the chart"]
                zoom=move |factor| act(ChartAction::Zoom(None, factor))
            />
            <ActionButton action=act(ChartAction::Fit) class="small" tip="Fit the chart to its pane (F)">"Fit"</ActionButton>
            <ActionButton action=Action::Pattern(PatternAction::SaveChart) class="small" tip="Download the chart as a picture">
                "Save SVG"
            </ActionButton>
        </div>
    }
}

fn chart_size(editor: &Editor) -> Option<String> {
    let chart = editor.patterns.chart()?;
    if editor.patterns.is_chart_old() {
        return Some("as it was before the error".to_owned());
    }
    let wide = counted(chart.columns as usize, "stitch", "stitches");
    Some(format!("{wide} by {}, from the right side", counted(chart.rows as usize, "row", "rows")))
}

/// Lies over a chart that is out of date, or in place of none.
#[component]
fn Veil() -> impl IntoView {
    let words = use_editor().memo(|Editor { patterns, .. }| match patterns.chart() {
        Some(_) => patterns.is_chart_old().then_some(""),
        None => (!patterns.is_running()).then_some("The chart shows once the pattern knits a row"),
    });
    move || words.get().map(|words| view! { <p class="veil">{words}</p> })
}

#[component]
fn PatternFoot() -> impl IntoView {
    let (editor, shelf) = (use_editor(), expect_context::<PatternShelf>());
    let status = editor.memo(|editor| match editor.patterns.verdict(&editor.status) {
        _ if editor.jobs.busy().is_some() && editor.patterns.is_running() => {
            (false, "Compiling… Escape cancels.".to_owned())
        }
        Some(verdict) => (verdict.tone != Tone::Note, verdict.text.clone()),
        None => (false, "Click a cell to find it in the text. Ctrl+Enter compiles.".to_owned()),
    });
    let is_changed = editor.memo(|editor| editor.patterns.shelf.present().is_changed);
    let kept = move || match shelf.has_failed() {
        true => Some("Not kept: this browser's storage is full or blocked. Use Save."),
        false => is_changed.get().then_some("Kept in this browser"),
    };
    view! {
        <div class="pattern-foot">
            <div class="hint" class:failed=move || status.read().0 role="status">{move || status.get().1}</div>
            <ChartCaption place=Place::Page />
            {move || kept().map(|words| view! { <span class:failed=shelf.has_failed()>{words}</span> })}
        </div>
    }
}
