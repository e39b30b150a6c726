//! Text to program. Every error is reported, not only the first.

mod carriers;
mod instructions;
mod notes;
mod runs;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::{Invalid, Program};
use crate::diagnostic::{Diagnostic, Span};
use crate::knitout::{self, Item};
use crate::text;
use instructions::Translator;
use notes::SourceBuilder;
use std::ops::ControlFlow;
use std::sync::Arc;

const MAX_ERRORS: usize = 10_000;
const MAX_LINES: usize = 10_000_000;

#[derive(Debug)]
pub struct Imported {
    pub program: Program,
    /// About the text. What a machine would make of the program is checked apart.
    pub warnings: Vec<Diagnostic>,
}

/// Reads actual or formal knitout. On failure, gives the errors and warnings in line order.
pub fn import(text: &str) -> Result<Imported, Vec<Diagnostic>> {
    text::check_size(text.len()).map_err(|error| vec![error])?;
    let text = text::normalize(text);
    if text.len() > MAX_LINES && text.bytes().filter(|&byte| byte == b'\n').count() > MAX_LINES {
        let message = format!("the file is longer than the limit of {MAX_LINES} lines");
        return Err(vec![Diagnostic::error(
            "limit",
            Span::line(1),
            message,
            "Split it into several pieces.",
        )]);
    }
    let dialect = knitout::dialect_of(&text);
    let mut found = Vec::new();
    let mut source = SourceBuilder::new(&text, dialect, &mut found).map_err(|error| vec![error])?;
    let mut translator = Translator::default();
    knitout::read(&text, dialect, |line, item| {
        match item {
            Item::Comment(comment) => source.comment(line, comment, &mut found),
            Item::Error(error) => found.push(error),
            Item::Statement { statement, notes, comment } => {
                if source.statement(line, statement, comment) {
                    translator.translate(line, statement, notes, &mut source, &mut found);
                }
            }
        }
        if found.len() >= MAX_ERRORS {
            let message = format!("reading stopped here, at the limit of {MAX_ERRORS} errors");
            found.push(Diagnostic::error(
                "limit",
                Span::line(line),
                message,
                "Mend those first, and check that this file is knitout.",
            ));
            return ControlFlow::Break(());
        }
        if translator.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    translator.finish(&mut source, &mut found);
    let source = Arc::new(source.finish(translator.count() as u32, &mut found));
    found.sort_by_key(|diagnostic| diagnostic.span);
    if found.iter().any(Diagnostic::is_error) {
        return Err(found);
    }
    match translator.into_program(source.clone()) {
        Ok(program) => Ok(Imported { program, warnings: found }),
        Err(Invalid { instruction, fault }) => Err(vec![fault.diagnostic(&source, instruction.line)]),
    }
}
