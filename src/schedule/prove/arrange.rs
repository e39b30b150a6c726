//! The steps that make the first program's order, routes, rackings and settings those of the goal.

use super::goal::{Goal, as_move};
use super::roles::{Role, roles};
use super::sweep::{Part, parts};
use crate::kernel::{Move, Proof, Route, Step};
use crate::machine::{Dependencies, Id, Instruction, MAX_CARRIERS, Op, Program, Racking};
use crate::schedule::{Rejection, apply, reorder};
use rustc_hash::FxHashMap;

/// For each instruction of the goal, the one that stands for it so far.
pub struct Placed {
    pub ids: Vec<Option<Id>>,
}

impl Placed {
    /// Where the goal's instruction at `position` belongs in `program`.
    pub fn place_of(&self, position: usize, program: &Program) -> usize {
        let earlier = self.ids[..position].iter().rev().find_map(|&id| program.position(id?));
        earlier.map_or(0, |earlier| earlier + 1)
    }
}

pub fn without_empty_transfers(proof: &Proof) -> Result<Proof, Rejection> {
    let roles = roles(proof.program());
    let xfers: Vec<usize> = (0..roles.len()).filter(|&at| roles[at] == Role::EmptyTransfer).collect();
    if xfers.is_empty() { Ok(proof.clone()) } else { apply(proof, Step::Squish { xfers }) }
}

/// Swap to an order that both can take, Reroute where they differ there, and Swap to the goal's order.
pub fn in_the_same_order(proof: &Proof, goal: &Goal) -> Result<(Proof, Placed), Rejection> {
    let (all, roles) = (proof.program().listed(0..proof.program().len()), roles(proof.program()));
    let parts = with_the_rest(parts(proof.program(), &roles, goal)?, &all, &roles, goal);
    let (mut order, mut routes, mut images) = (Vec::new(), Vec::new(), Vec::new());
    for part in &parts {
        let (own, theirs) =
            (part.own.iter().map(|&at| all[at]), part.theirs.iter().map(|&at| &goal.instructions[at]));
        let is_moves = part.own.first().is_none_or(|&at| roles[at] == Role::Move);
        if is_moves && !own.clone().map(|it| it.op).eq(theirs.clone().map(|it| it.op)) {
            routes.push(route(order.len(), own.collect(), theirs, all.len()));
        }
        order.extend(part.own.iter().map(|&at| at as u32));
        images.extend(
            part.theirs
                .iter()
                .copied()
                .map(Some)
                .chain((!is_moves && part.theirs.is_empty()).then_some(None)),
        );
    }
    if routes.is_empty() {
        let mut unsorted = vec![None; all.len()];
        order.iter().zip(images).for_each(|(&at, image)| unsorted[at as usize] = image);
        return in_the_order_of(proof, &unsorted, goal);
    }
    in_the_order_of(&apply(&reorder(proof, 0, &order)?, Step::Reroute { routes })?, &images, goal)
}

/// Adds what the sweep leaves out. A yarn comes in just before its first stitch, so that it is in no braid till then.
fn with_the_rest(parts: Vec<Part>, all: &[&Instruction], roles: &[Role], goal: &Goal) -> Vec<Part> {
    let mut ranks = vec![None; all.len()];
    parts.iter().zip(1..).for_each(|(part, rank)| part.own.iter().for_each(|&at| ranks[at] = Some(rank)));
    let mut keyed: Vec<((usize, i8), Part)> = (1..).map(|rank| (rank, 0)).zip(parts).collect();
    let (mut latest_fence, mut latest_use, mut coming) = (0, [0; MAX_CARRIERS], [None; MAX_CARRIERS]);
    let alone = |at: usize| Part {
        own: [at].into(),
        theirs: goal.partners.get(&all[at].id).copied().into_iter().collect(),
    };
    for (at, instruction) in all.iter().enumerate() {
        let carriers = instruction.op.carriers().iter().map(|carrier| usize::from(carrier.0));
        match (ranks[at], instruction.op) {
            (Some(rank), _) => {
                latest_fence = if roles[at] == Role::Move { latest_fence } else { rank };
                for carrier in carriers {
                    keyed.extend(coming[carrier].take().map(|start| ((rank, -1), alone(start))));
                    latest_use[carrier] = rank;
                }
            }
            (None, Op::In { carrier, .. }) => coming[usize::from(carrier.0)] = Some(at),
            (None, Op::Out { carrier, .. }) => {
                let (start, key) =
                    (coming[usize::from(carrier.0)].take(), (latest_use[usize::from(carrier.0)], 1));
                keyed.extend(start.into_iter().chain([at]).map(|end| (key, alone(end))));
            }
            (None, _) => keyed.push(((latest_fence, 1), alone(at))),
        }
    }
    keyed.extend(coming.into_iter().flatten().map(|start| ((usize::MAX, 0), alone(start))));
    keyed.sort_by_key(|(key, _)| *key);
    keyed.into_iter().map(|(_, part)| part).collect()
}

