//! The ways to rewrite a program, as plain data.

use crate::editor::words::{Verdict, rule_card};
use crate::kernel::Proof;
use crate::machine::{Carrier, Program};
use crate::schedule::{self, Goal, Rejection, Rule};
use serde::{Deserialize, Serialize};
use std::ops::{Range, RangeInclusive};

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
    FitNeedles(RangeInclusive<i32>),
}

impl Rewrite {
    /// As in a lesson. Only Optimize depends on the goal.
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
            Rewrite::FitNeedles(needles) => schedule::fit_needles(proof, needles.clone()),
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
            Rewrite::FitNeedles(_) => "Fit to machine".to_owned(),
        }
    }

    /// What to say when it succeeds with no step.
    pub fn nothing_to_do(&self) -> &'static str {
        match self {
            Rewrite::Optimize(_) => "Optimize found no order with fewer passes, and no spare transfer",
            Rewrite::Tidy(_) => "there is no spare transfer or miss to remove",
            Rewrite::FitNeedles(_) => "the piece already fits the machine's needles",
            _ => "that leaves the program as it is",
        }
    }
}
