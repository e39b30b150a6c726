//! Another program, shown beside the present one.

use super::camera::Camera;
use super::picture::View;
use crate::editor::document::Work;
use crate::machine::{Id, Passes, Program};
use crate::scene::{Extent, Highlights, Point, Scene, Theme, node_centre};
use crate::tangle::ChangedCrossing;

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
    mistake: Option<Mistake>,
}

pub struct Mistake {
    pub pair: [Id; 2],
    /// In the present program, and in the other order.
    pub rings: [Option<ChangedCrossing>; 2],
    /// The view to go back to.
    pub camera: Camera,
}

impl Comparison {
    /// `ours` and `theirs` are the first stitches that differ, which are drawn level with each other.
    pub fn new(
        name: String,
        other: Program,
        theirs: Option<Id>,
        own: &Program,
        ours: Option<Id>,
    ) -> Comparison {
        let marked = theirs.and_then(|id| other.position(id));
        let own_place = ours.and_then(|id| node_centre(own, own.position(id)?));
        let offset = match (marked.and_then(|position| node_centre(&other, position)), own_place) {
            (Some(theirs), Some(ours)) => Point::new((theirs.x - ours.x).round(), theirs.y - ours.y),
            _ => Point::default(),
        };
        Comparison { name, passes: Passes::of(&other), program: other, marked, offset, mistake: None }
    }

    pub fn of_mistake(program: Program, mistake: Mistake) -> Comparison {
        let (name, passes) = ("The other order".to_owned(), Passes::of(&program));
        Comparison { name, passes, program, marked: None, offset: Point::default(), mistake: Some(mistake) }
    }

    pub fn mistake(&self) -> Option<&Mistake> {
        self.mistake.as_ref()
    }

    /// `None` for a view that shows the present program as usual.
    pub fn scene(&self, view: View, work: &Work, camera: &Camera, theme: &Theme) -> Option<Scene> {
        let mut picture = match view {
            View::Graph => camera.picture(View::Tangle, &self.program, &self.passes),
            View::Tangle => camera.picture(View::Tangle, work.program(), work.passes()),
        };
        if let Some(Mistake { rings: [own, other], .. }) = self.mistake {
            let ring = if view == View::Graph { other } else { own };
            return Some(picture.tangle().ringing(ring).scene(&Highlights::default(), theme));
        }
        picture.viewport.origin = picture.viewport.origin.moved(self.offset.x, self.offset.y);
        let highlights = Highlights { refused: self.marked.as_slice(), ..Highlights::default() };
        (view == View::Graph).then(|| picture.scene(&highlights, theme))
    }

    /// The part of the world that holds both programs.
    pub fn with_other(&self, own: Extent) -> Extent {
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
