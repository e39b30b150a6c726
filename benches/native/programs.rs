//! Programs for the benchmarks: a novice's lace and purl swatch, in any size.

use std::fmt::{self, Write};

/// Ten times the work is either ten times the rows or ten times the needles.
#[derive(Clone, Copy)]
pub struct Size {
    pub name: &'static str,
    pub lines: usize,
    pub needles: i32,
}

pub const SIZES: [Size; 5] = [
    Size { name: "10k", lines: 10_000, needles: 100 },
    Size { name: "100k-tall", lines: 100_000, needles: 100 },
    Size { name: "1M-tall", lines: 1_000_000, needles: 100 },
    Size { name: "100k-wide", lines: 100_000, needles: 1_000 },
    Size { name: "1M-wide", lines: 1_000_000, needles: 10_000 },
];

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl Size {
    /// Every purl goes out and back alone, and every eyelet is racked alone, so there is much to optimize.
    pub fn knitout(self) -> String {
        let mut text = String::from(";!knitout-2\n;;Carriers: 1 2 3 4 5 6 7 8 9 10\ninhook 3\n");
        let mut lines = 0;
        let mut add = |part: String| {
            lines += part.lines().count();
            let _ = writeln!(text, "{part}");
            lines
        };
        let needles = 1..=self.needles;
        needles.clone().for_each(|n| _ = add(format!("tuck + f{n} 3")));
        let mut written = add("releasehook 3".to_owned());
        while written < self.lines {
            for n in needles.clone().rev() {
                add(if n % 2 == 0 {
                    format!("xfer f{n} b{n}\nknit - b{n} 3\nxfer b{n} f{n}")
                } else {
                    format!("knit - f{n} 3")
                });
            }
            for n in needles.clone().filter(|n| n % 10 == 5) {
                add(format!("xfer f{n} b{n}\nrack 1\nxfer b{n} f{}\nrack 0", n + 1));
            }
            for n in needles.clone() {
                written = add(format!("{} + f{n} 3", if n % 10 == 5 { "tuck" } else { "knit" }));
            }
        }
        add("outhook 3".to_owned());
        needles.for_each(|n| _ = add(format!("drop f{n}")));
        text
    }
}
