//! Sorts stitches into layers where the cloth has several, and measures each join in wales.

use super::courses::Courses;
use super::stitch::{Kind, MOST_LAYERS, Side};
use super::wales::{Column, Wales};
use super::web::Web;

/// Tells which stitches share their column with a wale of the other face.
pub fn find(web: &mut Web, courses: &Courses, pieces: &[u32]) -> Vec<bool> {
    let by_face = Wales::of(web, pieces, |at| Some(web.stitches[at].face as u8));
    let is_doubled: Vec<bool> = (web.stitches.iter().zip(&web.making).zip(pieces))
        .map(|((stitch, own), &piece)| {
            by_face.at(piece, own.column).is_some_and(|it| it.has(own.level, Some(stitch.face.other() as u8)))
        })
        .collect();
    let folded = layers_of_courses(web, courses);
    // At full gauge each bed holds one layer. At half gauge either bed may work either, and only folds tell.
    for (run, folded) in courses.runs.iter().zip(folded) {
        let is_plain = run.iter().all(|&at| web.stitches[at].face == web.stitches[run[0]].face);
        for &at in run {
            let by_bed = is_doubled[at].then_some(web.stitches[at].face as u8);
            web.stitches[at].layer = if is_plain { folded.or(by_bed) } else { by_bed.or(folded) };
        }
    }
    for at in 0..web.stitches.len() {
        let stitch = &web.stitches[at];
        if let Some(child) = stitch.child.filter(|_| !stitch.is_knit() && stitch.layer.is_none()) {
            web.stitches[at].layer = web.stitches[child as usize].layer;
        }
    }
    measure_joins(web, pieces, &by_face, &is_doubled);
    is_doubled
}

/// The layer of each course that ends in a fold, as those of a tube or a pleat do.
fn layers_of_courses(web: &Web, courses: &Courses) -> Vec<Option<u8>> {
    let below: Vec<_> = courses.runs.iter().map(|run| course_below(web, courses, run)).collect();
    let folds: Vec<_> = (0..below.len()).filter_map(|course| fold(web, courses, &below, course)).collect();
    let mut depths: Vec<Option<usize>> = vec![None; below.len()];
    // Folds follow each other along the yarn, so one sweep each way finds how many lie before each course.
    for &(front, back) in folds.iter().chain(folds.iter().rev()) {
        let nearer = *depths[front].get_or_insert(0);
        depths[back] = depths[back].max(Some(nearer + 1));
    }
    let mut layers: Vec<Option<u8>> =
        depths.iter().map(|depth| u8::try_from((*depth)?).ok().filter(|&it| it < MOST_LAYERS)).collect();
    // A wale changes layers only now and then, as where a pleat ends. Courses that take turns on the wales of one
    // layer, as in linen stitch, seem to change all the time.
    let changes_from = |course: usize| {
        below[course].filter(|&below| depths[below].zip(depths[course]).is_some_and(|(a, b)| a != b))
    };
    for course in 0..below.len() {
        let Some(second) = changes_from(course) else { continue };
        if let Some(third) = changes_from(second) {
            (layers[course], layers[second], layers[third]) = (None, None, None);
        }
    }
    // The first courses have no fold below them, and go with those that they carry.
    for (course, run) in courses.runs.iter().enumerate().rev() {
        let children = run.iter().filter_map(|&at| web.stitches[at].child);
        let mut above = children.map(|child| layers[courses.places[child as usize].0]);
        let shared = above.next().filter(|&first| above.all(|other| other == first)).flatten();
        layers[course] = layers[course].or(shared);
    }
    layers
}

/// If `course` starts with a fold, the two courses that meet there, the one in front first.
fn fold(web: &Web, courses: &Courses, below: &[Option<usize>], course: usize) -> Option<(usize, usize)> {
    let first = courses.runs[course][0];
    let last = web.stitches[first].previous()?;
    let (before, heading) = (courses.places[last].0, web.making[last].heading);
    // The yarn must turn, and into other wales than those that it leaves.
    if heading == web.making[first].heading || [before, below[before]?].contains(&below[course]?) {
        return None;
    }
    // Two colours that change places in every course also turn into other wales.
    let [own, under] = [first, courses.runs[below[course]?][0]].map(|at| &web.stitches[at]);
    if own.yarns != under.yarns && own.face == web.stitches[last].face {
        return None;
    }
    // One stitch in from the edge, since the yarn may pass either side of the very last loop.
    let inner = (web.stitches[last].previous()?, courses.runs[course][1]);
    let twist = web.twist((inner.0, 0), (inner.1, 0)).filter(|&twist| twist != 0)?;
    Some(if twist * heading > 0 { (before, course) } else { (course, before) })
}

/// The one course that carries most of `run`. In most colourwork there is none, as a course stands on several.
fn course_below(web: &Web, courses: &Courses, run: &[usize]) -> Option<usize> {
    let parents = run.iter().filter_map(|&at| web.stitches[at].parent_indices().next());
    let is_cast_on = parents.clone().all(|parent| !web.stitches[parent].is_knit());
    let mut below: Vec<usize> = parents.map(|parent| courses.places[parent].0).collect();
    below.sort_unstable();
    let most = below.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len())?;
    ((is_cast_on || 4 * most.len() >= 3 * below.len()) && run.len() > 1).then_some(most[0])
}

fn measure_joins(web: &mut Web, pieces: &[u32], by_face: &Wales, is_doubled: &[bool]) {
    let by_layer = Wales::of(web, pieces, |at| web.stitches[at].layer);
    for to in 0..web.stitches.len() {
        for which in 0..web.stitches[to].joins.len() {
            let mut join = web.stitches[to].joins[which];
            let from = join.from as usize;
            let (first, second, own) = (&web.stitches[from], &web.stitches[to], &web.making[to]);
            let columns = [web.making[from].column, own.column];
            let (step, is_one_layer) = (columns[1] - columns[0], first.layer == second.layer);
            let is_passed = |column: &&Column| match second.layer {
                Some(_) => {
                    [first.layer, second.layer, None].iter().any(|&layer| column.has(own.level, layer))
                }
                None => column.has_any(own.level),
            };
            let passed = by_layer.between(pieces[to], columns).filter(is_passed).count() as f32;
            let is_interleaved = !is_one_layer
                && first.layer.and(second.layer).is_some()
                && !is_doubled[from]
                && !is_doubled[to];
            let wales = match (join.is_along, is_interleaved) {
                _ if second.kind == Kind::Slack || step == 0 && first.face != second.face => 0.0,
                (true, true) => 0.5 * (1.0 + passed),
                (false, true) => 0.5 * passed,
                (_, false) => 1.0 + passed,
            };
            join.wales = wales * if join.is_along { own.heading } else { step.signum() } as f32;
            if passed > 0.0 {
                // Yarn passes behind a knit and in front of a purl, and between layers it stays inside.
                let is_purl =
                    |it: &Column| !it.has(own.level, Some(Side::Front as u8)) && !it.has(own.level, None);
                let is_in_front = second
                    .layer
                    .map_or_else(|| by_face.between(pieces[to], columns).all(is_purl), |it| it > 0);
                join.float = Some(if is_in_front { Side::Front } else { Side::Back });
            }
            web.stitches[to].joins[which] = join;
        }
    }
}
