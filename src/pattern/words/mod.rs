//! The stitches that a row can work, and the words that knitters write for them in either language.

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::fabric::{Kind, Loops, Side, Worked};
use super::limits;
use crate::diagnostic::Span;

/// The widest cable that has a word.
const WIDEST_CABLE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    Knit,
    Purl,
    Slip,
    YarnOver,
    /// KP's `inc`, which twists whichever way its row runs.
    MakeOne,
    MakeLeft,
    MakeRight,
    /// KP's `tg`.
    Together,
    /// KP's `dec`. It makes no loop: the one it takes is worked with a neighbour.
    Decrease,
    Stack(&'static Stack),
}

/// A decrease by name.
#[derive(Debug, PartialEq)]
pub struct Stack {
    word: &'static str,
    purl: bool,
    /// Its loops as they end up, nearest the knitter first. They are numbered as the row meets them.
    order: &'static [usize],
}

const STACKS: [Stack; 12] = [
    Stack { word: "k2tog", purl: false, order: &[1, 0] },
    Stack { word: "p2tog", purl: true, order: &[1, 0] },
    Stack { word: "ssk", purl: false, order: &[0, 1] },
    Stack { word: "skp", purl: false, order: &[0, 1] },
    Stack { word: "ssp", purl: true, order: &[0, 1] },
    Stack { word: "k3tog", purl: false, order: &[2, 1, 0] },
    Stack { word: "p3tog", purl: true, order: &[2, 1, 0] },
    Stack { word: "sssk", purl: false, order: &[0, 1, 2] },
    Stack { word: "sssp", purl: true, order: &[0, 1, 2] },
    Stack { word: "sk2p", purl: false, order: &[0, 2, 1] },
    Stack { word: "cdd", purl: false, order: &[1, 0, 2] },
    Stack { word: "cddp", purl: true, order: &[0, 2, 1] },
];

impl Work {
    /// One of the stitches of KP's own manual.
    pub fn in_kp(word: &str) -> Option<Work> {
        use Work::*;
        [Knit, Purl, Slip, YarnOver, MakeOne, Together, Decrease].into_iter().find(|work| work.word() == word)
    }

    pub fn word(self) -> &'static str {
        match self {
            Work::Knit => "k",
            Work::Purl => "p",
            Work::Slip => "s",
            Work::YarnOver => "yo",
            Work::MakeOne => "inc",
            Work::MakeLeft => "m1l",
            Work::MakeRight => "m1r",
            Work::Together => "tg",
            Work::Decrease => "dec",
            Work::Stack(stack) => stack.word,
        }
    }

    pub fn takes(self) -> usize {
        match self {
            Work::YarnOver | Work::MakeOne | Work::MakeLeft | Work::MakeRight => 0,
            Work::Knit | Work::Purl | Work::Slip | Work::Decrease => 1,
            Work::Together => 2,
            Work::Stack(stack) => stack.order.len(),
        }
    }

    pub fn pulls_through(self) -> bool {
        matches!(self, Work::Knit | Work::Purl | Work::Together | Work::Stack(_))
    }

    pub fn is_purl(self) -> bool {
        matches!(self, Work::Purl | Work::Stack(Stack { purl: true, .. }))
    }

    /// The stitch made of these loops, which are numbered as the row meets them.
    pub fn worked(self, mut loops: Loops, side: Option<Side>, span: Span) -> Worked {
        loops.sort_unstable();
        let kind = match self {
            Work::Slip => Kind::Slip,
            Work::YarnOver => Kind::YarnOver,
            Work::MakeOne => Kind::MakeOne,
            Work::MakeLeft => Kind::MakeLeft,
            Work::MakeRight => Kind::MakeRight,
            Work::Knit | Work::Purl | Work::Together | Work::Decrease | Work::Stack(_) => Kind::Plain,
        };
        let own = match self {
            Work::Stack(stack) if stack.order.len() == loops.len() => {
                stack.order.iter().map(|&at| loops[at]).collect()
            }
            _ => loops.into_iter().rev().collect(),
        };
        Worked { kind, purl: self.is_purl(), own, over: Loops::new(), side, span }
    }
}

/// A stitch's part in a cable.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cross {
    /// How many places further along the needle its loop is than it would be with no cable.
    pub by: i16,
    pub side: Option<Side>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    /// A stitch, so many times.
    Run(Work, usize),
    /// The first stitches wait on a cable needle, on one `side` of the work, until the others have been worked.
    /// The strand nearer the knitter is knitted, and is the wider if one is.
    Cable { width: usize, side: Side, behind: Work },
}

impl Word {
    pub fn named(word: &str) -> Option<Word> {
        let single = |work| Some(Word::Run(work, 1));
        match word {
            "m1" | "m1l" => single(Work::MakeLeft),
            "m1r" => single(Work::MakeRight),
            "skpo" => Word::named("skp"),
            "s2kp" => Word::named("cdd"),
            _ => match STACKS.iter().find(|stack| stack.word == word) {
                Some(stack) => single(Work::Stack(stack)),
                None => Word::counted(word),
            },
        }
    }

    /// Such as `k18`, `sl`, `yo2` or `c4f`.
    fn counted(word: &str) -> Option<Word> {
        let (start, rest) = word.split_at(word.find(|c: char| c.is_ascii_digit()).unwrap_or(word.len()));
        let (digits, end) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        // Any count past the widest row is refused alike.
        let count =
            if digits.is_empty() { 1 } else { digits.parse().unwrap_or(usize::MAX).min(limits::WIDTH + 1) };
        let run = |work| (count > 0).then_some(Word::Run(work, count));
        let cable = |side| {
            let behind = if start == "t" { Work::Purl } else { Work::Knit };
            (2..=WIDEST_CABLE).contains(&count).then_some(Word::Cable { width: count, side, behind })
        };
        match (start, end) {
            ("k", "") => run(Work::Knit),
            ("p", "") => run(Work::Purl),
            ("sl", "") => run(Work::Slip),
            ("yo", "") => run(Work::YarnOver),
            ("c" | "t", "f") => cable(Side::Near),
            ("c" | "t", "b") => cable(Side::Far),
            _ => None,
        }
    }

    /// Its stitches, in the order worked.
    pub fn stitches(self) -> Vec<(Work, Cross)> {
        match self {
            Word::Run(work, count) => vec![(work, Cross::default()); count],
            Word::Cable { width, side, behind } => {
                let (near, far) =
                    ((Work::Knit, width.div_ceil(2), Side::Near), (behind, width / 2, Side::Far));
                let (held, first) = if side == Side::Near { (near, far) } else { (far, near) };
                let strand = |(work, count, side), by| vec![(work, Cross { by, side: Some(side) }); count];
                [strand(first, held.1 as i16), strand(held, -(first.1 as i16))].concat()
            }
        }
    }

    /// The word for the cable that these stitches start with, and its width.
    pub fn cable_at(stitches: &[(Work, Cross)]) -> Option<(String, usize)> {
        stitches.first()?.1.side?;
        let spellings = |width| {
            ["c", "t"]
                .into_iter()
                .flat_map(move |start| ["f", "b"].map(|end| (format!("{start}{width}{end}"), width)))
        };
        (2..=WIDEST_CABLE)
            .flat_map(spellings)
            .find(|(word, _)| Word::named(word).is_some_and(|cable| stitches.starts_with(&cable.stitches())))
    }
}
