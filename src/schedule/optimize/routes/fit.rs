//! Reroutes what a machine cannot do: racking past its limit, and sliders where it has none.

use super::runs::{Span, runs};
use super::walk::{Walk, limits_for};
use crate::kernel::{Proof, Scale, Step};
use crate::machine::profile::Profile;
use crate::machine::{Instruction, Op, Passes, Program, Racking, stretch};
use crate::schedule::keep::{FREE_STRETCH, Pins};
use crate::schedule::optimize::goal::Goal;
use crate::schedule::optimize::planner::Limits;
use crate::schedule::{Rejection, apply};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::Range;

/// The first thing that the machine cannot do, in a program that has been fitted as far as it can be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Misfit {
    pub position: usize,
    pub line: u32,
    /// How many passes of stitches have begun by then.
    pub row: usize,
    /// What it needs, and why the machine cannot.
    pub reason: String,
    pub fits_at_half_gauge: bool,
}

/// Some rows may be left: [`misfit`] names the first.
pub fn fit_to_machine(proof: &Proof, profile: &Profile) -> Proof {
    fit_within(proof, 0..proof.program().len(), profile, FREE_STRETCH)
}

/// Spreads the work to every second needle, where a loop can wait on an empty one, and fits all of it.
pub fn fit_at_half_gauge(proof: &Proof, profile: &Profile) -> Result<Proof, Rejection> {
    let spread = apply(proof, Step::Respace { scale: Scale { numerator: 2, denominator: 1, offset: 0 } })?;
    let width = spread.program().columns().map_or(0, |(left, right)| left.abs_diff(right) + 1);
    if width > profile.needles {
        let (name, needles) = (profile.machine.name(), profile.needles);
        return Err(Rejection::plain(format!(
            "at half gauge the piece is {width} needles wide, and {name} has {needles}"
        )));
    }
    let fitted = fit_within(&spread, 0..spread.program().len(), profile, 2 * FREE_STRETCH);
    match first_misfit(fitted.program(), profile) {
        Some(misfit) => Err(Rejection::plain(format!("even at half gauge, {misfit}"))),
        None => Ok(fitted),
    }
}

/// Whether the machine has the racking and the sliders that the program needs.
pub fn fits(program: &Program, profile: &Profile) -> bool {
    program.iter().all(|own| obstacle(own, profile).is_none())
}

/// For a program that has been fitted or optimized for this machine.
pub fn misfit(program: &Program, profile: &Profile) -> Option<Misfit> {
    let first = first_misfit(program, profile)?;
    let fits_at_half_gauge = fit_at_half_gauge(&Proof::start(program.clone()), profile).is_ok();
    Some(Misfit { fits_at_half_gauge, ..first })
}

/// New routes may stretch the yarn by `stretch_allowed`, or as much as the program does anywhere.
pub(in crate::schedule::optimize) fn fit_within(
    proof: &Proof,
    range: Range<usize>,
    profile: &Profile,
    stretch_allowed: i32,
) -> Proof {
    let program = proof.program();
    if program.range(range.clone()).all(|own| obstacle(own, profile).is_none()) {
        return proof.clone();
    }
    let limits = limits_for(program, Goal::Machine(*profile));
    let limits = Limits { stretch: stretch(program.iter()).max(stretch_allowed), ..limits };
    let idle = program
        .range(range.clone())
        .zip(range.start..)
        .filter(|(own, _)| !own.reaches_back() && racks_too_far(own, profile));
    let nearest = |own: Racking| Racking::whole(own.floor().clamp(limits.least_racking, limits.most_racking));
    let rackings = idle.map(|(own, position)| (position, nearest(own.racking))).collect();
    let proof = proof.apply(Step::Rerack { rackings }).unwrap_or_else(|_| proof.clone());

    let program = proof.program();
    let mut walk = Walk::new(program);
    let all = runs(program, range, &Pins::among(program.iter(), program.source()), Span::Wide);
    let routes = all.iter().filter(|run| !run.plan.fits(&limits)).filter_map(|run| {
        walk.plans(run, limits).found.iter().find_map(|own| walk.route(run, &own.plan, false))
    });
    proof.apply(Step::Reroute { routes: routes.collect() }).unwrap_or_else(|_| proof.clone())
}

fn racks_too_far(instruction: &Instruction, profile: &Profile) -> bool {
    f64::from(instruction.racking).abs() > f64::from(profile.racking)
}

fn obstacle(instruction: &Instruction, profile: &Profile) -> Option<String> {
    let (name, (from, to)) = (profile.machine.name(), instruction.op.needles());
    if !profile.has_sliders && from.into_iter().chain(to).any(|needle| needle.bed.is_slider()) {
        return Some(format!("needs a slider, and {name} has none"));
    }
    (instruction.op.works_a_needle() && racks_too_far(instruction, profile)).then(|| {
        format!("needs racking {}, and {name} racks by at most {}", instruction.racking, profile.racking)
    })
}

fn first_misfit(program: &Program, profile: &Profile) -> Option<Misfit> {
    let mut all = program.iter().zip(0..);
    let (line, position, reason) = all.find_map(|(own, at)| Some((own.line, at, obstacle(own, profile)?)))?;
    let passes = Passes::of(program);
    let begun = passes.list().iter().take_while(|pass| pass.start <= position);
    let row = begun
        .filter(|pass| program.range(pass.start..pass.end).any(|own| matches!(own.op, Op::Stitch(_))))
        .count();
    Some(Misfit { position, line, row, reason, fits_at_half_gauge: false })
}

/// Such as "row 12 (line 340) needs a slider, and Kniterate has none; no other route was found".
impl fmt::Display for Misfit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Misfit { row, line, reason, .. } = self;
        let way = if self.fits_at_half_gauge {
            "there is another route only at half gauge"
        } else {
            "no other route was found"
        };
        write!(out, "row {} (line {line}) {reason}; {way}", row.max(&1))
    }
}
