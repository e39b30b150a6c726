//! The limits of a machine that has no profile of its own.

use crate::editor::Action;
use crate::knitout::{MAX_NEEDLE, MAX_RACKING};
use crate::machine::MAX_CARRIERS;
use crate::machine::profile::Profile;
use crate::web::components::widgets::{ActionForm, Choice, NumberField};
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn LimitsDialog() -> impl IntoView {
    let now = use_editor().read(|editor| editor.machine()).unwrap_or_default();
    let [needles, carriers, racking, loops, float, stretch] =
        [now.needles, now.carriers, now.racking, now.most_loops, now.longest_float, now.most_stretch]
            .map(|limit| RwSignal::new(limit as i32));
    let (sliders, hook) = (RwSignal::new(now.has_sliders), RwSignal::new(now.has_hook));
    let choose = move || {
        Action::ChooseMachine(Some(Profile {
            needles: needles.get() as u32,
            carriers: carriers.get() as u32,
            racking: racking.get() as u32,
            most_loops: loops.get() as u32,
            longest_float: float.get() as u32,
            most_stretch: stretch.get() as u32,
            has_sliders: sliders.get(),
            has_hook: hook.get(),
            ..Profile::CUSTOM
        }))
    };
    let yes_or_no = || vec![(true, "yes".to_owned()), (false, "no".to_owned())];
    view! {
        <ActionForm verb="Use these limits" action=choose>
            <NumberField label="Needles on a bed" value=needles range=1..=MAX_NEEDLE />
            <NumberField label="Carriers" value=carriers range=1..=MAX_CARRIERS as i32 />
            <NumberField label="Racking, either way" value=racking range=0..=MAX_RACKING />
            <NumberField label="Loops on a needle" value=loops range=1..=500 />
            <NumberField label="Longest float" value=float range=1..=MAX_NEEDLE />
            <NumberField label="Most stretch" value=stretch range=0..=MAX_NEEDLE />
            <Choice label="Sliders" value=sliders options=yes_or_no() />
            <Choice label="Inserting hook" value=hook options=yes_or_no() />
        </ActionForm>
    }
}
