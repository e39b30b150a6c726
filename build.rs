//! Puts the editor into a release build of the command line, so that `cargo install` gives one whole program.
//!
//! `REKNIT_EMBED` names a built site to put in instead, in any profile, or is `none`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

const WASM: &str = "wasm32-unknown-unknown";

/// What the page is built from.
const SOURCES: [&str; 8] =
    [".cargo", "Cargo.lock", "Cargo.toml", "assets", "index.html", "site", "src", "www"];

fn main() {
    println!("cargo::rerun-if-env-changed=REKNIT_EMBED");
    println!("cargo::rustc-check-cfg=cfg(holds_editor)");
    if variable("TARGET") == WASM {
        return;
    }
    match site() {
        Ok(folder) => {
            println!("cargo::rustc-cfg=holds_editor");
            println!("cargo::rustc-env=REKNIT_EMBEDDED_SITE={}", folder.display());
        }
        Err(reason) => println!("cargo::rustc-env=REKNIT_WHY_NO_EDITOR={reason}"),
    }
}

/// The built site, or why there is none, in words that follow "because".
fn site() -> Result<PathBuf, &'static str> {
    match env::var_os("REKNIT_EMBED").filter(|named| !named.is_empty()) {
        Some(named) if named == "none" => Err("it was built with REKNIT_EMBED=none"),
        Some(named) => {
            let folder = Path::new(&variable("CARGO_MANIFEST_DIR")).join(named);
            assert!(folder.join("reknit_bg.wasm").is_file(), "REKNIT_EMBED: {folder:?} holds no built site");
            watch(&folder);
            Ok(folder)
        }
        None if variable("PROFILE") != "release" => Err("it is not a release build"),
        None => build_site().inspect_err(|reason| {
            println!("cargo::warning=this build has every command, but not the editor, because {reason}");
        }),
    }
}

fn build_site() -> Result<PathBuf, &'static str> {
    if !has_wasm_target() {
        return Err("Rust's wasm32-unknown-unknown target was missing");
    }
    SOURCES.into_iter().for_each(watch);
    let out = PathBuf::from(variable("OUT_DIR"));
    let site = out.join("site");
    let mut cargo = Command::new(variable("CARGO"));
    // The running cargo has its own folder locked.
    cargo.args(["site", "--release"]).arg(&site).env("CARGO_TARGET_DIR", out.join("target"));
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(describes_native_build)) {
        cargo.env_remove(name);
    }
    if cargo.status().is_ok_and(|status| status.success()) {
        return Ok(site);
    }
    // A path that is missing counts as changed, so the next build tries again.
    watch(out.join("missing"));
    Err("the page failed to build (`cargo install -vv` shows why)")
}

fn describes_native_build(variable: &str) -> bool {
    variable.starts_with("CARGO_CFG_")
        || variable.starts_with("CARGO_FEATURE_")
        || ["CARGO_BUILD_TARGET", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "RUSTFLAGS"]
            .contains(&variable)
}

fn has_wasm_target() -> bool {
    let asked = Command::new(variable("RUSTC")).args(["--print", "sysroot"]).output();
    let sysroot = String::from_utf8(asked.expect("cargo's rustc runs").stdout).unwrap_or_default();
    let targets = Path::new(sysroot.trim()).join("lib/rustlib");
    // So that adding the target is noticed.
    watch(&targets);
    targets.join(WASM).join("lib").read_dir().is_ok_and(|mut libraries| libraries.next().is_some())
}

fn watch(path: impl AsRef<Path>) {
    println!("cargo::rerun-if-changed={}", path.as_ref().display());
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|error| panic!("cargo sets {name}: {error}"))
}
