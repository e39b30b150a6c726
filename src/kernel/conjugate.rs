//! Rule 5: the six cases of Table 2, and the RACK and SHIFT macros (Def. 7.1).

use super::{Condition, Edit, Refusal, instruction_at, maker, require};
use crate::machine::{Direction, Instruction, Needle, Op, Program, Racking, State, Stitch, StitchKind};

/// `stitch n` becomes `SHIFT n → m; stitch m; SHIFT m → n`, with `m` the next needle on the same bed.
pub(super) fn conjugate(program: &Program, position: usize, toward: Direction) -> Result<Edit<'_>, Refusal> {
    let stitch = instruction_at(program, position)?;
    let replacement = expansion(program, stitch, toward)?;
    require_room(stitch, toward, &program.state_at(position))?;
    Ok(Edit::new(position..position + 1, replacement))
}

pub(super) fn unconjugate(
    program: &Program,
    position: usize,
    toward: Direction,
) -> Result<Edit<'_>, Refusal> {
    let found = instruction_at(program, position)?;
    let stitch = moved(found, toward.reversed())?;
    let expected = expansion(program, stitch, toward)?;
    let before = expected.iter().take_while(|instruction| instruction.id != found.id).count();
    let start = position.saturating_sub(before);
    let window = start..start + expected.len();
    let is_expansion = program
        .range(window.clone())
        .map(|i| (i.op, i.column()))
        .eq(expected.iter().map(|i| (i.op, i.column())));
    require(is_expansion, Condition::NotAConjugate, &[found])?;
    require_room(stitch, toward, &program.state_at(start))?;
    Ok(Edit::new(window, vec![stitch]))
}

/// `stitch b.n` becomes `rack; stitch b.n; rack`, with misses that take its carriers one column over and back.
/// It is Conjugate's front case with the racking in place of SHIFT.
pub(super) fn swing(program: &Program, position: usize, toward: Direction) -> Result<Edit<'_>, Refusal> {
    let stitch = instruction_at(program, position)?;
    require(!needle_of(stitch)?.bed.is_front(), Condition::NotOnTheBack, &[stitch])?;
    require_clear_gap(stitch, toward, &program.state_at(position))?;
    let middle =
        Instruction { racking: stitch.racking.with_floor(stitch.racking.floor() + toward.sign()), ..stitch };
    let (before, after) = detour(stitch, toward);
    Ok(Edit::new(position..position + 1, assemble(program, before, middle, after)))
}

/// The loops go by way of the needle opposite, and on the front they pass behind the carriers in one gap.
fn require_room(stitch: Instruction, toward: Direction, state: &State) -> Result<(), Refusal> {
    let needle = needle_of(stitch)?;
    for passed in [needle.opposite(stitch.racking), needle.shifted(toward.sign())] {
        require(state.is_empty(passed), Condition::NeedleInTheWay(passed), &[stitch])?;
    }
    if needle.bed.is_front() { require_clear_gap(stitch, toward, state) } else { Ok(()) }
}

fn require_clear_gap(stitch: Instruction, toward: Direction, state: &State) -> Result<(), Refusal> {
    let gap = stitch.column().map(|column| toward.gap_after(column));
    state.carriers().iter().try_for_each(|active| {
        let is_clear = Some(active.gap) != gap || stitch.op.carriers().contains(&active.carrier);
        require(is_clear, Condition::CarrierInTheWay(active.carrier), &[stitch])
    })
}

fn needle_of(instruction: Instruction) -> Result<Needle, Refusal> {
    match instruction.op {
        Op::Stitch(Stitch { kind: StitchKind::Knit | StitchKind::Tuck, needle, .. }) | Op::Drop(needle)
            if !needle.bed.is_slider() =>
        {
            Ok(needle)
        }
        _ => Err(Refusal::of(Condition::NotAStitch, [instruction])),
    }
}

/// The same work one needle over, at the racking that keeps the same needle opposite.
fn moved(instruction: Instruction, toward: Direction) -> Result<Instruction, Refusal> {
    let needle = needle_of(instruction)?;
    let target = needle.shifted(toward.sign());
    let racking = instruction.racking.with_floor(target.aligning(needle.opposite(instruction.racking)));
    let op = match instruction.op {
        Op::Stitch(stitch) => Op::Stitch(Stitch { needle: target, ..stitch }),
        _ => Op::Drop(target),
    };
    Ok(Instruction { op, racking, ..instruction })
}

fn expansion(program: &Program, stitch: Instruction, toward: Direction) -> Result<Vec<Instruction>, Refusal> {
    let (home, middle) = (needle_of(stitch)?, moved(stitch, toward)?);
    let (away, opposite) = (needle_of(middle)?, home.opposite(stitch.racking));
    // Racking is an attribute, so RACK is the change of racking between SHIFT's two transfers.
    let xfer = |from: Needle, to: Needle| (Op::Xfer { from, to }, Racking::whole(from.aligning(to)));
    let shift = |from: Needle, to: Needle| vec![xfer(from, opposite), xfer(opposite, to)];
    let (out, back) = (shift(home, away), shift(away, home));
    let (before, after) = match (stitch.op, detour(stitch, toward)) {
        (Op::Drop(_), _) => (out, Vec::new()),
        _ if !home.bed.is_front() => (out, back),
        (Op::Stitch(Stitch { direction, .. }), (there, home)) if direction == toward => {
            ([out, there].concat(), [back, home].concat())
        }
        (_, (there, home)) => ([there, out].concat(), [home, back].concat()),
    };
    Ok(assemble(program, before, middle, after))
}

type Ops = Vec<(Op, Racking)>;

/// The misses that take a stitch's carriers one column over before it, and back after it.
fn detour(stitch: Instruction, toward: Direction) -> (Ops, Ops) {
    let misses = |gap: Option<i32>, direction: Direction| -> Ops {
        let miss = |&carrier| Some((Op::miss_from(gap?, direction, carrier), stitch.racking));
        stitch.op.carriers().iter().filter_map(miss).collect()
    };
    (
        misses(stitch.gap_before(), toward),
        misses(stitch.gap_after().map(|gap| gap + toward.sign()), toward.reversed()),
    )
}

fn assemble(program: &Program, before: Ops, middle: Instruction, after: Ops) -> Vec<Instruction> {
    let mut make = maker(program, middle);
    let mut all: Vec<Instruction> = before.into_iter().map(|(op, racking)| make(op, racking)).collect();
    all.push(middle);
    all.extend(after.into_iter().map(|(op, racking)| make(op, racking)));
    all
}
