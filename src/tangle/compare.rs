//! Looks for a difference between the fabrics of two programs. Its answer is evidence, never proof.

use super::fingerprint::{End, Fingerprint, Record, YarnNumbers};
use crate::machine::{Bed, Carrier, Id, Instruction, MAX_CARRIERS, Op, Program, StitchKind};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::fmt;

const SLID_TUCK: &str = "a yarn starts with a tuck on the front in one program and on the back in the other, \
                         and the comparison cannot follow it among the other fabric";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Verdict {
    #[serde(rename = "same")]
    NoDifference {
        /// The carriers that were matched under different names: the first program's, then the second's.
        renamed: Vec<(String, String)>,
    },
    Differs(Parting),
    /// The parting names a yarn's first tuck that is on different beds in the two.
    Undecided(Parting),
}

/// The first stitch where two programs part. A side is `None` where that program has no such stitch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parting {
    pub first: Option<StitchAt>,
    pub second: Option<StitchAt>,
    pub message: String,
    /// Whether the same strands meet there, and only the way that they cross differs.
    pub is_in_crossings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StitchAt {
    pub id: Id,
    pub line: u32,
}

impl Verdict {
    #[cfg(all(test, not(target_arch = "wasm32")))]
    pub fn is_same(&self) -> bool {
        matches!(self, Verdict::NoDifference { .. })
    }

    pub fn parting(&self) -> Option<&Parting> {
        match self {
            Verdict::NoDifference { .. } => None,
            Verdict::Differs(parting) | Verdict::Undecided(parting) => Some(parting),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Verdict::NoDifference { renamed } => {
                f.write_str("no difference found")?;
                for (at, (first, second)) in renamed.iter().enumerate() {
                    write!(
                        f,
                        ", {} {first} with {second}",
                        if at == 0 { "matching carrier" } else { "and" }
                    )?;
                }
                f.write_str(" (evidence, not proof)")
            }
            Verdict::Differs(parting) => write!(f, "a difference found: {parting}"),
            Verdict::Undecided(parting) => write!(f, "undecided: {parting}"),
        }
    }
}

impl fmt::Display for Parting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        match (self.first.map(|at| at.line), self.second.map(|at| at.line)) {
            (Some(first), Some(second)) => {
                write!(f, " (line {first} of the first, line {second} of the second)")
            }
            (Some(first), None) => write!(f, " (line {first} of the first)"),
            (None, Some(second)) => write!(f, " (line {second} of the second)"),
            (None, None) => Ok(()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Unmatched,
    Kind,
    Entering,
    Frames,
    EndOrder,
    EndFrames,
}

#[derive(Clone, Copy)]
struct Mismatch {
    cause: Cause,
    positions: [Option<u32>; 2],
    /// The yarn's number, and the stitch's along it.
    stitch: Option<(usize, usize)>,
}

/// The half of a comparison that needs only the first program.
pub struct Baseline {
    program: Program,
    print: Fingerprint,
}

pub fn compare(first: &Program, second: &Program) -> Verdict {
    Baseline::of(first.clone()).compare(second)
}

/// The first program's yarns are numbered by depth.
fn own_numbers() -> YarnNumbers {
    std::array::from_fn(|depth| depth as u8)
}

impl Baseline {
    pub fn of(program: Program) -> Baseline {
        Baseline { print: Fingerprint::of(&program, &own_numbers(), &FxHashMap::default()), program }
    }

