//! The routes that a person may pick from.

use super::runs::{Run, Span, runs};
use super::walk::{Walk, limits_for};
use crate::kernel::{Proof, Route, Step};
use crate::machine::stats;
use crate::schedule::Rejection;
use crate::schedule::keep::Pins;
use crate::schedule::optimize::goal::Goal;
use crate::schedule::optimize::planner::Limits;

/// The proof with one more step for each choice, best first. `selection` has positions, in rising order. All the
/// transfers between two stitches are planned together, if any of them is selected.
pub fn best_routes(proof: &Proof, selection: &[usize], goal: Goal) -> Result<Vec<Proof>, Rejection> {
    let program = proof.program();
    let pins = Pins::among(program.iter(), program.source());
    let mut all = runs(program, 0..program.len(), &pins, Span::Wide);
    all.retain(|run| {
        let first = selection.partition_point(|&position| position < run.window.start);
        selection.get(first).is_some_and(|&position| position < run.window.end)
    });
    if all.is_empty() {
        return Err(Rejection::plain("Reroute needs transfers: select some, such as those of one lace row"));
    }
    let (mut walk, limits) = (Walk::new(program), limits_for(program, goal));
    walk.planner.wants_choices = true;
    let routes_for = |run: &Run| -> Vec<Route> {
        let within = walk.plans(run, Limits { stretch: limits.stretch.max(run.stretch), ..limits }).found;
        let found = if within.is_empty() { walk.improvements(run, limits).found } else { within };
        found
            .iter()
            .filter(|own| own.plan != run.plan)
            .filter_map(|own| walk.route(run, &own.plan, false))
            .collect()
    };
    let each: Vec<Vec<Route>> = all.iter().map(routes_for).collect();
    let choice = |nth: usize| {
        let routes = each.iter().filter_map(|own| own.get(nth).or(own.first())).cloned().collect();
        proof.apply(Step::Reroute { routes }).ok()
    };
    let mut choices: Vec<Proof> =
        (0..each.iter().map(Vec::len).max().unwrap_or(0)).filter_map(choice).collect();
    choices.sort_by_cached_key(|own| (goal.passes(own.program()), stats(own.program()).xfers));
    if choices.is_empty() {
        return Err(Rejection::plain(
            "no other route was found that is as short as this one: try another row",
        ));
    }
    Ok(choices)
}
