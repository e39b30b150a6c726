//! Why an instruction cannot run, in a knitter's words.

use super::{Carrier, Direction, Needle, Racking, Source};
use crate::diagnostic::{Diagnostic, Span};
use crate::knitout::{MAX_NEEDLE, MAX_RACKING};

pub const MAX_INSTRUCTIONS: usize = 5_000_000;
pub const MAX_LOOPS_ON_A_NEEDLE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotIn(Carrier),
    AlreadyIn(Carrier),
    Misplaced { carrier: Carrier, gap: i32, needed: i32 },
    SameBed { from: Needle, to: Needle },
    Unaligned { from: Needle, to: Needle, racking: Racking },
    NothingToKnit(Needle),
    StitchOnSlider(Needle),
    SliderInTheWay(Needle),
    TooManyLoops(Needle),
    PastLimits,
    TooManyInstructions,
}

impl Fault {
    pub fn diagnostic(self, source: &Source, line: u32) -> Diagnostic {
        let name = |carrier| source.carrier_name(carrier);
        let (code, message, hint) = match self {
            Fault::NotIn(carrier) => (
                "carrier-not-in",
                format!("carrier {} is not in", name(carrier)),
                format!("Bring it in first, with `in {0}` or `inhook {0}`.", name(carrier)),
            ),
            Fault::AlreadyIn(carrier) => (
                "carrier-already-in",
                format!("carrier {} is already in", name(carrier)),
                format!("Remove this line, or take it out first with `out {}`.", name(carrier)),
            ),
            Fault::Misplaced { carrier, gap, needed } => {
                let way = Direction::between(gap, needed);
                let carrier = name(carrier);
                (
                    "carrier-misplaced",
                    format!(
                        "carrier {carrier} is between needles {} and {gap}, but this needs it between {} and {needed}",
                        gap - 1,
                        needed - 1
                    ),
                    format!(
                        "Formal knitout moves a carrier one needle at a time: start with `miss {way} f.{} {carrier}`.",
                        way.column_after(gap)
                    ),
                )
            }
            Fault::SameBed { from, to } => (
                "same-bed",
                format!("{from} and {to} are on the same bed"),
                "Loops only cross between the beds: transfer to the other bed, rack, and transfer back.".to_owned(),
            ),
            Fault::Unaligned { from, to, racking } => (
                "unaligned",
                format!("{from} and {to} are not aligned at racking {racking}"),
                format!("Put `rack {}` before it; that racking aligns them.", from.aligning(to)),
            ),
            Fault::NothingToKnit(needle) => (
                "empty-needle",
                format!("{needle} holds no loop to knit through"),
                "Use a tuck to start a loop there.".to_owned(),
            ),
            Fault::StitchOnSlider(needle) => (
                "stitch-on-slider",
                format!("{needle} is a slider, which holds loops but cannot form one"),
                "Transfer its loops to a needle first.".to_owned(),
            ),
            Fault::SliderInTheWay(needle) => (
                "slider-loaded",
                format!("{needle} cannot move while its slider {} holds a loop", needle.slider()),
                format!("Transfer the loop off {} first.", needle.slider()),
            ),
            Fault::TooManyLoops(needle) => (
                "limit",
                format!("{needle} would hold more than the limit of {MAX_LOOPS_ON_A_NEEDLE} loops"),
                "Knit or drop its loops sooner.".to_owned(),
            ),
            Fault::PastLimits => (
                "limit",
                format!("this goes past the limits of needle ±{MAX_NEEDLE} and racking ±{MAX_RACKING}"),
                "Keep the work nearer to needle 0.".to_owned(),
            ),
            Fault::TooManyInstructions => (
                "limit",
                format!("with its implied misses the program is past the limit of {MAX_INSTRUCTIONS} instructions"),
                "Each needle that a carrier passes counts as one: look for a mistyped needle, or split the program."
                    .to_owned(),
            ),
        };
        Diagnostic::error(code, Span::line(line), message, hint)
    }
}
