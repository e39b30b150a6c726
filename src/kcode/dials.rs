//! The stitch size, speed and roller advance that the backend gives each instruction. They depend on the order of
//! the very lines that set them, so they are read from the text.

use crate::machine::{Op, Program, StitchKind};
use crate::text::decimal;

pub const USUAL_SIZE: &str = "5";
pub const USUAL_SPEED: &str = "100";
pub const USUAL_ROLLER: f64 = 100.0;
const USUAL_TRANSFER_SIZE: &str = "3";

#[derive(Clone, Copy)]
pub struct Dials<'a> {
    pub size: u8,
    pub speed: &'a str,
    /// For a pass that this instruction opens.
    pub roller: f64,
}

/// One for each position of `program`, which was read from `knitout`, an export for Kniterate.
pub fn dials<'a>(program: &Program, knitout: &'a str) -> Vec<Dials<'a>> {
    let settings = knitout.lines().zip(1..).filter(|(line, _)| line.starts_with("x-"));
    let mut settings = settings.peekable();
    let (mut size, mut transfer_size, mut speed) = (USUAL_SIZE, USUAL_TRANSFER_SIZE, USUAL_SPEED);
    let (mut roller, mut extra) = (USUAL_ROLLER, 0.0);
    let mut all = Vec::with_capacity(program.len());
    for instruction in program.iter() {
        while let Some((line, _)) = settings.next_if(|(_, number)| *number <= instruction.line) {
            let mut words = line.split([' ', ';']).filter(|word| !word.is_empty());
            let Some((name, value)) = words.next().zip(words.next()) else { continue };
            match name {
                "x-stitch-number" => size = value,
                "x-xfer-stitch-number" => transfer_size = value,
                "x-speed-number" => speed = value,
                "x-roller-advance" => roller = decimal(value).unwrap_or(roller),
                // Of several in a row, only the last is taken off again.
                "x-add-roller-advance" => {
                    extra = decimal(value).unwrap_or(0.0);
                    roller += extra;
                }
                _ => {}
            }
        }
        let (size, own_roller) = match instruction.op {
            Op::Xfer { .. } => (transfer_size, extra),
            Op::Stitch(stitch) if matches!(stitch.word, StitchKind::Split(_)) => (size, extra),
            _ => (size, roller),
        };
        all.push(Dials { size: size.as_bytes()[0], speed, roller: own_roller });
        if instruction.op.works_a_needle() || matches!(instruction.op, Op::Out { .. }) {
            roller -= std::mem::take(&mut extra);
        }
    }
    all
}
