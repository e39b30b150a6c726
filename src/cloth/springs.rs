//! The step that each strand would take if nothing else pulled on it. Here rib draws in and garter closes up.

use super::stitch::{COURSE, Join, Kind, Stitch, Vector};
use super::web::Web;

pub struct Spring {
    pub from: usize,
    pub to: usize,
    pub rest: Vector,
    pub stiffness: f32,
}

/// Courses hold their spacing more firmly than wales their direction, so that decreases lean.
const ALONG_COURSE: f32 = 1.5;
/// Yarn that jumps from one part of the cloth to another only keeps the parts near each other.
const LOOSE: f32 = 0.02;
/// Yarn that passes more empty needles than this is taken to hang slack.
const WIDEST_GAUGE: f32 = 3.0;

pub fn of(web: &Web, is_doubled: &[bool], is_crossed: &[bool]) -> Vec<Spring> {
    let stitches = &web.stitches;
    let mut springs = Vec::with_capacity(2 * stitches.len());
    for (to, stitch) in stitches.iter().enumerate() {
        for parent in &stitch.parents {
            let from = parent.stitch as usize;
            let (rest, stiffness) = match parent.is_chained {
                true => (Vector::new(web.making[to].heading as f32, 0.0), 1.0),
                false if is_crossed[from] => (Vector::new(0.0, COURSE), 0.15),
                false => (Vector::new(0.0, loop_height(stitches, from, to)), 1.0),
            };
            springs.push(Spring { from, to, rest, stiffness });
        }
        for join in stitch.joins.iter().filter(|join| stitch.parents.iter().all(|it| it.stitch != join.from))
        {
            let from = join.from as usize;
            let climb = web.making[to].level - web.making[from].level;
            let (rest, stiffness) = if join.is_along {
                let is_single = !is_doubled[from] && !is_doubled[to] && join.float.is_none();
                let width = if is_single { spacing(stitches, join, to) } else { 1.0 };
                let (wales, needles) = (join.wales.abs(), web.making[to].column - web.making[from].column);
                let is_slack = needles.abs() as f32 > wales + WIDEST_GAUGE;
                let stiffness =
                    if is_slack { LOOSE } else { ALONG_COURSE / (wales * wales * wales).max(1.0) };
                (Vector::new(join.wales * width, 0.0), stiffness)
            } else {
                let is_near = climb.abs() <= 1 && join.wales.abs() <= 1.0;
                (Vector::new(join.wales, climb as f32 * COURSE), if is_near { 0.5 } else { LOOSE })
            };
            springs.push(Spring { from, to, rest, stiffness });
        }
    }
    springs
}

/// Whether the stitches above and below it have its face. A tuck goes with its child.
pub fn is_in_rib(stitches: &[Stitch], at: usize) -> bool {
    let own = &stitches[at];
    let stitch = own.child.filter(|_| !own.is_knit()).map_or(own, |child| &stitches[child as usize]);
    let mut wale = stitch.parent_indices().take(1).chain(stitch.child.map(|child| child as usize));
    wale.all(|other| stitches[other].face == stitch.face || !stitches[other].is_knit())
}

/// Whether the stitches beside it have its face.
pub fn is_in_ridge(stitches: &[Stitch], at: usize) -> bool {
    let stitch = &stitches[at];
    let mut course = stitch.previous().into_iter().chain(stitch.next.map(|next| next as usize));
    course.all(|other| {
        let is_wale = stitches[other].child == Some(at as u32) || stitch.child == Some(other as u32);
        is_wale || stitches[other].face == stitch.face
    })
}

fn loop_height(stitches: &[Stitch], from: usize, to: usize) -> f32 {
    let (foot, head) = (&stitches[from], &stitches[to]);
    let is_held = || head.parent_indices().any(|parent| stitches[parent].kind == Kind::Tuck);
    let is_ridged = || is_in_ridge(stitches, from) && is_in_ridge(stitches, to);
    COURSE
        * match foot.kind {
            Kind::YarnOver if foot.joins.iter().any(|join| stitches[join.from as usize].is_knit()) => 1.4,
            Kind::YarnOver => 0.6,
            Kind::Knit if is_held() => 1.6,
            Kind::Knit if foot.face != head.face && is_ridged() => 0.76,
            _ => 1.0,
        }
}

fn spacing(stitches: &[Stitch], join: &Join, to: usize) -> f32 {
    let from = join.from as usize;
    let (first, second) = (&stitches[from], &stitches[to]);
    match (first.kind, second.kind) {
        (Kind::Knit, Kind::YarnOver) | (Kind::YarnOver, Kind::Knit) => 1.15,
        _ if first.face != second.face && is_in_rib(stitches, from) && is_in_rib(stitches, to) => 0.68,
        _ => 1.0,
    }
}
