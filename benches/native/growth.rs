//! How much longer ten times the work takes.
//!
//! A shared machine's speed drifts by more than the effect, so each larger run is timed between two sets of five
//! smaller ones. Each size is first run once untimed, so that both find memory that was lately in use: a virtual
//! machine may give idle pages back to its host, and then charge many times as much for them.

use crate::programs::{SIZES, Size};
use crate::stages::Work;
use std::time::Instant;

const TURNS: usize = 7;

/// Indices into the sizes: the smaller, and the one with ten times its work.
const STEPS: [(usize, usize); 4] = [(0, 1), (1, 2), (0, 3), (3, 4)];

/// A name, and what makes its work ready.
pub type Stage = (&'static str, fn(Size) -> Work);

pub fn report(title: &str, stages: &[Stage]) {
    let heads =
        STEPS.map(|(small, large)| format!("{:>24}", format!("{} to {}", SIZES[small], SIZES[large])));
    println!("\n{title:10}{}", heads.concat());
    for (name, prepare) in stages {
        let works = SIZES.map(prepare);
        let factors = STEPS.map(|(small, large)| format!("{:24.1}", factor(&works[small], &works[large])));
        println!("{name:10}{}", factors.concat());
    }
}

fn factor(small: &Work, large: &Work) -> f64 {
    let mut factors = [(); TURNS].map(|()| {
        let (before, own, after) = (seconds(small, 5), seconds(large, 1), seconds(small, 5));
        10.0 * own / (before + after)
    });
    factors.sort_by(f64::total_cmp);
    factors[TURNS / 2]
}

fn seconds(work: &Work, runs: usize) -> f64 {
    work();
    let start = Instant::now();
    (0..runs).for_each(|_| work());
    start.elapsed().as_secs_f64()
}
