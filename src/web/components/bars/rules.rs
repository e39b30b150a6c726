//! The rules, and the tools beside them.

use crate::editor::{Action, Dialog, REROUTE_CARD, RULE_CARDS, RouteAction, RuleCard};
use crate::web::components::widgets::DialogButton;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn RuleBar() -> impl IntoView {
    let editor = use_editor();
    let rules = RULE_CARDS.iter().enumerate().map(|(index, (rule, card))| {
        let is_lit = editor.memo(move |editor| editor.focus.lit_rules(editor.work.proof())[index]);
        view! { <RuleButton card action=Action::Apply(*rule) is_lit /> }
    });
    view! {
        <nav aria-label="Rules and tools">
            <div class="rules">{rules.collect_view()}<RerouteButton /></div>
            <div class="tools">
                <DialogButton dialog=Dialog::Select tip="Go to a line, or select by pass, carrier, needle or kind (G)">
                    "Select"
                </DialogButton>
                <DialogButton dialog=Dialog::Rearrange tip="Regauge, move a piece, fit to the machine, tidy (A)">
                    "Rearrange"
                </DialogButton>
                <DialogButton dialog=Dialog::Compare tip="Compare with the original or another file (V)">
                    "Compare"
                </DialogButton>
            </div>
        </nav>
    }
}

#[component]
fn RerouteButton() -> impl IntoView {
    let is_lit = use_editor().memo(|editor| editor.first_selected_transfer().is_some());
    view! { <RuleButton card=&REROUTE_CARD action=Action::Route(RouteAction::Find) is_lit /> }
}

/// A rule that does not apply can still be pressed, and then says why.
#[component]
fn RuleButton(card: &'static RuleCard, action: Action, is_lit: Memo<bool>) -> impl IntoView {
    let (editor, [things, movement]) = (use_editor(), card.picture);
    let state = move || match is_lit.get() {
        true => "Applies to the selection",
        false => "Does not apply to the selection; press it to hear why",
    };
    view! {
        <button
            type="button"
            class="rule"
            class:lit=is_lit
            title=format!("{} ({})", card.help, card.key)
            aria-description=state
            aria-keyshortcuts=card.key
            on:click=move |_| editor.send(action.clone())
        >
            <svg viewBox="0 0 40 24" aria-hidden="true">
                <path d=things />
                <path class="movement" d=movement />
            </svg>
            <span>{card.title}</span>
            <kbd aria-hidden="true">{card.key.replace("Shift+", "⇧")}</kbd>
        </button>
    }
}
