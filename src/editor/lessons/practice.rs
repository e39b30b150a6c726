//! Practice: a level and a seed give a lesson of one task, the same on every computer.

use fastrand::Rng;
use std::fmt::Write;

const LINK: &str = "#practice=";
const LONGEST_SEED: usize = 60;

pub struct Level {
    pub title: &'static str,
    /// What the learner will need.
    advice: &'static str,
    rows: fn(&mut Rng) -> Vec<Row>,
}

pub const LEVELS: [Level; 4] = [
    Level { title: "A row of purls", advice: "Swap and drags are all that you need.", rows: purl_row },
    Level {
        title: "Broken rib",
        advice: "Squish the transfers that only go out and back, and gather the rest.",
        rows: broken_rib,
    },
    Level { title: "Lace", advice: "Gather the transfers of each row by their racking.", rows: lace },
    Level {
        title: "Lace between purls",
        advice: "You will need Squish, and to gather transfers by their racking.",
        rows: lace_between_purls,
    },
];

#[derive(Clone, Debug, PartialEq)]
pub struct Exercise {
    /// Its index in [`LEVELS`].
    pub level: usize,
    /// Any word, such as a number or a learner's name.
    pub seed: String,
}

impl Exercise {
    /// Reads `#practice=2&seed=41`. With no seed in the link, `fresh` is the seed. `None` for any other kind of link.
    pub fn of_link(fragment: &str, fresh: &str) -> Option<Result<Exercise, String>> {
        let rest = fragment.strip_prefix(LINK)?;
        let (level, seed) = rest.split_once("&seed=").unwrap_or((rest, ""));
        let level = level.parse::<usize>().ok().filter(|level| (1..=LEVELS.len()).contains(level));
        let is_word = seed.len() <= LONGEST_SEED
            && seed.chars().all(|c| c.is_ascii_alphanumeric() || "-_.%".contains(c));
        Some(match level {
            None => Err(format!(
                "a link for practice is like {LINK}2&seed=41, with a level from 1 to {}",
                LEVELS.len()
            )),
            Some(_) if !is_word => {
                Err(format!("a seed is one word of up to {LONGEST_SEED} letters and digits"))
            }
            Some(level) => {
                let seed = if seed.is_empty() { fresh.to_owned() } else { seed.to_ascii_lowercase() };
                Ok(Exercise { level: level - 1, seed })
            }
        })
    }

    /// The exercise whose lesson this is.
    pub fn of_lesson(text: &str) -> Option<Exercise> {
        Exercise::of_link(text.lines().next()?, "")?.ok().filter(|exercise| exercise.lesson() == text)
    }

    /// The link that gives each person who follows it an exercise of their own.
    pub fn link_to_level(level: usize) -> String {
        format!("{LINK}{}", level + 1)
    }

    pub fn link(&self) -> String {
        format!("{}&seed={}", Exercise::link_to_level(self.level), self.seed)
    }

    pub fn name(&self) -> String {
        format!("practice-{}-{}", self.level + 1, self.seed.replace(['.', '%'], "-"))
    }

