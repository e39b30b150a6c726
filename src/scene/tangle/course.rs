//! A pass in one row. Its slabs lie in different columns, so they stand side by side, and its yarn runs level from
//! each fence to the next. Of a carrier's misses only the net way is drawn, below the work or above it. That moves
//! no yarn past a fence, so the diagram stays the same.

use super::weaver::Weaver;
use crate::machine::{Carrier, Direction, Instruction, Op};
use crate::scene::Row;
use crate::tangle::{Place, Slab, Strand};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// Instructions that can stand side by side. Nearly every pass is one tier.
#[derive(Default)]
struct Tier {
    positions: Range<usize>,
    /// The misses that must come above the work.
    late: FxHashSet<usize>,
    /// The columns of the work, and those that other yarns cross above it.
    worked: FxHashSet<i32>,
    crossed: FxHashSet<i32>,
    /// A bit for each carrier that has made a stitch, and for each that has missed late.
    knitting: u64,
    delayed: u64,
    has_yarn_end: bool,
}

impl Tier {
    fn has_work(&self) -> bool {
        self.has_yarn_end || !self.worked.is_empty()
    }

    fn has_room_for(&self, instruction: &Instruction) -> bool {
        match (instruction.op, instruction.column()) {
            (Op::In { .. } | Op::Out { .. }, _) => !self.has_work(),
            (Op::Stitch(_) | Op::Xfer { .. } | Op::Drop(_), Some(column)) => {
                !self.has_yarn_end && !self.crossed.contains(&column)
            }
            _ => true,
        }
    }

    fn add(&mut self, instruction: &Instruction) {
        let carriers = instruction.op.carriers().iter().fold(0, |bits, carrier| bits | 1 << carrier.0);
        match instruction.op {
            Op::In { .. } | Op::Out { .. } => self.has_yarn_end = true,
            Op::Stitch(_) | Op::Xfer { .. } | Op::Drop(_) => {
                self.worked.extend(instruction.column());
                self.knitting |= carriers;
            }
            Op::Miss { .. } if self.knitting & carriers != 0 => _ = self.late.insert(self.positions.end),
            Op::Miss { column, .. }
                if self.has_yarn_end || self.delayed & carriers != 0 || self.worked.contains(&column) =>
            {
                self.late.insert(self.positions.end);
                self.crossed.insert(column);
                self.delayed |= carriers;
            }
            _ => {}
        }
        self.positions.end += 1;
    }
}

/// Where misses have taken carriers, as yet undrawn.
#[derive(Default)]
struct Ways(Vec<(Carrier, Place)>);

impl Ways {
    fn take(&mut self, carrier: Carrier) -> Option<Place> {
        Some(self.0.swap_remove(self.0.iter().position(|(own, _)| *own == carrier)?).1)
    }

    fn note(&mut self, carrier: Carrier, slab: &Slab) {
        self.take(carrier);
        let step = slab.below.iter().find(|step| step.strand == Strand::Yarn(carrier));
        self.0.extend(step.map(|step| (carrier, step.to)));
    }
}

impl Weaver<'_> {
    pub(super) fn course(&mut self, row: &Row, slab: &mut Slab) {
        let starting = |position: usize| Tier { positions: position..position, ..Tier::default() };
        let (mut tiers, mut last) = (Vec::new(), starting(row.positions.start));
        for instruction in self.stage.timeline.program().range(row.positions.clone()) {
            if !last.has_room_for(instruction) {
                let next = starting(last.positions.end);
                tiers.push(std::mem::replace(&mut last, next));
            }
            last.add(instruction);
        }
        tiers.push(last);
        let (count, all) = (tiers.len() as f64, self.inset(&row.time));
        let gap = (all.end - all.start) / (3.0 * count);
        let pitch = (all.end - all.start + gap) / count;
        for (tier, index) in tiers.iter().zip(0..) {
            let bottom = all.start + f64::from(index) * pitch;
            let inner = bottom..bottom + pitch - gap;
            let below = if index == 0 { row.time.start } else { inner.start - gap / 2.0 };
            let above = if f64::from(index + 1) == count { row.time.end } else { inner.end + gap / 2.0 };
            self.tier(tier, row, below..above, inner, slab);
        }
    }

    /// The work has the `inner` time, and misses the rest of the `outer`.
    fn tier(&mut self, tier: &Tier, row: &Row, outer: Range<f64>, inner: Range<f64>, slab: &mut Slab) {
        let below = outer.start..if tier.has_work() { inner.start } else { outer.end };
        let (mut early, mut late, mut latest) = (Ways::default(), Ways::default(), None);
        let instructions = self.stage.timeline.program().range(tier.positions.clone());
        for (instruction, position) in instructions.zip(tier.positions.clone()) {
            self.run(instruction, row, slab);
            match instruction.op {
                Op::Miss { carrier, .. } if tier.late.contains(&position) => late.note(carrier, slab),
                Op::Miss { carrier, .. } => early.note(carrier, slab),
                Op::Stitch(stitch) => {
                    for &carrier in stitch.carriers.iter() {
                        late.take(carrier);
                        match early.take(carrier) {
                            Some(to) if !self.is_onward(carrier, to, stitch.direction) => {
                                self.steer(carrier, to, below.clone());
                            }
                            _ if latest.is_none() => self.wait(carrier, outer.start),
                            _ => {}
                        }
                    }
                    self.fence(slab, instruction, position, &inner);
                    latest = Some(stitch);
                }
                Op::Out { carrier, .. } => {
                    early.take(carrier).into_iter().for_each(|to| self.steer(carrier, to, below.clone()));
                    self.fence(slab, instruction, position, &inner);
                }
                _ if slab.has_fence() => self.fence(slab, instruction, position, &inner),
                _ => self.moves(slab, inner.clone()),
            }
        }
        early.0.into_iter().for_each(|(carrier, to)| self.steer(carrier, to, below.clone()));
        if let Some(stitch) = latest {
            for &carrier in stitch.carriers.iter() {
                match late.take(carrier) {
                    Some(to) if self.is_onward(carrier, to, stitch.direction) => {
                        self.run_on(carrier, to, outer.end)
                    }
                    Some(to) => self.steer(carrier, to, inner.end..outer.end),
                    None => self.wait(carrier, outer.end),
                }
            }
        }
        late.0.into_iter().for_each(|(carrier, to)| self.steer(carrier, to, inner.end..outer.end));
    }

    fn is_onward(&self, carrier: Carrier, to: Place, direction: Direction) -> bool {
        self.place_of(carrier).is_some_and(|from| (to.column - from.column) * direction.sign() >= 0)
    }
}
