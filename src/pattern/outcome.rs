//! What running a pattern gave.

use super::fabric::Fabric;
use crate::diagnostic::{Diagnostic, Severity, Span};

/// The code of the warning that says why a KP program's knit gives no fabric.
pub(super) const UNKNITTABLE: &str = "unknittable";

/// After an error, `printed` holds what came before it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    pub printed: String,
    pub(super) fabric: Option<Fabric>,
    pub diagnostics: Vec<Diagnostic>,
    /// The name and text of each file that it read and had not written itself.
    pub(super) read: Vec<(String, String)>,
}

impl Outcome {
    /// The fabric of a pattern that ran without error, or the reason why there is none to compile.
    pub fn knittable(&self) -> Result<&Fabric, Diagnostic> {
        if let Some(reason) = self.diagnostics.iter().find(|it| it.is_error() || it.code == UNKNITTABLE) {
            return Err(Diagnostic { severity: Severity::Error, ..reason.clone() });
        }
        let hint = "Add one, such as `knit swatch = { row1: k, p; }`.";
        self.fabric
            .as_ref()
            .ok_or_else(|| Diagnostic::error("no-knit", Span::line(1), "this program defines no knit", hint))
    }
}
