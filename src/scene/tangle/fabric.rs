//! The tangle from afar: a wale for each needle, in the colour of the loop that shows there, crossed by the
//! courses of yarn. Loops made on the back bed are paler, so that a texture shows.

use super::Painter;
use super::strands::Pen;
use crate::knitout::MAX_RACKING;
use crate::machine::{Carrier, Direction, Instruction, MAX_CARRIERS, Needle, Op, State, StitchKind};
use crate::scene::{Point, Shape, Stroke};
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

/// The least width and height, in pixels, of a patch of one colour.
const PATCH: f64 = 2.0;
/// A texture that needs more lines than this is drawn with taller patches.
const MOST_LINES: usize = 7_000;
/// With more rows than this to a patch, only its last rows are read.
const LONGEST_READ: usize = 1_000;
/// Courses are drawn while passes have this many pixels each, on average.
const THINNEST_COURSE: f64 = 3.0;

/// A loop's yarn, and whether it was made on the back.
type Look = (Carrier, bool);

/// What shows on each needle of the front and of the back, sliders and all. Racking is too small to see.
struct Beds {
    first: i32,
    looks: Vec<[Option<Look>; 2]>,
}

impl Beds {
    fn of(state: &State, needles: &RangeInclusive<i32>) -> Beds {
        let mut beds = Beds { first: *needles.start(), looks: vec![[None; 2]; needles.clone().count()] };
        for (needle, loops) in state.stacks() {
            beds.replace(needle, loops.first().map(|outer| (outer.carrier, !needle.bed.is_front())));
        }
        beds
    }

    fn replace(&mut self, needle: Needle, look: Option<Look>) -> Option<Look> {
        let looks = self.looks.get_mut(usize::try_from(needle.index - self.first).ok()?)?;
        std::mem::replace(&mut looks[usize::from(!needle.bed.is_front())], look)
    }

    fn follow(&mut self, instruction: &Instruction) {
        match (&instruction.op, instruction.op.needles()) {
            (Op::Stitch(stitch), (_, to)) => {
                let old =
                    self.replace(stitch.needle, Some((stitch.carriers[0], !stitch.needle.bed.is_front())));
                // A tuck hides behind the loop that is there.
                let old_place = if stitch.kind == StitchKind::Tuck { Some(stitch.needle) } else { to };
                old_place.filter(|_| old.is_some()).map(|needle| self.replace(needle, old));
            }
            (Op::Xfer { from, to }, _) => {
                _ = self.replace(*from, None).map(|look| self.replace(*to, Some(look)))
            }
            (Op::Drop(needle), _) => _ = self.replace(*needle, None),
            _ => {}
        }
    }

    fn shown(&self, column: i32) -> Option<Look> {
        let [front, back] = self.looks.get(usize::try_from(column - self.first).ok()?)?;
        front.or(*back)
    }
}

