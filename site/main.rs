//! Builds the site: the page's module with its bindings, the files of `www/`, and the service worker.
//!
//! It is a package of its own so that only a build of the page has to compile wasm-bindgen.

mod folder;
mod stamp;

use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};
use wasm_bindgen_cli_support::Bindgen;

const USAGE: &str = "usage: cargo site [--release | --stamp] FOLDER";

fn main() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let args: Vec<_> = env::args_os().skip(1).collect();
    match &args[..] {
        [folder] if !folder.to_string_lossy().starts_with('-') => build(&root, false, folder.as_ref()),
        [flag, folder] if flag == "--release" => build(&root, true, folder.as_ref()),
        [flag, folder] if flag == "--stamp" => stamp::write_service_worker(&root, folder.as_ref()),
        _ => bail!(USAGE),
    }
}

fn build(root: &Path, is_release: bool, site: &Path) -> Result<()> {
    // The folder is replaced whole, so it must hold nothing but an earlier site.
    ensure!(
        site.join("reknit_bg.wasm").is_file()
            || !fs::read_dir(site).is_ok_and(|mut all| all.next().is_some()),
        "{} holds something other than a built site. Name a new or empty folder.",
        site.display()
    );
    let mut bindings = Bindgen::new()
        .input_path(compile(root, if is_release { "site" } else { "dev" })?)
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(is_release)
        .generate_output()?;

    folder::empty(site).with_context(|| format!("cannot replace {}", site.display()))?;
    bindings.emit(site)?;
    let www = root.join("www");
    for file in folder::files_in(&www)? {
        let copy = site.join(&file);
        fs::create_dir_all(copy.parent().unwrap_or(site))?;
        fs::write(copy, fs::read(www.join(&file))?)?;
    }
    let page = fs::read_to_string(root.join("index.html"))?;
    let page: String = page.split_inclusive('\n').filter(|line| !line.contains("data-trunk")).collect();
    fs::write(site.join("index.html"), page)?;
    stamp::write_service_worker(root, site)
}

/// Gives the path of the module.
fn compile(root: &Path, profile: &str) -> Result<PathBuf> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--bin", "reknit", "--target", "wasm32-unknown-unknown", "--profile", profile])
        .arg("--message-format=json-render-diagnostics")
        .current_dir(root)
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo")?;
    ensure!(output.status.success(), "the page did not compile");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let module = messages.flatten().find_map(|message| message["executable"].as_str().map(PathBuf::from));
    module.context("cargo did not say where the module is")
}
