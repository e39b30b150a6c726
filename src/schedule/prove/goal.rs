//! The program to be reached, which of its instructions is which in the first, and the test of having reached it.

use super::roles::{Role, roles};
use crate::kernel::Move;
use crate::knitout::Dialect;
use crate::machine::{Carrier, Carriers, Direction, Id, Instruction, MAX_CARRIERS, Op, Program, Stitch};
use crate::schedule::Rejection;
use rustc_hash::FxHashMap;

/// What a fence or an idle instruction is called in either program.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    /// A yarn by its place from the front among those that make stitches, and a count of its stitches so far.
    Stitch(usize, usize),
    Drop(usize, usize),
    In(usize, usize),
    Out(usize, usize),
    /// Its text, its number among those alike, and how many those are.
    Idle(String, usize, usize),
}

fn names(program: &Program, roles: &[Role], yarns: &[Carrier]) -> Vec<(Name, usize)> {
    let (mut state, mut names) = (program.state_at(0), Vec::new());
    let (mut counts, mut made, mut alike) = ([0; MAX_CARRIERS], FxHashMap::default(), FxHashMap::default());
    for (position, (instruction, role)) in program.iter().zip(roles).enumerate() {
        let carriers = instruction.op.carriers();
        let own = carriers
            .first()
            .map(|carrier| (yarns.partition_point(|it| it < carrier), counts[usize::from(carrier.0)]));
        let name = match (role, instruction.op, own) {
            (Role::Fence, Op::Stitch(_), Some((yarn, count))) => {
                carriers.iter().for_each(|carrier| counts[usize::from(carrier.0)] += 1);
                made.insert(instruction.id, Name::Drop(yarn, count));
                Some(Name::Stitch(yarn, count))
            }
            (Role::Fence, Op::In { .. }, Some((yarn, count))) => Some(Name::In(yarn, count)),
            (Role::Fence, Op::Out { .. }, Some((yarn, count))) => Some(Name::Out(yarn, count)),
            // A plated stitch's loops never part, so no two drops have the same name.
            (Role::Fence, Op::Drop(needle), _) => made.get(&state.loops(needle)[0].stitch).cloned(),
            (Role::Idle, ..) => {
                let column = instruction.reach().map(|reach| reach.column);
                let text =
                    format!("{} {column:?}", program.source().statement(instruction, None, Dialect::Actual));
                let count: &mut usize = alike.entry(text.clone()).or_default();
                *count += 1;
                Some(Name::Idle(text, *count, 0))
            }
            _ => None,
        };
        names.extend(name.map(|name| (name, position)));
        state.advance(instruction);
    }
    for (name, _) in &mut names {
        if let Name::Idle(text, _, total) = name {
            *total = alike[text];
        }
    }
    names
}

/// The carriers that make a stitch, front to back. Only their order has a part in topology.
fn yarns(program: &Program) -> Vec<Carrier> {
    let stitches = program.iter().filter(|instruction| matches!(instruction.op, Op::Stitch(_)));
    let used =
        stitches.flat_map(|stitch| stitch.op.carriers()).fold(0u64, |used, carrier| used | 1 << carrier.0);
    (0..MAX_CARRIERS as u8).filter(|depth| used >> depth & 1 == 1).map(Carrier).collect()
}

pub struct Goal<'a> {
    pub program: &'a Program,
    /// Its instructions, with the first program's carriers, and with the ids of their partners there.
    pub instructions: Vec<Instruction>,
    pub roles: Vec<Role>,
    /// The position here of each fence of the first program, and of each idle instruction that both have.
    pub partners: FxHashMap<Id, usize>,
}

