//! Finds the loops that cross in cables, and which of them lie in front.

use super::courses::{Courses, Leg, WIDEST_CELL};
use super::web::Web;

/// Sets each stitch's lift, and tells whose loops cross another.
pub fn find(web: &mut Web, courses: &Courses) -> Vec<bool> {
    let mut is_crossed = vec![false; web.stitches.len()];
    for run in &courses.runs {
        let legs_of = |&at: &usize| (0..web.stitches[at].parents.len()).map(move |which| (at, which));
        let legs: Vec<Leg> = run.iter().flat_map(legs_of).filter(|&leg| is_upright(web, leg)).collect();
        let heading = web.making[run[0]].heading;
        let mut lifts = Vec::new();
        for (place, &second) in legs.iter().enumerate() {
            let is_crossing = |first: &&Leg| are_inverted(web, courses, **first, second);
            // Groups cross as blocks, so a few loops in order end the search.
            let mut in_order = 0;
            for first in legs[..place].iter().rev().take(WIDEST_CELL) {
                if !is_crossing(&first) {
                    in_order += 1;
                    if in_order > WIDEST_CELL / 2 {
                        break;
                    }
                    continue;
                }
                // The earlier stitch's loop has come against the course's heading.
                let Some(twist) = web.twist(*first, second).filter(|&twist| twist != 0) else { continue };
                let lift = (-heading * twist.signum()) as i16;
                lifts.extend([(foot(web, *first), lift), (foot(web, second), -lift)]);
            }
        }
        for (at, lift) in lifts {
            web.stitches[at].lift += lift;
            is_crossed[at] = true;
        }
    }
    is_crossed
}

fn foot(web: &Web, (stitch, which): Leg) -> usize {
    web.stitches[stitch].parents[which].stitch as usize
}

fn is_upright(web: &Web, (stitch, which): Leg) -> bool {
    !web.stitches[stitch].parents[which].is_chained && web.making[stitch].loops[which].is_some()
}

/// Whether two loops stand in one order at their feet and in the other at their heads.
fn are_inverted(web: &Web, courses: &Courses, first: Leg, second: Leg) -> bool {
    let feet = [foot(web, first), foot(web, second)];
    let [(first_course, first_place), (second_course, second_place)] = feet.map(|at| courses.places[at]);
    let below = if first_course == second_course {
        web.making[feet[0]].heading * if second_place > first_place { 1 } else { -1 }
    } else {
        web.making[feet[1]].column - web.making[feet[0]].column
    };
    let above = web.making[second.0].column - web.making[first.0].column;
    below.signum() * above.signum() < 0
}
