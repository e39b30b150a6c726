//! The kind of pass that each node needs.

use crate::machine::profile::{Carriage, Machine};
use crate::machine::{Cam, Carriers, Instruction, Line, Mark, Op, PassKind, Racking, Source, StitchKind};
use crate::schedule::graph::Graph;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Costs nothing, and is done as soon as it can be: an implied miss, an `in`, an extension.
    Free,
    /// Ends the open pass, so it waits until that pass is over.
    Interrupts,
    /// Needs a pass of this class.
    Work(u32),
}

/// Sorts nodes by the kind of pass that they need, apart from its racking.
pub(super) struct Classes {
    pub roles: Vec<Role>,
    pub kinds: Vec<PassKind>,
    /// The racking that each node cannot do without.
    pub rackings: Vec<Option<Racking>>,
}

impl Classes {
    /// By the passes of `lead`, or the plain ones. Nodes that differ in `apart` get different classes too.
    pub fn of(
        graph: &Graph,
        source: &Source,
        lead: Option<Machine>,
        apart: impl Fn(&Instruction) -> u32,
    ) -> Classes {
        let (mut kinds, mut known) = (Vec::new(), FxHashMap::default());
        let mut carriage = lead.map(Carriage::new);
        let role = |node| {
            let first = graph.first(node);
            let kind = as_line(graph, node, Racking::ZERO, |line| match &mut carriage {
                Some(carriage) => carriage.kind_for(source, line),
                None => PassKind::of(line, source.pass_settings(first.settings)),
            });
            let Some((kind, needle)) = kind else {
                let is_free =
                    matches!(first.op, Op::Miss { .. } | Op::In { .. } | Op::Mark(Mark::Extension(_)));
                return if is_free { Role::Free } else { Role::Interrupts };
            };
            // Kniterate transfers from one bed at a time.
            let is_one_way = lead == Some(Machine::Kniterate) && matches!(kind.cam, Cam::Xfer { .. });
            Role::Work(*known.entry((kind, is_one_way.then(|| needle.side()), apart(first))).or_insert_with(
                || {
                    kinds.push(kind);
                    kinds.len() as u32 - 1
                },
            ))
        };
        let roles = (0..graph.node_count()).map(role).collect();
        let rackings = (0..graph.node_count()).map(|node| fixed_racking(graph.first(node))).collect();
        Classes { roles, kinds, rackings }
    }
}

/// Shows `look` the line that a node is exported as, at `racking`.
pub(super) fn as_line<T>(graph: &Graph, node: u32, racking: Racking, look: impl FnOnce(&Line) -> T) -> T {
    let (first, mut joined) = (graph.first(node), Carriers::NONE);
    let carriers = match &first.op {
        Op::Stitch(stitch) => &stitch.carriers,
        _ => {
            let all = graph.members(node).iter().flat_map(|own| own.op.carriers());
            all.for_each(|&own| _ = joined.push(own));
            &joined
        }
    };
    look(&Line { position: 0, instruction: &Instruction { racking, ..*first }, carriers, is_added: false })
}

/// The racking that an instruction cannot do without. A tuck written as a split keeps its own, and its word.
fn fixed_racking(instruction: &Instruction) -> Option<Racking> {
    let is_split =
        matches!(instruction.op, Op::Stitch(ref stitch) if matches!(stitch.word, StitchKind::Split(_)));
    (is_split || instruction.reaches_back()).then_some(instruction.racking)
}
