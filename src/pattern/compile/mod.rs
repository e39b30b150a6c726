//! Turns a fabric into knitout, one stitch at a time, with every loop at home on the front bed.
//!
//! Each row leaves the carrier outside its last needle, where no transfer can catch the yarn. The carrier
//! then follows that needle's loop, so `shaping` sends it back outside when a cable takes that loop in front.

mod shaping;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod writer;

use super::fabric::{Fabric, Face, Kind, Stitch, is_right_side};
use super::limits;
use crate::diagnostic::{Diagnostic, Span};
use crate::machine::MAX_CARRIERS;
use crate::machine::profile::{Machine, Profile};
use shaping::Move;
use std::collections::BTreeSet;
use std::ops::Range;
use writer::{Bed, Compiled, Writer};

const CARRIER: u32 = 3;
/// Chain stitches after the bind-off, so that it does not run when the piece falls from the machine.
const TAIL: usize = 6;

/// `1` for a row worked rightwards, `-1` for leftwards.
fn direction(row: usize) -> i32 {
    if is_right_side(row) { -1 } else { 1 }
}

fn along(needles: Range<i32>, direction: i32) -> impl Iterator<Item = i32> {
    let Range { start, end } = needles;
    (0..end - start).map(move |step| if direction > 0 { start + step } else { end - 1 - step })
}

pub fn compile(fabric: &Fabric, profile: &Profile) -> Result<Compiled, Diagnostic> {
    check_fit(fabric, profile)?;
    let starts = fabric.starts(profile.needles as usize);
    let needles = |start: i32, width: usize| start + 1..start + 1 + width as i32;
    let mut out = Writer::new(CARRIER.min(profile.carriers));
    header(&mut out, profile);
    let mut below = needles(starts[0], fabric.cast_on);
    cast_on(&mut out, profile, below.clone());

    let mut first_cell = 0;
    for (index, (row, &start)) in fabric.rows.iter().zip(&starts[1..]).enumerate() {
        let (here, direction) = (needles(start, row.len()), direction(index));
        let stitches: Vec<Placed> = along(here.clone(), direction)
            .map(|needle| (needle, (needle - here.start) as usize))
            .map(|(needle, place)| Placed { stitch: &row[place], needle, cell: first_cell + place as u32 })
            .collect();
        out.section(format_args!("row {}", index + 1));
        let reach = profile.racking.min(limits::WIDTH as u32) as i32;
        let on_back = shaping::arrange(&mut out, moves(&stitches, below.clone(), direction), reach).map_err(
            |(cell, needed)| {
                let message = format!(
                    "row {} moves a stitch {needed} places past others, but {} racks only {}",
                    index + 1,
                    the(profile),
                    profile.racking
                );
                let hint = "Use a narrower cable, or spread it over several rows.";
                Diagnostic::error("racking", row[(cell - first_cell) as usize].span, message, hint)
            },
        )?;
        // A cable at the edge takes the carrier inward. It must come back before a purl crosses its way.
        let Placed { stitch: first, needle, cell } = stitches[0];
        let edge = if direction > 0 { 0 } else { below.len() as u16 - 1 };
        if first.face == Face::Purl && !first.parents.contains(&edge) {
            out.cell = Some(cell);
            out.stitch("miss", -direction, Bed::Front, needle);
        }
        work(&mut out, &stitches, direction, &on_back);
        if out.lines() > limits::KNITOUT_LINES {
            let hint = "Make the piece in parts.";
            return Err(limits::exceeded(row[0].span, "the knitout", limits::KNITOUT_LINES, "lines", hint));
        }
        first_cell += row.len() as u32;
        below = here;
    }
    bind_off(&mut out, profile, below, direction(fabric.rows.len()));
    Ok(out.finish())
}

fn header(out: &mut Writer, profile: &Profile) {
    out.line(format_args!(";!knitout-2"));
    match profile.machine {
        Machine::Shima => out.line(format_args!(";;Machine: SWG091N2")),
        Machine::Kniterate => out.line(format_args!(";;Machine: Kniterate")),
        Machine::Custom => {}
    }
    if profile.machine == Machine::Shima && profile.needles != Profile::SHIMA.needles {
        out.line(format_args!(";;Width: {}", profile.needles));
    }
    let carriers: Vec<_> = (1..=profile.carriers).take(MAX_CARRIERS).map(|name| name.to_string()).collect();
    out.line(format_args!(";;Carriers: {}", carriers.join(" ")));
}

/// The machine as a message names it.
fn the(profile: &Profile) -> String {
    format!("{}{}", if profile.machine == Machine::Custom { "" } else { "a " }, profile.machine.name())
}

fn check_fit(fabric: &Fabric, profile: &Profile) -> Result<(), Diagnostic> {
    if fabric.widest() > profile.needles as usize {
        let (name, needles, widest) = (the(profile), profile.needles as usize, fabric.widest());
        let span =
            fabric.rows.iter().find(|row| row.len() == widest).map_or(Span::line(1), |row| row[0].span);
        let message = format!("the piece is {widest} stitches wide, but {name} has {needles} needles");
        return Err(Diagnostic::error(
            "too-wide",
            span,
            message,
            "Use fewer stitches, or make it in panels.",
        ));
    }
    if profile.racking == 0 || profile.carriers == 0 {
        let message = format!("{} has no carrier, or cannot rack to bind off", the(profile));
        return Err(Diagnostic::error(
            "racking",
            Span::line(1),
            message,
            "Allow a carrier and a racking of 1.",
        ));
    }
    let most = profile.most_loops as usize;
    for (row, number) in fabric.rows.iter().zip(1..) {
        if let Some(stitch) = row.iter().find(|stitch| stitch.parents.len() > most) {
            let count = stitch.parents.len();
            let message = format!("row {number} works {count} stitches together, but a needle holds {most}");
            return Err(Diagnostic::error(
                "stack",
                stitch.span,
                message,
                "Spread the decrease over two rows.",
            ));
        }
    }
    Ok(())
}

