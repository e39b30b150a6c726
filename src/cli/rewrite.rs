//! The commands that write a program: `convert`, `replay`, `optimize`, `regauge` and `move`.

use super::cross_check::CrossCheck;
use super::input::{Input, Work};
use super::kniterate::{KniterateArgs, Made, nothing_written};
use super::machine::MachineArgs;
use super::report::say;
use super::{Failure, Outcome, output};
use crate::diagnostic::{Diagnostic, Severity, counted, quote};
use crate::kernel::Proof;
use crate::machine::profile::{self, Machine, Profile};
use crate::machine::{Program, actual_text, estimated_time, formal_text, stats};
use crate::saved::{SavedAction, is_saved_file};
use crate::schedule::{self, Factor, Goal, Rejection};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct ConvertArgs {
    /// The program, or - for standard input
    file: PathBuf,
    /// Where to write it: as formal knitout if the name ends in .fnitout, as K-code if in .kc
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Write formal knitout, whatever the name
    #[arg(long)]
    formal: bool,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    kniterate: KniterateArgs,
}

#[derive(clap::Args)]
pub struct RewriteArgs {
    /// Also save the steps, which `reknit replay` and the editor check again
    #[arg(long, value_name = "P.reknit")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    convert: ConvertArgs,
}

#[derive(clap::Args)]
pub struct OptimizeArgs {
    /// First spread the work to every second needle, so that a machine with no sliders can knit it
    #[arg(long)]
    half_gauge: bool,
    #[command(flatten)]
    rewrite: RewriteArgs,
}

#[derive(clap::Args)]
pub struct RegaugeArgs {
    /// How much wider the work becomes, such as 2, 1/2 or 3/4
    #[arg(long, value_name = "N")]
    factor: Factor,
    #[command(flatten)]
    rewrite: RewriteArgs,
}

#[derive(clap::Args)]
pub struct MoveArgs {
    /// A carrier of the piece, by its name in the file
    #[arg(long, value_name = "C")]
    carrier: String,
    /// How many needles to the right, or if negative to the left
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    by: i32,
    #[command(flatten)]
    rewrite: RewriteArgs,
}

pub fn convert(args: &ConvertArgs) -> Outcome {
    args.check(None)?;
    args.deliver(Work::load(&args.file)?, None, None, |_| ())
}

pub fn replay(args: &ConvertArgs) -> Outcome {
    args.check(None)?;
    let input = Input::read(&args.file)?;
    if !input.has_errors() && !is_saved_file(&input.text) {
        return Err(Failure::Refused(format!(
            "{} is not a .reknit file; `--proof` and the editor save those",
            input.name
        )));
    }
    args.deliver(Work::of(input)?, None, None, |work| {
        say(format_args!("{} checked", counted(work.proof.step_count(), "step", "steps")));
        summarize(&work.original, work.program(), args.goal(&work.original));
        if let Some(help) = work.saved.help {
            say(format_args!("{help}"));
        }
    })
}

pub fn optimize(OptimizeArgs { half_gauge, rewrite: args }: &OptimizeArgs) -> Outcome {
    let (mut work, check) = args.load()?;
    work.saved.help.iter_mut().for_each(|help| help.optimize = true);
    let before = work.program().clone();
    let goal = args.convert.goal(&before);
    let start = match (half_gauge, goal) {
        (false, _) => work.proof.clone(),
        (true, Goal::Machine(profile)) => schedule::fit_at_half_gauge(&work.proof, &profile)
            .map_err(|rejection| Failure::Refused(rejection.message))?,
        (true, _) => {
            return Err(Failure::Trouble("--half-gauge fits a machine: name one with --machine".to_owned()));
        }
    };
    let optimized = schedule::optimize_for(&start, 0..start.program().len(), goal, &mut |_| {});
    if let Goal::Machine(profile) = goal {
        report_fit(&before, optimized.program(), &profile);
    }
    args.finish(work, check, "Optimize".to_owned(), optimized, |work| {
        summarize(&before, work.program(), goal);
        let bound = counted(schedule::lower_bound_for(work.program(), goal), "pass", "passes");
        say(format_args!("lower bound: {bound}{}, {}", on_machine(goal), goal.bound_assumes()));
        if let Some(cost) = schedule::barrier_cost(work.program(), goal) {
            say(format_args!("note: {cost}"));
        }
    })
}

