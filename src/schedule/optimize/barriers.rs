//! What the lines that nothing may cross are costing.

use super::goal::Goal;
use super::job::optimize_for;
use crate::diagnostic::counted;
use crate::kernel::Proof;
use crate::machine::{Id, Instruction, Needle, Op, Passes, Program};
use crate::schedule::keep::is_barrier;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::fmt;

const LINES_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BarrierCost {
    /// The source lines that are in the way.
    pub lines: Vec<u32>,
    /// Their words, each once.
    pub words: Vec<String>,
    pub passes: usize,
}

/// For a program that has been optimized. It is optimized again with no barriers, only to count.
pub fn barrier_cost(program: &Program, goal: Goal) -> Option<BarrierCost> {
    program.iter().find(|instruction| is_barrier(instruction))?;
    let rest = program.iter().filter(|instruction| !is_barrier(instruction)).copied();
    let open = Program::new(program.source().clone(), program.state_at(0), rest).ok()?;
    let freed = optimize_for(&Proof::start(open.clone()), 0..open.len(), goal, &mut |_| {});
    let passes = goal.passes(program).checked_sub(goal.passes(freed.program())).filter(|&saved| saved > 0)?;
    let spans = spans_that_change(program, freed.program());
    let barriers = || program.iter().zip(&spans).filter(|(instruction, _)| is_barrier(instruction));
    let is_any_spanned = barriers().any(|(_, &spans)| spans > 0);
    let (mut lines, mut words) = (Vec::new(), Vec::new());
    for (barrier, _) in barriers().filter(|&(_, &spans)| spans > 0 || !is_any_spanned) {
        lines.push(barrier.line);
        let word = program.source().formal(barrier).split(' ').next().unwrap_or_default().to_owned();
        if !words.contains(&word) && words.len() < LINES_NAMED {
            words.push(word);
        }
    }
    Some(BarrierCost { lines, words, passes })
}

/// For each position of `program`, how many things reach across it in `freed`: a pass, a change of order, or a
/// loop that is no longer moved there and back.
fn spans_that_change(program: &Program, freed: &Program) -> Vec<i32> {
    let places: FxHashMap<Id, usize> = program.iter().map(|instruction| instruction.id).zip(0..).collect();
    let mut changes = vec![0; program.len() + 1];
    let mut span = |from: usize, to: usize| {
        changes[from.min(to)] += 1;
        changes[to] -= 1;
    };
    let mut latest = 0;
    for pass in Passes::of(freed).list() {
        let work = freed.range(pass.start..pass.end).filter(|own| own.op.works_a_needle());
        let own = work.filter_map(|instruction| places.get(&instruction.id).copied());
        let (first, last) = own.fold((usize::MAX, 0), |(first, last), at| (first.min(at), last.max(at)));
        latest = latest.max(last);
        span(first, latest);
    }
    let kept: FxHashSet<Id> = freed.iter().map(|instruction| instruction.id).collect();
    let (mut arrivals, mut previous_work) = (FxHashMap::<Needle, usize>::default(), 0);
    for (&Instruction { id, op, .. }, position) in program.iter().zip(0..) {
        if let (Op::Xfer { from, to }, false) = (op, kept.contains(&id)) {
            span(arrivals.remove(&from).unwrap_or(previous_work), position);
            arrivals.insert(to, position);
        } else if let (Some(needle), _) = op.needles() {
            arrivals.remove(&needle);
        }
        previous_work = if op.works_a_needle() { position } else { previous_work };
    }
    changes.iter().scan(0, |spans, change| Some(*spans + change).inspect(|&sum| *spans = sum)).collect()
}

/// Such as "`pause` on lines 7 and 12 costs 4 passes, since nothing may cross it".
impl fmt::Display for BarrierCost {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut lines: Vec<String> = self.lines.iter().take(LINES_NAMED).map(u32::to_string).collect();
        lines.extend(
            (self.lines.len() > LINES_NAMED).then(|| format!("{} more", self.lines.len() - LINES_NAMED)),
        );
        let words: Vec<String> = self.words.iter().map(|word| format!("`{word}`")).collect();
        let (costs, it) = if words.len() == 1 { ("costs", "it") } else { ("cost", "them") };
        let (line, passes) =
            (if self.lines.len() == 1 { "line" } else { "lines" }, counted(self.passes, "pass", "passes"));
        write!(
            out,
            "{} on {line} {} {costs} {passes}, since nothing may cross {it}",
            listed(&words),
            listed(&lines)
        )
    }
}

fn listed(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
