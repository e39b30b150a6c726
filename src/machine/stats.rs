//! Counts the totals of a program's export.

use super::{Op, PassCounter, Program, Racking, Stats, lines};

/// From the paper's timings of a 30-needle piece: 50:30 for 3,600 passes, and 3:26 for 240.
const SECONDS_PER_PASS: f64 = 0.85;

pub fn stats(program: &Program) -> Stats {
    *program.stats.get_or_init(|| count(program))
}

fn count(program: &Program) -> Stats {
    let mut stats = Stats { instructions: program.len(), ..Stats::default() };
    let mut counter = PassCounter::default();
    let mut racking = Racking::ZERO;
    lines(program, |line| {
        stats.passes += usize::from(counter.add(program.source(), &line).is_some());
        if line.needs_racking() && line.instruction.racking != racking {
            racking = line.instruction.racking;
            stats.racks += 1;
        }
        match line.instruction.op {
            Op::Xfer { .. } => stats.xfers += 1,
            Op::Stitch(_) => stats.stitches += 1,
            Op::Miss { .. } | Op::BareMiss(..) => stats.misses += 1,
            _ => {}
        }
    });
    Stats { seconds: seconds(stats.passes), ..stats }
}

fn seconds(passes: usize) -> u64 {
    (passes as f64 * SECONDS_PER_PASS).round() as u64
}

/// Such as "9 s", "3 min 26 s" or "1 h 2 min".
pub fn estimated_time(passes: usize) -> String {
    match seconds(passes) {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    }
}
