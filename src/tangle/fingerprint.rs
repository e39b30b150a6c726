//! Evaluates a tangle's Wirtinger presentation in matrices, and keeps a record of what each fence sees.

use super::loose::loose_strands;
use super::matrix::{Matrix, mix};
use super::values::{Value, Values};
use super::{Crossing, Lane, Move, Row, Slab, Strand};
use crate::machine::{
    Bed, Carrier, Id, Instruction, MAX_CARRIERS, Needle, Op, Program, Racking, Stitch, StitchKind,
};
use rustc_hash::FxHashMap;

/// For each carrier, the number of its yarn. Matched yarns have the same number in both programs.
pub type YarnNumbers = [u8; MAX_CARRIERS];

/// Hashes of what one stitch is and sees.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub position: u32,
    /// The bed that it is tied to, if nothing enters it but something leaves.
    pub tied: Option<Bed>,
    pub kind: u64,
    pub entering: u64,
    pub frames: u64,
}

/// A strand that is left at the end.
#[derive(Clone, Copy, Debug)]
pub struct End {
    /// The position of the stitch that it leaves.
    pub maker: Option<u32>,
    pub name: u64,
    pub frame: Matrix,
}

pub struct Fingerprint {
    /// For each yarn number, its stitches in order. A plated stitch is under each of its yarns.
    pub stitches: Vec<Vec<Record>>,
    pub ends: Vec<End>,
}

/// Tags that keep the names of different strands apart.
#[derive(Clone, Copy)]
enum Role {
    Start,
    Yarn,
    NewLoop,
    SplitLoop,
}

struct Evaluation<'a> {
    row: Row,
    values: Values,
    /// Those of the stitches still to come.
    loose: &'a [(Option<Id>, Strand)],
    yarns: &'a YarnNumbers,
    retied: &'a FxHashMap<u32, Bed>,
    stitches: Vec<Vec<Record>>,
}

impl Fingerprint {
    /// `retied` has the positions of stitches to tie to a given bed in place of their own.
    pub fn of(program: &Program, yarns: &YarnNumbers, retied: &FxHashMap<u32, Bed>) -> Fingerprint {
        let mut evaluation = Evaluation {
            row: Row::at(program, 0),
            values: Values::new(program.len()),
            loose: &loose_strands(program),
            yarns,
            retied,
            stitches: room_for_records(program, yarns),
        };
        evaluation.start();
        let (mut slab, mut racking) = (Slab::default(), Racking::ZERO);
        for (instruction, position) in program.iter().zip(0..) {
            if std::mem::replace(&mut racking, instruction.racking) != racking {
                evaluation.rack(racking, &mut slab);
            }
            evaluation.row.run_for_crossings(instruction, &mut slab);
            evaluation.sweep(&slab.below);
            if let Op::Stitch(stitch) = &instruction.op {
                evaluation.fence(instruction, stitch, position, &slab);
                evaluation.sweep(&slab.above);
            }
        }
        evaluation.rack(Racking::ZERO, &mut slab);
        Fingerprint { ends: evaluation.ends(), stitches: evaluation.stitches }
    }
}

fn room_for_records(program: &Program, yarns: &YarnNumbers) -> Vec<Vec<Record>> {
    let mut counts = [0; 2 * MAX_CARRIERS];
    for instruction in program.iter().filter(|instruction| matches!(instruction.op, Op::Stitch(_))) {
        instruction
            .op
            .carriers()
            .iter()
            .for_each(|carrier| counts[usize::from(yarns[usize::from(carrier.0)])] += 1);
    }
    counts.into_iter().map(Vec::with_capacity).collect()
}