/// It explains passes that were added, and comes before any refusal to write K-code.
fn report_fit(before: &Program, after: &Program, profile: &Profile) {
    match schedule::misfit(after, profile) {
        Some(misfit) if misfit.fits_at_half_gauge => say(format_args!("note: {misfit}: add --half-gauge")),
        Some(misfit) => say(format_args!("note: {misfit}")),
        None if !schedule::fits(before, profile) => say(format_args!(
            "note: transfers that {} cannot make were rerouted, which may add passes",
            profile.machine.name()
        )),
        None => {}
    }
}

pub fn regauge(args: &RegaugeArgs) -> Outcome {
    let (work, check) = args.rewrite.load()?;
    let moved = schedule::regauge(&work.proof, args.factor);
    args.rewrite.finish_move(work, check, format!("Regauge by {}", args.factor), moved)
}

pub fn move_piece(args: &MoveArgs) -> Outcome {
    let (work, check) = args.rewrite.load()?;
    let source = work.program().source();
    let carrier = source.carrier_named(&args.carrier).ok_or_else(|| {
        let used: Vec<&str> = work.program().carriers().map(|carrier| source.carrier_name(carrier)).collect();
        let used = if used.is_empty() { "none".to_owned() } else { used.join(", ") };
        Failure::Refused(format!("there is no carrier {}; the program uses {used}", quote(&args.carrier)))
    })?;
    let moved = schedule::move_piece(&work.proof, carrier, args.by);
    args.rewrite.finish_move(work, check, format!("Move carrier {} by {}", args.carrier, args.by), moved)
}

impl RewriteArgs {
    fn load(&self) -> Outcome<(Work, CrossCheck)> {
        self.convert.check(self.proof.as_deref())?;
        let work = Work::load(&self.convert.file)?;
        let check = CrossCheck::start(&work.original);
        Ok((work, check))
    }

    fn finish(
        &self,
        mut work: Work,
        check: CrossCheck,
        title: String,
        result: Proof,
        tell: impl FnOnce(&Work),
    ) -> Outcome {
        if self.proof.is_some() && result.step_count() > work.proof.step_count() {
            work.saved.actions.push(SavedAction::between(title, &work.proof, &result));
        }
        work.proof = result;
        self.convert.deliver(work, Some(check), self.proof.as_deref(), tell)
    }

    fn finish_move(
        &self,
        work: Work,
        check: CrossCheck,
        title: String,
        moved: Result<Proof, Rejection>,
    ) -> Outcome {
        let before = work.program().clone();
        let moved = moved.map_err(|rejection| {
            let about = rejection.instructions.iter().filter_map(|&id| before.get(before.position(id)?));
            let lines: Vec<String> =
                about.take(2).map(|instruction| format!("line {}", instruction.line)).collect();
            let place = if lines.is_empty() { String::new() } else { format!(" ({})", lines.join(" and ")) };
            Failure::Refused(format!("{}{place}", rejection.message))
        })?;
        self.finish(work, check, title, moved, |work| {
            work.report(&self.made_worse(&before, work.program()));
            summarize(&before, work.program(), self.convert.goal(&before));
        })
    }

    fn made_worse(&self, before: &Program, after: &Program) -> Vec<Diagnostic> {
        let chosen = self.convert.profile(before);
        let machine = chosen.or(Profile::from_header(before.source())).unwrap_or(Profile::SHIMA);
        let [old, mut new] = [before, after].map(|program| profile::check(program, Some(&machine)));
        new.retain(|finding| {
            let mut alike = old.iter().filter(|other| other.diagnostic.code == finding.diagnostic.code);
            // An export for a machine has named its broken limits already.
            !(chosen.is_some() && finding.diagnostic.is_error())
                && alike.all(|other| other.positions.len() < finding.positions.len())
        });
        let warning =
            |finding: profile::Finding| Diagnostic { severity: Severity::Warning, ..finding.diagnostic };
        new.into_iter().map(warning).collect()
    }
}

impl ConvertArgs {
    fn is_formal(&self) -> bool {
        self.formal || self.has_extension("fnitout")
    }

