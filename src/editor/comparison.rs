//! Two programs side by side, and the check that an export runs.

use super::mistake::Mistake;
use super::picture::scene_of;
use super::{Editor, Sequel, Task, Tone, Verdict, View};
use crate::machine::{Id, Passes, Program, import};
use crate::scene::{Extent, Highlights, Point, Scene, Theme, Viewport, node_centre};
use crate::{tangle, text};

/// The other program. Its tangle takes the graph's place.
pub struct Comparison {
    pub name: String,
    pub passes: Passes,
    program: Program,
    /// The position of the first stitch that differs.
    marked: Option<usize>,
    /// From a place in the present program to the one that is drawn level with it.
    offset: Point,
    /// If the other program is the other order of a refused swap.
    pub(super) mistake: Option<Mistake>,
}

impl Comparison {
    pub(super) fn of_mistake(program: Program, mistake: Mistake) -> Comparison {
        let (name, passes) = ("The other order".to_owned(), Passes::of(&program));
        Comparison { name, passes, program, marked: None, offset: Point::default(), mistake: Some(mistake) }
    }

    pub(super) fn other(&self) -> (&Program, &Passes) {
        (&self.program, &self.passes)
    }

    pub(super) fn scene(&self, viewport: &Viewport, theme: &Theme) -> Scene {
        let viewport = Viewport { origin: viewport.origin.moved(self.offset.x, self.offset.y), ..*viewport };
        let highlights = Highlights { refused: self.marked.as_slice(), ..Highlights::default() };
        scene_of(View::Tangle, (&self.program, &self.passes), &viewport, &highlights, theme)
    }

    /// The part of the world that holds both programs.
    pub(super) fn with_other(&self, own: Extent) -> Extent {
        let other = Extent::of(&self.program);
        let column = |column: &i32| column - self.offset.x as i32;
        let left = column(other.columns.start()).min(*own.columns.start());
        let right = column(other.columns.end()).max(*own.columns.end());
        Extent {
            columns: left..=right,
            rows: 0..own.rows.end.max((other.rows.end as f64 - self.offset.y) as usize),
        }
    }
}

impl Editor {
    pub fn comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref()
    }

    pub(super) fn compare(&mut self, other: Option<(String, Vec<u8>)>) {
        self.dialog = None;
        let (name, text) = match other.map(|(name, bytes)| (text::decode(&bytes), name)) {
            Some((Ok(decoded), name)) => (name, decoded.text),
            Some((Err(error), name)) => {
                return self.say(Verdict::refused(&format!("could not read {name}: {}", error.message)));
            }
            None => (format!("{} as opened", self.name()), self.history.document().source.clone()),
        };
        self.start_job(Task::Compare { name, text });
    }

    pub(super) fn compared(&mut self, name: String, text: &str, verdict: Verdict, theirs: Option<Id>) {
        let Ok(other) = import(text).map(|read| read.program) else { return };
        let ours = verdict.marks.first().copied();
        let marked = theirs.and_then(|id| other.position(id));
        let own_place = ours.and_then(|id| node_centre(self.program(), self.program().position(id)?));
        let offset = match (marked.and_then(|position| node_centre(&other, position)), own_place) {
            (Some(theirs), Some(ours)) => Point::new((theirs.x - ours.x).round(), theirs.y - ours.y),
            _ => Point::default(),
        };
        self.comparison = Some(Comparison {
            name,
            passes: Passes::of(&other),
            program: other,
            marked,
            offset,
            mistake: None,
        });
        if ours.is_none() {
            self.fit(false);
        }
        self.refuse(verdict);
    }

    pub(super) fn close_comparison(&mut self) {
        if let Some(mistake) = self.comparison.take().and_then(|comparison| comparison.mistake) {
            // The window may have changed size meanwhile.
            let Viewport { width, height, .. } = self.viewport;
            (self.viewport, self.is_view_fresh) = mistake.view;
            self.resize(width, height);
        }
        self.say(Verdict::default());
        self.keep_work_in_view();
    }

    pub(super) fn export_checked(&mut self, words: &Verdict) {
        if words.tone == Tone::Differs {
            self.alarm = Some(format!(
                "Do not knit the file that you just exported: it disagrees with the original. {} Save the work as a .reknit file, and report this fault with it.",
                words.text
            ));
        } else if self.open_verdict == Some((self.verdicts, Sequel::ExportCheck)) {
            self.add_to_verdict(words.tone, &format!("It was compared with the original. {}", words.text));
        }
    }
}

/// The verdict, which marks the first stitch that differs in `ours`, and that stitch in `theirs`.
pub(super) fn judge(theirs: &Program, ours: &Program) -> (Verdict, Option<Id>) {
    let found = tangle::compare(theirs, ours);
    let tone = match found {
        tangle::Verdict::NoDifference { .. } => Tone::Note,
        tangle::Verdict::Differs(_) => Tone::Differs,
        tangle::Verdict::Undecided(_) => Tone::Warning,
    };
    let (first, second) = found.parting().map_or((None, None), |parting| (parting.first, parting.second));
    let marks = Vec::from_iter(second.map(|stitch| stitch.id));
    (Verdict { marks, ..Verdict::new(tone, &found.to_string()) }, first.map(|stitch| stitch.id))
}
