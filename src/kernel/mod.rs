//! The rewrite rules, and the only way to change a program.
//!
//! A [`Proof`] is a program together with the steps that led to it. Its fields are private, and
//! [`Proof::apply`] is the one way to extend it. Every rule has the same shape: check its conditions and give
//! an `Edit`; then the edit must run, and end in the state that it replaces. docs/rules.md has the arguments.

mod braid;
mod cancel;
mod conjugate;
mod layers;
mod refusal;
mod renumber;
mod reroute;
mod slide;
mod swap;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub mod tests;
mod wording;

pub use braid::Strand;
pub use refusal::{Condition, Refusal};
pub use renumber::Scale;
pub use reroute::{Move, Route, same_braid};

use crate::machine::{Carrier, Direction, Id, Instruction, Needle, Op, Program, Racking};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

/// A rule with its arguments. Instructions are named by position, from 0, in the program that the step
/// applies to; a list of positions is in rising order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "rule", rename_all = "kebab-case")]
pub enum Step {
    /// Any chain of Swaps: `order` lists the instructions from `start`, by offset, in their new order.
    Swap {
        start: usize,
        order: Vec<u32>,
    },
    /// Swap and Merge of `rack`: new rackings for instructions that do not reach the back bed.
    Rerack {
        rackings: Vec<(usize, Racking)>,
    },
    Merge {
        misses: Vec<usize>,
    },
    Unmerge {
        before: usize,
        carrier: Carrier,
        direction: Direction,
    },
    /// The end of a yarn takes in the miss next to it: the one just after its `in`, or just before its `out`.
    Trim {
        miss: usize,
    },
    Squish {
        xfers: Vec<usize>,
    },
    Unsquish {
        before: usize,
        from: Needle,
        to: Needle,
    },
    Slide {
        tucks: Vec<usize>,
    },
    Conjugate {
        stitch: usize,
        toward: Direction,
    },
    /// Takes back a Conjugate that moved `stitch` this way.
    Unconjugate {
        stitch: usize,
        toward: Direction,
    },
    /// Works a back-bed stitch one column over, on the same needle, by racking.
    Swing {
        stitch: usize,
        toward: Direction,
    },
    /// Other transfers and misses for any number of stretches, which are in rising order.
    Reroute {
        routes: Vec<Route>,
    },
    /// Renumbers every column of the program.
    Respace {
        scale: Scale,
    },
    /// Slides the piece made by `carriers` sideways.
    Shift {
        carriers: Vec<Carrier>,
        by: i32,
    },
    /// Slides whole columns of stitches sideways, with the transfers and drops of their loops.
    Reseat {
        stitches: Vec<usize>,
        by: i32,
    },
}

/// A program that makes the same fabric as the one that the proof started from.
#[derive(Clone, Debug)]
pub struct Proof {
    program: Program,
    latest: Option<Arc<Link>>,
    length: usize,
}

#[derive(Debug)]
struct Link {
    step: Step,
    earlier: Option<Arc<Link>>,
}

/// What a local rule proposes: other instructions for one stretch of the program.
struct Edit<'a> {
    window: Range<usize>,
    /// Not a list, since a window can be the whole of a large program.
    replacement: Box<dyn Iterator<Item = Instruction> + 'a>,
}

impl<'a> Edit<'a> {
    fn new(window: Range<usize>, replacement: impl IntoIterator<Item = Instruction> + 'a) -> Edit<'a> {
        Edit { window, replacement: Box::new(replacement.into_iter()) }
    }

    /// Changes the instructions at some positions of `window`, which are in rising order. `None` removes one.
    fn at(
        program: &'a Program,
        window: Range<usize>,
        changes: Vec<(usize, Option<Instruction>)>,
    ) -> Edit<'a> {
        let mut changes = changes.into_iter().peekable();
        let all = program.range(window.clone()).zip(window.start..);
        Edit::new(
            window,
            all.filter_map(move |(&old, position)| {
                changes.next_if(|(at, _)| *at == position).map_or(Some(old), |(_, new)| new)
            }),
        )
    }
}

