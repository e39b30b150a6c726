//! The machine's state (Def. 5.3) and the validity rules of Fig. 11.

use super::{Carrier, Fault, Id, Instruction, Needle, Op, Racking, Stitch, StitchKind};
use crate::knitout::{MAX_NEEDLE, MAX_RACKING};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub const MAX_LOOPS_ON_A_NEEDLE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    pub stitch: Id,
    pub carrier: Carrier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActiveCarrier {
    pub carrier: Carrier,
    pub gap: i32,
    /// The needle that its yarn hangs from. The paper also attaches a yarn that has no loop there; we do not,
    /// since a transfer of that empty needle would then change the state.
    pub attached: Option<Needle>,
}

/// Racking is not here: it is an attribute of each instruction. Loops have identities, so equal states
/// have the same loops in the same order, which is more than the paper's counts ask.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    stacks: FxHashMap<Needle, SmallVec<[Loop; 2]>>,
    carriers: SmallVec<[ActiveCarrier; 4]>,
    loop_count: usize,
    loaded_sliders: usize,
}

impl State {
    /// The loops on a needle, ending with the one nearest the gap between the beds.
    pub fn loops(&self, needle: Needle) -> &[Loop] {
        self.stacks.get(&needle).map_or(&[], |stack| stack)
    }

    pub fn is_empty(&self, needle: Needle) -> bool {
        !self.stacks.contains_key(&needle)
    }

    /// Every loaded needle, in no particular order.
    pub fn stacks(&self) -> impl Iterator<Item = (Needle, &[Loop])> {
        self.stacks.iter().map(|(needle, stack)| (*needle, stack.as_slice()))
    }

    pub fn loop_count(&self) -> usize {
        self.loop_count
    }

    pub fn has_loaded_slider(&self) -> bool {
        self.loaded_sliders > 0
    }

    /// Front to back.
    pub fn carriers(&self) -> &[ActiveCarrier] {
        &self.carriers
    }

    pub fn carrier(&self, carrier: Carrier) -> Option<&ActiveCarrier> {
        self.carriers.iter().find(|active| active.carrier == carrier)
    }

    /// Runs one instruction, or says why it cannot run and changes nothing.
    pub fn run(&mut self, instruction: &Instruction) -> Result<(), Fault> {
        self.check(instruction)?;
        self.advance(instruction);
        Ok(())
    }

    pub fn check(&self, instruction: &Instruction) -> Result<(), Fault> {
        let Instruction { op, racking, .. } = instruction;
        check_limits(instruction)?;
        for &carrier in op.carriers() {
            match (self.carrier(carrier), instruction.gap_before()) {
                (Some(_), None) => return Err(Fault::AlreadyIn(carrier)),
                (None, Some(_)) => return Err(Fault::NotIn(carrier)),
                (Some(active), Some(needed)) if active.gap != needed => {
                    return Err(Fault::Misplaced { carrier, gap: active.gap, needed });
                }
                _ => {}
            }
        }
        if let Op::Stitch(stitch) = op {
            self.check_stitch(stitch)?;
        }
        match op.needles() {
            (Some(from), Some(to)) => self.check_transfer(from, to, *racking),
            _ => Ok(()),
        }
    }

    fn check_stitch(&self, &Stitch { kind, needle, carriers, .. }: &Stitch) -> Result<(), Fault> {
        if needle.bed.is_slider() {
            return Err(Fault::StitchOnSlider(needle));
        }
        self.check_slider(needle)?;
        let held = self.loops(needle).len();
        match kind {
            StitchKind::Tuck if held + carriers.len() > MAX_LOOPS_ON_A_NEEDLE => {
                Err(Fault::TooManyLoops(needle))
            }
            StitchKind::Knit | StitchKind::Split(_) if held == 0 => Err(Fault::NothingToKnit(needle)),
            _ => Ok(()),
        }
    }