impl<'a> Evaluation<'a> {
    /// Tells which strands of the next maker are not loose.
    fn tight_strands(&mut self, maker: Option<Id>) -> impl Fn(Strand) -> bool + use<'a> {
        let own;
        (own, self.loose) =
            self.loose.split_at(self.loose.iter().take_while(|loose| loose.0 == maker).count());
        move |strand| own.iter().all(|loose| loose.1 != strand)
    }

    fn start(&mut self) {
        let is_tight = self.tight_strands(None);
        let mut left = Matrix::ONE;
        for ((strand, _), number) in self.row.points().into_iter().zip(0..) {
            if is_tight(strand) {
                let name = mix(Role::Start as u64, number);
                let meridian = Matrix::random(name);
                self.values.insert(strand, Value { name, maker: None, meridian, frame: Matrix::ONE, left });
                left = left * meridian;
            }
        }
    }

    fn rack(&mut self, racking: Racking, slab: &mut Slab) {
        if self.row.rack(racking, slab) != 0 {
            self.sweep(&slab.below);
        }
    }

    fn sweep(&mut self, moves: &[Move]) {
        Crossing::each(moves, |Crossing { over, under, under_goes_left }| {
            if let Some([over, under]) = self.values.both_mut(over.strand, under.strand) {
                cross(over, under, under_goes_left);
            }
        });
    }

    /// The name of the stitch that `carrier` is about to make.
    fn name(&self, carrier: Carrier) -> u64 {
        let yarn = self.yarns[usize::from(carrier.0)];
        mix(mix(0, yarn.into()), self.stitches[usize::from(yarn)].len() as u64)
    }

    fn fence(&mut self, instruction: &Instruction, stitch: &Stitch, position: u32, slab: &Slab) {
        let yarns_first = slab.entering.iter().filter(|strand| matches!(strand, Strand::Yarn(_)));
        let frame =
            yarns_first.chain(&slab.entering).find_map(|&strand| Some(self.values.get(strand)?.frame));
        let mut record = Record { position, tied: None, kind: self.kind(stitch), entering: 0, frames: 0 };
        let (mut left, mut product) = (None, Matrix::ONE);
        let own_frame = frame.unwrap_or(Matrix::ONE);
        for &strand in &slab.entering {
            let Some(value) = self.values.remove(strand) else { continue };
            record.entering = mix(record.entering, value.name);
            record.frames = match value.frame == own_frame {
                true => mix(record.frames, 0),
                false => (own_frame.inverse() * value.frame).mixed_into(record.frames),
            };
            product = if left.is_none() { value.meridian } else { product * value.meridian };
            left.get_or_insert(value.left);
        }
        let is_tight = self.tight_strands(Some(instruction.id));
        if let Some(last) = slab.leaving.iter().rposition(|&strand| is_tight(strand)) {
            let mut left =
                left.unwrap_or_else(|| self.left_of_fence(stitch.needle.column(instruction.racking), slab));
            let frame = frame.unwrap_or_else(|| {
                let bed = self.retied.get(&position).copied().unwrap_or(stitch.needle.bed);
                record.tied = Some(bed);
                // A tie from the front passes over all that is to the left, and one from the back under it.
                if bed.is_front() { Matrix::ONE } else { left.inverse() }
            });
            for (at, &strand) in
                slab.leaving[..=last].iter().enumerate().filter(|(_, strand)| is_tight(**strand))
            {
                let name = match strand {
                    Strand::Yarn(carrier) => mix(self.name(carrier), Role::Yarn as u64),
                    Strand::Loop(made) if made.stitch == instruction.id => {
                        mix(self.name(made.carrier), Role::NewLoop as u64)
                    }
                    _ => mix(mix(self.name(stitch.carriers[0]), Role::SplitLoop as u64), at as u64),
                };
                let meridian = if at == last { product } else { Matrix::random(name).conjugated(frame) };
                self.values.insert(strand, Value { name, maker: Some(position), meridian, frame, left });
                if at != last {
                    (left, product) = (left * meridian, meridian.inverse() * product);
                }
            }
        } else if let Some(left) = left.filter(|_| product != Matrix::ONE) {
            let tie = Value { name: 0, maker: None, meridian: product, frame: Matrix::ONE, left };
            self.tie(stitch.needle, tie, slab);
        }
        for carrier in stitch.carriers.iter() {
            self.stitches[usize::from(self.yarns[usize::from(carrier.0)])].push(record);
        }
    }

    /// A tuck of one yarn is the same on either bed, which is why Slide holds.
    fn kind(&self, stitch: &Stitch) -> u64 {
        let (word, has_face) = match stitch.kind {
            StitchKind::Knit => (0, true),
            StitchKind::Tuck => (1, stitch.carriers.len() > 1),
            StitchKind::Split(_) => (2, true),
        };
        let shape =
            word << 2 | (stitch.direction as u64) << 1 | u64::from(has_face && stitch.needle.bed.is_front());
        stitch.carriers.iter().fold(shape, |hash, &carrier| mix(hash, self.name(carrier)))
    }

    /// The product of the meridians to the left of a fence that nothing enters.
    fn left_of_fence(&self, column: i32, slab: &Slab) -> Matrix {
        let fence = slab.above.iter().take_while(|step| step.from.lane != Lane::Fence).count();
        let near = slab.above[..fence].iter().rev().map(|step| step.strand);
        let far = self.row.points_left_of(column).map(|(strand, _)| strand);
        let neighbour = near.chain(far).find_map(|strand| self.values.get(strand));
        neighbour.map_or(Matrix::ONE, |value| value.left * value.meridian)
    }

    /// Leads what entered a fence that nothing leaves out to its bed's side. It then runs straight up, so
    /// that it does not matter when the stitch was made. Ties at one needle merge into one strand.
    fn tie(&mut self, needle: Needle, mut tie: Value, slab: &Slab) {
        let in_lanes =
            |lanes: [Lane; 2]| slab.above.iter().filter(move |step| lanes.contains(&step.from.lane));
        if needle.bed.is_front() {
            for step in in_lanes([Lane::Front, Lane::FrontSlider]).rev() {
                self.values.get_mut(step.strand).into_iter().for_each(|held| cross(&mut tie, held, false));
            }
        } else {
            for step in in_lanes([Lane::BackSlider, Lane::Back]) {
                self.values.get_mut(step.strand).into_iter().for_each(|held| cross(held, &mut tie, false));
            }
        }
        if let Some(outer) = self.values.get(Strand::Tie(needle)) {
            let (first, second) = if needle.bed.is_front() { (*outer, tie) } else { (tie, *outer) };
            tie = Value { meridian: first.meridian * second.meridian, ..first };
        }
        self.values.insert(Strand::Tie(needle), tie);
        self.row.tie(needle);
    }

    /// Right to left, as if the front ties had been drawn aside to the left, over everything.
    fn ends(&self) -> Vec<End> {
        let mut ties = Matrix::ONE;
        let mut ends = Vec::new();
        for (strand, place) in self.row.points_left_of(i32::MAX) {
            let Some(&Value { name, maker, meridian, frame, .. }) = self.values.get(strand) else {
                continue;
            };
            match place.lane {
                Lane::FrontTie => ties = meridian * ties,
                Lane::BackTie => {}
                _ => ends.push(End { maker, name, frame: ties.inverse() * frame }),
            }
        }
        ends
    }
}

fn cross(over: &mut Value, under: &mut Value, under_goes_left: bool) {
    let by = if under_goes_left { over.meridian } else { over.meridian.inverse() };
    under.meridian = under.meridian.conjugated(by);
    under.frame = by * under.frame;
    let (now_left, now_right) = if under_goes_left { (under, over) } else { (over, under) };
    now_left.left = now_right.left;
    now_right.left = now_left.left * now_left.meridian;
}
