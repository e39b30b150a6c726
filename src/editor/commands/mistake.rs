//! "See the mistake": the tangle that a refused Swap would have made, beside the present one.

use crate::editor::document::SMALL_PROGRAM;
use crate::editor::state::Editor;
use crate::editor::view::{Comparison, Mistake};
use crate::editor::words::{Tone, Verdict, sentence};
use crate::machine::{Id, conflict};
use crate::scene::{Axis, Extent};
use crate::tangle::{self, OtherOrder, other_order};

/// How many instructions are shown below and above the change.
const CONTEXT: usize = 3;
/// Which strand is on top must be plain to see.
const CLOSE_UP: f64 = 1.35;

impl Editor {
    /// The positions of the two instructions whose order the verdict is about.
    fn refused_pair(&self) -> Option<[usize; 2]> {
        let program = self.program();
        let [first, second] =
            <[Id; 2]>::try_from(&self.status.verdict().marks[..]).ok()?.map(|id| program.position(id));
        conflict(program.get(first?)?, program.get(second?)?).and(Some([first?, second?]))
    }

    fn other_order(&self) -> Option<OtherOrder> {
        let [first, second] = self.refused_pair()?;
        other_order(self.program(), first, second)
    }

    /// Whether the other order of a large program would run is found out only when the user asks.
    pub fn offers_mistake(&self) -> bool {
        self.comparison.is_none()
            && self.refused_pair().is_some()
            && (self.program().len() > SMALL_PROGRAM || self.other_order().is_some())
    }

    pub(super) fn see_mistake(&mut self) {
        let (Some(_), &[first, second]) = (self.refused_pair(), &self.status.verdict().marks[..]) else {
            return self.say(Verdict::note("there is a mistake to see only just after a swap is refused"));
        };
        let Some(other) = self.other_order() else {
            return self.say(Verdict::note("the other order would not run, so there is no tangle to show"));
        };
        let (tone, text) = match (&other.verdict, other.crossings) {
            (tangle::Verdict::NoDifference { .. }, _) => {
                let text = "the comparison finds no difference in the other order. That is evidence, not proof: the rules cannot prove this swap, so it stays refused";
                return self.say(Verdict::note(text));
            }
            (tangle::Verdict::Undecided(_), _) => {
                (Tone::Warning, "The comparison cannot tell whether it is the same fabric.".to_owned())
            }
            (tangle::Verdict::Differs(parting), [None, None]) => (Tone::Differs, sentence(&parting.message)),
            (_, [Some(_), Some(_)]) => {
                (Tone::Differs, "Inside the rings, the strands cross differently.".to_owned())
            }
            _ => (Tone::Differs, "The ring marks a crossing that only one of them has.".to_owned()),
        };
        // The two orders stand level, crossing for crossing, only with a row for each instruction.
        let earlier = self.comparison.take().and_then(|other| Some(other.mistake()?.camera.clone()));
        let camera = earlier.unwrap_or_else(|| self.camera.clone());
        self.camera.switch(Axis::Instructions, &self.work, None);
        let near = other.window.start.saturating_sub(CONTEXT)..other.window.end + CONTEXT;
        let (rows, column) = match other.crossings.iter().flatten().next() {
            Some(ring) if !near.contains(&ring.position) => {
                (ring.position.saturating_sub(CONTEXT)..ring.position + CONTEXT, Some(ring.place.column))
            }
            ring => (near, ring.map(|ring| ring.place.column).or(self.status.verdict().column)),
        };
        let timeline = self.camera.timeline();
        let columns = column.map_or(timeline.extent().columns, |z| z..=z);
        self.camera.close_up(&Extent { columns, time: timeline.span(rows) }, CLOSE_UP);
        self.comparison = Some(Comparison::of_mistake(
            &other.program,
            self.camera.timeline(),
            Mistake { pair: [first, second], rings: other.crossings, camera },
        ));
        self.say(Verdict::new(
            tone,
            &format!("the other order is on the left; it has not been applied. {text}"),
        ));
    }
}
