//! Kniterate has no sinkers. Only its rollers pull the fabric down: they need some length to grip, and then pull
//! on all of it at once.

use super::findings::{Findings, Place};
use crate::machine::source::Note;
use crate::machine::{
    Carriers, Direction, Needle, NeedleTable, Op, Program, SettingsId, Source, State, Stitch, StitchKind,
};

/// In rows.
const LONGEST_HOLD: u32 = 20;
/// Fewer stitches than this are a step of a bind-off, or a cord, and do not count as a row.
const SHORTEST_ROW: u32 = 5;
/// How many rows come before a draw thread.
const WASTE_ROWS: std::ops::RangeInclusive<usize> = 12..=300;
/// How many rows a draw thread has at once, and its yarn in the whole program.
const MOST_DRAW_ROWS: [usize; 2] = [2, 10];

/// Counts rows. One ends when a needle is worked again.
#[derive(Default)]
struct Rows {
    /// For each needle, the latest course that worked it, from 1.
    worked_in: NeedleTable<u32>,
    course: u32,
    stitches: u32,
    count: u32,
}

impl Rows {
    /// The number of the row that is being knitted.
    fn current(&self) -> u32 {
        self.count + u32::from(self.stitches < SHORTEST_ROW)
    }

    fn work(&mut self, needle: Needle, counts: bool) {
        if self.worked_in.get(needle).copied().unwrap_or(0) > self.course {
            (self.course, self.stitches) = (self.course + 1, 0);
        }
        *self.worked_in.entry(needle) = self.course + 1;
        self.stitches += u32::from(counts);
        self.count += u32::from(counts && self.stitches == SHORTEST_ROW);
    }
}

/// The loops on one needle.
#[derive(Clone, Copy, Default)]
struct Held<'a> {
    piece: usize,
    /// The oldest knit among them, and the row that it was made in.
    knit: Option<(Place<'a>, u32)>,
}

/// Fabric that hangs together. A piece that has been joined to another leads to that one.
#[derive(Clone, Copy)]
struct Piece {
    joined_to: usize,
    needles: usize,
    first: usize,
    last_knit: Option<usize>,
}

#[derive(Default)]
struct Fabric<'a> {
    rows: Rows,
    held: NeedleTable<Option<Held<'a>>>,
    pieces: Vec<Piece>,
    /// The drop that let a piece fall, and the position of that piece's last knit.
    fallen: Option<(Place<'a>, usize)>,
}

pub fn check(program: &Program, findings: &mut Findings) {
    let (mut fabric, mut state) = (Fabric::default(), program.state_at(0));
    let mut rolling = (SettingsId::default(), true);
    for at @ (instruction, _) in program.iter().zip(0..) {
        match &instruction.op {
            Op::Stitch(stitch) => {
                if rolling.0 != instruction.settings {
                    rolling = (instruction.settings, is_rolling(program.source(), instruction.settings));
                }
                fabric.stitch(at, stitch, &state, rolling.1, findings);
            }
            &Op::Xfer { from, to } => fabric.transfer(from, to),
            &Op::Drop(needle) => fabric.drop(at, needle, findings),
            _ => {}
        }
        state.advance(instruction);
    }
    for (needle, _) in state.stacks() {
        fabric.let_go(needle, findings);
    }
}

fn is_rolling(source: &Source, settings: SettingsId) -> bool {
    source.settings(settings).all(|setting| setting != ("x-roller-advance", "0"))
}

impl<'a> Fabric<'a> {
    fn root(&mut self, mut piece: usize) -> usize {
        while self.pieces[piece].joined_to != piece {
            self.pieces[piece].joined_to = self.pieces[self.pieces[piece].joined_to].joined_to;
            piece = self.pieces[piece].joined_to;
        }
        piece
    }

    fn join(&mut self, one: usize, other: usize) -> usize {
        let (one, other) = (self.root(one), self.root(other));
        let (older, newer) = (one.min(other), one.max(other));
        if older != newer {
            let Piece { needles, last_knit, .. } = self.pieces[newer];
            self.pieces[newer].joined_to = older;
            self.pieces[older].needles += needles;
            self.pieces[older].last_knit = last_knit.max(self.pieces[older].last_knit);
        }
        older
    }

    /// Adds to what a needle holds. Gives the piece that they are now part of.
    fn put(&mut self, needle: Needle, new: Held<'a>) -> usize {
        let old = *self.held.entry(needle);
        let piece = self.join(new.piece, old.map_or(new.piece, |old| old.piece));
        self.pieces[piece].needles += usize::from(old.is_none());
        let knit = [old.and_then(|old| old.knit), new.knit].into_iter().flatten().min_by_key(|(_, row)| *row);
        *self.held.entry(needle) = Some(Held { piece, knit });
        piece
    }

