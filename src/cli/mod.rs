//! The command line.

mod ahead;
mod cross_check;
mod edit;
mod failure;
mod input;
mod inspect;
mod kniterate;
mod machine;
mod output;
mod pattern;
mod prove;
mod render;
mod report;
mod rewrite;

use clap::Parser;
use failure::{Failure, Outcome};
use std::process::ExitCode;

const OVERVIEW: &str = "\
A program is actual knitout, formal knitout, K-code or a .reknit file; - is standard input.

Examples:
  reknit check scarf.k --machine shima
  reknit optimize scarf.k -o fast.k --proof scarf.reknit
  reknit compare scarf.k fast.k

Exit status: 0 success; 1 the answer is no; 2 bad usage or an unreadable file; 3 undecided.";

/// Schedule machine-knitting programs with proved rewrites
#[derive(Parser)]
#[command(name = "reknit", version, after_help = OVERVIEW)]
enum Command {
    /// Report errors and warnings, each with its line, cause and hint
    #[command(
        after_help = "Examples:\n  reknit check scarf.k\n  reknit check scarf.k --machine shima --json\n  \
                            reknit check scarf.k --needles 200 --max-racking 2"
    )]
    Check(inspect::CheckArgs),
    /// Count passes, transfers and stitches, and estimate the time on each machine
    #[command(after_help = "Examples:\n  reknit stats scarf.k\n  reknit stats scarf.k --json")]
    Stats(inspect::StatsArgs),
    /// Write a program as actual or formal knitout, in one machine's spelling, or as K-code
    #[command(after_help = "Examples:\n  reknit convert scarf.k -o scarf.fnitout\n  \
                            reknit convert scarf.k --machine shima -o ready.k\n  \
                            reknit convert scarf.k --waste -o command.kc")]
    Convert(rewrite::ConvertArgs),
    /// Reorder a program into the fewest passes, then the fewest transfers
    #[command(after_help = "Example:\n  reknit optimize scarf.k -o fast.k --proof scarf.reknit")]
    Optimize(rewrite::OptimizeArgs),
    /// Check every step of a .reknit file again, and write the result
    #[command(after_help = "Example:\n  reknit replay scarf.reknit -o fast.k")]
    Replay(rewrite::ConvertArgs),
    /// Look for the first stitch where two programs make different fabric
    #[command(after_help = "Example:\n  reknit compare scarf.k fast.k\n\n\
                            Exit status: 0 no difference found; 1 they differ, or one is invalid; 3 undecided.")]
    Compare(inspect::CompareArgs),
    /// Look for kernel steps that lead from one program to another
    #[command(after_help = "Example:\n  reknit prove scarf.k fast.k -o found.reknit\n\n\
                            Exit status: 0 proved; 1 they differ, or one is invalid; 3 neither is shown.")]
    Prove(prove::Args),
    /// Spread the work to every Nth needle, or pack it again
    #[command(after_help = "Examples:\n  reknit regauge scarf.k --factor 2 -o half.k\n  \
                            reknit regauge half.k --factor 1/2 -o full.k")]
    Regauge(rewrite::RegaugeArgs),
    /// Move the piece that one carrier makes sideways
    #[command(after_help = "Example:\n  reknit move scarf.k --carrier 3 --by -8 -o moved.k")]
    Move(rewrite::MoveArgs),
    /// Draw the instruction graph or the fenced tangle as SVG
    #[command(after_help = "Examples:\n  reknit render scarf.k --view graph -o graph.svg\n  \
                            reknit render scarf.k --view tangle --lines 10-30 --dark -o part.svg")]
    Render(render::Args),
    /// Turn a .rows or .kp hand-knitting pattern into knitout or K-code
    #[command(after_help = "Examples:\n  reknit compile rib.rows --machine kniterate -o rib.k\n  \
                            reknit compile rib.rows --waste -o command.kc")]
    Compile(pattern::CompileArgs),
    /// Run a pattern's own queries and prints
    #[command(after_help = "Example:\n  reknit run rib.rows --chart rib.svg")]
    Run(pattern::RunArgs),
    /// Serve the editor to a browser on this computer
    #[command(after_help = "Example:\n  reknit edit scarf.k")]
    Edit(edit::Args),
}

pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Check(args) => inspect::check(&args),
        Command::Stats(args) => inspect::stats(&args),
        Command::Convert(args) => rewrite::convert(&args),
        Command::Optimize(args) => rewrite::optimize(&args),
        Command::Replay(args) => rewrite::replay(&args),
        Command::Compare(args) => inspect::compare(&args),
        Command::Prove(args) => prove::run(&args),
        Command::Regauge(args) => rewrite::regauge(&args),
        Command::Move(args) => rewrite::move_piece(&args),
        Command::Render(args) => render::run(&args),
        Command::Compile(args) => pattern::compile(&args),
        Command::Run(args) => pattern::run(&args),
        Command::Edit(args) => edit::run(&args),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
