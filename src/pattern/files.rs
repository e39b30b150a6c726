//! Where KP's `savek` and `readk` go.

use rustc_hash::FxHashSet;

/// What standard input is called among named files.
const INPUT: &str = "-";

#[derive(Clone, Debug, PartialEq)]
pub enum FileError {
    Missing,
    Exists,
    /// Outside the folder that the pattern may use.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "the page has no folders"))]
    Outside,
    Other(String),
}

impl FileError {
    pub(super) fn bad_name() -> FileError {
        FileError::Other("that is not a file name".to_owned())
    }
}

pub trait Files {
    /// The text of a file, or of standard input if there is no name.
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError>;
    /// Makes a new file. It never replaces one.
    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError>;
}

/// Files by name, with no folders: those that the user has opened, and those to offer as downloads.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles<'a> {
    opened: &'a [(String, String)],
    pub saved: Vec<(String, String)>,
}

fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

impl<'a> MemoryFiles<'a> {
    pub fn with(opened: &'a [(String, String)]) -> MemoryFiles<'a> {
        MemoryFiles { opened, saved: Vec::new() }
    }

    fn find(&self, name: &str) -> Option<&String> {
        let all = || self.saved.iter().chain(self.opened);
        let exact = all().find(|(own, _)| own == name);
        exact.or_else(|| all().find(|(own, _)| base_name(own) == base_name(name))).map(|(_, text)| text)
    }
}

impl Files for MemoryFiles<'_> {
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError> {
        self.find(name.unwrap_or(INPUT)).cloned().ok_or(FileError::Missing)
    }

    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError> {
        let name = base_name(name);
        if name.trim_matches('.').is_empty() || name.contains(char::is_control) {
            return Err(FileError::bad_name());
        }
        if self.find(name).is_some() {
            return Err(FileError::Exists);
        }
        self.saved.push((name.to_owned(), text.to_owned()));
        Ok(())
    }
}

/// Notes what a run depends on: each file that it reads before it has written it.
pub(super) struct Recorder<'a> {
    files: &'a mut dyn Files,
    known: FxHashSet<String>,
    pub read: Vec<(String, String)>,
}

impl<'a> Recorder<'a> {
    pub fn new(files: &'a mut dyn Files) -> Recorder<'a> {
        Recorder { files, known: FxHashSet::default(), read: Vec::new() }
    }
}

impl Files for Recorder<'_> {
    fn read(&mut self, name: Option<&str>) -> Result<String, FileError> {
        let (text, name) = (self.files.read(name)?, name.unwrap_or(INPUT).to_owned());
        if self.known.insert(name.clone()) {
            self.read.push((name, text.clone()));
        }
        Ok(text)
    }

    fn create(&mut self, name: &str, text: &str) -> Result<(), FileError> {
        self.files.create(name, text).inspect(|()| _ = self.known.insert(name.to_owned()))
    }
}
