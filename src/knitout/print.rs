//! Statements as text: `{}` is actual knitout, and `{:#}` formal.

use super::{Dialect, Direction, Needle, Notes, Statement, StitchKind};
use std::fmt::{self, Display, Formatter, Write};

impl Statement<'_> {
    /// Appends to `text`.
    pub fn print(&self, text: &mut String, dialect: Dialect) {
        let mut words = Words { text, is_formal: dialect == Dialect::Formal };
        match self {
            Statement::Stitch { kind, direction, needle, carriers, lengths } => {
                words.start(kind.word()).place(*direction, *needle);
                if let StitchKind::Split(to) = kind {
                    words.needle(*to);
                }
                match lengths.as_ref().filter(|_| words.is_formal) {
                    None => words.names(carriers),
                    Some(lengths) => {
                        words.formatted(format_args!(" {}", lengths.loop_size));
                        for (name, span) in carriers.iter().zip(&lengths.spans) {
                            words.formatted(format_args!(" ({name},{span})"));
                        }
                    }
                }
            }
            Statement::Miss { direction, needle, carriers } => {
                words.start("miss").place(*direction, *needle).names(carriers);
            }
            Statement::Xfer { from, to } => _ = words.start("xfer").needle(*from).needle(*to),
            Statement::Drop(needle) => _ = words.start("drop").needle(*needle),
            Statement::Amiss(needle) => _ = words.start("amiss").needle(*needle),
            Statement::Rack(racking) => words.formatted(format_args!("rack {racking}")),
            Statement::In { hook, place, carriers } | Statement::Out { hook, place, carriers } => {
                words.start(if matches!(self, Statement::In { .. }) { "in" } else { "out" });
                match place {
                    Some((direction, needle)) if words.is_formal => _ = words.place(*direction, *needle),
                    _ if *hook => words.text.push_str("hook"),
                    _ => {}
                }
                words.names(carriers);
            }
            Statement::ReleaseHook(carriers) => words.start("releasehook").names(carriers),
            Statement::Other { name, arguments: "" } => _ = words.start(name),
            Statement::Other { name, arguments } => words.start(name).names(&[arguments]),
            Statement::Nop => _ = words.start("nop"),
        }
    }
}

impl Display for Statement<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut text = String::new();
        self.print(&mut text, if f.alternate() { Dialect::Formal } else { Dialect::Actual });
        f.write_str(&text)
    }
}

impl Display for Notes {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (is_set, note) in
            [(self.hook, " ;!hook"), (self.written, " ;!written"), (self.joined, " ;!joined")]
        {
            if is_set {
                f.write_str(note)?;
            }
        }
        match self.word {
            Some(StitchKind::Knit) => f.write_str(" ;!knit"),
            Some(StitchKind::Split(to)) => write!(f, " ;!split {to:#}"),
            _ => Ok(()),
        }
    }
}

struct Words<'a> {
    text: &'a mut String,
    is_formal: bool,
}

impl Words<'_> {
    fn start(&mut self, operation: &str) -> &mut Self {
        self.text.push_str(operation);
        self
    }

    fn place(&mut self, direction: Direction, needle: Needle) -> &mut Self {
        self.text.push_str(if direction == Direction::Left { " -" } else { " +" });
        self.needle(needle)
    }

    fn needle(&mut self, needle: Needle) -> &mut Self {
        let point = if self.is_formal { "." } else { "" };
        self.formatted(format_args!(" {}{point}{}", needle.bed.name(), needle.index));
        self
    }

    fn names(&mut self, names: &[&str]) {
        for name in names {
            self.text.push(' ');
            self.text.push_str(name);
        }
    }

    fn formatted(&mut self, arguments: fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(arguments);
    }
}
