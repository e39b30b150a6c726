//! Roller advance stays with its pass. A Kniterate pass takes the advance of its first operation, and loses that
//! of any other.

use crate::machine::profile::{Carriage, Machine};
use crate::machine::{Instruction, Line, Mark, Op, Program, Source, lines};

const ADVANCE: &str = "x-roller-advance";
const ADDED_ADVANCE: &str = "x-add-roller-advance";

pub fn adds_advance(instruction: &Instruction, source: &Source) -> bool {
    matches!(instruction.op, Op::Mark(Mark::Extension(text)) if source.text(text).0 == ADDED_ADVANCE)
}

/// Follows exported lines, and counts the advances that are lost.
#[derive(Clone)]
pub struct Rollers {
    carriage: Carriage,
    is_advance_waiting: bool,
    /// Of the latest work, as the index of its text.
    advance: u32,
    pub lost: usize,
}

impl Rollers {
    /// `None` for a file that says nothing of rollers.
    pub fn of(source: &Source) -> Option<Rollers> {
        source.values(ADVANCE).chain(source.values(ADDED_ADVANCE)).next()?;
        let carriage = Carriage::new(Machine::Kniterate);
        Some(Rollers { carriage, is_advance_waiting: false, advance: 0, lost: 0 })
    }

    pub fn lost_in(program: &Program) -> usize {
        let Some(mut rollers) = Rollers::of(program.source()) else { return 0 };
        lines(program, |line| rollers.follow(program.source(), &line));
        rollers.lost
    }

    /// Equal for instructions that may share a pass.
    pub fn setting(instruction: &Instruction, source: &Source) -> u32 {
        source.setting(instruction.settings, ADVANCE)
    }

    pub fn follow(&mut self, source: &Source, line: &Line) {
        self.carriage.follow(source, line);
        self.is_advance_waiting |= adds_advance(line.instruction, source);
        if !line.instruction.op.works_a_needle() {
            return;
        }
        let is_first = self.carriage.has_just_opened();
        if std::mem::take(&mut self.is_advance_waiting) {
            self.lost += usize::from(line.is_added || !is_first);
        }
        if !line.is_added {
            let advance = Rollers::setting(line.instruction, source);
            self.lost += usize::from(std::mem::replace(&mut self.advance, advance) != advance && !is_first);
        }
    }
}