impl Proof {
    pub fn start(program: Program) -> Proof {
        Proof { program, latest: None, length: 0 }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn step_count(&self) -> usize {
        self.length
    }

    /// The steps after the first `count`, in order.
    pub fn steps_since(&self, count: usize) -> Vec<&Step> {
        let links = std::iter::successors(self.latest.as_deref(), |link| link.earlier.as_deref());
        let mut steps: Vec<&Step> =
            links.take(self.length.saturating_sub(count)).map(|link| &link.step).collect();
        steps.reverse();
        steps
    }

    pub fn apply(&self, step: Step) -> Result<Proof, Refusal> {
        let old = &self.program;
        let local = |mut edit: Edit| {
            old.splice(edit.window, &mut edit.replacement)?
                .ok_or_else(|| Refusal::of(Condition::EndStateDiffers, []))
        };
        let whole = |proposed: Program| layers::same_in_every_layer(old, proposed);
        let program = match step {
            Step::Swap { start, ref order } => local(swap::swap(old, start, order)?)?,
            Step::Rerack { ref rackings } => local(swap::rerack(old, rackings)?)?,
            Step::Merge { ref misses } => local(cancel::merge(old, misses)?)?,
            Step::Unmerge { before, carrier, direction } => {
                local(cancel::unmerge(old, before, carrier, direction)?)?
            }
            Step::Trim { miss } => local(cancel::trim(old, miss)?)?,
            Step::Squish { ref xfers } => local(cancel::squish(old, xfers)?)?,
            Step::Unsquish { before, from, to } => local(cancel::unsquish(old, before, from, to)?)?,
            Step::Slide { ref tucks } => local(slide::slide(old, tucks)?)?,
            Step::Conjugate { stitch, toward } => local(conjugate::conjugate(old, stitch, toward)?)?,
            Step::Unconjugate { stitch, toward } => local(conjugate::unconjugate(old, stitch, toward)?)?,
            Step::Swing { stitch, toward } => local(conjugate::swing(old, stitch, toward)?)?,
            Step::Reroute { ref routes } => local(reroute::reroute(old, routes)?)?,
            Step::Respace { scale } => whole(renumber::respace(old, scale)?)?,
            Step::Shift { ref carriers, by } => whole(renumber::shift(old, carriers, by)?)?,
            Step::Reseat { ref stitches, by } => whole(renumber::reseat(old, stitches, by)?)?,
        };
        let latest = Some(Arc::new(Link { step, earlier: self.latest.clone() }));
        Ok(Proof { program, latest, length: self.length + 1 })
    }
}

impl Step {
    pub fn name(&self) -> &'static str {
        match self {
            Step::Swap { .. } => "Swap",
            Step::Rerack { .. } => "Rerack",
            Step::Merge { .. } => "Merge",
            Step::Unmerge { .. } => "Unmerge",
            Step::Trim { .. } => "Trim",
            Step::Squish { .. } => "Squish",
            Step::Unsquish { .. } => "Unsquish",
            Step::Slide { .. } => "Slide",
            Step::Conjugate { .. } => "Conjugate",
            Step::Unconjugate { .. } => "Unconjugate",
            Step::Swing { .. } => "Swing",
            Step::Reroute { .. } => "Reroute",
            Step::Respace { .. } => "Respace",
            Step::Shift { .. } => "Shift",
            Step::Reseat { .. } => "Reseat",
        }
    }
}

/// A long proof would overflow the stack if its links were dropped recursively.
impl Drop for Link {
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut link) = earlier.and_then(Arc::into_inner) {
            earlier = link.earlier.take();
        }
    }
}

fn require(holds: bool, condition: Condition, about: &[Instruction]) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::of(condition, about.iter().copied())) }
}

fn instruction_at(program: &Program, position: usize) -> Result<Instruction, Refusal> {
    program.get(position).copied().ok_or_else(|| Refusal::of(Condition::BadArguments, []))
}

/// The stretch from the first of `positions` to `after` instructions past the last.
fn window_of(program: &Program, positions: &[usize], after: usize) -> Result<Range<usize>, Refusal> {
    match (positions.first(), positions.last()) {
        (Some(&first), Some(&last)) if last < program.len() && positions.is_sorted_by(|a, b| a < b) => {
            Ok(first..program.len().min(last + 1 + after))
        }
        _ => Err(Refusal::of(Condition::BadArguments, [])),
    }
}

/// Makes the instructions that a rule adds. They take their settings and line from `model`.
fn maker(program: &Program, model: Instruction) -> impl FnMut(Op, Racking) -> Instruction + use<> {
    let Id(mut next) = program.next_id();
    move |op, racking| {
        next += 1;
        Instruction { id: Id(next - 1), op, racking, ..model }
    }
}
