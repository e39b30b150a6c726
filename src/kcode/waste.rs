//! A waste section for the rollers to grip, and a draw thread that parts it from the piece. This adds fabric, so
//! it is a step of export, and no rewrite.

use super::dials::{USUAL_ROLLER, USUAL_SIZE, USUAL_SPEED};
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::machine::profile::Profile;
use crate::machine::{Bed, Direction, Mark, Needle, NeedleTable, Op, Program, StitchKind};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt::{Display, Write};
use std::ops::RangeInclusive;

pub const WASTE_ROWS: RangeInclusive<u32> = 2..=1000;
/// In needles. The rollers do not grip less.
const NARROWEST: i32 = 20;
/// Rounds of plain tube after the interlock, so that no loop that is dropped runs into the part in the rollers.
const TUBE_ROUNDS: usize = 4;
/// The cast-on is over once a needle has had this many stitches.
const CAST_ON_DEPTH: u8 = 4;
/// These and the speeds are near those of the maker's own files. A row of interlock is half a course.
const SETTINGS: &str = "x-stitch-number 5\nx-roller-advance 220";
const SPEED: u32 = 300;
/// For a yarn's first row, whose end is held by nothing yet.
const CATCHING_SPEED: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waste {
    pub rows: u32,
    /// This and the next are a carrier's number on the machine. With none, a free one is taken.
    pub carrier: Option<u32>,
    pub draw_carrier: Option<u32>,
}

