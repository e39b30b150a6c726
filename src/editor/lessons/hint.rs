//! A move in the learner's words.

use super::goal::Deed;
use super::route::{Move, Stage};
use crate::diagnostic::counted;
use crate::editor::document::Rewrite;
use crate::editor::words::{grouped, rule_card};
use crate::machine::{Program, stats};
use crate::schedule::Rule;

/// Longer lists of instructions are counted instead.
const MOST_NAMED: usize = 4;

/// As the graph labels it.
pub fn label(program: &Program, position: usize) -> String {
    program.get(position).map(|it| format!("`{}:{}`", it.id.number(), it.op.word())).unwrap_or_default()
}

fn labels(program: &Program, positions: &[usize]) -> String {
    let all: Vec<String> = positions.iter().map(|&at| label(program, at)).collect();
    match &all[..] {
        [] | [_] => all.concat(),
        [others @ .., last] if all.len() <= MOST_NAMED => format!("{} and {last}", others.join(", ")),
        _ => format!("the {} instructions", all.len()),
    }
}

impl Move {
    /// What must be selected to make it.
    pub fn selection(&self) -> Option<&[usize]> {
        match self {
            Move::Drag(positions, _)
            | Move::Rewrite(
                Rewrite::Rule(_, positions) | Rewrite::Sideways(positions, _) | Rewrite::Reroute(positions),
            )
            | Move::Attempt(Rewrite::Rule(_, positions)) => Some(positions),
            _ => None,
        }
    }
}

impl Stage {
    pub fn words(&self) -> String {
        let program = &self.before;
        let selected = self.next.selection().unwrap_or_default();
        let (named, them) = (labels(program, selected), if selected.len() == 1 { "it" } else { "them" });
        let rest = match &self.next {
            Move::Select(one) if one.len() == 1 => return format!("Click {}.", labels(program, one)),
            Move::Select(all) => {
                let all: Vec<String> = all.iter().map(|&at| label(program, at)).collect();
                return format!("Click {}, then hold Shift and click {}.", all[0], all[1..].join(" and "));
            }
            Move::SelectPass(index) => {
                format!("Click the number {} at the left edge of the graph.", index + 1)
            }
            Move::Drag(moved, to) if *to <= moved[0] => {
                format!("Drag {them} down, to just below {}.", label(program, *to))
            }
            Move::Drag(_, to) => format!("Drag {them} up, to just above {}.", label(program, to - 1)),
            Move::Rewrite(rewrite) | Move::Attempt(rewrite) => self.rewrite_words(rewrite, them),
            Move::SeeMistake => "Press See the mistake, in the bar above the views.".to_owned(),
            Move::Do(Deed::Watch) => {
                "Press See the passes, above the graph, and let it play to the end.".to_owned()
            }
            Move::MakeSaving(index) => {
                format!("Find a saving has found one at pass {}. Press Make it.", index + 1)
            }
            Move::Repeat => "Press Repeat, in the bar above the views.".to_owned(),
            Move::SeeFabric => "Press Fabric, above the picture on the right.".to_owned(),
            Move::Do(Deed::Download) => {
                "Press Knit, at the top of the page. Choose a machine, and press Download.".to_owned()
            }
            Move::GoBack(_) => String::new(),
        };
        let lead = if selected.is_empty() { String::new() } else { format!("Selected for you: {named}. ") };
        format!("{lead}{rest}{}", self.outcome())
    }

    fn rewrite_words(&self, rewrite: &Rewrite, them: &str) -> String {
        match rewrite {
            Rewrite::Rule(rule, _) => format!("Press {}.", rule_card(*rule).title),
            Rewrite::Sideways(_, by) => format!(
                "Drag {them} {} to the {}.",
                counted(by.unsigned_abs() as usize, "needle", "needles"),
                if *by < 0 { "left" } else { "right" }
            ),
            Rewrite::Optimize(_) => "Press Optimize, at the top of the page.".to_owned(),
            Rewrite::Regauge(factor) => {
                format!("Press Rearrange, type the factor {factor}, and press Regauge.")
            }
            Rewrite::MovePiece(carrier, by) => format!(
                "Press Rearrange, choose carrier {}, type {by}, and press Move piece.",
                self.before.source().carrier_name(*carrier)
            ),
            Rewrite::Tidy(_) => "Press Rearrange, and then Remove spare transfers.".to_owned(),
            Rewrite::Reroute(_) => "Press Reroute, and choose the first route.".to_owned(),
            Rewrite::Fit(_) | Rewrite::FitAtHalfGauge(_) => {
                format!("Press Rearrange, and then {}.", rewrite.title(&self.before))
            }
        }
    }

    fn outcome(&self) -> String {
        let (before, after) = (stats(&self.before), stats(&self.after));
        match &self.next {
            _ if after.passes < before.passes => {
                format!(" The passes go from {} to {}.", grouped(before.passes), grouped(after.passes))
            }
            _ if after.xfers < before.xfers => {
                format!(" That saves {}.", counted(before.xfers - after.xfers, "transfer", "transfers"))
            }
            Move::Drag(..) => " That saves no pass yet, but it clears the way.".to_owned(),
            Move::Rewrite(Rewrite::Rule(Rule::Slide, _)) => {
                " That leaves a transfer with nothing to do.".to_owned()
            }
            _ => String::new(),
        }
    }
}
