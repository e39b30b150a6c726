//! Reads a program's stitches and the strands between them, and then forgets their order in time.

use super::stitch::{Join, Kind, Parent, Side, Stitch};
use crate::machine::{self, Id, Instruction, MAX_CARRIERS, Op, Program, StitchKind};
use crate::tangle::{Crossing, Move, Row, Slab, Strand};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A strand from one stitch to the next, by number.
pub type Thread = u32;

/// What is known of a stitch while the cloth is worked out.
#[derive(Clone, Debug, Default)]
pub struct Making {
    /// 1 if its course runs right, -1 if left.
    pub heading: i32,
    /// A tuck may slide to the other bed, so it is given a column from its neighbours.
    pub column: i32,
    /// How many courses lie below it.
    pub level: i32,
    /// Its number along its first yarn.
    number: u32,
    /// For each parent; none for a loop that has been through a split.
    pub loops: SmallVec<[Option<Thread>; 2]>,
    /// That of its first join.
    pub yarn: Thread,
}

pub struct Web {
    /// From the bottom up.
    pub stitches: Vec<Stitch>,
    pub making: Vec<Making>,
    /// For each thread, those that it passes over and the net count: positive if it goes right as it does.
    pub passes_over: Vec<SmallVec<[(Thread, i32); 2]>>,
}

/// A strand that still hangs on the machine.
#[derive(Clone, Copy)]
struct Live {
    thread: Thread,
    maker: u32,
    is_split: bool,
}

struct Reader {
    web: Web,
    live: FxHashMap<Strand, Live>,
    by_id: FxHashMap<Id, u32>,
    crossings: FxHashMap<(Thread, Thread), i32>,
    /// For each carrier, how many stitches it has made and its last knit.
    yarns: [(u32, Option<u32>); MAX_CARRIERS],
}

impl Web {
    pub fn of(program: &Program) -> Web {
        let mut reader = Reader {
            web: Web { stitches: Vec::new(), making: Vec::new(), passes_over: Vec::new() },
            live: FxHashMap::default(),
            by_id: FxHashMap::default(),
            crossings: FxHashMap::default(),
            yarns: [(0, None); MAX_CARRIERS],
        };
        let (mut row, mut slab) = (Row::at(program, 0), Slab::default());
        for instruction in program.iter() {
            row.rack(instruction.racking, &mut slab);
            reader.cross(&slab.below);
            row.run(instruction, &mut slab);
            reader.cross(&slab.below);
            match &instruction.op {
                Op::Stitch(stitch) => reader.stitch(instruction, stitch, &slab),
                _ => slab.entering.iter().for_each(|strand| reader.end(strand)),
            }
            reader.cross(&slab.above);
        }
        let mut web = reader.web;
        for ((over, under), count) in reader.crossings {
            web.passes_over[over as usize].push((under, count));
        }
        web.place_tucks();
        web.sorted()
    }

    /// Goes in time order, but reads only along strands, so any other order would give the same.
    fn place_tucks(&mut self) {
        let Web { stitches, making, .. } = self;
        let mut is_placed: Vec<bool> = stitches.iter().map(Stitch::is_knit).collect();
        for at in (0..stitches.len()).rev() {
            if is_placed[at] {
                continue;
            }
            let next = stitches[at].next.map(|next| making[next as usize].level);
            let child = stitches[at].child.map(|child| child as usize);
            let ceiling = child.map(|child| making[child].level - 1).into_iter().chain(next).min();
            making[at].level = making[at].level.max(ceiling.unwrap_or(0));
            let Some(child) = child else { continue };
            (making[at].column, stitches[at].face) = (making[child].column, stitches[child].face);
            // A yarn-over that is decreased with the stitches beside it still leaves a hole.
            let is_beside = |other: usize| {
                stitches[other].yarns == stitches[at].yarns
                    && making[other].level >= making[at].level
                    && making[other].number.abs_diff(making[at].number) <= 2
            };
            let mut others =
                stitches[child].parents.iter().filter(|it| !it.is_chained).map(|it| it.stitch as usize);
            if others.any(|parent| stitches[parent].is_knit() && !is_beside(parent)) {
                stitches[at].kind = Kind::Tuck;
            }
            is_placed[at] = true;
        }
        // A tuck with no child stands next to the stitch before it, or else to the one after it.
        let step = |stitch: &Stitch, from: &Making, to: &Making| {
            if stitch.kind != Kind::Slack && from.heading == to.heading { to.heading } else { 0 }
        };
        for at in 0..stitches.len() {
            if let Some(previous) = stitches[at].previous().filter(|&it| is_placed[it] && !is_placed[at]) {
                making[at].column =
                    making[previous].column + step(&stitches[at], &making[previous], &making[at]);
                (stitches[at].face, is_placed[at]) = (stitches[previous].face, true);
            }
        }
        for at in (0..stitches.len()).rev().filter(|&at| !is_placed[at]) {
            let Some(next) = stitches[at].next.map(|next| next as usize) else { continue };
            making[at].column = making[next].column - step(&stitches[at], &making[at], &making[next]);
            stitches[at].face = stitches[next].face;
        }
    }

