//! The whole-piece rules: the same work, in the same order, on other needles.
//!
//! This file only proposes the new program. `layers` decides whether it is the same fabric.

use super::{Condition, Refusal, require, window_of};
use crate::knitout::MAX_NEEDLE;
use crate::machine::{
    Carrier, Direction, Fault, Id, Instruction, Loop, MAX_CARRIERS, MAX_INSTRUCTIONS, Needle, Op, Program,
    State, Stitch, StitchKind,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

/// Takes column `x` to `⌊(x · numerator + offset) / denominator⌋`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scale {
    pub numerator: u16,
    pub denominator: u16,
    pub offset: i32,
}

impl Scale {
    pub fn shift(by: i32) -> Scale {
        Scale { numerator: 1, denominator: 1, offset: by }
    }

    /// Held to a range where sums cannot overflow; the machine's own limits refuse the rest.
    fn column(self, x: i32) -> i32 {
        let scaled = (i64::from(x) * i64::from(self.numerator) + i64::from(self.offset))
            .div_euclid(self.denominator.into());
        scaled.clamp((-2 * MAX_NEEDLE).into(), (2 * MAX_NEEDLE).into()) as i32
    }

    fn distance(self, x: i32) -> i32 {
        Scale { offset: i32::from(self.denominator) / 2, ..self }.column(x)
    }

    fn instruction(self, mut instruction: Instruction) -> Instruction {
        let needle = |needle: &mut Needle| needle.index = self.column(needle.index);
        let back_needle = instruction.reach().filter(|reach| reach.reaches_back()).map(|reach| reach.column);
        let floor = instruction.racking.floor();
        let racking = back_needle
            .map_or(self.distance(floor), |column| self.column(column) - self.column(column - floor));
        instruction.racking = instruction.racking.with_floor(racking);
        match &mut instruction.op {
            Op::Stitch(stitch) => {
                needle(&mut stitch.needle);
                for kind in [&mut stitch.kind, &mut stitch.word] {
                    if let StitchKind::Split(to) = kind {
                        needle(to);
                    }
                }
            }
            Op::Xfer { from, to } => [from, to].into_iter().for_each(needle),
            Op::Drop(at) | Op::Amiss(at) | Op::BareMiss(_, at) => needle(at),
            Op::Miss { column, .. } | Op::In { column, .. } | Op::Out { column, .. } => {
                *column = self.column(*column)
            }
            Op::Mark(_) => {}
        }
        instruction
    }
}

pub(super) fn respace(program: &Program, scale: Scale) -> Result<Program, Refusal> {
    require(scale.numerator > 0 && scale.denominator > 0, Condition::BadArguments, &[])?;
    let doubled = doubled_misses(program, scale);
    rebuild(program, |instruction, _| (!doubled.contains(&instruction.id)).then_some(scale), Detours::Allowed)
}

/// Where columns merge, these written misses would cross the same needle as their carrier's stitch or miss
/// just before, or its stitch just after, and so split a pass.
fn doubled_misses(program: &Program, scale: Scale) -> FxHashSet<Id> {
    let mut doubled = FxHashSet::default();
    let mut since_stitch: [Vec<(Option<Id>, Direction, i32)>; MAX_CARRIERS] =
        std::array::from_fn(|_| Vec::new());
    for instruction in program.iter().filter(|instruction| !instruction.op.is_implied()) {
        let (Op::Stitch(Stitch { direction, .. }) | Op::Miss { direction, .. }) = instruction.op else {
            continue;
        };
        let column = instruction.column().unwrap_or_default();
        let miss = matches!(instruction.op, Op::Miss { .. }).then_some(instruction.id);
        let doubles = |&(_, way, other): &(Option<Id>, Direction, i32)| {
            way == direction && other != column && scale.column(other) == scale.column(column)
        };
        for carrier in instruction.op.carriers() {
            let run = &mut since_stitch[usize::from(carrier.0)];
            if miss.is_none() {
                doubled.extend(run.drain(..).rev().take_while(doubles).filter_map(|(miss, ..)| miss));
            } else if run.last().is_some_and(doubles) {
                doubled.insert(instruction.id);
                continue;
            }
            run.push((miss, direction, column));
        }
    }
    doubled
}

pub(super) fn shift(program: &Program, carriers: &[Carrier], by: i32) -> Result<Program, Refusal> {
    slide(program, by, |owner| carriers.contains(&owner.carrier))
}

pub(super) fn reseat(program: &Program, stitches: &[usize], by: i32) -> Result<Program, Refusal> {
    window_of(program, stitches, 0)?;
    let moved: FxHashSet<Id> =
        stitches.iter().filter_map(|&position| Some(program.get(position)?.id)).collect();
    slide(program, by, |owner| moved.contains(&owner.stitch))
}

