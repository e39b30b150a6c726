//! The command line.

mod edit;

use clap::Parser;
use std::process::ExitCode;

/// Schedule machine-knitting programs with proved rewrites
#[derive(Parser)]
#[command(name = "reknit", version)]
enum Command {
    /// Serve the editor to a browser on this computer
    Edit(edit::Args),
}

pub fn main() -> ExitCode {
    let Command::Edit(args) = Command::parse();
    match edit::run(args) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}
