//! The commands that only look: `check`, `stats` and `compare`.

use super::input::{Input, Work, read_bytes};
use super::machine::{MachineArgs, with_command};
use super::{Failure, Outcome, output, report};
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::kcode::is_kcode;
use crate::machine::profile::{self, Estimate, Machine, OnMachines};
use crate::machine::{self, Stats, estimated_time};
use crate::saved::is_saved_file;
use crate::tangle::{self, Verdict};
use crate::text;
use serde::Serialize;
use std::io;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct CheckArgs {
    /// The program, or - for standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(clap::Args)]
pub struct StatsArgs {
    /// The program, or - for standard input
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct CompareArgs {
    /// One program, or - for standard input
    first: PathBuf,
    /// The other
    second: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn print_json(value: &impl Serialize) -> Outcome {
    let json = serde_json::to_string(value).map_err(|error| Failure::Trouble(error.to_string()))?;
    output::print(&(json + "\n"))
}

pub fn check(args: &CheckArgs) -> Outcome {
    #[derive(Serialize)]
    struct Report<'a> {
        file: &'a str,
        valid: bool,
        errors: usize,
        warnings: usize,
        diagnostics: &'a [Diagnostic],
    }
    let bytes = read_bytes(&args.file).map_err(Failure::Trouble)?;
    let is_plain = args.machine.is_given() && bytes.as_ref().is_ok_and(|bytes| text::is_plain(bytes));
    let input = Input::of(&args.file, bytes);
    let is_knitout = !is_saved_file(&input.text) && !is_kcode(&input.name, &input.text);
    let Input { name, text, mut found } = match input.open() {
        Ok(mut work) => {
            let (program, chosen) = (work.program(), args.machine.profile(work.program().source()));
            let findings = match &chosen {
                Some(chosen) if is_knitout => {
                    profile::check_file(program, &work.saved.source, is_plain, chosen)
                }
                _ => profile::check(program, chosen.as_ref()),
            };
            let machine = chosen.map(|chosen| chosen.machine).or(Machine::from_header(program.source()));
            work.warnings.extend(findings.into_iter().map(|finding| with_command(finding, machine)));
            Input { name: work.name, text: work.saved.source, found: work.warnings }
        }
        Err(input) => input,
    };
    found.sort_by_key(|diagnostic| diagnostic.span);
    let errors = found.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let warnings = found.len() - errors;
    if args.json {
        print_json(&Report { file: &name, valid: errors == 0, errors, warnings, diagnostics: &found })?;
        return if errors == 0 { Ok(()) } else { Err(Failure::No) };
    }
    output::print(&report::rendered(&name, &text, &found, &io::stdout()))?;
    let counts =
        format!("{} and {}", counted(errors, "error", "errors"), counted(warnings, "warning", "warnings"));
    match found.iter().find(|diagnostic| diagnostic.is_error()) {
        Some(first) if text.is_empty() => Err(Failure::Refused(format!("{name}: {}", first.message))),
        Some(Diagnostic { span, message, .. }) => {
            Err(Failure::Refused(format!("{name} has {counts}, starting on line {}: {message}", span.line)))
        }
        None if warnings == 0 => output::print(&format!("{}: ok\n", report::tamed(&name))),
        None => output::print(&format!(
            "{}: ok, with {}\n",
            report::tamed(&name),
            counted(warnings, "warning", "warnings")
        )),
    }
}

pub fn stats(args: &StatsArgs) -> Outcome {
    #[derive(Serialize)]
    struct Report {
        #[serde(flatten)]
        stats: Stats,
        #[serde(flatten)]
        machines: OnMachines,
    }
    let work = Work::load(&args.file)?;
    let (stats, machines) = (machine::stats(work.program()), OnMachines::of(work.program()));
    if args.json {
        return print_json(&Report { stats, machines });
    }
    let OnMachines { stretch, shima, kniterate } = machines;
    let timed = |passes: usize| format!("{passes}, about {}", estimated_time(passes));
    let estimated = |estimate: Estimate| {
        let parts = [
            (estimate.kickbacks, "kickback", "kickbacks"),
            (estimate.split_transfers, "split transfer pass", "split transfer passes"),
            (estimate.returns, "empty return", "empty returns"),
        ];
        let parts = parts.into_iter().filter(|(count, ..)| *count > 0);
        parts.fold(timed(estimate.passes), |text, (count, one, many)| {
            format!("{text}; {}", counted(count, one, many))
        })
    };
    let rows = [
        ("passes".to_owned(), timed(stats.passes)),
        (format!("  on {}", Machine::Shima.name()), estimated(shima)),
        (format!("  on {}", Machine::Kniterate.name()), estimated(kniterate)),
        ("stitches".to_owned(), stats.stitches.to_string()),
        ("transfers".to_owned(), stats.xfers.to_string()),
        ("misses".to_owned(), stats.misses.to_string()),
        ("racks".to_owned(), stats.racks.to_string()),
        ("stretch".to_owned(), stretch.to_string()),
    ];
    output::print(&rows.map(|(name, value)| format!("{name:18}{value}\n")).concat())
}

pub fn compare(args: &CompareArgs) -> Outcome {
    let [first, second] = Work::load_both(&args.first, &args.second)?;
    let verdict = tangle::compare(first.program(), second.program());
    if args.json {
        print_json(&verdict)?;
    } else {
        output::print(&verdict_in_words(&verdict, [&first, &second]))?;
    }
    match verdict {
        Verdict::NoDifference { .. } => Ok(()),
        Verdict::Differs(_) => Err(Failure::No),
        Verdict::Undecided(_) => Err(Failure::Undecided),
    }
}

/// One sentence, and then the line of each program at which they part.
pub fn verdict_in_words(verdict: &Verdict, [first, second]: [&Work; 2]) -> String {
    let sentence = match verdict {
        Verdict::NoDifference { .. } => format!("same: {verdict}"),
        Verdict::Differs(parting) => format!("differs: {parting}"),
        Verdict::Undecided(_) => verdict.to_string(),
    };
    let mut text = report::tamed(&sentence) + "\n";
    let places = verdict.parting().map(|parting| [(first, parting.first), (second, parting.second)]);
    for (work, stitch) in places.into_iter().flatten() {
        text.extend(
            stitch.map(|stitch| report::quoted(&work.name, &work.saved.source, Span::line(stitch.line))),
        );
    }
    text
}
