//! Whole commands, each in a process of its own.

use crate::growth::Stage;
use crate::programs::Size;
use crate::stages::Work;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub const ALL: [Stage; 5] = [
    ("check", |size| command(size, "check slow.k")),
    ("optimize", |size| command(size, "optimize slow.k")),
    ("replay", |size| command(size, "replay proof.reknit")),
    ("compare", |size| command(size, "compare slow.k fast.k")),
    ("convert", |size| command(size, "convert slow.k")),
];

fn command(size: Size, words: &'static str) -> Work {
    let folder = TempDir::new().expect("a temporary folder can be made");
    std::fs::write(folder.path().join("slow.k"), size.knitout()).expect("the temporary folder is writable");
    if !words.ends_with("slow.k") {
        run(&folder, "optimize slow.k -o fast.k --proof proof.reknit");
    }
    Box::new(move || run(&folder, words))
}

fn run(folder: &TempDir, words: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_reknit"));
    // As a user runs it, without the allocator's setting for the stages.
    command.args(words.split(' ')).current_dir(folder).env_remove("MIMALLOC_PURGE_DELAY");
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    assert!(status.is_ok_and(|status| status.success()), "reknit {words} failed");
}
