//! What is measured.

use crate::programs::Size;
use reknit::unstable::{self, Program, Proof, Saved, SavedAction, actual_text, import};
use std::hint::black_box;

/// Work whose input is ready. It may be run many times.
pub type Work = Box<dyn Fn()>;

pub fn parse(size: Size) -> Work {
    let text = size.knitout();
    work(move || import(&text))
}

pub fn check(size: Size) -> Work {
    let program = load(size);
    work(move || unstable::check(&program, None))
}

/// The input's own passes are counted only in the first run, since a program remembers them.
pub fn optimize(size: Size) -> Work {
    let program = load(size);
    work(move || optimized(&program))
}

pub fn replay(size: Size) -> Work {
    let start = Proof::start(load(size));
    let actions = vec![SavedAction::between("Optimize", &start, &optimized(start.program()))];
    let file = Saved { name: size.to_string(), source: size.knitout(), actions, help: None }.to_json();
    work(move || Saved::open(&file).expect("the proof holds"))
}

pub fn compare(size: Size) -> Work {
    let program = load(size);
    let other = optimized(&program);
    work(move || unstable::compare(&program, other.program()))
}

pub fn export(size: Size) -> Work {
    let program = load(size);
    work(move || actual_text(&program))
}

fn work<T>(run: impl Fn() -> T + 'static) -> Work {
    Box::new(move || _ = black_box(run()))
}

fn load(size: Size) -> Program {
    import(&size.knitout()).expect("the benchmark's program is valid").program
}

fn optimized(program: &Program) -> Proof {
    unstable::optimize(&Proof::start(program.clone()), 0..program.len(), &mut |_| {})
}