    pub fn compare(&self, second: &Program) -> Verdict {
        let Baseline { program: first, print: base } = self;
        let programs = [first, second];
        let mut best: Option<((bool, u64), Verdict)> = None;
        for yarns in matchings(first, second) {
            let other = Fingerprint::of(second, &yarns, &FxHashMap::default());
            let found = || mismatches(base, &other);
            let Some(mut mismatch) = found().min_by_key(Mismatch::order) else {
                return same(programs, &yarns);
            };
            let slid: Vec<_> = pairs(base, &other).filter_map(|(_, records)| slid_tuck(records)).collect();
            let mut undecided = None;
            if let Some(&earliest) = slid.iter().min() {
                // Where a fence is tied can change only frames.
                let is_certain = |found: &Mismatch| !found.is_in_crossings();
                let match_if_tied_to = |bed: Bed| {
                    let retied = |side: usize| slid.iter().map(|positions| (positions[side], bed)).collect();
                    let prints = (
                        Fingerprint::of(first, &own_numbers(), &retied(0)),
                        Fingerprint::of(second, &yarns, &retied(1)),
                    );
                    mismatches(&prints.0, &prints.1).next().is_none()
                };
                match found().filter(is_certain).min_by_key(Mismatch::order) {
                    Some(certain) => mismatch = certain,
                    None if [Bed::Front, Bed::Back].into_iter().any(match_if_tied_to) => {
                        return same(programs, &yarns);
                    }
                    None => undecided = Some(earliest),
                }
            }
            // Of several matchings, the one that agrees longest is the likeliest.
            let rank = (undecided.is_some(), mismatch.order());
            if best.as_ref().is_none_or(|(best, _)| rank > *best) {
                let verdict = match undecided {
                    Some(positions) => {
                        Verdict::Undecided(parting(programs, positions.map(Some), SLID_TUCK.to_owned(), true))
                    }
                    None => {
                        let message = mismatch.describe(programs);
                        Verdict::Differs(parting(
                            programs,
                            mismatch.positions,
                            message,
                            mismatch.is_in_crossings(),
                        ))
                    }
                };
                best = Some((rank, verdict));
            }
        }
        best.expect("there is always a matching").1
    }
}

/// The ways to number the second program's yarns after the first's carriers, likeliest first.
fn matchings(first: &Program, second: &Program) -> Vec<YarnNumbers> {
    let by_use = [first, second].map(carriers_by_first_use);
    let matching = |pairs: &mut dyn Iterator<Item = (Carrier, Carrier)>| {
        let mut yarns: YarnNumbers = std::array::from_fn(|depth| (MAX_CARRIERS + depth) as u8);
        pairs.for_each(|(first, second)| yarns[usize::from(second.0)] = first.0);
        yarns
    };
    let in_order = |[first, second]: &[Vec<Carrier>; 2]| {
        matching(&mut first.iter().copied().zip(second.iter().copied()))
    };
    let namesakes: Vec<_> = (by_use[0].iter())
        .filter_map(|&own| Some((own, second.source().carrier_named(first.source().carrier_name(own))?)))
        .filter(|(_, other)| by_use[1].contains(other))
        .collect();
    let mut all = vec![matching(&mut namesakes.iter().copied())];
    let same_carriers = by_use.iter().all(|used| used.len() == namesakes.len());
    if !same_carriers || first.source().carrier_names() != second.source().carrier_names() {
        let mut by_depth = by_use.clone();
        by_depth.iter_mut().for_each(|used| used.sort_unstable());
        for yarns in [in_order(&by_use), in_order(&by_depth)] {
            if !all.contains(&yarns) {
                all.push(yarns);
            }
        }
    }
    all
}

fn carriers_by_first_use(program: &Program) -> Vec<Carrier> {
    let (mut used, mut seen) = (Vec::new(), [false; MAX_CARRIERS]);
    let stitches = program.iter().filter(|instruction| matches!(instruction.op, Op::Stitch(_)));
    for &carrier in stitches.flat_map(|stitch| stitch.op.carriers()) {
        if !std::mem::replace(&mut seen[usize::from(carrier.0)], true) {
            used.push(carrier);
        }
    }
    used
}

/// Each stitch's name, with its record in each program.
fn pairs<'a>(
    first: &'a Fingerprint,
    second: &'a Fingerprint,
) -> impl Iterator<Item = ((usize, usize), [Option<&'a Record>; 2])> {
    first.stitches.iter().zip(&second.stitches).enumerate().flat_map(|(yarn, (first, second))| {
        (0..first.len().max(second.len()))
            .map(move |number| ((yarn, number), [first.get(number), second.get(number)]))
    })
}

/// The positions of a stitch that is tied to different beds in the two programs.
fn slid_tuck([first, second]: [Option<&Record>; 2]) -> Option<[u32; 2]> {
    let (first, second) = (first?, second?);
    (first.tied? != second.tied?).then_some([first.position, second.position])
}

fn mismatches<'a>(first: &'a Fingerprint, second: &'a Fingerprint) -> impl Iterator<Item = Mismatch> {
    let stitches = pairs(first, second).filter_map(|(stitch, records)| {
        let cause = match records {
            [Some(a), Some(b)] if a.kind != b.kind => Cause::Kind,
            [Some(a), Some(b)] if a.entering != b.entering => Cause::Entering,
            [Some(a), Some(b)] if a.frames != b.frames => Cause::Frames,
            [Some(_), Some(_)] => return None,
            _ => Cause::Unmatched,
        };
        Some(Mismatch {
            cause,
            positions: records.map(|record| Some(record?.position)),
            stitch: Some(stitch),
        })
    });
    let end_that = |cause, differs: fn([Option<&End>; 2]) -> bool| {
        let count = first.ends.len().max(second.ends.len());
        let ends =
            (0..count).map(|at| [first.ends.get(at), second.ends.get(at)]).find(|&ends| differs(ends))?;
        Some(Mismatch { cause, positions: ends.map(|end| end?.maker), stitch: None })
    };
    let ends = end_that(Cause::EndOrder, |[a, b]| a.map(|end| end.name) != b.map(|end| end.name))
        .or_else(|| end_that(Cause::EndFrames, |[a, b]| a.map(|end| end.frame) != b.map(|end| end.frame)));
    stitches.chain(ends)
}

