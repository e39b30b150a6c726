//! "See the mistake": the tangle that a refused Swap or Reroute would have made, beside the present one.

use crate::editor::document::SMALL_PROGRAM;
use crate::editor::state::Editor;
use crate::editor::view::{Comparison, Mistake};
use crate::editor::words::{Tone, Verdict, sentence};
use crate::kernel::Route;
use crate::machine::{Id, conflict};
use crate::scene::{Axis, Extent};
use crate::tangle::{self, OtherOrder, other_order, with_other};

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

    fn refused_route(&self) -> Option<&Route> {
        self.routes
            .refused
            .as_ref()
            .filter(|(count, _)| *count == self.status.count())
            .map(|(_, route)| route)
    }

    fn other_order(&self) -> Option<OtherOrder> {
        let program = self.program();
        if let Some(route) = self.refused_route() {
            let new = route.instructions(program, &mut program.next_id()).ok()?;
            return with_other(program, route.start..route.end, &new);
        }
        let [first, second] = self.refused_pair()?;
        other_order(program, first, second)
    }

    /// Whether the other order of a large program would run is found out only when the user asks.
    pub fn offers_mistake(&self) -> bool {
        self.comparison.is_none()
            && (self.refused_pair().is_some() || self.refused_route().is_some())
            && (self.program().len() > SMALL_PROGRAM || self.other_order().is_some())
    }

    pub(super) fn see_mistake(&mut self) {
        let pair = self.refused_pair().and(<[Id; 2]>::try_from(&self.status.verdict().marks[..]).ok());
        let (deed, kind) = match (pair, self.refused_route()) {
            (Some(_), _) => ("swap", "order"),
            (None, Some(_)) => ("route", "route"),
            (None, None) => {
                let words = "there is a mistake to see only just after a swap is refused, or a route";
                return self.say(Verdict::note(words));
            }
        };
        let Some(other) = self.other_order() else {
            return self.say(Verdict::note(&format!(
                "the other {kind} would not run, so there is no tangle to show"
            )));
        };
        let (tone, text) = match (&other.verdict, other.crossings) {
            (tangle::Verdict::NoDifference { .. }, _) => {
                let text = format!(
                    "the comparison finds no difference in the other {kind}. That is evidence, not proof: the rules cannot prove this {deed}, so it stays refused"
                );
                return self.say(Verdict::note(&text));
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
            Mistake { pair, rings: other.crossings, camera },
        ));
        self.say(Verdict::new(
            tone,
            &format!("the other {kind} is on the left; it has not been applied. {text}"),
        ));
    }
}
