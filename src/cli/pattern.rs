//! The commands for hand-knitting patterns: `run` and `compile`.

use super::input::{Input, Work};
use super::kniterate::{KniterateArgs, nothing_written};
use super::{Failure, Outcome, output, report};
use crate::diagnostic::Diagnostic;
use crate::machine::profile::{Machine, Profile};
use crate::pattern::{self, Chart, Folder, Language, Pattern};
use crate::scene::{ChartLayout, Theme, svg};
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum LanguageName {
    Rows,
    Kp,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MachineName {
    Shima,
    Kniterate,
}

#[derive(clap::Args)]
struct PatternArgs {
    /// A .rows or .kp file, or - for standard input
    pattern: PathBuf,
    /// Its language, if neither its name nor its first word tells
    #[arg(long, ignore_case = true)]
    language: Option<LanguageName>,
    /// Let savek and readk use files outside the pattern's own folder
    #[arg(long)]
    allow_any_path: bool,
}

#[derive(clap::Args)]
pub struct RunArgs {
    #[command(flatten)]
    pattern: PatternArgs,
    /// Also write its chart: as a picture if the name ends in .svg, else as text
    #[arg(long, value_name = "OUT")]
    chart: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct CompileArgs {
    #[command(flatten)]
    pattern: PatternArgs,
    /// Where to write it: as K-code if the name ends in .kc, else as knitout
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The machine to write for [default: shima, or kniterate with its options]
    #[arg(long, ignore_case = true)]
    machine: Option<MachineName>,
    #[command(flatten)]
    kniterate: KniterateArgs,
}

impl PatternArgs {
    /// What the run found is left in the input, to be reported.
    fn run(&self) -> Outcome<(Input, Language, pattern::Outcome)> {
        let mut input = Input::read(&self.pattern)?;
        if input.has_errors() {
            input.report()?;
        }
        let language = match self.language {
            Some(LanguageName::Rows) => Language::Rows,
            Some(LanguageName::Kp) => Language::Kp,
            None => Language::detect(&input.name, &input.text).ok_or_else(|| {
                Failure::Trouble(format!(
                    "{} does not look like a pattern: name it .rows or .kp, or give --language",
                    input.name
                ))
            })?,
        };
        let outcome =
            pattern::run(&input.text, language, &mut Folder::beside(&self.pattern, self.allow_any_path));
        input.found.extend(outcome.diagnostics.iter().cloned());
        Ok((input, language, outcome))
    }
}

/// Reports the run, with the error that `result` may add to it.
fn reported<T>(mut input: Input, result: Result<T, Diagnostic>) -> Outcome<T> {
    if let Err(error) = &result {
        error.replace_in(&mut input.found);
    }
    input.report()?;
    result.map_err(|_| Failure::No)
}

pub fn run(args: &RunArgs) -> Outcome {
    let (input, _, outcome) = args.pattern.run()?;
    output::print(&report::tamed_lines(&outcome.printed))?;
    let Some(path) = &args.chart else { return input.report() };
    let title = format!("Chart of {}", args.pattern.pattern.file_name().unwrap_or_default().display());
    let chart = Chart::new(reported(input, outcome.knittable())?);
    let text = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        let layout = ChartLayout::new(&chart);
        svg(&layout.scene(&Theme::LIGHT, layout.bounds()), &title)
    } else {
        chart.text()
    };
    output::write(&[(path, &text)])
}

pub fn compile(args: &CompileArgs) -> Outcome {
    let machine = args.machine.map(|name| match name {
        MachineName::Shima => Machine::Shima,
        MachineName::Kniterate => Machine::Kniterate,
    });
    args.kniterate.check(&args.output, machine)?;
    let goes_further = args.kniterate.is_given(&args.output);
    let is_kniterate = goes_further || machine == Some(Machine::Kniterate);
    let target = if is_kniterate { &Profile::KNITERATE } else { &Profile::SHIMA };
    let (input, language, outcome) = args.pattern.run()?;
    let name = args.pattern.pattern.file_name().unwrap_or_default().to_string_lossy();
    let knitout = Pattern::new(&name, language, &input.text).knitout(&outcome, target);
    let compiled_name = format!("{} (as knitout)", input.name);
    let text = reported(input, knitout)?;
    if !goes_further {
        return output::write(&[(&args.output, &text)]);
    }
    let work = Work::of(Input { name: compiled_name, text, found: Vec::new() })?;
    let made = args.kniterate.make(work.program(), target, &name, &args.output);
    let made = made.inspect_err(|errors| work.report(errors)).map_err(|_| nothing_written())?;
    output::write(&[(&args.output, &made.text)])?;
    work.report(&made.warnings);
    made.say_notes();
    Ok(())
}
