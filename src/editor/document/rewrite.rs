//! The ways to rewrite a program, as plain data.

use crate::editor::words::{Verdict, rule_card};
use crate::kernel::Proof;
use crate::machine::profile::Profile;
use crate::machine::{Carrier, Program};
use crate::schedule::{self, Goal, Rejection, Rule};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// A strategy with its arguments. Instructions are named by position.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rewrite {
    Rule(Rule, Vec<usize>),
    Sideways(Vec<usize>, i32),
    Optimize(Range<usize>),
    Tidy(Range<usize>),
    /// By a factor as the user typed it.
    Regauge(String),
    MovePiece(Carrier, i32),
    /// By the best route for the transfers at these positions.
    Reroute(Vec<usize>),
    /// Reroutes what the machine cannot do, and moves the work onto its needles.
    Fit(Profile),
    FitAtHalfGauge(Profile),
}

impl Rewrite {
    /// As in a lesson. Only Optimize and Reroute depend on the goal.
    pub fn run(&self, proof: &Proof, progress: &mut dyn FnMut(f32)) -> Result<Proof, Verdict> {
        self.run_for(Goal::Lesson, proof, progress)
    }

    pub fn run_for(
        &self,
        goal: Goal,
        proof: &Proof,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Proof, Verdict> {
        let result: Result<Proof, Rejection> = match self {
            Rewrite::Rule(rule, positions) => schedule::apply_rule(proof, *rule, positions),
            Rewrite::Sideways(positions, by) => schedule::move_sideways(proof, positions, *by),
            Rewrite::Optimize(stretch) => Ok(schedule::optimize_for(proof, stretch.clone(), goal, progress)),
            Rewrite::Tidy(stretch) => Ok(schedule::tidy(proof, stretch.clone())),
            Rewrite::Regauge(factor) => {
                let factor = factor.parse::<schedule::Factor>().map_err(|error| Verdict::refused(&error))?;
                schedule::regauge(proof, factor)
            }
            Rewrite::MovePiece(carrier, by) => schedule::move_piece(proof, *carrier, *by),
            Rewrite::Reroute(positions) => {
                schedule::best_routes(proof, positions, goal).map(|mut best_first| best_first.swap_remove(0))
            }
            Rewrite::Fit(profile) => onto_needles(&schedule::fit_to_machine(proof, profile), profile),
            Rewrite::FitAtHalfGauge(profile) => {
                schedule::fit_at_half_gauge(proof, profile).and_then(|fitted| onto_needles(&fitted, profile))
            }
        };
        result.map_err(Verdict::from)
    }

    pub fn title(&self, program: &Program) -> String {
        let way = |by: i32| format!("{} {}", by.unsigned_abs(), if by < 0 { "left" } else { "right" });
        match self {
            Rewrite::Rule(rule, _) => rule_card(*rule).title.to_owned(),
            Rewrite::Sideways(_, by) => format!("Move {}", way(*by)),
            Rewrite::Optimize(stretch) if stretch.len() < program.len() => "Optimize selection".to_owned(),
            Rewrite::Optimize(_) => "Optimize".to_owned(),
            Rewrite::Tidy(_) => "Remove spare transfers".to_owned(),
            Rewrite::Regauge(factor) => format!("Regauge by {}", factor.trim()),
            Rewrite::MovePiece(carrier, by) => {
                format!("Move carrier {}'s piece {}", program.source().carrier_name(*carrier), way(*by))
            }
            Rewrite::Reroute(_) => "Reroute".to_owned(),
            Rewrite::Fit(_) => "Fit to machine".to_owned(),
            Rewrite::FitAtHalfGauge(_) => "Fit at half gauge".to_owned(),
        }
    }

    /// What to say when it succeeds with no step.
    pub fn nothing_to_do(&self) -> &'static str {
        match self {
            Rewrite::Optimize(_) => "Optimize found no order with fewer passes, and no spare transfer",
            Rewrite::Tidy(_) => "there is no spare transfer or miss to remove",
            Rewrite::Fit(_) => "the piece already fits the machine's needles, and no transfer was rerouted",
            _ => "that leaves the program as it is",
        }
    }
}

fn onto_needles(proof: &Proof, profile: &Profile) -> Result<Proof, Rejection> {
    schedule::fit_needles(proof, 1..=profile.needles as i32)
}
