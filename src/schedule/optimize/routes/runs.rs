//! The stretches of a program that may be rerouted.

use crate::machine::{Instruction, Op, Program, StretchGauge};
use crate::schedule::keep::{Pins, is_stack};
use crate::schedule::optimize::planner::Plan;
use std::ops::Range;

/// From one transfer to another, with nothing but transfers and misses between.
pub(super) struct Run {
    pub window: Range<usize>,
    pub plan: Plan,
    pub stretch: i32,
    pub moves_stack: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Span {
    /// A written miss or a change of settings ends a run, so that both are kept.
    Narrow,
    /// They do not. A loop may wait on a slider across them.
    Wide,
}

pub(super) fn runs(program: &Program, range: Range<usize>, pins: &Pins, span: Span) -> Vec<Run> {
    let (mut state, mut gauge) = (program.state_at(0), StretchGauge::default());
    let (mut runs, mut open) = (Vec::<Run>::new(), None::<&Instruction>);
    for (instruction, position) in program.range(0..range.end).zip(0..) {
        let stretch = gauge.follow(instruction).unwrap_or(0);
        let is_free = position >= range.start && !pins.keeps(instruction.id);
        match instruction.op {
            Op::Xfer { from, .. } if is_free => {
                let joins =
                    open.is_some_and(|last| span == Span::Wide || last.settings == instruction.settings);
                let fresh =
                    || Run { window: position..position, plan: Plan::default(), stretch, moves_stack: false };
                let mut run = joins.then(|| runs.pop()).flatten().unwrap_or_else(fresh);
                run.window.end = position + 1;
                run.stretch = run.stretch.max(stretch);
                run.moves_stack |= is_stack(state.loops(from));
                runs.push(run);
                open = Some(instruction);
            }
            Op::Miss { written, .. } if written.is_none() || is_free && span == Span::Wide => {}
            _ => open = None,
        }
        state.advance(instruction);
    }
    for run in &mut runs {
        let needles = program.range(run.window.clone()).map(|instruction| instruction.op.needles());
        run.plan = Plan::of(needles.filter_map(|(from, to)| from.zip(to)));
    }
    runs
}
