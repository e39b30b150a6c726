//! A valid trace: instructions that run, one after another, from a start state.
//!
//! A program never changes. It is kept in chunks that later versions share, each with the state at its start,
//! so a local rewrite, an undo step and the state at any instruction all cost about one chunk.

use super::{
    Carrier, Fault, Id, Instruction, MAX_INSTRUCTIONS, Needle, Op, Source, State, Stats, Stitch, StitchKind,
};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

const SHORTEST_CHUNK: usize = if cfg!(test) { 16 } else { 512 };
/// For each item of the state that a chunk starts with.
const INSTRUCTIONS_PER_ITEM: usize = if cfg!(test) { 1 } else { 2 };

#[derive(Debug)]
struct Chunk {
    state: State,
    instructions: Vec<Instruction>,
    /// Made when first asked for.
    summary: OnceLock<Summary>,
}

#[derive(Debug, Default)]
struct Summary {
    /// Bounds on the ids that came from the source, and on those that rewrites made.
    ids: [Range<u32>; 2],
    columns: Option<(i32, i32)>,
    /// A bit for each carrier that an instruction moves.
    carriers: u64,
    uses_sliders: bool,
}

/// A chunk, with the position of its first instruction.
type Placed = (usize, Arc<Chunk>);

#[derive(Clone, Debug)]
pub struct Program {
    source: Arc<Source>,
    /// Never empty.
    chunks: Vec<Placed>,
    next_id: u32,
    /// Counted when first asked for.
    pub(super) stats: Arc<OnceLock<Stats>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    pub instruction: Instruction,
    pub fault: Fault,
}