    /// `None` if the user chose nothing.
    fn profile(&self, program: &Program) -> Option<Profile> {
        let chosen = self.machine.profile(program.source());
        match self.kniterate.is_given(&self.output) {
            true => Some(chosen.map_or(Profile::KNITERATE, Profile::on_kniterate)),
            false => chosen,
        }
    }

    /// For the machine that the user chose, or else the header's.
    fn goal(&self, program: &Program) -> Goal {
        Goal::of(self.profile(program).or_else(|| Profile::from_header(program.source())))
    }

    fn has_extension(&self, extension: &str) -> bool {
        self.output.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    fn check(&self, proof: Option<&Path>) -> Outcome {
        self.kniterate.check(&self.output, self.machine.machine)?;
        let trouble = if proof.is_some_and(|proof| output::is_same_place(proof, &self.output)) {
            "the program and its proof cannot both go to one place"
        } else if self.has_extension("reknit") {
            "-o writes knitout; name a .reknit file with --proof"
        } else if self.is_formal() && (self.machine.is_given() || self.kniterate.is_given(&self.output)) {
            "machines read actual knitout: leave out the machine, or write a .k file"
        } else {
            return Ok(());
        };
        Err(Failure::Trouble(trouble.to_owned()))
    }

    fn make(&self, work: &Work) -> Outcome<Made> {
        let program = work.program();
        Ok(match self.profile(program) {
            Some(machine) if self.kniterate.is_given(&self.output) => {
                let made = self.kniterate.make(program, &machine, &work.saved.name, &self.output);
                made.inspect_err(|errors| work.report(errors)).map_err(|_| nothing_written())?
            }
            Some(machine) => Made::plain(profile::export_for(program, &machine)),
            None if self.is_formal() => Made::plain((formal_text(program), Vec::new())),
            None => Made::plain((actual_text(program), Vec::new())),
        })
    }

    /// Gives the text that it wrote.
    fn export(&self, work: &Work, proof: Option<&Path>) -> Outcome<String> {
        let made = self.make(work)?;
        let json = proof.map(|path| (path, work.saved.to_json()));
        let json = json.as_ref().map(|(path, json)| (*path, json.as_str()));
        output::write(&Vec::from_iter([(&*self.output, &*made.text)].into_iter().chain(json)))?;
        work.report(&made.warnings);
        made.say_notes();
        Ok(made.text)
    }

    /// Writes and cross-checks the result, and between the two has `tell` report on it.
    fn deliver(
        &self,
        work: Work,
        started: Option<CrossCheck>,
        proof: Option<&Path>,
        tell: impl FnOnce(&Work),
    ) -> Outcome {
        // A machine's spelling is made outside the kernel, so it is checked like a rewrite. An export with K-code
        // or waste yarn has been compared with the result of the steps, which leaves only those to check.
        let checks_itself = self.kniterate.is_given(&self.output);
        let is_changed = work.proof.step_count() > 0 || self.machine.is_given() && !checks_itself;
        let check = is_changed.then(|| started.unwrap_or_else(|| CrossCheck::start(&work.original)));
        let text = self.export(&work, proof)?;
        tell(&work);
        if let Some(check) = check {
            let text = if checks_itself { actual_text(work.program()) } else { text };
            // The text that is read back takes over its memory.
            drop(work);
            check.doubts(&text).iter().for_each(say);
        }
        Ok(())
    }
}

/// The goal's passes lead. With the plain count, both machines' follow.
fn summarize(before: &Program, after: &Program, goal: Goal) {
    let passes = |goal: Goal| {
        let (old, new) = (goal.passes(before), goal.passes(after));
        format!(
            "{old} -> {new} (about {} -> {}){}",
            estimated_time(old),
            estimated_time(new),
            on_machine(goal)
        )
    };
    say(format_args!("passes: {}", passes(goal)));
    if goal.counted().is_some() {
        say(format_args!("        {} -> {} by the plain count", stats(before).passes, stats(after).passes));
    } else {
        for machine in [Machine::Shima, Machine::Kniterate] {
            say(format_args!("        {}", passes(Goal::Machine(Profile::of(machine, before.source())))));
        }
    }
    say(format_args!("transfers: {} -> {}", stats(before).xfers, stats(after).xfers));
}

fn on_machine(goal: Goal) -> String {
    goal.counted().map(|profile| format!(" on {}", profile.machine.name())).unwrap_or_default()
}
