//! Seeded random programs of the kinds that people knit.

use fastrand::Rng;
use std::fmt::Write;

struct Knitter {
    rng: Rng,
    text: String,
    uses_hook: bool,
    has_rollers: bool,
}

/// Colourwork, intarsia, shaping or dropped stitches, by turns, with purls worked as a novice would.
pub fn random_garment(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (uses_hook, has_rollers, width) = (rng.bool(), rng.u8(..4) == 0, rng.i32(4..10));
    let mut knitter =
        Knitter { rng, text: ";!knitout-2\n;;Carriers: 1 2 3 4 5 6\n".into(), uses_hook, has_rollers };
    let rows = knitter.rng.usize(3..8);
    let yarns = match seed % 4 {
        0 => knitter.colourwork(width, rows),
        1 => knitter.intarsia(width, rows),
        2 => knitter.shaping(width, rows),
        _ => knitter.dropped_stitches(width, rows),
    };
    for yarn in 1..=yarns {
        knitter.line(format_args!("{} {yarn}", if uses_hook { "outhook" } else { "out" }));
    }
    (0..=2 * width + 2).for_each(|needle| knitter.line(format_args!("drop f{needle}")));
    knitter.text
}

fn along(row: usize, needles: impl DoubleEndedIterator<Item = i32>) -> (char, Vec<i32>) {
    if row.is_multiple_of(2) { ('-', needles.rev().collect()) } else { ('+', needles.collect()) }
}

impl Knitter {
    fn line(&mut self, line: std::fmt::Arguments) {
        writeln!(self.text, "{line}").unwrap();
    }

    fn cast_on(&mut self, yarn: usize, needles: std::ops::RangeInclusive<i32>) {
        self.line(format_args!("{} {yarn}", if self.uses_hook { "inhook" } else { "in" }));
        needles.clone().rev().for_each(|needle| self.line(format_args!("tuck - f{needle} {yarn}")));
        needles.for_each(|needle| self.line(format_args!("knit + f{needle} {yarn}")));
        if self.uses_hook {
            self.line(format_args!("releasehook {yarn}"));
        }
    }

    fn work(&mut self, yarn: usize, (way, needles): (char, Vec<i32>)) {
        let advance = self.rng.u8(1..4);
        match self.rng.u8(..8) {
            0 if self.has_rollers => self.line(format_args!("x-add-roller-advance 200")),
            1..=2 if self.has_rollers => self.line(format_args!("x-roller-advance {advance}00")),
            _ => {}
        }
        for n in needles {
            match self.rng.u8(..5) {
                0 => self.line(format_args!("xfer f{n} b{n}\nknit {way} b{n} {yarn}\nxfer b{n} f{n}")),
                _ => self.line(format_args!("knit {way} f{n} {yarn}")),
            }
        }
    }

    fn colourwork(&mut self, width: i32, rows: usize) -> usize {
        let yarns = self.rng.usize(2..4);
        (1..=yarns).for_each(|yarn| self.cast_on(yarn, 1..=width));
        for row in 0..rows {
            let colours: Vec<usize> = (0..=width).map(|_| self.rng.usize(1..=yarns)).collect();
            for yarn in 1..=yarns {
                self.work(yarn, along(row, (1..=width).filter(|&needle| colours[needle as usize] == yarn)));
            }
        }
        yarns
    }

    fn intarsia(&mut self, width: i32, rows: usize) -> usize {
        self.cast_on(1, 1..=width);
        self.cast_on(2, width + 1..=2 * width);
        for row in 0..rows {
            let border = width + self.rng.i32(-1..=1);
            let mut halves = [(1, 1..=border), (2, border + 1..=2 * width)];
            halves.rotate_left(1 - row % 2);
            halves.into_iter().for_each(|(yarn, needles)| self.work(yarn, along(row, needles)));
        }
        2
    }

    fn shaping(&mut self, width: i32, rows: usize) -> usize {
        let (mut left, mut right) = (1, 2 * width);
        self.cast_on(1, left..=right);
        for row in 0..rows {
            self.work(1, along(row, left..=right));
            for (edge, inward) in [(left, 1), (right, -1)] {
                if right - left < 5 || self.rng.bool() {
                    continue;
                }
                for n in (0..self.rng.i32(1..3)).rev().map(|step| edge + step * inward) {
                    self.line(format_args!(
                        "xfer f{n} b{n}\nrack {inward}\nxfer b{n} f{}\nrack 0",
                        n + inward
                    ));
                }
                *(if inward == 1 { &mut left } else { &mut right }) += inward;
            }
        }
        1
    }

    fn dropped_stitches(&mut self, width: i32, rows: usize) -> usize {
        self.cast_on(1, 0..=width + 1);
        let mut anchors = vec![0, width + 1];
        for row in 0..rows {
            self.work(1, along(row, 1..=width));
            if self.rng.bool() {
                let needle = anchors.pop().unwrap_or_else(|| self.rng.i32(1..=width));
                self.line(format_args!("drop f{needle}"));
            }
        }
        1
    }
}
