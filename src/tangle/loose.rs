//! Loose ends: strands that can be pulled back to their fence, and so have no part in the fabric's topology.

use super::Strand;
use crate::machine::{Id, Loop, MAX_CARRIERS, NeedleTable, Op, Program, StitchKind};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// The bottom or top of the diagram, where strands are held.
const EDGE: u32 = 0;

/// A strand from one fence to the next.
struct Link {
    strand: Strand,
    from: u32,
    to: u32,
    is_loose: bool,
}

#[derive(Default)]
struct Fence {
    id: Id,
    is_tuck: bool,
    strands: u32,
    entering: u32,
    /// The XOR of its links' numbers: with one strand left, the number of that one.
    links: u32,
}

/// Which stitches each strand joins, with no thought for crossings.
struct Web {
    fences: Vec<Fence>,
    links: Vec<Link>,
}

/// Each loose strand in the order of its making, with the stitch that it leaves; `None` if it is in the start state.
/// A yarn before its first stitch is always loose, and is not listed.
pub(super) fn loose_strands(program: &Program) -> Vec<(Option<Id>, Strand)> {
    let Web { fences, links } = Web::tightened(program);
    let maker = |link: &Link| (link.from != EDGE).then(|| fences[link.from as usize].id);
    links.iter().filter(|link| link.is_loose).map(|link| (maker(link), link.strand)).collect()
}

/// The tucks that nothing enters once loose ends are left out. The comparison cannot follow a Slide of one.
pub fn floating_tucks(program: &Program) -> FxHashSet<Id> {
    let fences = Web::tightened(program).fences.into_iter();
    fences.filter(|fence| fence.is_tuck && fence.entering == 0).map(|fence| fence.id).collect()
}

impl Web {
    fn tightened(program: &Program) -> Web {
        let mut web = Web::of(program);
        for number in 0..web.links.len() {
            if !web.links[number].is_loose {
                web.count(number as u32, 1);
            }
        }
        for first in 1..web.fences.len() {
            let mut at = first as u32;
            while at != EDGE && web.fences[at as usize].strands == 1 {
                let number = web.fences[at as usize].links;
                web.count(number, -1);
                let link = &mut web.links[number as usize];
                link.is_loose = true;
                at = if link.from == at { link.to } else { link.from };
            }
        }
        web
    }

    fn of(program: &Program) -> Web {
        let stitches = program.iter().filter(|instruction| matches!(instruction.op, Op::Stitch(_))).count();
        let mut web =
            Web { fences: Vec::with_capacity(stitches + 1), links: Vec::with_capacity(2 * stitches) };
        web.fences.push(Fence::default());
        let mut yarns: [Option<u32>; MAX_CARRIERS] = [None; MAX_CARRIERS];
        let mut stacks: NeedleTable<SmallVec<[u32; 4]>> = NeedleTable::default();
        let start = program.state_at(0);
        for (needle, loops) in start.stacks() {
            *stacks.entry(needle) = loops.iter().map(|&held| web.start(Strand::Loop(held), EDGE)).collect();
        }
        for active in start.carriers() {
            yarns[usize::from(active.carrier.0)] = Some(web.start(Strand::Yarn(active.carrier), EDGE));
        }
        for instruction in program.iter() {
            match &instruction.op {
                Op::Stitch(stitch) => {
                    let (id, fence) = (instruction.id, web.fences.len() as u32);
                    let is_tuck = stitch.kind == StitchKind::Tuck;
                    web.fences.push(Fence { id, is_tuck, ..Fence::default() });
                    let stack = stacks.entry(stitch.needle);
                    let old = if is_tuck { SmallVec::new() } else { std::mem::take(stack) };
                    old.iter().for_each(|&link| web.links[link as usize].to = fence);
                    for &carrier in stitch.carriers.iter() {
                        stack.push(web.start(Strand::Loop(Loop { stitch: id, carrier }), fence));
                        let leaving = web.start(Strand::Yarn(carrier), fence);
                        if let Some(entering) = yarns[usize::from(carrier.0)].replace(leaving) {
                            web.links[entering as usize].to = fence;
                        }
                    }
                    if let StitchKind::Split(to) = stitch.kind {
                        let again = old.iter().map(|&link| web.start(web.links[link as usize].strand, fence));
                        stacks.entry(to).extend(again);
                    }
                }
                Op::Xfer { from, to } => {
                    let moved = std::mem::take(stacks.entry(*from));
                    match stacks.entry(*to) {
                        stack if stack.is_empty() => *stack = moved,
                        stack => stack.extend_from_slice(&moved),
                    }
                }
                Op::Drop(needle) => {
                    let dropped = std::mem::take(stacks.entry(*needle)).into_iter();
                    dropped.for_each(|link| web.links[link as usize].is_loose = true);
                }
                Op::Out { carrier, .. } => {
                    if let Some(link) = yarns[usize::from(carrier.0)].take() {
                        web.links[link as usize].is_loose = true;
                    }
                }
                _ => {}
            }
        }
        web
    }

    fn start(&mut self, strand: Strand, from: u32) -> u32 {
        self.links.push(Link { strand, from, to: EDGE, is_loose: false });
        self.links.len() as u32 - 1
    }

    fn count(&mut self, number: u32, change: i32) {
        let Link { from, to, .. } = self.links[number as usize];
        for end in [from, to] {
            let fence = &mut self.fences[end as usize];
            fence.strands = fence.strands.wrapping_add_signed(change);
            fence.links ^= number;
        }
        let fence = &mut self.fences[to as usize];
        fence.entering = fence.entering.wrapping_add_signed(change);
    }
}
