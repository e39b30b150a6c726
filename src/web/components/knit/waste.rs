//! The choices of waste yarn.

use crate::editor::{Action, HandoverAction};
use crate::kcode::{WASTE_ROWS, Waste};
use crate::machine::profile::Profile;
use crate::web::components::widgets::{Choice, NumberField};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn WasteChoices() -> impl IntoView {
    let editor = use_editor();
    let send = move |action| editor.send(Action::Handover(action));
    let (is_on, start) =
        (editor.memo(|editor| editor.handover.adds_waste), editor.read(|it| it.handover.waste));
    let rows = RwSignal::new(start.rows as i32);
    let (carrier, draw_carrier) = (RwSignal::new(start.carrier), RwSignal::new(start.draw_carrier));
    Effect::watch(
        move || Waste {
            rows: rows.get().max(0) as u32,
            carrier: carrier.get(),
            draw_carrier: draw_carrier.get(),
        },
        move |&waste, _, _| send(HandoverAction::ChooseWaste(waste)),
        false,
    );
    let options = || {
        let numbers = (1..=Profile::KNITERATE.carriers).map(|number| (Some(number), number.to_string()));
        [(None, "a free one".to_owned())].into_iter().chain(numbers).collect::<Vec<_>>()
    };
    view! {
        <label class="tickbox">
            <input
                type="checkbox"
                prop:checked=is_on
                on:change:target=move |event| send(HandoverAction::AddWaste(event.target().checked()))
            />
            "Start with waste yarn and a draw thread"
        </label>
        <p class="aside">
            "The rollers grip only after about 70 rows. This adds fabric before the piece, so it is not a proved step."
        </p>
        <fieldset class="controls" disabled=move || !is_on.get()>
            <NumberField label="Rows" value=rows range={*WASTE_ROWS.start() as i32..=*WASTE_ROWS.end() as i32} />
            <Choice label="Waste carrier" value=carrier options=options() />
            <Choice label="Draw thread carrier" value=draw_carrier options=options() />
        </fieldset>
    }
}