impl Default for Waste {
    fn default() -> Waste {
        Waste { rows: 70, carrier: None, draw_carrier: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddedWaste {
    pub carrier: u32,
    pub draw_carrier: u32,
    /// The first and the last, by the program's numbers.
    pub needles: (i32, i32),
}

/// What the waste must know of the piece.
#[derive(Default)]
struct Piece {
    cast_on: BTreeSet<Needle>,
    /// Each carrier that the waste brings in, in the order of their first stitches, with the side that it starts on.
    starts: Vec<(u32, Direction)>,
    used: BTreeSet<u32>,
    /// The lines that brought those in.
    entries: BTreeSet<u32>,
}

/// `program` was read from `knitout`, an export for Kniterate.
pub fn add_waste(
    program: &Program,
    knitout: &str,
    profile: &Profile,
    waste: &Waste,
) -> Result<(String, AddedWaste), Diagnostic> {
    let piece = Piece::of(program);
    let indices = || piece.cast_on.iter().map(|needle| needle.index);
    let (Some(cast_on), Some(columns)) = (indices().min().zip(indices().max()), program.columns()) else {
        return Err(refusal(
            "the program makes no loop, so there is nothing for waste yarn to hold".into(),
            "Cast on first.",
        ));
    };
    if !WASTE_ROWS.contains(&waste.rows) {
        let (fewest, most) = WASTE_ROWS.into_inner();
        let message = format!("a waste section has {fewest} to {most} rows, not {}", waste.rows);
        return Err(refusal(message, "The rollers grip after about 70."));
    }
    let [carrier, draw_carrier] = choose(&piece, profile, waste)?;
    let is_kept = program.source().header("Position") == Some("Keep");
    let mut room = Room {
        taken: (columns.0.min(cast_on.0), columns.1.max(cast_on.1)),
        is_kept,
        needles: profile.needles as i32,
    };
    let needles = room.widen(cast_on);
    let waits = [room.taken.0 - 1, room.taken.1 + 1].map(|column| room.nearest(column));

    let header_count = 1 + knitout.lines().skip(1).take_while(|line| line.starts_with(";;")).count();
    let mut text = String::with_capacity(knitout.len());
    let added = [(carrier, "waste yarn"), (draw_carrier, "draw thread")];
    let added = added.into_iter().filter(|(number, _)| !piece.used.contains(number));
    let is_replaced =
        |line: &str| added.clone().any(|(number, _)| line.starts_with(&format!(";;Yarn-{number}:")));
    knitout
        .lines()
        .take(header_count)
        .filter(|line| !is_replaced(line))
        .for_each(|line| text.extend([line, "\n"]));
    text.extend(added.map(|(number, yarn)| format!(";;Yarn-{number}: {yarn}\n")));

    let mut section = Section { text, needles, waits, piece: &piece, on_right: BTreeSet::new(), rows: 0 };
    section.knit(waste.rows, carrier, draw_carrier);
    let mut text = section.text;
    for (line, number) in knitout.lines().zip(1..).skip(header_count) {
        match line.find(';') {
            _ if !piece.entries.contains(&number) => text.extend([line, "\n"]),
            Some(comment) => text.extend([&line[comment..], "\n"]),
            None => {}
        }
    }
    Ok((text, AddedWaste { carrier, draw_carrier, needles }))
}

fn refusal(message: String, hint: &str) -> Diagnostic {
    Diagnostic::error("waste", Span::line(1), message, hint)
}

/// The maker's own files have the waste yarn in the last carrier, and the draw thread in the first.
fn choose(piece: &Piece, profile: &Profile, wanted: &Waste) -> Result<[u32; 2], Diagnostic> {
    let (all, chosen) = (1..=profile.carriers, [wanted.carrier, wanted.draw_carrier]);
    if let Some(number) = chosen.into_iter().flatten().find(|number| !all.contains(number)) {
        return Err(refusal(
            format!("there is no carrier {number}"),
            &format!("Choose one from 1 to {}.", all.end()),
        ));
    }
    let mut free =
        all.clone().filter(|number| !piece.used.contains(number) && !chosen.contains(&Some(*number)));
    let draw = wanted.draw_carrier.or_else(|| free.next());
    let Some((waste, draw)) = wanted.carrier.or_else(|| free.next_back()).zip(draw) else {
        let message = format!(
            "the waste yarn and the draw thread need a carrier each, but the piece leaves {} of the {} free",
            counted(all.filter(|number| !piece.used.contains(number)).count(), "carrier", "carriers"),
            profile.carriers
        );
        let hint = "Choose one of the piece's own carriers for the waste yarn, and if need be another for the draw thread.";
        return Err(refusal(message, hint));
    };
    if draw == waste || piece.starts.first().is_some_and(|&(first, _)| first == draw) {
        let other = if draw == waste { "the waste yarn" } else { "the yarn that casts on" };
        let message = format!("carrier {draw} cannot hold both the draw thread and {other}");
        return Err(refusal(
            message,
            "The draw thread is pulled out by itself: choose another carrier for it.",
        ));
    }
    Ok([waste, draw])
}

impl Piece {
    fn of(program: &Program) -> Piece {
        let source = program.source();
        let number = |carrier| source.carrier_name(carrier).parse().unwrap_or(0);
        let mut piece = Piece { used: program.carriers().map(number).collect(), ..Piece::default() };
        // For each needle, `None` until it is touched, and then how many stitches it has had.
        let (mut stitches, mut is_casting_on) = (NeedleTable::<Option<u8>>::default(), true);
        // For each carrier that has yet to stitch: its `in` and its run-up, and the way of a miss that must stay.
        let mut entries: Vec<(u32, Vec<u32>, Option<Direction>)> = Vec::new();
        let (mut seen, mut has_extra_advance) = (BTreeSet::new(), false);
        for instruction in program.iter().filter(|instruction| !instruction.op.is_implied()) {
            let own = instruction.op.carriers().first().map(|&carrier| number(carrier));
            let entry = entries.iter().position(|(number, ..)| Some(*number) == own);
            match (instruction.op, entry) {
                (Op::In { carrier, .. }, _) if seen.insert(carrier) => {
                    entries.push((number(carrier), vec![instruction.line], None))
                }
                (Op::Out { .. }, Some(at)) => _ = entries.remove(at),
                (Op::Miss { direction, .. }, Some(at)) => match &mut entries[at] {
                    (_, lines, None) if !has_extra_advance => lines.push(instruction.line),
                    (.., first) => *first = first.or(Some(direction)),
                },
                (Op::Stitch(stitch), Some(at)) => {
                    let (number, lines, first) = entries.remove(at);
                    piece.starts.push((number, first.unwrap_or(stitch.direction).reversed()));
                    piece.entries.extend(lines);
                }
                _ => {}
            }
            has_extra_advance = match instruction.op {
                Op::Mark(Mark::Extension(text)) => {
                    has_extra_advance || source.text(text).0 == "x-add-roller-advance"
                }
                op => has_extra_advance && !op.works_a_needle(),
            };
            match instruction.op {
                _ if !is_casting_on => {}
                Op::Stitch(stitch) if !matches!(stitch.word, StitchKind::Split(_)) => {
                    let count = stitches.entry(stitch.needle);
                    piece.cast_on.extend(count.is_none().then_some(stitch.needle));
                    *count = Some(count.unwrap_or(0) + 1);
                    is_casting_on = *count < Some(CAST_ON_DEPTH);
                }
                Op::Amiss(_) => {}
                // A loop of the draw thread must not be there when something else comes first.
                op => [op.needles().0, op.needles().1]
                    .into_iter()
                    .flatten()
                    .for_each(|needle| _ = stitches.entry(needle).get_or_insert(0)),
            }
        }
        piece
    }
}

/// The columns that are in use, and how many more the bed has.
struct Room {
    taken: (i32, i32),
    /// Whether the needles' numbers are their places on the bed.
    is_kept: bool,
    needles: i32,
}

impl Room {
    /// Takes the column, or the nearest one that is on the bed.
    fn nearest(&mut self, column: i32) -> i32 {
        let (left, right) = self.taken;
        let (least, most) = if self.is_kept {
            (1, self.needles)
        } else {
            (right + 1 - self.needles, left + self.needles - 1)
        };
        let column = column.clamp(least.min(left), most.max(right));
        self.taken = (left.min(column), right.max(column));
        column
    }

    fn widen(&mut self, (left, right): (i32, i32)) -> (i32, i32) {
        let left = self.nearest(left - (NARROWEST - (right - left + 1)).max(0) / 2);
        let right = self.nearest(right.max(left + NARROWEST - 1));
        (self.nearest(left.min(right + 1 - NARROWEST)), right)
    }
}

struct Section<'a> {
    text: String,
    needles: (i32, i32),
    /// The columns where the piece's carriers wait, clear of all its work: on the left, and on the right.
    waits: [i32; 2],
    piece: &'a Piece,
    on_right: BTreeSet<u32>,
    /// Of interlock, so far.
    rows: i32,
}

impl Section<'_> {
    fn knit(&mut self, rows: u32, waste: u32, draw: u32) {
        let piece = self.piece;
        let beds: Vec<Bed> = [Bed::Front, Bed::Back]
            .into_iter()
            .filter(|&bed| piece.cast_on.iter().any(|it| it.bed == bed))
            .collect();
        self.line(format_args!("; waste yarn\n{SETTINGS}"));
        self.bring_in(waste);
        (1..rows).for_each(|_| self.interlock(waste));

        self.line("; each yarn is knitted in, and waits on the side where it starts");
        let draw_start = if beds.len() == 1 { self.side_for(draw).reversed() } else { self.side_for(draw) };
        let yarns = piece.starts.iter().copied().filter(|&(number, _)| number != waste && number != draw);
        for (number, side) in yarns.chain([(draw, draw_start)]) {
            self.bring_in(number);
            if side == Direction::Left {
                self.interlock(number);
            }
            if number != draw {
                self.set_aside(number);
            }
            (0..2).for_each(|_| self.interlock(waste));
        }

        self.line("; a tube, of which only the needles of the cast-on are kept");
        let extra = usize::from(self.side(waste) != self.side_for(waste));
        for bed in [Bed::Front, Bed::Back].into_iter().cycle().take(2 * TUBE_ROUNDS + extra) {
            self.row(waste, |index| Some(Needle { bed, index }));
        }
        self.set_aside(waste);
        self.line("x-roller-advance 0");
        let (left, right) = self.needles;
        let all = [Bed::Front, Bed::Back]
            .into_iter()
            .flat_map(|bed| (left..=right).map(move |index| Needle { bed, index }));
        all.filter(|needle| !piece.cast_on.contains(needle))
            .for_each(|needle| self.line(format_args!("drop {needle}")));

        self.line(format_args!("; draw thread\n{SETTINGS}"));
        for bed in beds {
            self.row(draw, |index| {
                Some(Needle { bed, index }).filter(|needle| piece.cast_on.contains(needle))
            });
        }
        self.set_aside(draw);
        self.line(format_args!(
            "; the piece\nx-stitch-number {USUAL_SIZE}\nx-speed-number {USUAL_SPEED}\nx-roller-advance {USUAL_ROLLER}"
        ));
    }

    fn line(&mut self, line: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
    }

    fn side(&self, number: u32) -> Direction {
        if self.on_right.contains(&number) { Direction::Right } else { Direction::Left }
    }

    fn start_of(&self, number: u32) -> Option<Direction> {
        self.piece.starts.iter().find(|(own, _)| *own == number).map(|&(_, side)| side)
    }

    /// Where a carrier must be when the waste is done with it. One that goes out must not cross the needles.
    fn side_for(&self, number: u32) -> Direction {
        self.start_of(number).unwrap_or(Direction::Left)
    }

    fn bring_in(&mut self, number: u32) {
        self.line(format_args!("x-speed-number {CATCHING_SPEED}\nin {number}"));
        self.interlock(number);
        self.line(format_args!("x-speed-number {SPEED}"));
    }

    fn set_aside(&mut self, number: u32) {
        match self.start_of(number) {
            Some(side) => {
                let column = self.waits[usize::from(side == Direction::Right)];
                self.line(format_args!("miss {side} f{column} {number}"));
            }
            None => self.line(format_args!("out {number}")),
        }
    }

    fn row(&mut self, number: u32, needle_at: impl Fn(i32) -> Option<Needle>) {
        let ((left, right), direction) = (self.needles, self.side(number).reversed());
        let indices = (0..=right - left)
            .map(|step| if direction == Direction::Right { left + step } else { right - step });
        indices
            .filter_map(needle_at)
            .for_each(|needle| self.line(format_args!("knit {direction} {needle} {number}")));
        if !self.on_right.remove(&number) {
            self.on_right.insert(number);
        }
    }

    /// Every other needle of each bed, and on the next row the rest.
    fn interlock(&mut self, number: u32) {
        self.rows += 1;
        let rows = self.rows;
        self.row(number, |index| {
            Some(Needle { bed: if (index + rows) % 2 == 0 { Bed::Front } else { Bed::Back }, index })
        });
    }
}
