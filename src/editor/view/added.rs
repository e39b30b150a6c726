//! The passes that a machine makes beyond the plain ones, as rows.

use crate::machine::profile::{Added, MachinePass, Profile, machine_passes};
use crate::machine::{Passes, Program};
use crate::scene::AddedPass;

/// The further strokes of one transfer pass share a row.
pub fn added_passes(program: &Program, passes: &Passes, machine: &Profile) -> Vec<AddedPass> {
    let all = machine_passes(program, machine);
    let is_split = |pass: &MachinePass| pass.added == Some(Added::SplitTransfer);
    // A plain pass has its row from the first of the machine's passes that does any of its work.
    let mut begun = None;
    let mut rows: Vec<AddedPass> = Vec::new();
    for strokes in all.chunk_by(|a, b| is_split(a) && is_split(b)) {
        let pass = &strokes[0];
        let (name, reason) = match pass.added {
            Some(Added::Miss) if is_plain_miss(passes, pass.position) => continue,
            Some(added) => (added.name(), added.reason()),
            None => {
                let own = passes.index_at(pass.position);
                let last = pass.instructions.last().and_then(|&position| passes.index_at(position));
                if std::mem::replace(&mut begun, last) < own {
                    continue;
                }
                (
                    "rest of the pass",
                    "the machine breaks off the pass below, to move a carrier or change a setting",
                )
            }
        };
        let names = pass.carriers.iter().map(|&carrier| program.source().carrier_name(carrier));
        let name = match (strokes.len(), names.collect::<Vec<_>>().join(" ")) {
            (1, names) if names.is_empty() => name.to_owned(),
            (1, names) => format!("{name}, carrier {names}"),
            (count, _) => format!("{name} ×{count}"),
        };
        let position =
            (pass.position + usize::from(is_split(pass))).max(rows.last().map_or(0, |row| row.position));
        let direction = pass.direction.filter(|_| strokes.len() == 1);
        rows.push(AddedPass { position, direction, strokes: strokes.len(), name, reason });
    }
    rows
}

/// Whether the plain count too has a pass here that only moves a carrier.
fn is_plain_miss(passes: &Passes, position: usize) -> bool {
    let from = passes.list().partition_point(|pass| pass.start < position);
    passes.list().get(from).is_some_and(|pass| pass.end == position)
}
