//! The loops and carriers just after the selected instruction.

use crate::editor::Beds;
use crate::web::components::widgets::PutAwayButton;
use crate::web::handle::use_editor;
use crate::web::wiring::Pane;
use leptos::either::Either;
use leptos::prelude::*;

#[component]
pub fn MachineState() -> impl IntoView {
    let beds = use_editor().memo(|editor| Beds::at(editor.program(), &editor.focus, editor.text.dialect));
    view! {
        <div class="state">
            <PutAwayButton pane=Pane::MachineState />
            {move || match beds.get() {
                Some(beds) => Either::Left(view! { <BedsTable beds /> }),
                None => Either::Right(view! {
                    <p class="state-title">"Machine state"</p>
                    <p class="aside">"Select an instruction to see the loops and carriers just after it."</p>
                }),
            }}
        </div>
    }
}

#[component]
fn BedsTable(beds: Beds) -> impl IntoView {
    let cell = |(loops, is_worked): (usize, bool)| view! { <td class:empty={loops == 0} class:worked=is_worked>{loops}</td> };
    let rows = beds.rows.into_iter().map(|(bed, cells)| {
        view! { <tr><th>{bed}</th>{cells.into_iter().map(cell).collect_view()}</tr> }
    });
    view! {
        <p class="state-title">{beds.title}</p>
        <table>
            <tbody>
                <tr>
                    <th>"loops"</th>
                    {beds.columns.into_iter().map(|column| view! { <th>{column}</th> }).collect_view()}
                </tr>
                {rows.collect_view()}
            </tbody>
        </table>
        <p class="aside">{beds.settings}</p>
        {beds.carriers.into_iter().map(|fact| view! { <p class="aside">{fact}</p> }).collect_view()}
    }
}
