//! Texts that are not programs yet: a file that would not open, and the drafts being typed.

use crate::editor::words::Finding;

#[derive(Default)]
pub struct Drafts {
    bad_file: Option<BadFile>,
    /// Oldest first.
    list: Vec<Draft>,
    edits: u64,
}

/// A text that could not be opened. The work in hand is as it was.
pub struct BadFile {
    pub name: String,
    pub text: String,
    pub found: Vec<Finding>,
}

/// A text being edited. What has been typed in it is kept until it is used or discarded.
pub struct Draft {
    pub name: String,
    pub text: String,
    /// `None` until the latest text is checked.
    pub found: Option<Vec<Finding>>,
    /// Names its latest edit, among those of all drafts; 0 before the first.
    version: u64,
    /// Whether it began as a file that would not open, and not as the program.
    is_mending: bool,
    /// The number of the document that it was begun in.
    document: u32,
}

impl Draft {
    /// Whether it began as the program, and has been typed in.
    pub fn is_an_edit(&self) -> bool {
        self.version > 0 && !self.is_mending
    }

    pub fn is_changed(&self) -> bool {
        self.version > 0 || self.is_mending
    }
}

/// Each document has its own drafts, so these take its number.
impl Drafts {
    pub fn bad_file(&self) -> Option<&BadFile> {
        self.bad_file.as_ref()
    }

    pub fn set_bad_file(&mut self, file: BadFile) {
        self.bad_file = Some(file);
    }

    pub fn close_bad_file(&mut self) {
        self.bad_file = None;
    }

    /// The latest.
    pub fn present(&self, document: u32) -> Option<&Draft> {
        self.list.get(self.index(document)?)
    }

    /// Those that have anything in them to lose, oldest first.
    pub fn unfinished(&self, document: u32) -> impl Iterator<Item = &Draft> {
        self.list.iter().filter(move |draft| draft.document == document && draft.is_changed())
    }

    /// From the file that would not open, or else from an unfinished draft, or else from `fresh` text.
    pub fn begin(&mut self, document: u32, name: &str, fresh: impl FnOnce() -> String) {
        let bad_file = self.bad_file.take();
        self.list.retain(|draft| draft.version > 0 || (draft.is_mending && bad_file.is_none()));
        if let Some(BadFile { name, text, found }) = bad_file {
            self.list.push(Draft { name, text, found: Some(found), version: 0, is_mending: true, document });
        } else if self.present(document).is_none() {
            self.add(document, name.to_owned(), fresh());
        }
    }

    pub fn add(&mut self, document: u32, name: String, text: String) {
        self.list.push(Draft {
            name,
            text,
            found: Some(Vec::new()),
            version: 0,
            is_mending: false,
            document,
        });
    }

    /// Gives the edit's version, which [`Drafts::checked`] wants back, and the draft.
    pub fn edit(&mut self, document: u32, text: String) -> Option<(u64, &Draft)> {
        let index = self.index(document)?;
        self.edits += 1;
        let draft = &mut self.list[index];
        (draft.text, draft.found, draft.version) = (text, None, self.edits);
        Some((self.edits, draft))
    }

    pub fn checked(&mut self, version: u64, found: Vec<Finding>) {
        if let Some(draft) = self.list.iter_mut().find(|draft| draft.version == version) {
            draft.found = Some(found);
        }
    }

    pub fn take(&mut self, document: u32) -> Option<Draft> {
        Some(self.list.remove(self.index(document)?))
    }

    /// If `draft` has just failed to open, keeps it with its errors, and says so.
    pub fn keep_if_bad(&mut self, draft: Draft) -> bool {
        let Some(BadFile { name, text, found }) = self.bad_file.take() else { return false };
        self.list.push(Draft { name, text, found: Some(found), ..draft });
        true
    }

    fn index(&self, document: u32) -> Option<usize> {
        self.list.iter().rposition(|draft| draft.document == document)
    }
}
