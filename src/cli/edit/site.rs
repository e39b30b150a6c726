//! The editor's files: those that `build.rs` put inside this program, or those of a folder.

use super::server::Files;
use crate::cli::{Failure, Outcome};
use std::path::Path;
use std::{fs, io};

#[cfg(holds_editor)]
pub fn own() -> Outcome<Files> {
    static SITE: include_dir::Dir = include_dir::include_dir!("$REKNIT_EMBEDDED_SITE");
    let (mut files, mut folders) = (Files::new(), vec![&SITE]);
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs().filter(|inner| !is_hidden(inner.path())));
        for file in folder.files().filter(|file| !is_hidden(file.path())) {
            files.insert(format!("/{}", file.path().display()), file.contents().into());
        }
    }
    Ok(files)
}

#[cfg(not(holds_editor))]
pub fn own() -> Outcome<Files> {
    // Canonical, because the program may have been started through a link.
    let beside = std::env::current_exe().and_then(fs::canonicalize).map(|own| own.with_file_name("site"));
    match beside {
        Ok(folder) if is_site(&folder) => named(&folder),
        _ => Err(Failure::Mendable {
            trouble: format!(
                "the editor's files are not in this program, because {}",
                env!("REKNIT_WHY_NO_EDITOR")
            ),
            hint: "Add the target, and then run your `cargo install` command again with --force:\n    \
                   rustup target add wasm32-unknown-unknown\n\
                   In a clone, `./run` does all of this. To serve an editor that is built already, give --site.",
        }),
    }
}

pub fn named(folder: &Path) -> Outcome<Files> {
    // Also keeps a mistyped --site from serving some other folder.
    if !is_site(folder) {
        return Err(Failure::Mendable {
            trouble: format!("the editor's files are not in {}", folder.display()),
            hint: "Give --site the folder that `scripts/build-site` makes, or leave --site out.",
        });
    }
    let mut files = Files::new();
    read_folder(folder, "", &mut files)
        .map_err(|error| Failure::Trouble(format!("cannot read {}: {error}", folder.display())))?;
    Ok(files)
}

fn is_site(folder: &Path) -> bool {
    ["index.html", "reknit_bg.wasm"].iter().all(|name| folder.join(name).is_file())
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'))
}

/// Leaves out hidden files, and links, which could lead out of the site.
fn read_folder(folder: &Path, served_at: &str, files: &mut Files) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if is_hidden(&path) {
            continue;
        }
        let served_at = format!("{served_at}/{}", entry.file_name().display());
        if kind.is_dir() {
            read_folder(&path, &served_at, files)?;
        } else if kind.is_file() {
            files.insert(served_at, fs::read(path)?.into());
        }
    }
    Ok(())
}