    fn take(&mut self, needle: Needle) -> Option<Held<'a>> {
        let held = self.held.entry(needle).take()?;
        let piece = self.root(held.piece);
        self.pieces[piece].needles -= 1;
        Some(Held { piece, ..held })
    }

    fn transfer(&mut self, from: Needle, to: Needle) {
        if let Some(held) = self.take(from) {
            self.put(to, held);
        }
    }

    /// Takes a needle's loops off it for good, and gives their piece.
    fn let_go(&mut self, needle: Needle, findings: &mut Findings) -> Option<usize> {
        let held = self.take(needle)?;
        if let Some((made, row)) = held.knit.filter(|(_, row)| self.rows.count > row + LONGEST_HOLD) {
            findings.warn("long-hold", made, || {
                let rows = self.rows.count - row;
                let message = format!("this loop is held while {rows} rows are knitted, and the rollers pull on it all that time");
                let hint = "It may break, and the rows beside it go slack. Knit the parts side by side with a carrier each, or lower `x-roller-advance`.";
                (message, hint.into())
            });
        }
        Some(held.piece)
    }

    fn drop(&mut self, at: Place<'a>, needle: Needle, findings: &mut Findings) {
        if let Some(piece) = self.let_go(needle, findings)
            && let Piece { needles: 0, last_knit: Some(last), .. } = self.pieces[piece]
        {
            self.fallen = Some((at, last));
        }
    }

    fn stitch(
        &mut self,
        at: Place<'a>,
        stitch: &Stitch,
        state: &State,
        is_rolling: bool,
        findings: &mut Findings,
    ) {
        let (needle, is_knit) = (stitch.needle, stitch.kind != StitchKind::Tuck);
        let mut piece = self.held.get(needle).copied().flatten().map(|held| held.piece);
        for from in stitch.carriers.iter().filter_map(|&carrier| state.carrier(carrier)?.attached) {
            if let Some(other) = self.held.get(from).copied().flatten() {
                piece = Some(self.join(piece.unwrap_or(other.piece), other.piece));
            }
        }
        let piece = piece.unwrap_or_else(|| {
            self.pieces.push(Piece {
                joined_to: self.pieces.len(),
                needles: 0,
                first: at.1,
                last_knit: None,
            });
            self.pieces.len() - 1
        });
        match stitch.kind {
            StitchKind::Knit => _ = self.let_go(needle, findings),
            StitchKind::Split(to) => self.transfer(needle, to),
            StitchKind::Tuck => {}
        }
        if is_knit {
            self.rows.work(needle, is_rolling);
        }
        let piece = self.put(needle, Held { piece, knit: is_knit.then_some((at, self.rows.current())) });
        if !is_knit {
            return;
        }
        self.pieces[piece].last_knit = Some(at.1);
        if let Some((drop, _)) = self.fallen.take().filter(|&(_, last)| self.pieces[piece].first > last) {
            findings.warn("fabric-dropped", drop, || {
                let message = format!(
                    "this drop lets the fabric fall, so the rollers have nothing to pull on for the piece at line {}",
                    at.0.line
                );
                (message, "Knit each piece onto the one before it, with a draw thread between them.".into())
            });
        }
    }
}

/// Whether the program seems to start with a waste section. The sign of one is its draw thread: a comment that
/// names it, or a row or two of a yarn that has little else to do, after many rows and before more.
pub fn has_waste(program: &Program) -> bool {
    let names_it = |(_, note): &(u32, Note)| matches!(note, Note::Comment(text) if text.trim().eq_ignore_ascii_case("draw thread"));
    let mut rows: Vec<(Carriers, Direction)> = Vec::new();
    for instruction in program.iter() {
        if let Op::Stitch(Stitch { kind: StitchKind::Knit, carriers, direction, .. }) = instruction.op
            && rows.last() != Some(&(carriers, direction))
        {
            rows.push((carriers, direction));
        }
    }
    let mut runs = rows.chunk_by(|a, b| a.0 == b.0).scan(0, |count, run| {
        *count += run.len();
        Some((*count - run.len(), run))
    });
    program.source().notes.iter().any(names_it)
        || runs.any(|(before, run)| {
            WASTE_ROWS.contains(&before)
                && before + run.len() < rows.len()
                && run.len() <= MOST_DRAW_ROWS[0]
                && rows.iter().filter(|(yarn, _)| *yarn == run[0].0).nth(MOST_DRAW_ROWS[1]).is_none()
        })
}

pub fn check_waste(program: &Program, findings: &mut Findings) {
    let first = program.iter().zip(0..).find(|(instruction, _)| matches!(instruction.op, Op::Stitch(_)));
    if let Some(at) = first.filter(|_| !has_waste(program)) {
        findings.warn("no-waste", at, || {
            let message = "the piece starts with no waste section, and Kniterate's rollers grip only after about 70 rows";
            (message.into(), "Until then, stitches may ride up and drop. An export with waste yarn mends that.".into())
        });
    }
}
