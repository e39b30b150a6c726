mod reading;
mod waste;
mod writing;

use super::{Ready, read};
use crate::diagnostic::Diagnostic;
use crate::machine::Program;
use crate::machine::profile::Profile;
use crate::machine::testing::program;
use fastrand::Rng;
use std::fmt::Write;

/// Two yarns, both beds, a half racking, a split, racked transfers, a drop, and every dial.
const SAMPLER: &str = "x-stitch-number 7|x-speed-number 200|x-roller-advance 300|in 2|rack 0.5|\
    tuck + f1 2|tuck + b1 2|tuck + f2 2|tuck + b2 2|tuck + f3 2|rack 0|knit - f3 2|knit - f2 2|x-stitch-number A|\
    knit - f1 2|in 4|knit + b1 4|knit + b2 4|x-xfer-stitch-number 1|rack 1|x-add-roller-advance 50|xfer b1 f2|\
    xfer b2 f3|rack 0|x-speed-number 150|knit + f1 2|split + f2 b2 2|knit + f3 2|out 4|out 2|drop f1|";

fn ready(program: &Program) -> Ready {
    Ready::of(program, &Profile::KNITERATE).unwrap()
}

fn kcode(body: &str) -> String {
    ready(&program(body)).kcode("test").unwrap()
}

fn reading_error(kcode: &str) -> Diagnostic {
    read(kcode).map(|(knitout, _)| knitout).unwrap_err().remove(0)
}

fn without_comments(kcode: &str) -> Vec<&str> {
    kcode.lines().filter(|line| !line.starts_with("//")).collect()
}

fn commands(kcode: &str) -> Vec<&str> {
    kcode.lines().filter(|line| line.starts_with(['>', '<'])).collect()
}

/// Rows of up to three yarns on both beds, with transfers, drops and changes of dials between them.
fn random_piece(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let (width, yarns, left) = (rng.i32(2..12), rng.u8(1..4), rng.i32(-20..20));
    let mut text = String::new();
    let mut line = |line: std::fmt::Arguments| write!(text, "{line}|").unwrap();
    (2..2 + yarns).for_each(|yarn| line(format_args!("in {yarn}")));
    for row in 0..rng.u8(3..12) {
        let (yarn, is_rightward, is_half) = (2 + row % yarns, rng.bool(), rng.u8(..5) == 0);
        line(format_args!("rack {}", if is_half { 0.5 } else { 0.0 }));
        for step in 0..width {
            let (way, index) = if is_rightward { ('+', left + step) } else { ('-', left + width - 1 - step) };
            let (near, far) = if rng.u8(..4) == 0 { ('b', 'f') } else { ('f', 'b') };
            match rng.u8(..if row < yarns { 3 } else { 16 }) {
                0 => line(format_args!("tuck {way} {near}{index} {yarn}")),
                3 => line(format_args!("miss {way} {near}{index} {yarn}")),
                4 if !is_half => line(format_args!("split {way} {near}{index} {far}{index} {yarn}")),
                5 => line(format_args!("x-stitch-number {}", rng.u8(2..9))),
                _ => line(format_args!("knit {way} {near}{index} {yarn}")),
            }
        }
        let racking = rng.i32(-2..=2);
        line(format_args!("rack {racking}"));
        for index in (left..left + width).take(rng.usize(..6)) {
            match rng.u8(..12) {
                0 => line(format_args!("drop f{index}")),
                1 => line(format_args!("x-speed-number {}", 100 * rng.u16(1..5))),
                2 => line(format_args!("x-roller-advance {}", 100 * rng.u16(..5))),
                3 => line(format_args!("x-xfer-style {}-pass", if rng.bool() { "two" } else { "four" })),
                4..8 => line(format_args!("xfer f{index} b{}", index - racking)),
                _ => line(format_args!("xfer b{index} f{}", index + racking)),
            }
        }
    }
    (2..2 + yarns).for_each(|yarn| line(format_args!("out {yarn}")));
    program(&text)
}
