//! `reknit prove`: kernel steps from one program to another.

use super::input::{Work, is_standard};
use super::inspect::verdict_in_words;
use super::{Failure, Outcome, output, report};
use crate::diagnostic::{Span, counted};
use crate::saved::SavedAction;
use crate::schedule::{self, Proved};
use crate::tangle::{self, Verdict};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// The program to start from, or - for standard input
    first: PathBuf,
    /// The program to reach
    second: PathBuf,
    /// Save the steps, which `reknit replay` and the editor check again
    #[arg(short, long, value_name = "P.reknit")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Outcome {
    let [mut first, second] = Work::load_both(&args.first, &args.second)?;
    let Proved { proof, unlike_at } = find(&first, &second)?;
    let steps = counted(proof.step_count() - first.proof.step_count(), "step", "steps");
    let mut text = format!("proved: the same fabric, in {steps}\n");
    if let Some(line) = unlike_at {
        text += "note: the two also differ in settings, pauses, carriers' names or instructions that make nothing. \
                 The proof leaves those as the first has them, from here on:\n";
        text += &report::quoted(&second.name, &second.saved.source, Span::line(line));
    }
    let Some(path) = &args.output else { return output::print(&text) };
    let action = SavedAction::between(format!("Prove {}", second.saved.name), &first.proof, &proof);
    first.saved.actions.push(action);
    let saved = first.saved.to_json();
    if is_standard(path) {
        text.lines().for_each(report::say);
        return output::print(&saved);
    }
    output::write(&[(path, &saved), (Path::new("-"), &text)])
}

/// Prints why, if there is no proof.
fn find(first: &Work, second: &Work) -> Outcome<Proved> {
    let verdict = tangle::compare(first.program(), second.program());
    let compared = verdict_in_words(&verdict, [first, second]);
    if matches!(verdict, Verdict::Differs(_)) {
        output::print(&compared)?;
        return Err(Failure::No);
    }
    schedule::prove(&first.proof, second.program()).or_else(|rejection| {
        let why = report::tamed(&rejection.message);
        output::print(&format!("not proved: {why}\nThe comparison says {compared}"))?;
        Err(Failure::Undecided)
    })
}
