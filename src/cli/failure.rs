//! The ways that a command can fail, each with its message and exit status.

use super::report::say;
use std::process::ExitCode;

pub enum Failure {
    /// The answer is no, for a reason that has been printed.
    No,
    /// The answer is no, for this reason.
    Refused(String),
    /// Bad usage, or a file that cannot be read or written.
    Trouble(String),
    /// Trouble with a way out. The hint is our own text, so it alone may have several lines.
    Mendable {
        trouble: String,
        hint: &'static str,
    },
    Undecided,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn report(self) -> ExitCode {
        if let Failure::Refused(reason)
        | Failure::Trouble(reason)
        | Failure::Mendable { trouble: reason, .. } = &self
        {
            say(format_args!("error: {reason}"));
        }
        if let Failure::Mendable { hint, .. } = self {
            format!("hint: {hint}").lines().for_each(say);
        }
        ExitCode::from(match self {
            Failure::No | Failure::Refused(_) => 1,
            Failure::Trouble(_) | Failure::Mendable { .. } => 2,
            Failure::Undecided => 3,
        })
    }
}
