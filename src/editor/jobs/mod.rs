//! Work that can take long. A job and its outcome are plain data, so that a worker can run it. An outcome is
//! never trusted with the program: it names steps, and the editor's own kernel checks each one.

mod job;
mod state;

pub use job::{Job, Outcome, Task};
pub use state::Jobs;
