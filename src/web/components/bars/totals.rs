//! The passes, the time and the lower bound, all by the count that leads.

use crate::editor::grouped;
use crate::machine::estimated_time;
use crate::web::handle::use_editor;
use leptos::prelude::*;

#[component]
pub fn Totals() -> impl IntoView {
    let editor = use_editor();
    let tally = editor.memo(|editor| editor.work.tally());
    let unit = move || {
        format!(" {}{}", if tally.get().passes == 1 { "pass" } else { "passes" }, tally.get().place())
    };
    let bound = editor.memo(|editor| editor.checks.survey().lower_bound.map_or("…".to_owned(), grouped));
    let is_stale = editor.memo(|editor| editor.checks.is_stale());
    view! {
        <div class="totals">
            <div class="total lead" title="Trips of the carriage">
                <span class="figure">{move || grouped(tally.get().passes)}</span>
                <span class="words">{unit}</span>
            </div>
            <div class="total" title="Knitting time, which goes by the passes">
                <span class="figure">{move || estimated_time(tally.get().passes)}</span>
                <span class="words">" estimated"</span>
            </div>
            <div class="total" class:stale=is_stale title=editor.memo(|editor| editor.bound_in_words())>
                <span class="figure">{bound}</span>
                <span class="words">" lower bound"</span>
            </div>
        </div>
    }
}
