//! Whether two programs make the same fabric, as a verdict.

use crate::editor::words::{Tone, Verdict};
use crate::machine::{Id, Program};
use crate::tangle;

/// The verdict, which marks the first stitch that differs in `ours`, and that stitch in `theirs`.
pub fn judge(theirs: &Program, ours: &Program) -> (Verdict, Option<Id>) {
    let found = tangle::compare(theirs, ours);
    let tone = match found {
        tangle::Verdict::NoDifference { .. } => Tone::Note,
        tangle::Verdict::Differs(_) => Tone::Differs,
        tangle::Verdict::Undecided(_) => Tone::Warning,
    };
    let (first, second) = found.parting().map_or((None, None), |parting| (parting.first, parting.second));
    let marks = Vec::from_iter(second.map(|stitch| stitch.id));
    (Verdict { marks, ..Verdict::new(tone, &found.to_string()) }, first.map(|stitch| stitch.id))
}