impl Painter<'_> {
    pub(super) fn fabric(&mut self) {
        self.wales();
        self.courses();
    }

    fn wales(&mut self) {
        let stride = (PATCH / self.view.scale_x).ceil().max(1.0) as i32;
        let mut pens = self.wale_lines(stride, PATCH);
        let lines = pens.values().map(|pen| pen.segments.len() / 2).sum::<usize>();
        if lines > MOST_LINES {
            pens = self.wale_lines(stride, PATCH * lines.div_ceil(MOST_LINES).next_power_of_two() as f64);
        }
        let pitch = f64::from(stride) * self.view.scale_x;
        // Thin wales overlap a little, since seams between them would only flicker.
        let width = if pitch >= 6.0 { 0.72 * pitch } else { pitch + 0.5 };
        let wash = if self.course_passes().is_some() { 0.45 } else { 0.15 };
        for ((carrier, is_back), pen) in pens {
            let paleness = if is_back { 0.42 + 0.65 * wash } else { wash };
            let colour = self.yarn(carrier).mixed(self.theme.background, paleness);
            self.scene.push(Shape::path(pen.segments).stroked(Stroke::new(colour, width)));
        }
    }

    /// A line for each run of one look, in patches of `stride` needles by `height` pixels.
    fn wale_lines(&self, stride: i32, height: f64) -> BTreeMap<Look, Pen> {
        let (view, program, rows) = (self.view, self.tangle.program, self.tangle.rows());
        let Some((left, right)) = program.columns() else { return BTreeMap::new() };
        let racked = MAX_RACKING;
        let (left, right) =
            ((left - racked).max(*view.columns().start()), (right + racked).min(*view.columns().end()));
        let needles = left - racked..=right + racked;
        let columns: Vec<i32> = (left - left.rem_euclid(stride)..=right).step_by(stride as usize).collect();

        let step = ((height / view.scale_y).ceil() as usize).clamp(1, program.len().max(1));

        // A state does not say on which bed a loop was made, so reading starts a few courses early.
        let lead = |position: usize| position.saturating_sub(LONGEST_READ);
        let mut read = lead(rows.start / step * step);
        let mut beds = Beds::of(&program.state_at(read), &needles);
        let mut runs: Vec<(Option<Look>, usize)> = vec![(None, 0); columns.len()];
        let mut pens: BTreeMap<Look, Pen> = BTreeMap::new();
        let mut end_run = |column: i32, look: Option<Look>, rows: Range<usize>| {
            let x = view.x(f64::from(column) + f64::from(stride - 1) / 2.0);
            let [from, to] = [rows.start, rows.end].map(|row| Point::new(x, view.y(row as f64).round()));
            look.inspect(|&look| pens.entry(look).or_default().line(from, to));
        };
        for start in (rows.start / step * step..rows.end).step_by(step) {
            let middle = program.len().min(start + step.div_ceil(2));
            if read < lead(lead(middle)) {
                read = lead(middle);
                beds = Beds::of(&program.state_at(read), &needles);
            }
            program.range(read..middle).for_each(|instruction| beds.follow(instruction));
            read = middle;
            for (&column, run) in columns.iter().zip(&mut runs) {
                let look = (column..column + stride).find_map(|column| beds.shown(column));
                if look != run.0 {
                    end_run(column, run.0, run.1..start);
                    *run = (look, start);
                }
            }
        }
        columns.iter().zip(runs).for_each(|(&column, (look, start))| end_run(column, look, start..rows.end));
        pens
    }

    /// The passes in view, if they are far enough apart to show their yarn.
    fn course_passes(&self) -> Option<Range<usize>> {
        let (passes, rows) = (self.tangle.passes, self.tangle.rows());
        let all = passes.index_at(rows.start).unwrap_or(0)..passes.index_at(rows.end)? + 1;
        (all.len() as f64 * THINNEST_COURSE <= rows.len() as f64 * self.view.scale_y).then_some(all)
    }

    fn courses(&mut self) {
        let mut pens: BTreeMap<Carrier, Pen> = BTreeMap::new();
        let mut parked: [Option<Point>; MAX_CARRIERS] = [None; MAX_CARRIERS];
        for pass in &self.tangle.passes.list()[self.course_passes().unwrap_or_default()] {
            let (left, right) = (f64::from(pass.columns.0) - 0.5, f64::from(pass.columns.1) + 0.5);
            let (from, to) =
                if pass.kind.direction == Some(Direction::Left) { (right, left) } else { (left, right) };
            let [from, to] = [(from, pass.start), (to, pass.end)]
                .map(|(x, row)| self.view.to_pixels(Point::new(x, row as f64)));
            for &carrier in pass.kind.carriers.iter() {
                let pen = pens.entry(carrier).or_default();
                let waited = parked[usize::from(carrier.0)].replace(to);
                if let Some(last) = waited.filter(|last| (last.x - from.x).abs() <= 2.5 * self.view.scale_x) {
                    pen.line(last, from);
                }
                pen.line(from, to);
            }
        }
        for (carrier, pen) in pens {
            self.scene
                .push(Shape::path(pen.segments).stroked(Stroke::new(self.yarn(carrier), 1.3).rounded()));
        }
    }
}
