//! Time and peak memory of each stage, on programs that grow taller and wider.

mod commands;
mod growth;
mod programs;
mod stages;

use divan::Bencher;
use mimalloc::MiMalloc;
use programs::{SIZES, Size};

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
    growth::report("stage", STAGES);
    growth::report("command", &commands::ALL);
}

/// Gives divan a benchmark for each stage, and lists them.
macro_rules! measure {
    ($($stage:ident),*) => {
        const STAGES: &[growth::Stage] = &[$((stringify!($stage), stages::$stage)),*];
        $(
            #[divan::bench(args = SIZES)]
            fn $stage(bencher: Bencher, size: Size) {
                bencher.bench_local(stages::$stage(size));
            }
        )*
    };
}

measure!(parse, check, optimize, replay, compare, export);