impl Mismatch {
    fn is_in_crossings(&self) -> bool {
        matches!(self.cause, Cause::Frames | Cause::EndFrames)
    }

    /// The first program's stitches in order, then those that only the second has, then the ends.
    fn order(&self) -> u64 {
        match (self.stitch, self.positions) {
            (Some(_), [Some(position), _]) => position.into(),
            (Some(_), [None, Some(position)]) => (1 << 32) + u64::from(position),
            _ => u64::MAX,
        }
    }

    fn describe(&self, programs: [&Program; 2]) -> String {
        let name = self.stitch.map_or_else(String::new, |(yarn, number)| {
            let source = programs[yarn / MAX_CARRIERS].source();
            format!(
                "stitch {} of carrier {}",
                number + 1,
                source.carrier_name(Carrier((yarn % MAX_CARRIERS) as u8))
            )
        });
        let [first, second] = [0, 1].map(|side| {
            let instruction = programs[side].get(self.positions[side]? as usize)?;
            Some(in_words(programs[side], instruction))
        });
        match (self.cause, first, second) {
            (Cause::Unmatched, first, _) => {
                format!("only the {} program makes {name}", if first.is_some() { "first" } else { "second" })
            }
            (Cause::Kind, Some(first), Some(second)) if first != second => {
                format!("{name} is {first} in the first program, but {second} in the second")
            }
            (Cause::Kind, ..) => format!("{name} is plated with another stretch of yarn"),
            (Cause::Entering, ..) => {
                format!("{name} takes other loops or yarn, or takes them in another order")
            }
            (Cause::Frames, ..) => {
                format!("the strands that meet in {name} cross differently on their way there")
            }
            (Cause::EndOrder, ..) => {
                "other loops or yarns are left on the machine, or in another order".to_owned()
            }
            (Cause::EndFrames, ..) => "the loops and yarns left on the machine cross differently".to_owned(),
        }
    }
}

/// Such as "a back knit going left".
fn in_words(program: &Program, instruction: &Instruction) -> String {
    let Op::Stitch(stitch) = instruction.op else { return instruction.op.name().to_owned() };
    let is_plated = stitch.carriers.len() > 1;
    let face = match stitch.needle.bed.is_front() {
        _ if stitch.kind == StitchKind::Tuck && !is_plated => "",
        true => "front ",
        false => "back ",
    };
    let names: Vec<&str> =
        stitch.carriers.iter().map(|&carrier| program.source().carrier_name(carrier)).collect();
    let plating = if is_plated { format!(" with carriers {}", names.join(" ")) } else { String::new() };
    format!("a {face}{} going {}{plating}", stitch.kind.word(), stitch.direction.word())
}

fn parting(
    programs: [&Program; 2],
    positions: [Option<u32>; 2],
    message: String,
    is_in_crossings: bool,
) -> Parting {
    let [first, second] = [0, 1].map(|side| {
        let &Instruction { id, line, .. } = programs[side].get(positions[side]? as usize)?;
        Some(StitchAt { id, line })
    });
    Parting { first, second, message, is_in_crossings }
}

fn same([first, second]: [&Program; 2], yarns: &YarnNumbers) -> Verdict {
    let matched = yarns.iter().zip(0..).filter(|&(&yarn, _)| usize::from(yarn) < MAX_CARRIERS);
    let names = matched.map(|(&yarn, depth)| {
        (first.source().carrier_name(Carrier(yarn)), second.source().carrier_name(Carrier(depth)))
    });
    let renamed = names.filter(|(first, second)| first != second);
    Verdict::NoDifference {
        renamed: renamed.map(|(first, second)| (first.to_owned(), second.to_owned())).collect(),
    }
}
