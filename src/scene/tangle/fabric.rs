//! The tangle from afar: a wale for each needle, in the colour of the loop that shows there, crossed by the
//! courses of yarn. Loops made on the back bed are paler, so that a texture shows.

use super::Painter;
use super::strands::Pens;
use crate::knitout::MAX_RACKING;
use crate::machine::{Carrier, Direction, Instruction, MAX_CARRIERS, Needle, Op, State, StitchKind};
use crate::scene::{Colour, Mosaic, Point, Rect, Shape, Stroke};
use std::ops::{Range, RangeInclusive};

/// The least width and height, in pixels, of a patch of one colour.
const PATCH: f64 = 2.0;
/// Wales with this many pixels each have gaps between them.
const SPACED_WALE: f64 = 6.0;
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
        let Some(mosaic) = self.patches() else { return };
        let (rect, columns) = (mosaic.rect, mosaic.columns);
        let pitch = rect.width() / columns as f64;
        self.scene.push(Shape::mosaic(mosaic));
        for edge in (0..=columns).filter(|_| pitch >= SPACED_WALE) {
            let x = rect.left + edge as f64 * pitch;
            self.fill(Rect { left: x, right: x, ..rect }.grown(0.14 * pitch, 1.0), self.theme.background);
        }
    }

    /// For each yarn, the colours of a loop made on the front and of one made on the back.
    fn palette(&self) -> Vec<[Colour; 2]> {
        let wash = if self.course_passes().is_some() { 0.45 } else { 0.15 };
        let shades =
            |yarn: Colour| [wash, 0.42 + 0.65 * wash].map(|pale| yarn.mixed(self.theme.background, pale));
        (0..MAX_CARRIERS).map(|carrier| shades(self.yarn(Carrier(carrier as u8)))).collect()
    }

    /// Patches start at fixed needles and rows, so that panning is steady.
    fn patches(&self) -> Option<Mosaic> {
        let (view, program, timeline) = (self.view, self.layout.program, self.layout.timeline);
        let (left, right) = program.columns()?;
        let stride = (PATCH / view.scale_x).ceil().max(1.0) as i32;
        let slices: Vec<Range<f64>> = self.stage.slices(PATCH).collect();
        let left = (left - MAX_RACKING).max(*view.columns().start());
        let right = (right + MAX_RACKING).min(*view.columns().end());
        let needles = left - MAX_RACKING..=right + MAX_RACKING;
        let columns: Vec<i32> = (left - left.rem_euclid(stride)..=right).step_by(stride as usize).collect();
        let (bottom, top) = (slices.first()?.start, slices.last()?.end);
        let corner = |column: i32, time: f64| view.to_pixels(Point::new(f64::from(column) - 0.5, time));
        let rect = Rect::between(corner(*columns.first()?, bottom), corner(columns.last()? + stride, top));

        // A state does not say on which bed a loop was made, so reading starts a few courses early.
        let lead = |position: usize| position.saturating_sub(LONGEST_READ);
        let done_by = |time: f64| timeline.row_at(time).map_or(program.len(), |row| row.positions.end);
        let mut read = lead(done_by(bottom));
        let mut beds = Beds::of(&program.state_at(read), &needles);
        let palette = self.palette();
        let mut colours = vec![self.theme.background; columns.len() * slices.len()];
        for (slice, patches) in slices.iter().zip(colours.rchunks_mut(columns.len())) {
            let middle = done_by((slice.start + slice.end) / 2.0);
            if read < lead(lead(middle)) {
                read = lead(middle);
                beds = Beds::of(&program.state_at(read), &needles);
            }
            program.range(read..middle).for_each(|instruction| beds.follow(instruction));
            read = middle;
            for (&column, patch) in columns.iter().zip(patches) {
                if let Some((carrier, is_back)) = (column..column + stride).find_map(|at| beds.shown(at)) {
                    *patch = palette[usize::from(carrier.0)][usize::from(is_back)];
                }
            }
        }
        Some(Mosaic { rect, columns: columns.len(), colours })
    }

    /// The passes in view, if they are far enough apart to show their yarn.
    fn course_passes(&self) -> Option<Range<usize>> {
        let shown = self.stage.positions();
        let all = self.layout.timeline.passes_in(shown.clone());
        (all.len() as f64 * THINNEST_COURSE <= self.stage.strip(shown).height()).then_some(all)
    }

    fn courses(&mut self) {
        let mut pens = Pens(Vec::new());
        let mut parked: [Option<Point>; MAX_CARRIERS] = [None; MAX_CARRIERS];
        for index in self.course_passes().unwrap_or_default() {
            let (pass, time) = (&self.layout.timeline.passes()[index], self.layout.timeline.pass_time(index));
            let level = if self.layout.is_by_pass() { 0.5 } else { 0.0 };
            let (left, right) = (f64::from(pass.columns.0) - 0.5, f64::from(pass.columns.1) + 0.5);
            let (from, to) =
                if pass.kind.direction == Some(Direction::Left) { (right, left) } else { (left, right) };
            let [from, to] = [(from, time.start + level), (to, time.end - level)]
                .map(|(x, time)| self.view.to_pixels(Point::new(x, time)));
            for &carrier in pass.kind.carriers.iter() {
                let pen = pens.of(carrier);
                let waited = parked[usize::from(carrier.0)].replace(to);
                if let Some(last) = waited.filter(|last| (last.x - from.x).abs() <= 2.5 * self.view.scale_x) {
                    pen.line(last, from);
                }
                pen.line(from, to);
            }
        }
        for (carrier, pen) in pens.0 {
            self.scene
                .push(Shape::path(pen.segments).stroked(Stroke::new(self.yarn(carrier), 1.3).rounded()));
        }
    }
}