    pub(super) fn check_transfer(&self, from: Needle, to: Needle, racking: Racking) -> Result<(), Fault> {
        if from.bed.is_front() == to.bed.is_front() {
            return Err(Fault::SameBed { from, to });
        }
        if Racking::whole(from.aligning(to)) != racking {
            return Err(Fault::Unaligned { from, to, racking });
        }
        let moved = self.loops(from).len();
        if moved == 0 {
            return Ok(());
        }
        self.check_slider(from)?;
        self.check_slider(to)?;
        if moved + self.loops(to).len() > MAX_LOOPS_ON_A_NEEDLE {
            Err(Fault::TooManyLoops(to))
        } else {
            Ok(())
        }
    }

    fn check_slider(&self, needle: Needle) -> Result<(), Fault> {
        let blocked = self.has_loaded_slider() && !needle.bed.is_slider() && !self.is_empty(needle.slider());
        if blocked { Err(Fault::SliderInTheWay(needle)) } else { Ok(()) }
    }

    /// The effect of an instruction that is known to be valid.
    pub fn advance(&mut self, instruction: &Instruction) {
        match instruction.op {
            Op::Stitch(Stitch { kind, needle, carriers, .. }) => {
                if let StitchKind::Split(to) = kind {
                    self.transfer(needle, to);
                }
                let stack = self.stacks.entry(needle).or_default();
                if kind == StitchKind::Knit {
                    self.loop_count -= stack.len();
                    stack.clear();
                }
                carriers.iter().for_each(|&carrier| stack.push(Loop { stitch: instruction.id, carrier }));
                self.loop_count += carriers.len();
                for active in self.carriers.iter_mut().filter(|active| carriers.contains(&active.carrier)) {
                    active.attached = Some(needle);
                }
            }
            Op::Xfer { from, to } => self.transfer(from, to),
            Op::Drop(needle) => self.loop_count -= self.take(needle, None).len(),
            Op::Out { carrier, .. } => self.carriers.retain(|active| active.carrier != carrier),
            _ => {}
        }
        if let Some(gap) = instruction.gap_after() {
            instruction.op.carriers().iter().for_each(|&carrier| self.place(carrier, gap));
        }
    }

    /// Puts a carrier in a gap, bringing it in if it is out.
    pub(super) fn place(&mut self, carrier: Carrier, gap: i32) {
        match self.carriers.binary_search_by_key(&carrier, |active| active.carrier) {
            Ok(at) => self.carriers[at].gap = gap,
            Err(at) => self.carriers.insert(at, ActiveCarrier { carrier, gap, attached: None }),
        }
    }

    fn take(&mut self, needle: Needle, destination: Option<Needle>) -> SmallVec<[Loop; 2]> {
        let Some(stack) = self.stacks.remove(&needle) else { return SmallVec::new() };
        self.loaded_sliders -= usize::from(needle.bed.is_slider());
        for active in self.carriers.iter_mut().filter(|active| active.attached == Some(needle)) {
            active.attached = destination;
        }
        stack
    }

    fn transfer(&mut self, from: Needle, to: Needle) {
        let moved = self.take(from, Some(to));
        if moved.is_empty() {
            return;
        }
        let stack = self.stacks.entry(to).or_default();
        self.loaded_sliders += usize::from(to.bed.is_slider() && stack.is_empty());
        // Front-to-back order is kept, so the order toward the gap turns round.
        moved.iter().rev().for_each(|&one| stack.push(one));
    }
}

/// Whatever runs can be exported and read again.
fn check_limits(instruction: &Instruction) -> Result<(), Fault> {
    let is_within = |index: i32, limit: i32| (-limit..=limit).contains(&index);
    let (needle, target) = instruction.op.needles();
    let is_fine = is_within(instruction.racking.floor(), MAX_RACKING)
        && instruction.racking <= Racking::whole(MAX_RACKING)
        && needle.is_none_or(|needle| is_within(needle.index, MAX_NEEDLE))
        && target.is_none_or(|needle| is_within(needle.index, MAX_NEEDLE))
        && instruction.column().is_none_or(|column| is_within(column, MAX_NEEDLE));
    if is_fine { Ok(()) } else { Err(Fault::PastLimits) }
}
