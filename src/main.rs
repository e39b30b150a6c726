#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    reknit::cli::main()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    reknit::web::start();
}
