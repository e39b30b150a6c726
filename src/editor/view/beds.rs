//! The machine's state at the selection, as a small table of the needles around it.

use super::focus::Focus;
use crate::editor::words::quote;
use crate::knitout::Dialect;
use crate::machine::{Bed, Needle, Program};

const COLUMNS_SHOWN: i32 = 7;

#[derive(Clone, PartialEq)]
pub struct Beds {
    pub title: String,
    /// Racking and the settings in force.
    pub settings: String,
    pub columns: Vec<i32>,
    /// Back to front. For each column: how many loops, and whether the instruction works there.
    pub rows: Vec<(&'static str, Vec<(usize, bool)>)>,
    pub carriers: Vec<String>,
}

impl Beds {
    /// Just after the instruction selected last.
    pub fn at(program: &Program, focus: &Focus, dialect: Dialect) -> Option<Beds> {
        let source = program.source();
        let cursor =
            focus.cursor().and_then(|id| program.position(id)).filter(|&at| focus.selection().contains(at));
        let position = cursor.or(focus.selection().positions().last().copied())?;
        let (instruction, state) = (program.get(position)?, program.state_at(position + 1));
        let (left, right) = program.columns().unwrap_or((0, 0));
        let centred = instruction.column().unwrap_or(left) - COLUMNS_SHOWN / 2;
        let first = centred.min(right + 1 - COLUMNS_SHOWN).max(left);
        let columns: Vec<i32> = (first..=right).take(COLUMNS_SHOWN as usize).collect();
        let (own, target) = instruction.op.needles();
        let cell = |bed, column| {
            let needle = Needle::at(bed, column, instruction.racking);
            (state.loops(needle).len(), [own, target].contains(&Some(needle)))
        };
        let beds = Bed::ALL.into_iter().rev().filter(|bed| !bed.is_slider() || state.has_loaded_slider());
        let rows =
            beds.map(|bed| (name(bed), columns.iter().map(|&column| cell(bed, column)).collect())).collect();
        let carriers = state.carriers().iter().map(|active| {
            let (name, gap) = (source.carrier_name(active.carrier), active.gap);
            let yarn = active.attached.map(|needle| format!(", yarn from {needle}")).unwrap_or_default();
            format!("Carrier {name} between {} and {gap}{yarn}", gap - 1)
        });
        let settings = source.settings(instruction.settings).map(|(name, value)| format!(", {name} {value}"));
        Some(Beds {
            title: format!("After {}", quote(program, instruction, dialect)),
            settings: format!("Racking {}{}", instruction.racking, settings.collect::<String>()),
            carriers: carriers.collect(),
            columns,
            rows,
        })
    }
}

fn name(bed: Bed) -> &'static str {
    match bed {
        Bed::Front => "front",
        Bed::FrontSlider => "f. slider",
        Bed::BackSlider => "b. slider",
        Bed::Back => "back",
    }
}
