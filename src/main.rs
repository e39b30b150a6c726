// It asks the system for large pages. Faulting in small ones would take a quarter of a command's time.
#[cfg(not(target_arch = "wasm32"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    reknit::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    reknit::start();
}
