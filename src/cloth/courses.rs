//! Courses, and which of two stitches in them lies in front.
//!
//! Whether two strands cross depends on the schedule: a racking may carry a loop behind a stitch's parent, or
//! behind the stitch. The writhe of a closed path does not, since whatever slides past a stitch crosses the path
//! once going in and once coming out. So depth is read from cells: up one loop, along the yarn, down another
//! loop, and back along the yarn below. A cell that lies flat has no writhe.

use super::stitch::Kind;
use super::web::{Thread, Web};
use smallvec::SmallVec;

/// The longest side of a cell, in stitches. No cable is wider.
pub const WIDEST_CELL: usize = 24;
/// How many courses down a cell may reach, as it must for a slipped stitch.
const DEEPEST_CELL: usize = 5;

/// Runs of stitches that follow each other along a yarn in one direction.
pub struct Courses {
    pub runs: Vec<Vec<usize>>,
    /// For each stitch, its run and its place in that.
    pub places: Vec<(usize, usize)>,
}

/// A loop, as a stitch and which of its parents.
pub type Leg = (usize, usize);

type Path = SmallVec<[(Thread, i32); 16]>;

impl Courses {
    /// Also marks the joins that run along a course, and the twisted tucks.
    pub fn of(web: &mut Web) -> Courses {
        let twisted: Vec<usize> = (0..web.stitches.len()).filter(|&at| web.is_twisted(at)).collect();
        for &at in &twisted {
            web.making[at].heading *= -1;
        }
        for at in 0..web.stitches.len() {
            for which in 0..web.stitches[at].joins.len() {
                let from = web.stitches[at].joins[which].from as usize;
                web.stitches[at].joins[which].is_along = web.is_along(from, at);
            }
        }
        let stitches = &web.stitches;
        let following = |&at: &usize| {
            let next = stitches[at].next? as usize;
            (stitches[next].previous() == Some(at) && stitches[next].joins[0].is_along).then_some(next)
        };
        let is_first = |&at: &usize| stitches[at].previous().is_none_or(|it| following(&it) != Some(at));
        let runs: Vec<Vec<usize>> = (0..stitches.len())
            .filter(is_first)
            .map(|first| std::iter::successors(Some(first), following).collect())
            .collect();
        let mut places = vec![(0, 0); stitches.len()];
        for (course, run) in runs.iter().enumerate() {
            run.iter().enumerate().for_each(|(place, &at)| places[at] = (course, place));
        }
        for at in twisted {
            if web.stitches[at].kind == Kind::YarnOver {
                web.stitches[at].kind = Kind::Twisted { leans_right: web.twists_right(at) };
            }
        }
        Courses { runs, places }
    }
}

impl Web {
    fn is_twisted(&self, at: usize) -> bool {
        let stitch = &self.stitches[at];
        let (Some(previous), Some(next)) = (stitch.previous(), stitch.next) else { return false };
        let [previous, own, next] = [previous, at, next as usize].map(|at| &self.making[at]);
        !stitch.is_knit()
            && previous.heading == -own.heading
            && next.heading == -own.heading
            && (next.column - previous.column) * next.heading > 0
    }

    /// The yarn leaves a twisted tuck in front of its loop or behind it, which twists the cell above that yarn.
    fn twists_right(&self, at: usize) -> bool {
        let leg_above = |foot: usize| {
            let child = self.stitches[foot].child? as usize;
            Some((child, self.stitches[child].parent_indices().position(|parent| parent == foot)?))
        };
        let legs = leg_above(at).zip(self.stitches[at].next.and_then(|next| leg_above(next as usize)));
        let twist = legs.and_then(|(own, next)| self.twist(own, next).or_else(|| self.twist(next, own)));
        twist.is_some_and(|twist| twist < 0)
    }

    fn is_along(&self, from: usize, to: usize) -> bool {
        let (first, second) = (&self.making[from], &self.making[to]);
        let step = (second.column - first.column) * second.heading;
        // A tuck's column is a guess, and its child may have moved.
        let least = if self.stitches[from].is_knit() && self.stitches[to].is_knit() { 0 } else { -2 };
        let is_parent = self.stitches[to]
            .parents
            .iter()
            .any(|parent| parent.stitch as usize == from && !parent.is_chained);
        first.heading == second.heading && step >= least && !is_parent
    }

    /// How the cell between two loops is twisted, if they have one: positive where the strand that goes right is
    /// in front. The stitch of `first` is the earlier along their yarn.
    pub fn twist(&self, first: Leg, second: Leg) -> Option<i32> {
        let mut path = self.yarn_between(first.0, second.0)?;
        let mut feet = [self.descend(first, 1, &mut path)?, self.descend(second, -1, &mut path)?];
        for _ in 0..2 * DEEPEST_CELL {
            let forward = self.yarn_between(feet[1], feet[0]);
            let backward =
                || Some(self.yarn_between(feet[0], feet[1])?.iter().map(|it| (it.0, -1)).collect());
            if let Some(floor) = forward.or_else(backward) {
                path.extend(floor);
                return Some(-self.writhe(&path));
            }
            let higher = usize::from(self.making[feet[1]].level > self.making[feet[0]].level);
            feet[higher] = self.descend((feet[higher], 0), [1, -1][higher], &mut path)?;
        }
        None
    }

    /// Adds a loop to the path, and gives the stitch at its foot.
    fn descend(&self, (stitch, which): Leg, sense: i32, path: &mut Path) -> Option<usize> {
        path.push(((*self.making[stitch].loops.get(which)?)?, sense));
        Some(self.stitches[stitch].parents[which].stitch as usize)
    }

    fn yarn_between(&self, first: usize, last: usize) -> Option<Path> {
        let (mut path, mut at) = (Path::new(), last);
        while at != first {
            path.push((self.making[at].yarn, 1));
            at = self.stitches[at].previous().filter(|_| path.len() <= WIDEST_CELL)?;
        }
        Some(path)
    }

    fn writhe(&self, path: &Path) -> i32 {
        let sense_of = |thread: Thread| path.iter().filter(|it| it.0 == thread).map(|it| it.1).sum::<i32>();
        let crossings = |&(over, sense): &(Thread, i32)| {
            self.passes_over[over as usize].iter().map(move |&(under, count)| count * sense * sense_of(under))
        };
        path.iter().flat_map(crossings).sum()
    }
}
