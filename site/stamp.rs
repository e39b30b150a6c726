//! Writes a site's service worker, with the hash of each file and a version made from them all.

use crate::folder::files_in;
use anyhow::Result;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const WORKER: &str = "service-worker.js";

pub fn write_service_worker(root: &Path, site: &Path) -> Result<()> {
    let mut hashes = BTreeMap::new();
    for file in files_in(site)?.into_iter().filter(|file| file != Path::new(WORKER)) {
        hashes.insert(file.to_string_lossy().replace('\\', "/"), hash(&fs::read(site.join(&file))?));
    }
    let files = serde_json::to_string(&hashes)?;
    let template = fs::read_to_string(root.join("www").join(WORKER))?;
    let version = hash(format!("{template}{files}").as_bytes());
    let filled = template.lines().map(|line| match line.split_once(" = ") {
        Some(("const VERSION", _)) => format!("const VERSION = \"{}\";\n", &version[..16]),
        Some(("const FILES", _)) => format!("const FILES = {files};\n"),
        _ => format!("{line}\n"),
    });
    Ok(fs::write(site.join(WORKER), filled.collect::<String>())?)
}

fn hash(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}
