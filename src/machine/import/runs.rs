//! The instructions read so far. An implied miss stands for a whole run, so that the limit on instructions is met
//! before the memory is spent.

use crate::machine::{Id, Instruction, Op};

/// They are kept in blocks, so that the program can take over the memory of each that it has read.
const BLOCK: usize = 512;

/// Until they are given out, each instruction's id is the length of its run.
#[derive(Default)]
pub struct Runs(Vec<Vec<Instruction>>);

impl Runs {
    pub fn next_index(&self) -> usize {
        self.0.last().map_or(0, |last| (self.0.len() - 1) * BLOCK + last.len())
    }

    pub fn push(&mut self, first: &Instruction, count: u32) {
        let run = Instruction { id: Id(count), ..*first };
        match self.0.last_mut().filter(|last| last.len() < BLOCK) {
            Some(last) => last.push(run),
            None => self.start_block(run),
        }
    }

    fn start_block(&mut self, run: Instruction) {
        let mut block = Vec::with_capacity(BLOCK);
        block.push(run);
        self.0.push(block);
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut Instruction> {
        self.0.get_mut(index / BLOCK)?.get_mut(index % BLOCK)
    }

    pub fn latest_first(&self) -> impl Iterator<Item = &Instruction> {
        self.0.iter().flatten().rev()
    }

    /// Gives out every instruction, with its id.
    pub fn try_for_each<E>(self, mut take: impl FnMut(&Instruction) -> Result<(), E>) -> Result<(), E> {
        let mut ids = 0..0;
        for mut block in self.0 {
            for instruction in &mut block {
                ids = ids.end..ids.end + instruction.id.0;
                for id in ids.clone() {
                    instruction.id = Id(id);
                    take(instruction)?;
                    if let Op::Miss { direction, column, .. } = &mut instruction.op {
                        *column += direction.sign();
                    }
                }
            }
        }
        Ok(())
    }
}
