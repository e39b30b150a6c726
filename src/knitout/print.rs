//! Statements as text: `{}` is actual knitout, and `{:#}` formal.

use super::{Direction, Needle, Notes, Statement, StitchKind};
use std::fmt::{self, Display, Formatter};

impl Display for Statement<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Statement::Stitch { kind, direction, needle, carriers, lengths } => {
                f.write_str(kind.word())?;
                place(f, *direction, *needle)?;
                if let StitchKind::Split(to) = kind {
                    word(f, to)?;
                }
                let Some(lengths) = lengths.as_ref().filter(|_| f.alternate()) else {
                    return names(f, carriers);
                };
                write!(f, " {}", lengths.loop_size)?;
                carriers.iter().zip(&lengths.spans).try_for_each(|(name, span)| write!(f, " ({name},{span})"))
            }
            Statement::Miss { direction, needle, carriers } => {
                f.write_str("miss")?;
                place(f, *direction, *needle)?;
                names(f, carriers)
            }
            Statement::Xfer { from, to } => {
                f.write_str("xfer")?;
                word(f, from)?;
                word(f, to)
            }
            Statement::Drop(needle) => f.write_str("drop").and_then(|()| word(f, needle)),
            Statement::Amiss(needle) => f.write_str("amiss").and_then(|()| word(f, needle)),
            Statement::Rack(racking) => write!(f, "rack {racking}"),
            Statement::In { hook, place: at, carriers } | Statement::Out { hook, place: at, carriers } => {
                f.write_str(if matches!(self, Statement::In { .. }) { "in" } else { "out" })?;
                match at {
                    Some((direction, needle)) if f.alternate() => place(f, *direction, *needle)?,
                    _ if *hook => f.write_str("hook")?,
                    _ => {}
                }
                names(f, carriers)
            }
            Statement::ReleaseHook(carriers) => f.write_str("releasehook").and_then(|()| names(f, carriers)),
            Statement::Other { name, arguments: "" } => f.write_str(name),
            Statement::Other { name, arguments } => write!(f, "{name} {arguments}"),
            Statement::Nop => f.write_str("nop"),
        }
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

fn word(f: &mut Formatter, word: &dyn Display) -> fmt::Result {
    f.write_str(" ")?;
    word.fmt(f)
}

fn place(f: &mut Formatter, direction: Direction, needle: Needle) -> fmt::Result {
    word(f, &direction)?;
    word(f, &needle)
}

fn names(f: &mut Formatter, names: &[&str]) -> fmt::Result {
    names.iter().try_for_each(|name| word(f, name))
}