    /// By level, yarn and number along the yarn.
    fn sorted(mut self) -> Web {
        let mut order: Vec<usize> = (0..self.stitches.len()).collect();
        order.sort_by_key(|&at| (self.making[at].level, self.stitches[at].yarns[0], self.making[at].number));
        let mut index = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| index[old] = new);
        let renamed = |old: &usize| {
            let mut stitch = std::mem::take(&mut self.stitches[*old]);
            let parents = stitch.parents.iter_mut().map(|parent| &mut parent.stitch);
            let joins = stitch.joins.iter_mut().map(|join| &mut join.from);
            for name in parents.chain(joins).chain(&mut stitch.child).chain(&mut stitch.next) {
                *name = index[*name as usize];
            }
            (stitch, std::mem::take(&mut self.making[*old]))
        };
        let (stitches, making) = order.iter().map(renamed).unzip();
        Web { stitches, making, passes_over: self.passes_over }
    }
}

impl Reader {
    fn cross(&mut self, moves: &[Move]) {
        Crossing::each(moves, |Crossing { over, under, under_goes_left }| {
            let (Some(over), Some(under)) = (self.live.get(&over.strand), self.live.get(&under.strand))
            else {
                return;
            };
            let pair = (over.thread, under.thread);
            let count = self.crossings.entry(pair).or_default();
            *count += if under_goes_left { 1 } else { -1 };
            if *count == 0 {
                self.crossings.remove(&pair);
            }
        });
    }

    fn end(&mut self, strand: &Strand) {
        let Some(Live { maker, .. }) = self.live.remove(strand) else { return };
        let stitch = &mut self.web.stitches[maker as usize];
        if matches!(strand, Strand::Loop(_)) && !stitch.is_knit() && stitch.child.is_none() {
            stitch.kind = Kind::Slack;
        }
    }

    fn stitch(&mut self, instruction: &Instruction, made: &machine::Stitch, slab: &Slab) {
        let (Some(&first), Some(&last)) = (made.carriers.first(), made.carriers.last()) else { return };
        let Web { stitches, making, passes_over } = &mut self.web;
        let (index, (number, last_knit)) = (stitches.len() as u32, self.yarns[usize::from(first.0)]);
        let mut stitch = Stitch { id: instruction.id, yarns: [first, last], ..Stitch::default() };
        let mut own = Making { heading: made.direction.sign(), number, ..Making::default() };
        if made.kind == StitchKind::Tuck {
            stitch.kind = Kind::YarnOver;
        } else {
            stitch.face = if made.needle.bed.is_front() { Side::Front } else { Side::Back };
            own.column = made.needle.column(instruction.racking);
        }

        for &carrier in made.carriers.iter() {
            let yarn = &mut self.yarns[usize::from(carrier.0)];
            *yarn = (yarn.0 + 1, if stitch.is_knit() { Some(index) } else { yarn.1 });
            let Some(Live { thread, maker: from, .. }) = self.live.remove(&Strand::Yarn(carrier)) else {
                continue;
            };
            if stitches[from as usize].yarns[0] == carrier {
                stitches[from as usize].next = Some(index);
            }
            if stitch.joins.is_empty() {
                own.yarn = thread;
            }
            if stitch.joins.iter().all(|join| join.from != from) {
                stitch.joins.push(Join { from, carrier, is_along: false, wales: 0.0, float: None });
                own.level = own.level.max(making[from as usize].level);
            }
        }

        for Live { thread, maker, is_split } in slab.entering.iter().filter_map(|it| self.live.remove(it)) {
            // The loops of a plated stitch stay together.
            if stitch.parents.iter().any(|parent| parent.stitch == maker) {
                continue;
            }
            let below = &making[maker as usize];
            let is_chained = last_knit == Some(maker)
                && below.heading == own.heading
                && (own.column - below.column) * own.heading > 0;
            own.level = own.level.max(below.level + i32::from(!is_chained));
            own.loops.push(Some(thread).filter(|_| !is_split));
            stitch.parents.push(Parent { stitch: maker, is_chained });
            stitches[maker as usize].child.get_or_insert(index);
        }

        self.by_id.insert(instruction.id, index);
        for &strand in &slab.leaving {
            let maker = match strand {
                Strand::Loop(held) => self.by_id.get(&held.stitch).copied(),
                _ => Some(index),
            };
            let Some(maker) = maker else { continue };
            self.live
                .insert(strand, Live { thread: passes_over.len() as u32, maker, is_split: maker != index });
            passes_over.push(SmallVec::new());
        }
        stitches.push(stitch);
        making.push(own);
    }
}
