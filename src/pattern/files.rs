//! Where KP's `savek` and `readk` go.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub enum FileError {
    Missing,
    Exists,
    /// Outside the folder that the pattern may use.
    Outside,
    Other(String),
}

pub trait Files {
    /// The text of a file, or of standard input if there is no name.
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError>;
    /// Makes a new file. It never replaces one.
    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError>;
}

/// Files by name, with no folders: those that the user has opened, and those to offer as downloads.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    pub opened: BTreeMap<String, String>,
    pub saved: BTreeMap<String, String>,
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

impl Files for MemoryFiles {
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError> {
        let name = base_name(name.ok_or(FileError::Missing)?);
        self.saved.get(name).or(self.opened.get(name)).cloned().ok_or(FileError::Missing)
    }

    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError> {
        let name = base_name(name);
        if name.trim_matches('.').is_empty() || name.contains(char::is_control) {
            return Err(FileError::Other("that is not a file name".to_owned()));
        }
        if self.saved.contains_key(name) || self.opened.contains_key(name) {
            return Err(FileError::Exists);
        }
        self.saved.insert(name.to_owned(), text.to_owned());
        Ok(())
    }
}
