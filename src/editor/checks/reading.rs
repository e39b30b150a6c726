//! The program in a file that is only to be compared.

use crate::diagnostic::Diagnostic;
use crate::kcode::{self, is_kcode};
use crate::machine::{Program, actual_text, import};
use crate::saved::{Saved, is_saved_file};

/// With knitout for it. Of saved work, that is what its steps lead to.
pub fn read_program(name: &str, mut text: String) -> Result<(Program, String), String> {
    if is_saved_file(&text) {
        let (_, end) = Saved::replay(&text, &mut |_| {}).map_err(|error| error.to_string())?;
        text = actual_text(end.program());
    }
    let read = match is_kcode(name, &text) {
        true => kcode::read(&text).map(|(knitout, program)| (program, knitout)),
        false => import(&text).map(|read| (read.program, text)),
    };
    read.map_err(|errors| first_error(errors).to_string())
}

pub fn first_error(mut found: Vec<Diagnostic>) -> Diagnostic {
    found.swap_remove(found.iter().position(Diagnostic::is_error).unwrap_or(0))
}
