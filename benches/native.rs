//! Time and peak memory of each stage, on programs that grow taller and wider.

mod programs;

use divan::Bencher;
use mimalloc::MiMalloc;
use programs::{SIZES, Size};
use reknit::unstable::{self, Program, Proof, Saved, SavedAction, actual_text, import};

#[global_allocator]
static ALLOCATOR: divan::AllocProfiler<MiMalloc> = divan::AllocProfiler::new(MiMalloc);

fn main() {
    // The browser's benchmarks open the same programs.
    if let Some(folder) = std::env::var_os("REKNIT_PROGRAMS") {
        for size in SIZES {
            let path = std::path::Path::new(&folder).join(format!("{size}.k"));
            std::fs::write(path, size.knitout()).expect("the folder for the programs is writable");
        }
    }
    divan::Divan::default().sample_count(5).sample_size(1).config_with_args().main();
}

fn load(size: Size) -> Program {
    import(&size.knitout()).expect("the benchmark's program is valid").program
}

fn optimized(program: &Program) -> Proof {
    unstable::optimize(&Proof::start(program.clone()), 0..program.len(), &mut |_| {})
}

#[divan::bench(args = SIZES)]
fn parse(bencher: Bencher, size: Size) {
    let text = size.knitout();
    bencher.bench_local(|| import(&text));
}

#[divan::bench(args = SIZES)]
fn check(bencher: Bencher, size: Size) {
    let program = load(size);
    bencher.bench_local(|| unstable::check(&program, None));
}

#[divan::bench(args = SIZES)]
fn optimize(bencher: Bencher, size: Size) {
    let program = load(size);
    bencher.bench_local(|| optimized(&program));
}

#[divan::bench(args = SIZES)]
fn replay(bencher: Bencher, size: Size) {
    let start = Proof::start(load(size));
    let actions = vec![SavedAction::between("Optimize", &start, &optimized(start.program()))];
    let file = Saved { name: size.to_string(), source: size.knitout(), actions }.to_json();
    bencher.bench_local(|| Saved::open(&file).expect("the proof holds"));
}

#[divan::bench(args = SIZES)]
fn compare(bencher: Bencher, size: Size) {
    let program = load(size);
    let other = optimized(&program);
    bencher.bench_local(|| unstable::compare(&program, other.program()));
}

#[divan::bench(args = SIZES)]
fn export(bencher: Bencher, size: Size) {
    let program = load(size);
    bencher.bench_local(|| actual_text(&program));
}
