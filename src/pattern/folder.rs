//! `savek` and `readk` on disk, kept inside the pattern's own folder.

use super::files::{FileError, Files};
use super::limits;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

pub struct Folder {
    root: PathBuf,
    anywhere: bool,
}

impl Folder {
    /// The folder that holds `pattern`, which is the current one for `-`. Relative names start there.
    /// Unless `anywhere` is set, no name or symbolic link leads out of it.
    pub fn beside(pattern: &Path, anywhere: bool) -> Folder {
        let root = pattern.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Folder { root: root.to_owned(), anywhere }
    }

    /// The path with every link resolved.
    fn resolve(&self, path: &Path) -> Result<PathBuf, FileError> {
        let root = self.root.canonicalize()?;
        let path = root.join(path);
        // Judging the part that exists gives one answer for all outside paths, present or not.
        let existing = path.ancestors().find_map(|part| part.canonicalize().ok());
        if !self.anywhere && !existing.is_some_and(|part| part.starts_with(&root)) {
            return Err(FileError::Outside);
        }
        Ok(path.canonicalize()?)
    }
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> FileError {
        match error.kind() {
            ErrorKind::NotFound => FileError::Missing,
            ErrorKind::AlreadyExists => FileError::Exists,
            kind => FileError::Other(kind.to_string()),
        }
    }
}

fn read_text(source: impl Read) -> Result<String, FileError> {
    let mut bytes = Vec::new();
    source.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(FileError::Other(format!("it is larger than {} MB", limits::SOURCE_BYTES >> 20)));
    }
    crate::text::decode(&bytes).map(|decoded| decoded.text).map_err(|error| FileError::Other(error.message))
}

impl Files for Folder {
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError> {
        let Some(name) = name else { return read_text(io::stdin().lock()) };
        let path = self.resolve(Path::new(name))?;
        // Opening a pipe or a device could wait for ever.
        if !path.is_file() {
            return Err(FileError::Other("it is not an ordinary file".to_owned()));
        }
        read_text(File::open(path)?)
    }

    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError> {
        let name = Path::new(name);
        let (parent, file) = name.parent().zip(name.file_name()).ok_or_else(FileError::bad_name)?;
        let path = self.resolve(parent)?.join(file);
        // `create_new` also refuses a link, even a dangling one.
        let written = OpenOptions::new().write(true).create_new(true).open(&path)?.write_all(text.as_bytes());
        if written.is_err() {
            fs::remove_file(&path)?;
        }
        Ok(written?)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::symlink;

    #[test]
    fn nothing_is_overwritten_and_no_name_or_link_leads_outside() {
        let outer = tempfile::tempdir().unwrap();
        let inner = outer.path().join("patterns");
        fs::create_dir_all(inner.join("parts")).unwrap();
        let outside = outer.path().join("outside.kp");
        fs::write(&outside, "outside").unwrap();
        symlink(&outside, inner.join("link.kp")).unwrap();
        symlink(outer.path(), inner.join("up")).unwrap();
        symlink(outer.path().join("new.kp"), inner.join("dangling.kp")).unwrap();
        let mut folder = Folder::beside(&inner.join("hat.kp"), false);

        assert_eq!(folder.create("parts/../a.kp", "first"), Ok(()));
        assert_eq!(folder.create("a.kp", "second"), Err(FileError::Exists));
        assert_eq!(folder.read(Some("a.kp")).unwrap(), "first");
        assert_eq!(folder.read(Some("b.kp")), Err(FileError::Missing));
        for name in ["../outside.kp", "../absent.kp", "link.kp", "up/outside.kp", outside.to_str().unwrap()] {
            assert_eq!(folder.read(Some(name)), Err(FileError::Outside), "{name}");
        }
        for name in ["../new.kp", "up/new.kp", "dangling.kp", "absent/../../new.kp"] {
            assert!(folder.create(name, "text").is_err(), "{name}");
        }
        assert!(!outer.path().join("new.kp").exists());

        let mut free = Folder::beside(&inner.join("hat.kp"), true);
        assert_eq!(free.read(Some("link.kp")).unwrap(), "outside");
        assert_eq!(free.create("../new.kp", "text"), Ok(()));
        assert_eq!(free.create("../outside.kp", "text"), Err(FileError::Exists));
    }
}
