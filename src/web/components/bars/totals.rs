//! The passes, the time and the lower bound.

use crate::editor::grouped;
use crate::machine::estimated_time;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn Totals() -> impl IntoView {
    let editor = use_editor();
    let passes = editor.memo(|editor| editor.work.passes().count());
    let bound = editor.memo(|editor| editor.checks.survey().lower_bound.map_or("…".to_owned(), grouped));
    let is_stale = editor.memo(|editor| editor.checks.is_stale());
    view! {
        <div class="totals">
            <div class="total lead" title="Trips of the carriage">
                <span class="figure">{move || grouped(passes.get())}</span>
                <span class="words">{move || if passes.get() == 1 { " pass" } else { " passes" }}</span>
            </div>
            <div class="total" title="Knitting time, which goes by the passes">
                <span class="figure">{move || estimated_time(passes.get())}</span>
                <span class="words">" estimated"</span>
            </div>
            <div class="total" class:stale=is_stale title="No order of these instructions has fewer passes">
                <span class="figure">{bound}</span>
                <span class="words">" lower bound"</span>
            </div>
        </div>
    }
}
