//! Which lines of actual knitout a program needs.
//!
//! A carrier's path matters only through the side that it is on when another instruction reaches across its
//! rail. So the parking rules run beside the formal trace, and a miss is added only where they disagree on a side.

use super::{
    Bed, Carrier, Carriers, Direction, Instruction, Mark, Op, Parking, Program, Racking, SettingsId, Stitch,
};

use std::iter::Peekable;

/// One line of actual knitout, other than a `rack`, a setting or a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// The position of its instruction, or of the one that an added miss makes way for.
    pub position: usize,
    pub instruction: &'a Instruction,
    /// With those of the misses, `in`s or `out`s that were joined to it.
    pub carriers: &'a Carriers,
    pub is_added: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Writer {
    parking: Parking,
    /// Where the formal trace has each carrier.
    gaps: Vec<(Carrier, i32)>,
    /// Those of the latest line that works a needle. An added miss takes them, so that it may join that pass.
    racking: Racking,
    settings: SettingsId,
}

/// A carrier that is not parked in the gap where the formal trace has it.
struct Misplaced {
    carrier: Carrier,
    parked: i32,
    formal: i32,
}

/// Calls `emit` with every line of the export, in order.
pub fn lines(program: &Program, mut emit: impl FnMut(Line)) {
    let mut writer = Writer::default();
    let mut rest = program.iter().zip(0..).peekable();
    while writer.write_next(&mut rest, &mut emit).is_some() {}
    writer.finish(program, emit);
}

impl Writer {
    /// Writes the next instruction, with those that share its line. Gives the position after them.
    pub fn write_next<'a>(
        &mut self,
        rest: &mut Peekable<impl Iterator<Item = (&'a Instruction, usize)>>,
        emit: &mut impl FnMut(Line),
    ) -> Option<usize> {
        let (instruction, position) = rest.next()?;
        if instruction.op.is_implied() {
            self.follow(instruction);
            return Some(position + 1);
        }
        while let Some(misplaced) = self.on_the_wrong_side(instruction) {
            self.add_miss(misplaced, instruction, position, emit);
        }
        self.follow(instruction);
        let (mut joined, mut end) = (Carriers::NONE, position + 1);
        let carriers = match instruction.op {
            Op::Stitch(ref stitch) => &stitch.carriers,
            Op::Miss { carrier, .. } | Op::In { carrier, .. } | Op::Out { carrier, .. } => {
                joined.push(carrier);
                while let Some((next, _)) = rest
                    .next_if(|(next, _)| instruction.shares_line(next) && joined.push(next.op.carriers()[0]))
                {
                    self.follow(next);
                    end += 1;
                }
                &joined
            }
            _ => &Carriers::NONE,
        };
        emit(Line { position, instruction, carriers, is_added: false });
        Some(end)
    }

    /// A carrier that is never taken out must end where the formal trace leaves it, with the beds at racking 0.
    pub fn finish(&mut self, program: &Program, mut emit: impl FnMut(Line)) {
        let Some(last) = program.len().checked_sub(1).and_then(|last| program.get(last)) else { return };
        while let Some(misplaced) = self.first_misplaced(Racking::ZERO, |_| true) {
            self.add_miss(misplaced, last, program.len() - 1, &mut emit);
        }
    }

    /// Whether a miss would be added before this instruction.
    pub fn needs_miss(&self, instruction: &Instruction) -> bool {
        self.on_the_wrong_side(instruction).is_some()
    }

    fn on_the_wrong_side(&self, instruction: &Instruction) -> Option<Misplaced> {
        self.first_misplaced(instruction.racking, |&Misplaced { carrier, parked, formal }| {
            instruction.passes_waiting(carrier)
                && instruction.reach().is_some_and(|reach| reach.side_of(parked) != reach.side_of(formal))
        })
    }

    fn first_misplaced(&self, racking: Racking, matters: impl Fn(&Misplaced) -> bool) -> Option<Misplaced> {
        for (carrier, parked) in self.parking.gaps(racking) {
            let Some(&(_, formal)) = self.gaps.iter().find(|(own, _)| *own == carrier) else { continue };
            if parked != formal && matters(&Misplaced { carrier, parked, formal }) {
                return Some(Misplaced { carrier, parked, formal });
            }
        }
        None
    }

    /// It parks the carrier in its formal gap.
    fn add_miss(
        &mut self,
        misplaced: Misplaced,
        cause: &Instruction,
        position: usize,
        emit: &mut dyn FnMut(Line),
    ) {
        let Misplaced { carrier, parked, formal } = misplaced;
        let direction = Direction::between(parked, formal);
        let column = direction.reversed().column_after(formal);
        let op = Op::Miss { direction, column, carrier, written: Some(Bed::Front) };
        let instruction = Instruction { op, racking: self.racking, settings: self.settings, ..*cause };
        self.parking.follow(&instruction);
        emit(Line { position, instruction: &instruction, carriers: &Carriers::one(carrier), is_added: true });
    }

    fn follow(&mut self, instruction: &Instruction) {
        self.parking.follow(instruction);
        match instruction.op {
            Op::Stitch(Stitch { direction, needle, ref carriers, .. }) => {
                let gap = direction.gap_after(needle.column(instruction.racking));
                for &carrier in carriers.iter() {
                    self.place(carrier, gap);
                }
            }
            Op::Miss { direction, column, carrier, .. } | Op::In { direction, column, carrier, .. } => {
                self.place(carrier, direction.gap_after(column));
            }
            Op::Out { carrier, .. } => self.gaps.retain(|(own, _)| *own != carrier),
            _ => {}
        }
        if instruction.op.works_a_needle() {
            (self.racking, self.settings) = (instruction.racking, instruction.settings);
        }
    }

    fn place(&mut self, carrier: Carrier, gap: i32) {
        match self.gaps.iter_mut().find(|(own, _)| *own == carrier) {
            Some((_, old)) => *old = gap,
            None => self.bring_in(carrier, gap),
        }
    }

    fn bring_in(&mut self, carrier: Carrier, gap: i32) {
        self.gaps.insert(self.gaps.partition_point(|(own, _)| *own < carrier), (carrier, gap));
    }
}

impl Line<'_> {
    /// Whether the beds must be at this line's racking. An operator may look at them during a pause.
    pub fn needs_racking(&self) -> bool {
        self.instruction.op.works_a_needle()
            || matches!(self.instruction.op, Op::Mark(Mark::Pause(_) | Mark::Extension(_)))
    }
}

impl Instruction {
    /// Whether `next` came from this instruction's line, as the second carrier of a miss, `in` or `out`.
    pub fn shares_line(&self, next: &Instruction) -> bool {
        self.line == next.line
            && self.op.carriers() != next.op.carriers()
            && match (self.op, next.op) {
                (Op::In { hook, .. }, Op::In { hook: other, .. })
                | (Op::Out { hook, .. }, Op::Out { hook: other, .. }) => hook == other,
                (
                    Op::Miss { direction, column, written: written @ Some(_), .. },
                    Op::Miss { carrier, .. },
                ) => {
                    self.racking == next.racking
                        && next.op == Op::Miss { direction, column, carrier, written }
                }
                _ => false,
            }
    }
}
