//! Whether two programs make the same fabric: by a proof where one is found, and otherwise by the comparison.

use crate::diagnostic::counted;
use crate::editor::document::Steps;
use crate::editor::words::{Tone, Verdict, sentence};
use crate::kernel::Proof;
use crate::machine::{Id, Program, actual_text};
use crate::schedule::{Proved, prove};
use crate::tangle;
use serde::{Deserialize, Serialize};

/// How another program stands to the present one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Likeness {
    pub verdict: Verdict,
    /// The first stitch that differs: in the present program, and in the other.
    pub parting: [Option<Id>; 2],
    /// From the present program to the other's schedule.
    pub steps: Option<Steps>,
    /// Whether they lead to its very text, with its comments and settings.
    pub is_exact: bool,
}

/// By the comparison alone.
pub fn judge(theirs: &Program, ours: &Program) -> Verdict {
    Likeness::compared(theirs, ours).verdict
}

impl Likeness {
    fn compared(theirs: &Program, ours: &Program) -> Likeness {
        let found = tangle::compare(theirs, ours);
        let tone = match found {
            tangle::Verdict::NoDifference { .. } => Tone::Note,
            tangle::Verdict::Differs(_) => Tone::Differs,
            tangle::Verdict::Undecided(_) => Tone::Warning,
        };
        let parting =
            found.parting().map_or([None; 2], |it| [it.second, it.first].map(|stitch| Some(stitch?.id)));
        let verdict = Verdict { marks: Vec::from_iter(parting[0]), ..Verdict::new(tone, &found.to_string()) };
        Likeness { verdict, parting, steps: None, is_exact: false }
    }

    /// The steps so far are the proof, and the comparison is a second check of them.
    pub fn to_original(proof: &Proof, original: &Program) -> Likeness {
        let mut likeness = Likeness::compared(original, proof.program());
        if likeness.verdict.tone == Tone::Note {
            let words = "the steps so far lead from that program to this one, so they make the same fabric. No difference found by the comparison, as a second check";
            likeness.verdict = Verdict::new(Tone::Proved, words);
        }
        likeness
    }

    pub fn of(proof: &Proof, other: &Program) -> Likeness {
        let mut likeness = Likeness::compared(other, proof.program());
        if likeness.verdict.tone == Tone::Differs {
            return likeness;
        }
        match prove(proof, other) {
            Ok(Proved { proof: found, unlike_at }) => {
                let steps = counted(found.step_count() - proof.step_count(), "step", "steps");
                let rest = unlike_at.map(|line| format!(" From line {line} on, they also differ in settings or other lines that no rule changes."));
                let words = format!(
                    "the two make the same fabric, and are {steps} apart.{}",
                    rest.unwrap_or_default()
                );
                Likeness {
                    verdict: Verdict::new(Tone::Proved, &words),
                    parting: [None; 2],
                    steps: Some(Steps::between(proof, &found)),
                    is_exact: unlike_at.is_none() && actual_text(found.program()) == actual_text(other),
                }
            }
            Err(rejection) => {
                likeness.verdict.text += &format!(" No proof was found. {}", sentence(&rejection.message));
                likeness
            }
        }
    }
}