/// Where two versions of a program differ: `start..old_end` became `start..new_end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Program {
    pub fn new(
        source: Arc<Source>,
        start: State,
        instructions: impl IntoIterator<Item = Instruction>,
    ) -> Result<Program, Invalid> {
        Program::build(source, start, |builder| builder.extend(instructions))
    }

    pub(super) fn build(
        source: Arc<Source>,
        start: State,
        fill: impl FnOnce(&mut Builder) -> Result<(), Invalid>,
    ) -> Result<Program, Invalid> {
        let mut builder = Builder::new(0, start);
        fill(&mut builder)?;
        let next_id = builder.next_id.max(source.instruction_count());
        Ok(Program { chunks: builder.finish(), source, next_id, stats: Arc::default() })
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn len(&self) -> usize {
        self.chunks.last().map_or(0, |(start, chunk)| start + chunk.instructions.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first id that this program has not used.
    pub fn next_id(&self) -> Id {
        Id(self.next_id)
    }

    pub fn get(&self, position: usize) -> Option<&Instruction> {
        let (start, chunk) = &self.chunks[self.chunk_at(position)];
        chunk.instructions.get(position - start)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Instruction> + Clone {
        self.chunks.iter().flat_map(|(_, chunk)| &chunk.instructions)
    }

    /// The instructions at `positions`, as far as they exist.
    pub fn range(&self, positions: Range<usize>) -> impl Iterator<Item = &Instruction> + Clone {
        let chunks = &self.chunks[self.chunk_at(positions.start)..];
        let all = chunks.iter().flat_map(|(_, chunk)| &chunk.instructions);
        all.skip(positions.start - chunks[0].0).take(positions.len())
    }

    /// The same as [`Program::range`], in a list of just that size.
    pub fn listed(&self, positions: Range<usize>) -> Vec<&Instruction> {
        let mut all = Vec::with_capacity(positions.len().min(self.len()));
        self.range(positions).for_each(|instruction| all.push(instruction));
        all
    }

    pub fn to_vec(&self) -> Vec<Instruction> {
        let mut all = Vec::with_capacity(self.len());
        self.chunks.iter().for_each(|(_, chunk)| all.extend_from_slice(&chunk.instructions));
        all
    }

    pub fn position(&self, id: Id) -> Option<usize> {
        let mut likely = self
            .chunks
            .iter()
            .filter(|(_, chunk)| self.summary(chunk).ids.iter().any(|ids| ids.contains(&id.0)));
        likely.find_map(|(start, chunk)| Some(start + chunk.instructions.iter().position(|i| i.id == id)?))
    }

    /// The state just before `position`; at `len()`, the end state.
    pub fn state_at(&self, position: usize) -> State {
        let (start, chunk) = &self.chunks[self.chunk_at(position)];
        let mut state = chunk.state.clone();
        chunk.instructions.iter().take(position - start).for_each(|instruction| state.advance(instruction));
        state
    }

    /// The leftmost and rightmost columns that an instruction works in.
    pub fn columns(&self) -> Option<(i32, i32)> {
        self.summaries().filter_map(|summary| summary.columns).reduce(hull)
    }

    /// The carriers that an instruction moves, front to back.
    pub fn carriers(&self) -> impl Iterator<Item = Carrier> + use<> {
        let used = self.summaries().fold(0, |used, summary| used | summary.carriers);
        (0..u64::BITS as u8).filter(move |depth| used >> depth & 1 == 1).map(Carrier)
    }

    pub fn uses_sliders(&self) -> bool {
        self.summaries().any(|summary| summary.uses_sliders)
    }

    /// What changed since `older`. Quick when this program was made from it.
    pub fn change_from(&self, older: &Program) -> Change {
        let shared_length = |((_, own), (_, other)): (&Placed, &Placed)| {
            Arc::ptr_eq(own, other).then_some(own.instructions.len())
        };
        let shorter = self.len().min(older.len());
        let mut start: usize = self.chunks.iter().zip(&older.chunks).map_while(shared_length).sum();
        start +=
            self.range(start..shorter).zip(older.range(start..shorter)).take_while(|(a, b)| a == b).count();
        let ends = self.chunks.iter().rev().zip(older.chunks.iter().rev());
        let mut kept = ends.map_while(shared_length).sum::<usize>().min(shorter - start);
        while kept < shorter - start && self.get(self.len() - kept - 1) == older.get(older.len() - kept - 1) {
            kept += 1;
        }
        Change { start, old_end: older.len() - kept, new_end: self.len() - kept }
    }

    /// This program with `window` replaced, if the replacement runs; `None` if it ends in another state.
    /// An equal state does not make it the same fabric: only the kernel's proofs say so.
    pub fn splice(
        &self,
        window: Range<usize>,
        replacement: &mut dyn Iterator<Item = Instruction>,
    ) -> Result<Option<Program>, Invalid> {
        let (first, last) =
            (self.chunk_at(window.start), self.chunk_at(window.end.max(window.start + 1) - 1));
        let (start, chunk) = &self.chunks[first];
        let end = self.chunks.get(last + 1).map_or(self.len(), |(next, _)| *next);
        let mut builder = Builder::new(*start, chunk.state.clone());
        builder.extend(self.range(*start..window.start).copied().chain(replacement))?;
        let (removed, added) = (window.len(), builder.position() - window.start);
        if let Some(&instruction) =
            builder.open.1.instructions.last().filter(|_| self.len() - removed + added > MAX_INSTRUCTIONS)
        {
            return Err(Invalid { instruction, fault: Fault::TooManyInstructions });
        }
        if builder.state != self.state_at(window.end) {
            return Ok(None);
        }
        builder.extend(self.range(window.end..end).copied())?;
        let next_id = self.next_id.max(builder.next_id);
        let mut chunks = self.chunks[..first].to_vec();
        chunks.extend(builder.finish());
        chunks
            .extend(self.chunks[last + 1..].iter().map(|(at, chunk)| (at - removed + added, chunk.clone())));
        Ok(Some(Program { source: self.source.clone(), chunks, next_id, stats: Arc::default() }))
    }

    fn summary<'a>(&self, chunk: &'a Chunk) -> &'a Summary {
        chunk.summary.get_or_init(|| Summary::of(&chunk.instructions, &self.source))
    }

    fn summaries(&self) -> impl Iterator<Item = &Summary> {
        self.chunks.iter().map(|(_, chunk)| self.summary(chunk))
    }

    fn chunk_at(&self, position: usize) -> usize {
        self.chunks.partition_point(|(start, _)| *start <= position) - 1
    }
}

fn hull(a: (i32, i32), b: (i32, i32)) -> (i32, i32) {
    (a.0.min(b.0), a.1.max(b.1))
}

/// Runs instructions and cuts them into chunks.
pub(super) struct Builder {
    done: Vec<(usize, Chunk)>,
    open: (usize, Chunk),
    state: State,
    next_id: u32,
}

impl Builder {
    fn new(position: usize, state: State) -> Builder {
        let open = (position, Chunk::starting(state.clone()));
        Builder { done: Vec::new(), open, state, next_id: 0 }
    }

    fn position(&self) -> usize {
        self.open.0 + self.open.1.instructions.len()
    }

    fn extend(&mut self, instructions: impl IntoIterator<Item = Instruction>) -> Result<(), Invalid> {
        instructions.into_iter().try_for_each(|instruction| self.push(&instruction))
    }

    pub fn push(&mut self, instruction: &Instruction) -> Result<(), Invalid> {
        let length = self.open.1.instructions.len();
        // The first test spares most instructions the measuring of the state.
        if length >= SHORTEST_CHUNK && length >= Chunk::length_for(&self.state) {
            self.start_chunk();
        }
        let respelled = respelled(instruction, &self.state);
        let instruction = respelled.as_ref().unwrap_or(instruction);
        self.state.run(instruction).map_err(|fault| Invalid { instruction: *instruction, fault })?;
        self.next_id = self.next_id.max(instruction.id.0 + 1);
        self.open.1.instructions.push(*instruction);
        Ok(())
    }

    fn start_chunk(&mut self) {
        let next = (self.position(), Chunk::starting(self.state.clone()));
        self.done.push(std::mem::replace(&mut self.open, next));
    }

    fn finish(mut self) -> Vec<Placed> {
        match self.done.last_mut() {
            Some((_, before)) if self.open.1.instructions.len() < SHORTEST_CHUNK / 2 => {
                before.instructions.append(&mut self.open.1.instructions);
            }
            _ => self.done.push(self.open),
        }
        self.done.iter_mut().for_each(|(_, chunk)| chunk.instructions.shrink_to_fit());
        self.done.into_iter().map(|(start, chunk)| (start, Arc::new(chunk))).collect()
    }
}

impl Chunk {
    /// Longer chunks for larger states keep the states a small share of a program's memory.
    fn length_for(state: &State) -> usize {
        SHORTEST_CHUNK.max(INSTRUCTIONS_PER_ITEM * state.size())
    }

    fn starting(state: State) -> Chunk {
        Chunk { instructions: Vec::with_capacity(Chunk::length_for(&state)), state, summary: OnceLock::new() }
    }
}

impl Summary {
    fn of(instructions: &[Instruction], source: &Source) -> Summary {
        let mut summary = Summary::default();
        for instruction in instructions {
            let (Id(id), ids) = (instruction.id, &mut summary.ids[usize::from(source.is_made(instruction))]);
            *ids = if Range::is_empty(ids) { id..id + 1 } else { ids.start.min(id)..ids.end.max(id + 1) };
            if let Some(column) = instruction.column() {
                summary.columns = Some(hull(summary.columns.unwrap_or((column, column)), (column, column)));
            }
            instruction.op.carriers().iter().for_each(|carrier| summary.carriers |= 1 << carrier.0);
            let (from, to) = instruction.op.needles();
            let is_slider = |needle: Needle| needle.bed.is_slider();
            summary.uses_sliders |= from.is_some_and(is_slider) || to.is_some_and(is_slider);
        }
        summary
    }
}

/// A tuck keeps the word `knit` or `split` only while that word still means this tuck.
fn respelled(instruction: &Instruction, state: &State) -> Option<Instruction> {
    let Op::Stitch(stitch) = &instruction.op else { return None };
    if stitch.word == stitch.kind {
        return None;
    }
    let is_aligned = match stitch.word {
        StitchKind::Split(to) => state.check_transfer(stitch.needle, to, instruction.racking).is_ok(),
        _ => true,
    };
    (!is_aligned || !state.is_empty(stitch.needle))
        .then_some(Instruction { op: Op::Stitch(Stitch { word: stitch.kind, ..*stitch }), ..*instruction })
}
