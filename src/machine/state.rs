//! The machine's state (Def. 5.3) and the validity rules of Fig. 11.

use super::{
    Carrier, Fault, Id, Instruction, MAX_LOOPS_ON_A_NEEDLE, Needle, NeedleTable, Op, Racking, Stitch,
    StitchKind,
};
use crate::knitout::{MAX_NEEDLE, MAX_RACKING};
use smallvec::SmallVec;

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
#[derive(Clone, Debug, Default)]
pub struct State {
    stacks: NeedleTable<SmallVec<[Loop; 2]>>,
    carriers: Vec<ActiveCarrier>,
    loop_count: usize,
    loaded_sliders: usize,
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.carriers == other.carriers
            && self.loop_count == other.loop_count
            && self.stacks().all(|(needle, loops)| other.loops(needle) == loops)
    }
}

impl State {
    /// The loops on a needle, ending with the one nearest the gap between the beds.
    pub fn loops(&self, needle: Needle) -> &[Loop] {
        self.stacks.get(needle).map_or(&[], |stack| stack)
    }

    pub fn is_empty(&self, needle: Needle) -> bool {
        self.loops(needle).is_empty()
    }

    /// Every loaded needle, bed by bed.
    pub fn stacks(&self) -> impl Iterator<Item = (Needle, &[Loop])> {
        self.stacks
            .iter()
            .map(|(needle, stack)| (needle, stack.as_slice()))
            .filter(|(_, stack)| !stack.is_empty())
    }

    /// The same carriers, with no loops but those on `needles`.
    pub fn only(&self, needles: impl IntoIterator<Item = Needle>) -> State {
        let mut part = State { carriers: self.carriers.clone(), ..State::default() };
        for needle in needles {
            if let Some(stack) = self.stacks.get(needle).filter(|it| !it.is_empty() && part.is_empty(needle))
            {
                part.loop_count += stack.len();
                part.loaded_sliders += usize::from(needle.bed.is_slider());
                *part.stacks.entry(needle) = stack.clone();
            }
        }
        part
    }

    /// About how many items a copy of it has.
    pub(super) fn size(&self) -> usize {
        self.stacks.size().max(self.loop_count)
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

    fn check(&self, instruction: &Instruction) -> Result<(), Fault> {
        let racking = instruction.racking;
        within_limits((Racking::whole(-MAX_RACKING)..=Racking::whole(MAX_RACKING)).contains(&racking))?;
        let is_on_bed = |index: i32| (-MAX_NEEDLE..=MAX_NEEDLE).contains(&index);
        let is_in_reach = |needle: Needle| is_on_bed(needle.index) && is_on_bed(needle.column(racking));
        match instruction.op {
            Op::Stitch(ref stitch @ Stitch { kind, direction, needle, .. }) => {
                let target = if let StitchKind::Split(to) = kind { Some(to) } else { None };
                within_limits(is_in_reach(needle) && target.is_none_or(|to| is_on_bed(to.index)))?;
                let needed = Some(direction.gap_before(needle.column(racking)));
                stitch.carriers.iter().try_for_each(|&carrier| self.check_carrier(carrier, needed))?;
                self.check_stitch(stitch)?;
                let Some(to) = target else { return Ok(()) };
                self.check_transfer(needle, to, racking)
            }
            Op::Xfer { from, to } => {
                within_limits(is_in_reach(from) && is_on_bed(to.index))?;
                self.check_transfer(from, to, racking)
            }
            Op::Miss { carrier, column, .. }
            | Op::In { carrier, column, .. }
            | Op::Out { carrier, column, .. } => {
                within_limits(is_on_bed(column))?;
                self.check_carrier(carrier, instruction.gap_before())
            }
            Op::Drop(needle) | Op::Amiss(needle) | Op::BareMiss(_, needle) => {
                within_limits(is_in_reach(needle))
            }
            Op::Mark(_) => Ok(()),
        }
    }

    /// With no gap, the carrier must be out.
    fn check_carrier(&self, carrier: Carrier, needed: Option<i32>) -> Result<(), Fault> {
        match (self.carrier(carrier), needed) {
            (Some(_), None) => Err(Fault::AlreadyIn(carrier)),
            (None, Some(_)) => Err(Fault::NotIn(carrier)),
            (Some(active), Some(needed)) if active.gap != needed => {
                Err(Fault::Misplaced { carrier, gap: active.gap, needed })
            }
            _ => Ok(()),
        }
    }

    fn check_stitch(&self, &Stitch { kind, needle, ref carriers, .. }: &Stitch) -> Result<(), Fault> {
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
            Op::Stitch(Stitch { kind, direction, needle, ref carriers, .. }) => {
                if let StitchKind::Split(to) = kind {
                    self.transfer(needle, to);
                }
                let gap = direction.gap_after(needle.column(instruction.racking));
                let stack = self.stacks.entry(needle);
                if kind == StitchKind::Knit {
                    self.loop_count -= stack.len();
                    stack.clear();
                }
                for &carrier in carriers.iter() {
                    stack.push(Loop { stitch: instruction.id, carrier });
                    place(&mut self.carriers, carrier, gap).attached = Some(needle);
                }
                self.loop_count += carriers.len();
            }
            Op::Xfer { from, to } => self.transfer(from, to),
            Op::Drop(needle) => self.loop_count -= self.take(needle, None).map_or(0, |dropped| dropped.len()),
            Op::Miss { direction, column, carrier, .. } | Op::In { direction, column, carrier, .. } => {
                self.place(carrier, direction.gap_after(column));
            }
            Op::Out { carrier, .. } => self.carriers.retain(|active| active.carrier != carrier),
            Op::Amiss(_) | Op::BareMiss(..) | Op::Mark(_) => {}
        }
    }

    /// Puts a carrier in a gap, bringing it in if it is out.
    pub(super) fn place(&mut self, carrier: Carrier, gap: i32) {
        place(&mut self.carriers, carrier, gap);
    }

    /// Empties a needle, if it is loaded.
    fn take(&mut self, needle: Needle, destination: Option<Needle>) -> Option<SmallVec<[Loop; 2]>> {
        let stack = self.stacks.get_mut(needle).filter(|stack| !stack.is_empty())?;
        self.loaded_sliders -= usize::from(needle.bed.is_slider());
        for active in self.carriers.iter_mut().filter(|active| active.attached == Some(needle)) {
            active.attached = destination;
        }
        Some(std::mem::take(stack))
    }

    /// Front-to-back order is kept, so the order toward the gap turns round.
    fn transfer(&mut self, from: Needle, to: Needle) {
        let Some(moved) = self.take(from, Some(to)) else { return };
        let stack = self.stacks.entry(to);
        self.loaded_sliders += usize::from(to.bed.is_slider() && stack.is_empty());
        stack.extend(moved.into_iter().rev());
    }
}

fn place(carriers: &mut Vec<ActiveCarrier>, carrier: Carrier, gap: i32) -> &mut ActiveCarrier {
    let at = carriers
        .iter()
        .position(|active| active.carrier == carrier)
        .unwrap_or_else(|| bring_in(carriers, carrier));
    let active = &mut carriers[at];
    active.gap = gap;
    active
}

fn bring_in(carriers: &mut Vec<ActiveCarrier>, carrier: Carrier) -> usize {
    let at = carriers.partition_point(|active| active.carrier < carrier);
    carriers.insert(at, ActiveCarrier { carrier, gap: 0, attached: None });
    at
}

/// Whatever runs can be exported and read again.
fn within_limits(holds: bool) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::PastLimits) }
}
