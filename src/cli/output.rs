//! Writing results, so that a failed command leaves every file as it was.

use super::input::is_standard;
use super::{Failure, Outcome};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

enum Target {
    /// A finished copy, to be moved over this path.
    Staged(NamedTempFile, PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Stream(Box<dyn Write>),
}

pub fn print(text: &str) -> Outcome {
    write(&[(Path::new("-"), text)])
}

/// Nothing is put in place until all of the files have been written.
pub fn write(files: &[(&Path, &str)]) -> Outcome {
    let failed = |path: &Path, error| {
        let name = if is_standard(path) { Path::new("to standard output") } else { path };
        Failure::Trouble(format!("cannot write {}: {error}", name.display()))
    };
    let targets = files
        .iter()
        .map(|&(path, text)| Ok((prepare(path, text).map_err(|error| failed(path, error))?, path, text)));
    let mut targets = targets.collect::<Outcome<Vec<_>>>()?;
    targets.sort_by_key(|(target, ..)| matches!(target, Target::Staged(..)));
    targets
        .into_iter()
        .try_for_each(|(target, path, text)| finish(target, text).map_err(|error| failed(path, error)))
}

/// Whether two outputs would land on each other.
pub fn is_same_place(a: &Path, b: &Path) -> bool {
    let place = |path: &Path| {
        let path = follow_links(path).ok().flatten()?;
        Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?))
    };
    match (is_standard(a), is_standard(b)) {
        (false, false) => place(a).is_some_and(|own| Some(own) == place(b)),
        (first, second) => first && second,
    }
}

fn prepare(path: &Path, text: &str) -> io::Result<Target> {
    if is_standard(path) {
        return Ok(Target::Stream(Box::new(io::stdout().lock())));
    }
    let open = || OpenOptions::new().append(true).open(path);
    let Some(place) = follow_links(path)? else { return Ok(Target::Stream(Box::new(open()?))) };
    // Opening the old file shows that it may be written.
    let old = open().and_then(|old: File| old.metadata());
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The temporary file's name would only confuse.
    let mut staged = builder.tempfile_in(folder_of(&place)).map_err(|error| io::Error::from(error.kind()))?;
    match old {
        Ok(old) => staged.as_file().set_permissions(old.permissions())?,
        Err(error) if error.kind() == ErrorKind::NotFound && !path.to_string_lossy().ends_with('/') => {}
        Err(error) => return Err(error),
    }
    staged.as_file_mut().write_all(text.as_bytes())?;
    Ok(Target::Staged(staged, place))
}

fn finish(target: Target, text: &str) -> io::Result<()> {
    match target {
        Target::Staged(staged, place) => staged.persist(place).map(drop).map_err(|failure| failure.error),
        Target::Stream(mut stream) => match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
            // The reader has had all that it wants.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result,
        },
    }
}

/// The regular file, present or not, that a path leads to. `None` for anything else, such as an open descriptor.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if folder_of(&path)
            .canonicalize()
            .is_ok_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
        {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(None),
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