impl<'a> Goal<'a> {
    pub fn new(first: &Program, program: &'a Program) -> Result<Goal<'a>, Rejection> {
        let (own_yarns, their_yarns) = (yarns(first), yarns(program));
        if own_yarns.len() != their_yarns.len() || first.state_at(0) != program.state_at(0) {
            return Err(Rejection::plain("the two do not use the same yarns"));
        }
        let renamed = |carrier| their_yarns.binary_search(&carrier).map_or(carrier, |nth| own_yarns[nth]);
        let mut instructions: Vec<_> = program.iter().map(|it| with_carriers(*it, renamed)).collect();
        let their_roles = roles(program);
        let mut unpaired: FxHashMap<Name, usize> =
            names(program, &their_roles, &their_yarns).into_iter().collect();
        let only = |which: &str, program: &Program, position| {
            let it =
                program.get(position).map(|it| (program.source().describe(it), it.line)).unwrap_or_default();
            Rejection::plain(format!(
                "only the {which} has {}, on line {}, and no rule adds or removes that",
                it.0, it.1
            ))
        };
        let mut partners = FxHashMap::default();
        for (name, position) in names(first, &roles(first), &own_yarns) {
            match (unpaired.remove(&name), first.get(position)) {
                (Some(partner), Some(own)) => {
                    instructions[partner].id = own.id;
                    partners.insert(own.id, partner);
                }
                _ if matches!(name, Name::Idle(..)) => {}
                _ => return Err(only("first", first, position)),
            }
        }
        match unpaired.into_values().filter(|&position| their_roles[position] == Role::Fence).min() {
            Some(position) => Err(only("second", program, position)),
            None => Ok(Goal { program, instructions, roles: their_roles, partners }),
        }
    }

    pub fn partner(&self, own: &Instruction) -> Option<&Instruction> {
        self.partners.get(&own.id).map(|&position| &self.instructions[position])
    }

    /// Whether the two have the same instructions in the same order, but for those that make nothing. "Proved" rests
    /// on this and on the kernel, and on nothing else here.
    pub fn is_met_by(&self, program: &Program) -> bool {
        fn counted<'a>(
            all: impl Iterator<Item = &'a Instruction>,
            roles: &[Role],
        ) -> impl Iterator<Item = Shape> {
            let is_idle =
                |role| role == Role::Idle || matches!(role, Role::Loose(end) if roles[end] == Role::Idle);
            all.zip(roles)
                .filter(move |(_, role)| !is_idle(**role))
                .map(|(instruction, _)| shape(instruction))
        }
        counted(program.iter(), &roles(program)).eq(counted(self.instructions.iter(), &self.roles))
    }
}

type Shape = (Op, Option<i32>);

/// All that an instruction's slab depends on: what it does, and in which column or gap.
fn shape(instruction: &Instruction) -> Shape {
    let (direction, column, hook) = (Direction::Left, 0, false);
    match instruction.op {
        Op::Stitch(stitch) => {
            (Op::Stitch(Stitch { word: stitch.kind, lengths: 0, ..stitch }), instruction.column())
        }
        Op::In { carrier, .. } => (Op::In { direction, column, carrier, hook }, instruction.gap_after()),
        Op::Out { carrier, .. } => (Op::Out { direction, column, carrier, hook }, instruction.gap_before()),
        op => (op, instruction.column()),
    }
}

fn with_carriers(mut instruction: Instruction, renamed: impl Fn(Carrier) -> Carrier) -> Instruction {
    match &mut instruction.op {
        Op::Stitch(Stitch { carriers, .. }) => {
            let old = std::mem::replace(carriers, Carriers::NONE);
            old.iter().for_each(|&carrier| _ = carriers.push(renamed(carrier)));
        }
        Op::Miss { carrier, .. } | Op::In { carrier, .. } | Op::Out { carrier, .. } => {
            *carrier = renamed(*carrier)
        }
        _ => {}
    }
    instruction
}

/// The move that makes a transfer or a miss like this one.
pub fn as_move(instruction: &Instruction) -> Option<Move> {
    match instruction.op {
        Op::Xfer { from, to } => Some(Move::Xfer(from, to)),
        Op::Miss { direction, column, carrier, written } => {
            Some(Move::Miss { carrier, direction, column, racking: instruction.racking, written })
        }
        _ => None,
    }
}
