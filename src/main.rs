#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    reknit::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    reknit::start();
}
