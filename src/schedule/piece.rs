//! Whole-piece moves: another gauge, or another place on the beds.

use super::tidy::{Scope, tidy_within};
use super::{Rejection, apply, optimize};
use crate::kernel::{Condition, Proof, Scale, Step};
use crate::machine::{Carrier, MAX_CARRIERS, Op, Program, State, stats};
use crate::text::decimal;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

const MAX_FACTOR: u16 = 64;

/// How much wider the work becomes: `2` spreads it to every second needle, and `1/2` packs it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Factor {
    numerator: u16,
    denominator: u16,
}

impl FromStr for Factor {
    type Err = String;

    fn from_str(text: &str) -> Result<Factor, String> {
        let (over, under) = text.split_once('/').unwrap_or((text, "1"));
        let value = decimal(over.trim()).zip(decimal(under.trim())).map(|(over, under)| over / under);
        let lowest_terms = (1..=MAX_FACTOR).find_map(|denominator| {
            let numerator = value? * f64::from(denominator);
            let fits = (numerator - numerator.round()).abs() < 1e-9
                && (1.0..=f64::from(MAX_FACTOR)).contains(&numerator.round());
            fits.then_some(Factor { numerator: numerator.round() as u16, denominator })
        });
        lowest_terms.ok_or_else(|| format!("a factor is a whole number or a fraction of numbers from 1 to {MAX_FACTOR}, such as 2, 1/2 or 3/4"))
    }
}

impl fmt::Display for Factor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.denominator == 1 {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

/// Packing merges columns, and which ones depends on where the counting starts, so each start is tried.
pub fn regauge(proof: &Proof, Factor { numerator, denominator }: Factor) -> Result<Proof, Rejection> {
    if numerator == denominator {
        return Ok(proof.clone());
    }
    let attempt = |proof: &Proof| {
        let each = (0..i32::from(denominator)).map(|offset| {
            let respaced = apply(proof, Step::Respace { scale: Scale { numerator, denominator, offset } })?;
            Ok((stats(respaced.program()).passes, respaced))
        });
        let fewest = |result: &Result<(usize, Proof), Rejection>| {
            result.as_ref().map_or(usize::MAX, |(passes, _)| *passes)
        };
        each.min_by_key(fewest)
            .unwrap_or_else(|| Err(Rejection::plain("the factor cannot be 0")))
            .map(|(_, proof)| proof)
    };
    let respaced = or_after_tidying(proof, attempt).map_err(|rejection| match rejection.condition {
        Some(Condition::WouldCollide(_)) => Rejection {
            message: format!("the work does not fit on fewer needles: {}", rejection.message),
            ..rejection
        },
        _ => rejection,
    })?;
    Ok(without_new_passes(proof, respaced))
}

/// Work that comes to share columns can split a pass, which another order mends.
fn without_new_passes(before: &Proof, after: Proof) -> Proof {
    let passes = |proof: &Proof| stats(proof.program()).passes;
    if passes(&after) <= passes(before) {
        return after;
    }
    let optimized = optimize(&after, 0..after.program().len(), &mut |_| {});
    if passes(&optimized) < passes(&after) { optimized } else { after }
}

/// Moves the piece made by `carrier`, with every other carrier whose yarn is knitted into it.
pub fn move_piece(proof: &Proof, carrier: Carrier, by: i32) -> Result<Proof, Rejection> {
    let program = proof.program();
    if !program
        .iter()
        .any(|instruction| matches!(instruction.op, Op::Stitch(stitch) if stitch.carriers.contains(&carrier)))
    {
        return Err(Rejection::plain(format!(
            "carrier {} makes no stitch in this program",
            program.source().carrier_name(carrier)
        )));
    }
    if by == 0 {
        return Ok(proof.clone());
    }
    let carriers = carriers_joined_to(program, carrier);
    let moved =
        or_after_tidying(proof, |proof| apply(proof, Step::Shift { carriers: carriers.clone(), by }))?;
    Ok(without_new_passes(proof, moved))
}

/// Shifts the whole program by as little as brings it within `needles`.
pub fn fit_needles(proof: &Proof, needles: RangeInclusive<i32>) -> Result<Proof, Rejection> {
    let used = proof.program().iter().filter(|instruction| instruction.op.works_a_needle());
    let indices = used.flat_map(|instruction| match instruction.op.needles() {
        (None, _) => [instruction.column(), None],
        (needle, target) => [needle, target].map(|needle| needle.map(|needle| needle.index)),
    });
    let (left, right) = indices
        .flatten()
        .fold((i32::MAX, i32::MIN), |(left, right), index| (left.min(index), right.max(index)));
    if left > right || (needles.contains(&left) && needles.contains(&right)) {
        return Ok(proof.clone());
    }
    let (width, room) = (right - left + 1, i64::from(*needles.end()) - i64::from(*needles.start()) + 1);
    if i64::from(width) > room {
        return Err(Rejection::plain(format!(
            "the piece is {width} needles wide, and the machine has {room}"
        )));
    }
    let by = if left < *needles.start() {
        needles.start().saturating_sub(left)
    } else {
        needles.end().saturating_sub(right)
    };
    apply(proof, Step::Respace { scale: Scale::shift(by) })
}

/// A spare transfer can be all that stands in the way.
fn or_after_tidying(
    proof: &Proof,
    attempt: impl Fn(&Proof) -> Result<Proof, Rejection>,
) -> Result<Proof, Rejection> {
    attempt(proof).or_else(|rejection| {
        let tidied = tidy_within(proof, 0..proof.program().len(), Scope::Everything);
        if tidied.step_count() == proof.step_count() {
            Err(rejection)
        } else {
            attempt(&tidied).map_err(|_| rejection)
        }
    })
}

fn carriers_joined_to(program: &Program, carrier: Carrier) -> Vec<Carrier> {
    let mut piece: [u64; MAX_CARRIERS] = std::array::from_fn(|own| 1 << own);
    let mut state: State = program.state_at(0);
    for instruction in program.iter() {
        let (needle, target) = instruction.op.needles();
        let does_work =
            matches!(instruction.op, Op::Stitch(_)) || needle.is_some_and(|needle| !state.is_empty(needle));
        let held = [needle, target]
            .into_iter()
            .flatten()
            .flat_map(|needle| state.loops(needle))
            .map(|held| held.carrier);
        let met = held
            .chain(instruction.op.carriers().iter().copied())
            .fold(0, |all, carrier| all | piece[usize::from(carrier.0)]);
        if does_work && met != piece[(met.trailing_zeros() as usize).min(MAX_CARRIERS - 1)] {
            (0..MAX_CARRIERS).filter(|own| met >> own & 1 == 1).for_each(|own| piece[own] = met);
        }
        state.advance(instruction);
    }
    (0..MAX_CARRIERS as u8).filter(|own| piece[usize::from(carrier.0)] >> own & 1 == 1).map(Carrier).collect()
}
