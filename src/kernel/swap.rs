//! Rule 1. Neighbours commute when they share no carrier and their arcs are apart.

use super::{Condition, Edit, Refusal, instruction_at, require, window_of};
use crate::machine::{Dependencies, Instruction, Program, Racking, conflict};

/// `a; b` becomes `b; a`. A reordering that keeps every conflicting pair in order is a chain of such swaps.
pub(super) fn swap<'a>(program: &'a Program, start: usize, order: &'a [u32]) -> Result<Edit<'a>, Refusal> {
    let window = start..start.saturating_add(order.len());
    require(!order.is_empty() && window.end <= program.len(), Condition::BadArguments, &[])?;
    let old = program.listed(window.clone());
    let mut new_place = vec![u32::MAX; order.len()];
    for (&offset, place) in order.iter().zip(0..) {
        require(new_place.get(offset as usize) == Some(&u32::MAX), Condition::BadArguments, &[])?;
        new_place[offset as usize] = place;
    }
    let mut dependencies = Dependencies::default();
    for (later, &place) in old.iter().zip(&new_place) {
        let mut overtaken = None;
        dependencies.add(later, |earlier| {
            if new_place[earlier as usize] > place {
                overtaken = overtaken.max(Some(earlier as usize));
            }
        });
        if let Some(earlier) = overtaken.map(|at| old[at]) {
            let condition = conflict(earlier, later).map_or(Condition::BadArguments, Condition::Conflict);
            return Err(Refusal::of(condition, [*earlier, **later]));
        }
    }
    Ok(Edit::new(window, order.iter().map(move |&offset| *old[offset as usize])))
}

/// `rack r; a; rack s` becomes `rack t; a; rack s`. Racking moves only what lies behind the last carrier.
pub(super) fn rerack<'a>(program: &'a Program, rackings: &[(usize, Racking)]) -> Result<Edit<'a>, Refusal> {
    let positions: Vec<usize> = rackings.iter().map(|&(position, _)| position).collect();
    let window = window_of(program, &positions, 0)?;
    let mut changes = Vec::with_capacity(rackings.len());
    for &(position, racking) in rackings {
        let instruction = instruction_at(program, position)?;
        require(!instruction.reaches_back(), Condition::ReachesBack, &[instruction])?;
        changes.push((position, Some(Instruction { racking, ..instruction })));
    }
    Ok(Edit::at(program, window, changes))
}