/// An instruction's owner is the loop that it makes or, if it has no carrier, the loop that it finds.
/// An empty needle goes with the work that last used it.
fn slide(program: &Program, by: i32, is_moved: impl Fn(Loop) -> bool) -> Result<Program, Refusal> {
    let mut was_moved = FxHashMap::default();
    let place = |instruction: &Instruction, state: &State| {
        let (needle, target) = instruction.op.needles();
        let made = instruction.op.carriers().first().map(|&carrier| Loop { stitch: instruction.id, carrier });
        let owner = made.or_else(|| state.loops(needle?).first().copied());
        let used = || [needle, target].iter().find_map(|needle| was_moved.get(&(*needle)?).copied());
        let moves = owner.map(&is_moved).or_else(used).unwrap_or(false);
        was_moved.extend([needle, target].into_iter().flatten().map(|needle| (needle, moves)));
        Some(Scale::shift(if moves { by } else { 0 }))
    };
    rebuild(program, place, Detours::Forbidden)
}

/// Whether a waiting carrier may be moved aside to keep its side of a stitch.
#[derive(PartialEq)]
enum Detours {
    Allowed,
    Forbidden,
}

/// Places every instruction but the implied misses, and routes the carriers between them afresh.
fn rebuild(
    program: &Program,
    mut place: impl FnMut(&Instruction, &State) -> Option<Scale>,
    detours: Detours,
) -> Result<Program, Refusal> {
    let mut state = program.state_at(0);
    let mut router =
        Router { done: Vec::new(), routes: [Route::at(0); MAX_CARRIERS], next_id: program.next_id() };
    state.carriers().iter().for_each(|active| *router.route(active.carrier) = Route::at(active.gap));
    for old in program.iter() {
        if let Some(scale) = if old.op.is_implied() { None } else { place(old, &state) } {
            let mut new = scale.instruction(*old);
            if let (Some(was), Some(is)) = (old.reach(), new.reach()) {
                for active in state.carriers().iter().filter(|active| old.passes_waiting(active.carrier)) {
                    let route = *router.route(active.carrier);
                    if was.side_of(active.gap) != is.side_of(route.gap) {
                        let gap = match (route.image(active.gap), was.side_of(active.gap)) {
                            (image, _) if detours == Detours::Forbidden => image,
                            (image, Direction::Left) => image.min(is.column),
                            (image, Direction::Right) => image.max(is.column + 1),
                        };
                        router.travel(active.carrier, gap, &new)?;
                    }
                }
            }
            if let (Op::Out { direction, column, carrier, .. }, Some(gap)) = (&mut new.op, old.gap_before()) {
                *column = direction.reversed().column_after(router.route(*carrier).image(gap));
            }
            router.push(old, new, scale)?;
        }
        state.advance(old);
    }
    if let Some(&last) = router.done.last() {
        // Carriers that end in one gap stand in the order of their rails, and would not if they were spread.
        let mut ends = FxHashMap::default();
        for active in state.carriers() {
            let own = router.route(active.carrier).image(active.gap);
            let gap = if detours == Detours::Allowed { *ends.entry(active.gap).or_insert(own) } else { own };
            router.travel(active.carrier, gap, &last)?;
        }
    }
    Ok(Program::new(program.source().clone(), program.state_at(0), router.done)?)
}

/// A carrier's gap in the new program, and where its latest instruction left it in both.
#[derive(Clone, Copy)]
struct Route {
    gap: i32,
    old_anchor: i32,
    new_anchor: i32,
    scale: Scale,
}

impl Route {
    fn at(gap: i32) -> Route {
        Route { gap, old_anchor: gap, new_anchor: gap, scale: Scale::shift(0) }
    }

    fn image(self, old_gap: i32) -> i32 {
        self.new_anchor + self.scale.distance(old_gap - self.old_anchor)
    }
}

struct Router {
    done: Vec<Instruction>,
    routes: [Route; MAX_CARRIERS],
    next_id: Id,
}

impl Router {
    fn route(&mut self, carrier: Carrier) -> &mut Route {
        &mut self.routes[usize::from(carrier.0)]
    }

    fn push(&mut self, old: &Instruction, new: Instruction, scale: Scale) -> Result<(), Refusal> {
        for &carrier in new.op.carriers() {
            if let Some(gap) = new.gap_before() {
                self.travel(carrier, gap, &new)?;
            }
            if let (Some(old_anchor), Some(gap)) = (old.gap_after(), new.gap_after()) {
                *self.route(carrier) = Route { gap, old_anchor, new_anchor: gap, scale };
            }
        }
        self.done.push(new);
        Ok(())
    }

    fn travel(&mut self, carrier: Carrier, to: i32, cause: &Instruction) -> Result<(), Refusal> {
        let from = std::mem::replace(&mut self.route(carrier).gap, to);
        let fits = self.done.len() + (from.abs_diff(to) as usize) < MAX_INSTRUCTIONS;
        require(fits, Condition::Invalid(Fault::TooManyInstructions), &[*cause])?;
        let direction = Direction::between(from, to);
        // Instructions that share a line of actual knitout stay side by side.
        let shared = self
            .done
            .iter()
            .rev()
            .take_while(|earlier| earlier.shares_line(cause) && earlier.op.carriers() != [carrier])
            .count();
        let line = self.done.split_off(self.done.len() - shared);
        for step in 0..(to - from).abs() {
            let op = Op::miss_from(from + step * direction.sign(), direction, carrier);
            self.done.push(Instruction { id: self.next_id, op, ..*cause });
            self.next_id.0 += 1;
        }
        self.done.extend(line);
        Ok(())
    }
}
