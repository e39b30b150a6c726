//! An instruction as the editor quotes it: by the number that the pictures give it, in the syntax of the text pane.

use crate::knitout::Dialect;
use crate::machine::{Instruction, Passes, Program};

/// Such as "6: xfer f3 b3".
pub fn quote(program: &Program, instruction: &Instruction, dialect: Dialect) -> String {
    let (number, statement) =
        (instruction.id.number(), program.source().statement(instruction, None, dialect));
    match dialect {
        Dialect::Formal => format!("{number}: {statement:#}"),
        Dialect::Actual if instruction.op.is_implied() => format!("{number}: {statement} (implied)"),
        Dialect::Actual => format!("{number}: {statement}"),
    }
}

/// Such as "6: xfer f3 b3, in pass 2".
pub fn quote_in_pass(program: &Program, passes: &Passes, position: usize, dialect: Dialect) -> String {
    let Some(instruction) = program.get(position) else { return String::new() };
    let pass = passes.index_at(position).map(|index| {
        format!(", {} pass {}", if position < passes.list()[index].end { "in" } else { "after" }, index + 1)
    });
    quote(program, instruction, dialect) + &pass.unwrap_or_default()
}