    /// The text of its lesson file, where the link is a comment.
    pub fn lesson(&self) -> String {
        let Level { title, advice, rows } = LEVELS[self.level];
        let number = self
            .seed
            .bytes()
            .fold(self.level as u64, |sum, byte| sum.wrapping_mul(257).wrapping_add(byte.into()));
        let rows = rows(&mut Rng::with_seed(number));
        format!(
            "{}\nLesson: Practice, level {}: {title}\n\n\
             This exercise has the seed `{}`. Its link, in the address bar, gives anyone the same one.\n\n\
             Task: Bring the passes down to par. {advice}\nGoal: passes par\n\
             After: {} The Fabric view shows it, and it is the same as before you began.\n\nKnitout:\n{}",
            self.link(),
            self.level + 1,
            self.seed,
            described(&rows),
            knitout(&rows),
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Knit,
    Purl,
    /// Its loop moves onto the neighbour on this side, and a tuck takes its place.
    Hole(i32),
}

/// From the left.
type Row = Vec<Cell>;

/// Drawn as `u32`, since `usize` would give the browser other numbers than the tests.
fn between(rng: &mut Rng, least: usize, most: usize) -> usize {
    rng.u32(least as u32..=most as u32) as usize
}

fn with_purls(rng: &mut Rng, width: usize, count: usize) -> Row {
    let mut row = vec![Cell::Knit; width];
    while row.iter().filter(|&&cell| cell == Cell::Purl).count() < count {
        row[between(rng, 0, width - 1)] = Cell::Purl;
    }
    row
}

fn purl_row(rng: &mut Rng) -> Vec<Row> {
    let width = between(rng, 4, 7);
    let count = between(rng, 3, 4);
    vec![with_purls(rng, width, count)]
}

fn broken_rib(rng: &mut Rng) -> Vec<Row> {
    let width = between(rng, 5, 7);
    let mut rows = vec![with_purls(rng, width, 2); 3];
    let broken = &mut rows[between(rng, 0, 2)][between(rng, 0, width - 1)];
    *broken = if *broken == Cell::Purl { Cell::Knit } else { Cell::Purl };
    rows
}

/// Holes, each with the needle that takes its loop, and knits between some of them. The edges stay plain.
fn holes(rng: &mut Rng, count: usize, width: usize) -> Row {
    let hole =
        |rng: &mut Rng| if rng.bool() { [Cell::Hole(1), Cell::Knit] } else { [Cell::Knit, Cell::Hole(-1)] };
    let mut parts: Vec<Row> = (0..count).map(|_| hole(rng).to_vec()).collect();
    for _ in 2 * count + 2..width {
        parts.insert(between(rng, 0, parts.len()), vec![Cell::Knit]);
    }
    [vec![Cell::Knit], parts.concat(), vec![Cell::Knit]].concat()
}

fn lace(rng: &mut Rng) -> Vec<Row> {
    let width = between(rng, 8, 10);
    vec![holes(rng, 3, width), vec![Cell::Knit; width], holes(rng, 2, width)]
}

fn lace_between_purls(rng: &mut Rng) -> Vec<Row> {
    let width = between(rng, 6, 8);
    let (left, right) = (between(rng, 1, 2), between(rng, 1, 2));
    let middles =
        [holes(rng, 2, width), vec![Cell::Knit; width], holes(rng, 2, width), vec![Cell::Knit; width]];
    middles.map(|middle| [vec![Cell::Purl; left], middle, vec![Cell::Purl; right]].concat()).to_vec()
}

fn described(rows: &[Row]) -> String {
    let count = |is_wanted: fn(&Cell) -> bool| rows.iter().flatten().filter(|cell| is_wanted(cell)).count();
    let features = match (count(|cell| *cell == Cell::Purl), count(|cell| matches!(cell, Cell::Hole(_)))) {
        (purls, 0) => format!("{purls} purls, which show as bumps"),
        (0, holes) => format!("{holes} holes, each beside two loops knitted together"),
        (_, holes) => format!("{holes} holes, and columns of purls at its edges"),
    };
    format!("You have scheduled a swatch {} stitches wide, with {features}.", rows[0].len())
}

/// As a novice would write it: each hole and each purl by itself. Two plain rows come first, and one last.
fn knitout(rows: &[Row]) -> String {
    let width = rows[0].len() as i32;
    let plain = vec![Cell::Knit; rows[0].len()];
    let mut text = ";!knitout-2\n;;Carriers: 1 2 3 4 5 6 7 8 9 10\nin 3\n".to_owned();
    text.extend((1..=width).rev().map(|needle| format!("tuck - f{needle} 3\n")));
    for (row, sign) in [&plain].into_iter().chain(rows).chain([&plain]).zip(['+', '-'].into_iter().cycle()) {
        let mut cells: Vec<(Cell, i32)> = row.iter().copied().zip(1..).collect();
        if sign == '-' {
            cells.reverse();
        }
        for &(cell, n) in &cells {
            if let Cell::Hole(side) = cell {
                _ = writeln!(text, "xfer f{n} b{n}\nrack {side}\nxfer b{n} f{}\nrack 0", n + side);
            }
        }
        text.extend(cells.iter().map(|(cell, n)| match cell {
            Cell::Knit => format!("knit {sign} f{n} 3\n"),
            Cell::Purl => format!("xfer f{n} b{n}\nknit {sign} b{n} 3\nxfer b{n} f{n}\n"),
            Cell::Hole(_) => format!("tuck {sign} f{n} 3\n"),
        }));
    }
    text + "out 3\n"
}
