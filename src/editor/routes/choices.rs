//! The best routes for some transfers, described for a person to pick from.

use crate::editor::document::Steps;
use crate::editor::words::{Tally, sentence};
use crate::kernel::Proof;
use crate::machine::{Op, Program, stats};
use crate::schedule::{Goal, best_routes};
use serde::{Deserialize, Serialize};

const MOST_CHOICES: usize = 5;
/// A longer way is cut short, in passes.
const LONGEST_WAY: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RouteOffer {
    pub present: RouteChoice,
    /// Best first, or else why there is none.
    pub others: Result<Vec<RouteChoice>, String>,
}

/// The counts are those of the whole program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteChoice {
    pub tally: Tally,
    pub transfers: usize,
    /// Such as "4 to the back at 0, 4 to the front at −1", with the rackings.
    pub way: String,
    pub steps: Steps,
}

impl RouteOffer {
    /// `first` is the position of the first transfer in `selection`.
    pub fn find(proof: &Proof, selection: &[usize], first: usize, goal: Goal) -> RouteOffer {
        let stitch_before =
            proof.program().range(0..first).zip(1..).filter(|(it, _)| matches!(it.op, Op::Stitch(_)));
        let start = stitch_before.last().map_or(0, |(_, after)| after);
        let choice = |other: &Proof| RouteChoice {
            tally: Tally::new(goal.passes(other.program()), goal),
            transfers: stats(other.program()).xfers,
            way: way(other.program(), start),
            steps: Steps::between(proof, other),
        };
        let others = best_routes(proof, selection, goal).map_err(|rejection| sentence(&rejection.message));
        RouteOffer {
            present: choice(proof),
            others: others.map(|all| all.iter().take(MOST_CHOICES).map(choice).collect()),
        }
    }
}

/// Of the transfers from `start` to the next stitch.
fn way(program: &Program, start: usize) -> String {
    let run = program.range(start..program.len()).take_while(|it| !matches!(it.op, Op::Stitch(_)));
    let trips: Vec<_> = run
        .filter_map(|it| if let Op::Xfer { to, .. } = it.op { Some((to.bed, it.racking)) } else { None })
        .collect();
    let mut passes: Vec<String> = (trips.chunk_by(|a, b| a == b))
        .map(|pass| {
            let (bed, racking) = pass[0];
            let side = if bed.is_front() { "front" } else { "back" };
            let part = if bed.is_slider() { " sliders" } else { "" };
            format!("{} to the {side}{part} at {racking}", pass.len()).replace('-', "−")
        })
        .collect();
    if passes.len() > LONGEST_WAY {
        passes.splice(LONGEST_WAY.., ["…".to_owned()]);
    }
    if passes.is_empty() { "No transfers".to_owned() } else { passes.join(", ") }
}
