//! The part that each instruction plays in the tangle.

use crate::machine::{MAX_CARRIERS, Op, Program};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A stitch, a drop of loops, or the `in` or `out` of a yarn that makes a stitch.
    Fence,
    /// A transfer of loops, or a miss of a yarn that is held at both ends.
    Move,
    EmptyTransfer,
    /// A miss before a yarn's first stitch or after its last, with the position of that `in` or `out`.
    Loose(usize),
    /// It makes nothing, and no rule adds or removes it.
    Idle,
}

pub fn roles(program: &Program) -> Vec<Role> {
    let (mut state, mut roles) = (program.state_at(0), Vec::with_capacity(program.len()));
    // For each carrier: its `in`, until it makes a stitch; and its misses since that or its latest stitch.
    let mut yarns = vec![(None, Vec::new()); MAX_CARRIERS];
    for (position, instruction) in program.iter().enumerate() {
        let role = match instruction.op {
            Op::Stitch(ref stitch) => {
                for carrier in stitch.carriers.iter() {
                    let (start, misses) = &mut yarns[usize::from(carrier.0)];
                    start.take().into_iter().for_each(|start| roles[start] = Role::Fence);
                    misses.clear();
                }
                Role::Fence
            }
            Op::In { carrier, .. } => {
                yarns[usize::from(carrier.0)] = (Some(position), Vec::new());
                Role::Idle
            }
            Op::Miss { carrier, .. } => {
                let (start, misses) = &mut yarns[usize::from(carrier.0)];
                misses.push(position);
                start.map_or(Role::Move, Role::Loose)
            }
            Op::Out { carrier, .. } => match &yarns[usize::from(carrier.0)] {
                (Some(_), _) => Role::Idle,
                (None, misses) => {
                    misses.iter().for_each(|&miss| roles[miss] = Role::Loose(position));
                    Role::Fence
                }
            },
            Op::Xfer { from, .. } if state.is_empty(from) => Role::EmptyTransfer,
            Op::Xfer { .. } => Role::Move,
            Op::Drop(needle) if !state.is_empty(needle) => Role::Fence,
            _ => Role::Idle,
        };
        roles.push(role);
        state.advance(instruction);
    }
    roles
}