struct Placed<'a> {
    stitch: &'a Stitch,
    needle: i32,
    cell: u32,
}

/// Where each loop must be before the row is worked, frontmost first. The loop of an increase goes to the
/// needle that is worked first.
fn moves(stitches: &[Placed], below: Range<i32>, direction: i32) -> Vec<Move> {
    let last_worked = if direction > 0 { below.start } else { below.end - 1 };
    let mut by_depth: Vec<&Placed> = stitches.iter().collect();
    by_depth.sort_by_key(|placed| placed.stitch.layer);
    let mut moves: Vec<Move> = Vec::new();
    for &Placed { stitch, needle, cell } in by_depth {
        moves.extend(stitch.parents.iter().map(|&parent| below.start + i32::from(parent)).map(|from| Move {
            from,
            to: needle,
            cell,
            is_purled: stitch.face == Face::Purl,
            carrier_side: (from == last_worked).then_some(-direction),
        }));
    }
    moves.dedup_by_key(|it| it.from);
    moves
}

/// `on_back` lists the needles whose loops are on the back bed already.
fn work(out: &mut Writer, stitches: &[Placed], direction: i32, on_back: &BTreeSet<i32>) {
    let mut split_done = false;
    for &Placed { stitch, needle, cell } in stitches {
        out.cell = Some(cell);
        let splits = stitch.kind == Kind::Increase && !split_done;
        split_done = splits;
        match (stitch.kind, stitch.face) {
            (Kind::Slip, _) => out.stitch("miss", direction, Bed::Front, needle),
            (Kind::YarnOver, _) => out.stitch("tuck", direction, Bed::Front, needle),
            // The yarn leaves a backward tuck behind the loop. Made on the back bed, it leaves in front, and the
            // loop is twisted the other way.
            (Kind::MakeLeft | Kind::MakeRight, _) if (stitch.kind == Kind::MakeLeft) == (direction > 0) => {
                out.stitch("tuck", -direction, Bed::Back, needle);
                out.stitch("miss", direction, Bed::Back, needle);
                out.bring_forward(needle, needle);
            }
            (Kind::MakeOne | Kind::MakeLeft | Kind::MakeRight, _) => {
                out.stitch("tuck", -direction, Bed::Front, needle);
                out.stitch("miss", direction, Bed::Front, needle);
            }
            // A split keeps the old loop, which goes on to the next needle to be worked again.
            (_, Face::Knit) if splits => {
                out.split(direction, Bed::Front, needle, needle);
                out.bring_forward(needle, needle + direction);
            }
            (_, Face::Purl) if splits => {
                out.send_back(needle, needle);
                out.split(direction, Bed::Back, needle, needle + direction);
                out.bring_forward(needle, needle);
            }
            (_, Face::Knit) => out.stitch("knit", direction, Bed::Front, needle),
            (_, Face::Purl) => {
                if !on_back.contains(&needle) {
                    out.send_back(needle, needle);
                }
                out.stitch("knit", direction, Bed::Back, needle);
                out.bring_forward(needle, needle);
            }
        }
    }
}

/// Tucks on every other needle and then on the rest, so that no two neighbours share one loop. Plain rows
/// then give the transfers something to hold, and bring the carrier to the right.
fn cast_on(out: &mut Writer, profile: &Profile, needles: Range<i32>) {
    out.section(format_args!("cast on"));
    out.carrier(if profile.has_hook { "inhook" } else { "in" });
    // An inserting hook brings yarn in from the right; without one it comes from the left.
    let (inward, first) = if profile.has_hook { (-1, needles.end - 1) } else { (1, needles.start) };
    for (direction, parity) in [(inward, 0), (-inward, 1)] {
        for needle in along(needles.clone(), direction).filter(|needle| needle.abs_diff(first) % 2 == parity)
        {
            out.stitch("tuck", direction, Bed::Front, needle);
        }
    }
    for direction in [-1, 1].into_iter().skip_while(|&direction| direction != inward) {
        along(needles.clone(), direction)
            .for_each(|needle| out.stitch("knit", direction, Bed::Front, needle));
    }
    if profile.has_hook {
        out.carrier("releasehook");
    }
}

/// A chain: each new loop is stacked on the next needle and knitted together with the stitch there.
fn bind_off(out: &mut Writer, profile: &Profile, needles: Range<i32>, direction: i32) {
    out.section(format_args!("bind off"));
    let last = if direction > 0 { needles.end - 1 } else { needles.start };
    for needle in along(needles, direction) {
        out.stitch("knit", direction, Bed::Front, needle);
        if needle != last {
            out.send_back(needle, needle);
            out.bring_forward(needle, needle + direction);
        }
    }
    out.section(format_args!("a tail: pull the yarn through its last loop to fasten off"));
    for &turn in [-direction, direction].iter().cycle().take(TAIL) {
        out.stitch("knit", turn, Bed::Front, last);
    }
    out.carrier(if profile.has_hook { "outhook" } else { "out" });
    out.line(format_args!("drop f{last}"));
}
