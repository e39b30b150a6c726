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

    pub fn push(&mut self, first: Instruction, count: u32) {
        if self.0.last().is_none_or(|last| last.len() == BLOCK) {
            self.0.push(Vec::with_capacity(BLOCK));
        }
        if let Some(last) = self.0.last_mut() {
            last.push(Instruction { id: Id(count), ..first });
        }
    }

    pub fn get_mut(&mut self, index: usize) -> Option<&mut Instruction> {
        self.0.get_mut(index / BLOCK)?.get_mut(index % BLOCK)
    }

    pub fn latest_first(&self) -> impl Iterator<Item = &Instruction> {
        self.0.iter().flatten().rev()
    }

    pub fn into_instructions(self) -> impl Iterator<Item = Instruction> {
        let mut next_id = 0;
        self.0.into_iter().flatten().flat_map(move |first| {
            let (first_id, Id(count)) = (next_id, first.id);
            next_id += count;
            (0..count).map(move |step| {
                let mut instruction = Instruction { id: Id(first_id + step), ..first };
                if let Op::Miss { direction, column, .. } = &mut instruction.op {
                    *column += step as i32 * direction.sign();
                }
                instruction
            })
        })
    }
}
