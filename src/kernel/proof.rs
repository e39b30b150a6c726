//! Steps, and the proofs that they make.

use super::edit::Edit;
use super::refusal::{Condition, Refusal};
use super::renumber::{self, Scale};
use super::reroute::{self, Route};
use super::{cancel, conjugate, layers, slide, swap};
use crate::machine::{Carrier, Direction, Needle, Program, Racking};
use serde::{Deserialize, Serialize};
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
