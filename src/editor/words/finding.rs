//! Errors and warnings, in a form that a worker can send.

use crate::diagnostic::Diagnostic;
use crate::machine::Id;
use crate::machine::profile::Mend;
use serde::{Deserialize, Serialize};

/// A diagnostic as the page lists it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub is_error: bool,
    pub code: String,
    pub line: u32,
    pub message: String,
    pub hint: String,
    /// The instructions that it is about; none if it is about the text.
    pub marks: Vec<Id>,
    pub mend: Option<Mend>,
}

impl From<Diagnostic> for Finding {
    fn from(found: Diagnostic) -> Finding {
        let (is_error, Diagnostic { code, span, message, hint, .. }) = (found.is_error(), found);
        Finding { is_error, code, line: span.line, message, hint, marks: Vec::new(), mend: None }
    }
}

impl Finding {
    pub fn all(found: Vec<Diagnostic>) -> Vec<Finding> {
        found.into_iter().map(Finding::from).collect()
    }
}
