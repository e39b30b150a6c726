//! Another program, shown beside the present one.

use super::camera::Camera;
use super::picture::{Picture, View};
use crate::kernel::Proof;
use crate::machine::{Id, Passes, Program};
use crate::scene::{Extent, Highlights, Point, Scene, Theme, Timeline, node_centre};
use crate::tangle::ChangedCrossing;

/// The other program. Its tangle takes the graph's place.
pub struct Comparison {
    pub name: String,
    pub passes: Passes,
    /// The knitout that it was read from, unless it is a mistake.
    pub text: Option<String>,
    /// The present proof, extended to the other program's schedule, if steps were found that lead there.
    pub proof: Option<Proof>,
    timeline: Timeline,
    /// The positions of the first stitch that differs, in the other program and in the present one.
    theirs: Option<usize>,
    ours: Option<usize>,
    /// If the other program is what a refused swap or route would have made.
    mistake: Option<Mistake>,
}

pub struct Mistake {
    /// Of a swap. A route has none.
    pub pair: Option<[Id; 2]>,
    /// In the present program, and in the other order.
    pub rings: [Option<ChangedCrossing>; 2],
    /// The view to go back to.
    pub camera: Camera,
}

impl Comparison {
    /// `ours` and `theirs` are the first stitches that differ, which are drawn level with each other.
    pub fn new(
        name: String,
        other: &Program,
        theirs: Option<Id>,
        own: &Timeline,
        ours: Option<Id>,
    ) -> Comparison {
        let passes = Passes::of(other);
        Comparison {
            name,
            timeline: Timeline::new(other, &passes, own.axis()),
            passes,
            theirs: theirs.and_then(|id| other.position(id)),
            ours: ours.and_then(|id| own.program().position(id)),
            mistake: None,
            text: None,
            proof: None,
        }
    }

    pub fn of_mistake(other: &Program, own: &Timeline, mistake: Mistake) -> Comparison {
        let name = if mistake.pair.is_some() { "The other order" } else { "The other route" };
        Comparison { mistake: Some(mistake), ..Comparison::new(name.to_owned(), other, None, own, None) }
    }

    pub fn mistake(&self) -> Option<&Mistake> {
        self.mistake.as_ref()
    }

    pub fn program(&self) -> &Program {
        self.timeline.program()
    }

    /// The first stitch that differs: in `own`, the present program, and in the other.
    pub fn parting(&self, own: &Program) -> [Option<Id>; 2] {
        [(own, self.ours), (self.program(), self.theirs)].map(|(program, at)| Some(program.get(at?)?.id))
    }

    pub fn take_axis_of(&mut self, own: &Timeline) {
        self.timeline = Timeline::new(self.timeline.program(), &self.passes, own.axis());
    }

    /// From a place in the present program to the one that is drawn level with it.
    fn offset(&self, own: &Timeline) -> Point {
        let places = || Some((node_centre(&self.timeline, self.theirs?)?, node_centre(own, self.ours?)?));
        places().map_or(Point::default(), |(theirs, ours)| {
            Point::new((theirs.x - ours.x).round(), theirs.y - ours.y)
        })
    }

    /// `None` for a view that shows the present program as usual.
    pub fn scene(&self, view: View, camera: &Camera, theme: &Theme) -> Option<Scene> {
        let timeline = if view == View::Graph { &self.timeline } else { camera.timeline() };
        let mut picture = Picture { timeline, ..camera.picture(View::Tangle) };
        if let Some(Mistake { rings: [own, other], .. }) = self.mistake {
            let ring = if view == View::Graph { other } else { own };
            return Some(picture.tangle().ringing(ring).scene(&Highlights::default(), theme));
        }
        let offset = self.offset(camera.timeline());
        picture.viewport.origin = picture.viewport.origin.moved(offset.x, offset.y);
        let highlights = Highlights { refused: self.theirs.as_slice(), ..Highlights::default() };
        (view == View::Graph).then(|| picture.scene(&highlights, theme))
    }

    /// The part of the world that holds both programs.
    pub fn with_other(&self, own: &Timeline) -> Extent {
        let (offset, own, other) = (self.offset(own), own.extent(), self.timeline.extent());
        let column = |column: &i32| column - offset.x as i32;
        let left = column(other.columns.start()).min(*own.columns.start());
        let right = column(other.columns.end()).max(*own.columns.end());
        Extent { columns: left..=right, time: 0.0..own.time.end.max(other.time.end - offset.y) }
    }
}
