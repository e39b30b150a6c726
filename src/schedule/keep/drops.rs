//! How far a drop that lets a loop fall may move. Held too long, a loop tethers the fabric against the take-down;
//! dropped too soon, the piece hangs by its yarn.
//!
//! It keeps its place among the lines that handle yarn, and crosses at most one course: among the stitches that
//! it crosses, no needle occurs twice.

use crate::machine::{Carrier, Instruction, NeedleTable, Op, State, StitchKind};

pub struct DropOrder {
    state: State,
    drops: Vec<u32>,
    /// The latest line that handles yarn, and how many drops came before it.
    last_yarn: (Option<u32>, usize),
    latest_stitches: NeedleTable<Option<u32>>,
    /// The latest stitch whose needle has been used again. What follows it is one course.
    course_start: Option<u32>,
    /// How many drops lie before that stitch.
    overdue: usize,
    yarns: Vec<Yarn>,
    /// A tuck that faces an empty needle may have come from there by a Slide, so it counts for both.
    pub allows_for_slides: bool,
}

/// A carrier's stitches keep their order, so one of them stands for all those before or after it.
struct Yarn {
    carrier: Carrier,
    stitches: Vec<u32>,
    /// How many drops its stitches already follow.
    awaited: usize,
}

impl DropOrder {
    pub fn new(state: State) -> DropOrder {
        DropOrder {
            state,
            drops: Vec::new(),
            last_yarn: (None, 0),
            latest_stitches: NeedleTable::default(),
            course_start: None,
            overdue: 0,
            yarns: Vec::new(),
            allows_for_slides: false,
        }
    }

    /// Takes the next instruction, and lists the earlier ones that it must follow for a drop's sake.
    pub fn add(&mut self, node: u32, instruction: &Instruction, handles_yarn: bool, earlier: &mut Vec<u32>) {
        match instruction.op {
            _ if handles_yarn => {
                let (_, passed) = std::mem::replace(&mut self.last_yarn, (Some(node), self.drops.len()));
                earlier.extend(&self.drops[passed..]);
            }
            Op::Drop(needle) if !self.state.is_empty(needle) => {
                self.drops.push(node);
                earlier.extend(self.last_yarn.0);
                for Yarn { stitches, .. } in &self.yarns {
                    let too_old = stitches.partition_point(|&stitch| Some(stitch) <= self.course_start);
                    earlier.extend(stitches[..too_old].last());
                }
            }
            Op::Stitch(stitch) => {
                let may_have_slid = self.allows_for_slides && stitch.kind == StitchKind::Tuck;
                let facing = Some(stitch.needle.opposite(instruction.racking))
                    .filter(|&own| may_have_slid && self.state.is_empty(own));
                for needle in facing.into_iter().chain([stitch.needle]) {
                    self.course_start =
                        self.course_start.max(self.latest_stitches.entry(needle).replace(node));
                }
                while self.drops.get(self.overdue).is_some_and(|&drop| Some(drop) < self.course_start) {
                    self.overdue += 1;
                }
                let carrier = stitch.carriers[0];
                let at = self.yarns.iter().position(|yarn| yarn.carrier == carrier).unwrap_or_else(|| {
                    self.yarns.push(Yarn { carrier, stitches: Vec::new(), awaited: 0 });
                    self.yarns.len() - 1
                });
                let yarn = &mut self.yarns[at];
                yarn.stitches.push(node);
                earlier.extend(&self.drops[std::mem::replace(&mut yarn.awaited, self.overdue)..self.overdue]);
            }
            _ => {}
        }
        self.state.advance(instruction);
    }
}