/// Keeps whichever of `own` is wanted still, so that selections and comments stay with it.
fn route<'a>(
    start: usize,
    own: Vec<&Instruction>,
    wanted: impl Iterator<Item = &'a Instruction>,
    length: usize,
) -> Route {
    let key = |instruction: &Instruction| as_move(&Instruction { racking: Racking::ZERO, ..*instruction });
    let mut offsets = FxHashMap::<_, Vec<usize>>::default();
    own.iter().enumerate().rev().for_each(|(offset, it)| offsets.entry(key(it)).or_default().push(offset));
    let moves =
        wanted.filter_map(|it| offsets.get_mut(&key(it)).and_then(Vec::pop).map(Move::Keep).or(as_move(it)));
    let like = start + own.iter().position(|it| it.op.works_a_needle()).unwrap_or(0);
    Route { start, end: start + own.len(), like: like.min(length - 1), moves: moves.collect() }
}

/// `images` has each instruction's position in the goal. One that the goal lacks stays after the instruction before
/// it, unless it must come sooner.
fn in_the_order_of(
    proof: &Proof,
    images: &[Option<usize>],
    goal: &Goal,
) -> Result<(Proof, Placed), Rejection> {
    let (mut ids, mut keys) = (vec![None; goal.instructions.len()], Vec::<usize>::new());
    let (mut dependencies, mut edges) = (Dependencies::default(), Vec::new());
    for (later, (instruction, &image)) in proof.program().iter().zip(images).enumerate() {
        dependencies.add(instruction, |earlier| {
            edges.extend(
                (image.is_none() || images[earlier as usize].is_none()).then_some((earlier as usize, later)),
            )
        });
        keys.push(image.or(keys.last().copied()).unwrap_or(0));
        image.into_iter().for_each(|image| ids[image] = Some(instruction.id));
    }
    for &(earlier, later) in edges.iter().filter(|&&(_, later)| images[later].is_none()) {
        keys[later] = keys[later].max(keys[earlier]);
    }
    for &(earlier, later) in edges.iter().rev().filter(|&&(earlier, _)| images[earlier].is_none()) {
        keys[earlier] = keys[earlier].min(keys[later]);
    }
    let mut order: Vec<u32> = (0..keys.len() as u32).collect();
    order.sort_by_key(|&at| keys[at as usize]);
    Ok((reorder(proof, 0, &order)?, Placed { ids }))
}

/// The rackings of what does not reach the back bed, the settings of transfers and misses, and transfers of nothing.
pub fn with_the_same_details(proof: &Proof, goal: &Goal, placed: &Placed) -> Result<Proof, Rejection> {
    let program = proof.program();
    let at: FxHashMap<Id, (usize, &Instruction)> =
        program.iter().enumerate().map(|it| (it.1.id, it)).collect();
    let models: FxHashMap<_, usize> = program.iter().enumerate().map(|(at, it)| (it.settings, at)).collect();
    let models: FxHashMap<Vec<_>, _> = models
        .into_iter()
        .map(|(settings, at)| (program.source().settings(settings).collect(), (settings, at)))
        .collect();
    let (mut rackings, mut routes, mut next) = (Vec::new(), Vec::new(), 0);
    for ((theirs, id), role) in goal.instructions.iter().zip(&placed.ids).zip(&goal.roles) {
        let model = || models.get(&goal.program.source().settings(theirs.settings).collect::<Vec<_>>());
        let step = as_move(theirs).filter(|_| !theirs.op.is_implied());
        let mut put =
            |start, end, like| routes.extend(step.map(|step| Route { start, end, like, moves: vec![step] }));
        if let Some(&(position, own)) = id.and_then(|id| at.get(&id)) {
            next = position + 1;
            if own.racking != theirs.racking
                && !own.reaches_back()
                && (own.op.works_a_needle() || matches!(own.op, Op::Mark(_)))
            {
                rackings.push((position, theirs.racking));
            }
            if let Some(&(_, like)) =
                step.and_then(|_| model()).filter(|(settings, _)| *settings != own.settings)
            {
                put(position, next, like);
            }
        } else if *role == Role::EmptyTransfer {
            put(next, next, model().map_or(next.saturating_sub(1), |model| model.1));
        }
    }
    let steps = [
        (!rackings.is_empty()).then_some(Step::Rerack { rackings }),
        (!routes.is_empty()).then_some(Step::Reroute { routes }),
    ];
    steps.into_iter().flatten().try_fold(proof.clone(), |proof, step| apply(&proof, step))
}
