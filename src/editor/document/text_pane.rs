//! The program as lines of text, each knowing its instruction.

use crate::knitout::Dialect;
use crate::machine::{Id, Listing, Program, listing};

/// The program as text, as it was when the text was made.
pub struct TextPane {
    pub dialect: Dialect,
    program: Program,
    listing: Listing,
    /// Where each line starts, and where the last one ends.
    starts: Vec<usize>,
    /// For each position, its line, or the next line if it has none.
    lines: Vec<u32>,
    is_stale: bool,
}

impl TextPane {
    pub fn of(program: &Program, dialect: Dialect) -> TextPane {
        let listing = listing(program, dialect);
        let starts =
            std::iter::once(0).chain(listing.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut lines = Vec::with_capacity(program.len());
        for (line, position) in (0..).zip(&listing.positions) {
            if let Some(position) = position {
                lines.resize(*position as usize + 1, line);
                lines[*position as usize] = line;
            }
        }
        TextPane { dialect, program: program.clone(), listing, starts, lines, is_stale: false }
    }

    pub fn fall_behind(&mut self) {
        self.is_stale = true;
    }

    pub fn catch_up(&mut self, program: &Program) {
        if self.is_stale {
            *self = TextPane::of(program, self.dialect);
        }
    }

    /// With no lines until it catches up.
    pub fn pending(program: &Program, dialect: Dialect) -> TextPane {
        let listing = Listing { text: String::new(), positions: Vec::new() };
        TextPane {
            dialect,
            program: program.clone(),
            listing,
            starts: vec![0],
            lines: Vec::new(),
            is_stale: true,
        }
    }

    pub fn line_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn line(&self, index: usize) -> &str {
        &self.listing.text[self.starts[index]..self.starts[index + 1] - 1]
    }

    pub fn id_at(&self, index: usize) -> Option<Id> {
        Some(self.program.get((*self.listing.positions.get(index)?)? as usize)?.id)
    }

    pub fn line_of(&self, id: Id) -> Option<usize> {
        self.lines.get(self.program.position(id)?).map(|&line| line as usize)
    }
}
