//! What a task says of a selection that is not the one it asks for.

use super::goal::Goal;
use super::hint::label;
use crate::editor::document::Work;
use crate::machine::{Instruction, Needle, Op};

/// `selected` has positions. `None` if there is nothing to say.
pub fn answer(goal: &Goal, work: &Work, selected: &[usize]) -> Option<String> {
    let (program, &first) = (work.program(), selected.first()?);
    let described = |at: usize| Some(format!("{}{}", label(program, at), place(program.get(at)?)));
    match goal {
        Goal::Select(wanted) => {
            let is_stray = |&&at: &&usize| program.get(at).is_some_and(|it| !wanted.contains(&it.id));
            Some(match selected.iter().find(is_stray) {
                None => format!(
                    "That is {} of the {}. Hold Shift and click the next.",
                    selected.len(),
                    wanted.len()
                ),
                Some(&stray) if selected.len() == 1 => {
                    format!(
                        "That is {}. Read the task again and try another, or press Hint.",
                        described(stray)?
                    )
                }
                Some(&stray) => {
                    format!("{}, should not be selected. Press Escape to start again.", described(stray)?)
                }
            })
        }
        Goal::SelectPass(wanted) => Some(match work.passes().index_at(first) {
            Some(index) if index != *wanted => {
                format!("That is in pass {}, and the task asks for pass {}.", index + 1, wanted + 1)
            }
            _ => "A pass is selected by its number, at the left edge of the graph.".to_owned(),
        }),
        Goal::Fabric | Goal::Do(_) => {
            Some("This task needs nothing selected. Hint says which button to press.".to_owned())
        }
        _ => None,
    }
}

/// Such as ", on front needle 2".
fn place(instruction: &Instruction) -> String {
    let named = |needle: Needle| {
        format!("{} needle {}", if needle.bed.is_front() { "front" } else { "back" }, needle.index)
    };
    match (instruction.op, instruction.op.needles()) {
        (Op::Xfer { from, to }, _) => format!(", from {} to {}", named(from), named(to)),
        (Op::Miss { column, .. }, _) => format!(", past needle {column}"),
        (_, (Some(needle), _)) => format!(", on {}", named(needle)),
        _ => ", which works no needle".to_owned(),
    }
}
