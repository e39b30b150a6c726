//! Makes a [`Route`] from just the transfers that are wanted, by working out the misses that the carriers need.

use crate::kernel::{Move, Refusal, Route, same_braid};
use crate::machine::{Carrier, Direction, Instruction, Needle, Op, Parking, Program, Racking, State, Writer};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// From, to.
pub type Transfer = (Needle, Needle);

/// Walks along one program, so that routes for all its stretches cost one reading of it.
pub struct Router<'a> {
    program: &'a Program,
    position: usize,
    state: State,
    writer: Writer,
    parking: Parking,
}

/// Where the carriers are while the loops move.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    /// As on the machine: each follows its loop, and rides with the back bed. The export needs no miss for this.
    Parked,
    WhereTheyStart,
    WhereTheyEnd,
}

impl<'a> Router<'a> {
    pub fn new(program: &'a Program) -> Router<'a> {
        let (writer, parking) = Default::default();
        Router { program, position: 0, state: program.state_at(0), writer, parking }
    }

    /// The state just before `position`. Going back starts the walk again.
    pub fn state_at(&mut self, position: usize) -> &State {
        if position < self.position {
            *self = Router::new(self.program);
        }
        for next in self.program.range(self.position..position).zip(self.position..) {
            let mut alone = std::iter::once(next).peekable();
            self.writer.write_next(&mut alone, &mut |line| self.parking.follow(line.instruction));
            self.state.advance(next.0);
        }
        self.position = position;
        &self.state
    }

    /// A route that Reroute accepts, with `transfers` in place of `window`. Those that the window has already keep
    /// their identity. Its written misses become implied ones, which the export writes only where the fabric needs them.
    pub fn route(&mut self, window: Range<usize>, transfers: &[Transfer]) -> Result<Route, Refusal> {
        self.state_at(window.start.min(self.program.len()));
        let old = self.program.listed(self.position..window.end.max(self.position));
        let attempt = |way| {
            let route = self.propose(&window, &old, transfers, way);
            let new = route.instructions(self.program, &mut self.program.next_id())?;
            same_braid(&self.state, &old, &new).map(|()| route)
        };
        attempt(Way::Parked).or_else(|refusal: Refusal| {
            let others = [Way::WhereTheyStart, Way::WhereTheyEnd];
            others.into_iter().find_map(|way| attempt(way).ok()).ok_or(refusal)
        })
    }

    fn propose(
        &self,
        window: &Range<usize>,
        old: &[&Instruction],
        transfers: &[Transfer],
        way: Way,
    ) -> Route {
        let mut gaps: Vec<_> =
            self.state.carriers().iter().map(|active| (active.carrier, active.gap)).collect();
        let (mut ends, mut kept) = (gaps.clone(), FxHashMap::<Transfer, Vec<usize>>::default());
        for (offset, instruction) in old.iter().enumerate().rev() {
            if let Op::Xfer { from, to } = instruction.op {
                kept.entry((from, to)).or_default().push(offset);
            }
        }
        for instruction in old {
            let moved = ends.iter_mut().filter(|(carrier, _)| instruction.op.carriers().contains(carrier));
            moved.for_each(|(_, gap)| *gap = instruction.gap_after().unwrap_or(*gap));
        }
        let first_transfer = old.iter().position(|instruction| matches!(instruction.op, Op::Xfer { .. }));
        let like = (window.start + first_transfer.unwrap_or(0)).min(self.program.len().saturating_sub(1));
        let model = self.program.get(like);
        let (mut moves, mut parking) = (Vec::new(), self.parking.clone());
        let mut racking = model.map_or(Racking::ZERO, |model| model.racking);
        for &(from, to) in transfers {
            racking = Racking::whole(from.aligning(to));
            let column = from.column(racking);
            for ((carrier, gap), (_, end)) in gaps.iter_mut().zip(&ends) {
                let wanted = match way {
                    Way::Parked => {
                        parking.gaps(racking).find(|(own, _)| own == carrier).map_or(*gap, |it| it.1)
                    }
                    Way::WhereTheyStart => *gap,
                    Way::WhereTheyEnd => *end,
                };
                // Only its side matters, and every miss ties more transfers together.
                let nearest = if wanted <= column { column.min(*gap) } else { (column + 1).max(*gap) };
                moves.extend(misses(*carrier, std::mem::replace(gap, nearest), nearest, racking));
            }
            moves.push(kept.get_mut(&(from, to)).and_then(Vec::pop).map_or(Move::Xfer(from, to), Move::Keep));
            model.inspect(|&&model| {
                parking.follow(&Instruction { op: Op::Xfer { from, to }, racking, ..model })
            });
        }
        for (&(carrier, gap), &(_, end)) in gaps.iter().zip(&ends) {
            moves.extend(misses(carrier, gap, end, racking));
        }
        Route { start: window.start, end: window.end, like, moves }
    }
}

/// The implied misses that take a carrier from one gap to another.
pub(super) fn misses(carrier: Carrier, from: i32, to: i32, racking: Racking) -> impl Iterator<Item = Move> {
    let direction = Direction::between(from, to);
    (0..(to - from).abs()).map(move |step| {
        let column = direction.column_after(from + step * direction.sign());
        Move::Miss { carrier, direction, column, racking, written: None }
    })
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::kernel::tests::random::assert_all_same;
    use crate::kernel::{Condition, Proof, Step};
    use crate::machine::testing::{find, load, program, random_text};
    use crate::machine::{actual_text, stats};

    #[test]
    fn a_carrier_follows_its_loop_with_no_miss_in_the_export() {
        let steps = "xfer f1 b1|xfer f2 b2|rack 1|xfer b1 f2|xfer b2 f3|rack 0|xfer f2 b2|xfer f3 b3|rack 1|xfer b2 f3|xfer b3 f4";
        let program = program(&format!("in 1|tuck + f1 1|tuck + f2 1|{steps}|knit - f4 1"));
        let (front, back) = (Needle::front, Needle::back);
        let mut transfers =
            vec![(front(1), back(1)), (front(2), back(2)), (back(1), front(3)), (back(2), front(4))];
        let (mut router, window) = (Router::new(&program), 3..find(&program, "knit", 0));
        let routes = vec![router.route(window.clone(), &transfers).unwrap()];
        let direct = Proof::start(program.clone()).apply(Step::Reroute { routes }).unwrap();
        assert!(
            actual_text(direct.program())
                .ends_with("b2\nrack 2\nxfer b1 f3\nxfer b2 f4\nrack 1\nknit - f4 1\n")
        );
        assert_eq!(direct.program().get(3), program.get(3));
        transfers.pop();
        assert_eq!(router.route(window, &transfers).unwrap_err().condition, Condition::EndStateDiffers);
    }

    #[test]
    fn every_stretch_can_be_made_again_from_its_transfers() {
        let rerouted = |seed| {
            let text = random_text(seed);
            let program = load(&text);
            let is_move = |it: &Instruction| it.op.is_implied() || matches!(it.op, Op::Xfer { .. });
            let (mut router, mut routes, mut start) = (Router::new(&program), Vec::new(), 0);
            for run in program.to_vec().chunk_by(|a, b| is_move(a) == is_move(b)) {
                let transfers: Vec<_> =
                    run.iter().filter_map(|it| it.op.needles().0.zip(it.op.needles().1)).collect();
                routes.extend(
                    is_move(&run[0]).then(|| router.route(start..start + run.len(), &transfers).unwrap()),
                );
                start += run.len();
            }
            let again =
                Proof::start(program.clone()).apply(Step::Reroute { routes }).unwrap().program().clone();
            assert_eq!(stats(&again).misses, stats(&program).misses, "seed {seed}");
            (format!("seed {seed}"), text, again)
        };
        assert_all_same(&(0..100).map(rerouted).collect::<Vec<_>>());
    }
}
