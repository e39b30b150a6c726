//! Where two programs with the same tangle would still be written differently.

use crate::knitout::Dialect;
use crate::machine::{Carriers, Instruction, Op, Program, Source, lines};

/// One line of an export.
struct Written<'a> {
    source: &'a Source,
    instruction: Instruction,
    carriers: Carriers,
    /// Whether the racking and the settings bear on it.
    is_work: bool,
}

impl Written<'_> {
    fn all(program: &Program) -> Vec<Written<'_>> {
        let (source, mut all) = (&**program.source(), Vec::new());
        lines(program, |line| {
            let (instruction, carriers) = (*line.instruction, *line.carriers);
            all.push(Written { source, instruction, carriers, is_work: line.needs_racking() });
        });
        all
    }

    fn is_like(&self, other: &Written) -> bool {
        // Only formal text gives lengths. Those of actual knitout follow from its needles.
        let has_lengths = other.source.dialect() == Dialect::Formal;
        let [own, theirs] =
            [self, other].map(|&Written { source, ref instruction, ref carriers, is_work }| {
                let statement = source.statement(instruction, Some(carriers), Dialect::Actual).to_string();
                let lengths = match instruction.op {
                    Op::Stitch(stitch) if has_lengths => Some(source.lengths(stitch.lengths)),
                    _ => None,
                };
                let size = source.text(source.stitch_size(instruction.settings));
                (statement, lengths, is_work.then_some((instruction.racking, size)))
            });
        let [own_settings, their_settings] =
            [self, other].map(|it| it.source.settings(it.instruction.settings));
        own == theirs && (!self.is_work || own_settings.eq(their_settings))
    }
}

/// The line of `second` at which the two would first be exported differently, comments and headers aside.
pub fn first_unlike(first: &Program, second: &Program) -> Option<u32> {
    let (own, theirs) = (Written::all(first), Written::all(second));
    let alike = own.iter().zip(&theirs).take_while(|(own, theirs)| own.is_like(theirs)).count();
    (alike < own.len().max(theirs.len()))
        .then(|| theirs.get(alike).or(theirs.last()).map_or(1, |written| written.instruction.line))
}
