//! Cells too small for marks: a patch of colour for each, the paler where its loops end on the back bed.

use super::Painter;
use crate::machine::Op;
use crate::scene::{Mosaic, Point, Rect, Shape};

/// The least height and width of a patch, in pixels.
const PATCH: f64 = 1.5;

impl Painter<'_> {
    pub(super) fn patches(&mut self) {
        let (graph, view, paper) = (self.layout, self.view, self.theme.background);
        let Some((left, right)) = graph.program.columns() else { return };
        let stride = (PATCH / view.scale_x).ceil().max(1.0) as i32;
        let (left, right) = (left.max(*view.columns().start()), right.min(*view.columns().end()));
        let left = left - left.rem_euclid(stride);
        let slices: Vec<_> = self.stage.slices(PATCH).collect();
        let (Some(first), Some(last), true) = (slices.first(), slices.last(), left <= right) else { return };
        let columns = ((right - left) / stride + 1) as usize;
        let mut colours = vec![paper; columns * slices.len()];
        let (mut painted, mut patches) = (None, vec![paper; columns]);
        for (slice, line) in slices.iter().zip(colours.rchunks_mut(columns)) {
            let Some(row) = graph.timeline.row_at((slice.start + slice.end) / 2.0) else { continue };
            if painted.as_ref() != Some(&row) {
                patches.fill(paper);
                for (instruction, _) in graph.work_of(&row) {
                    let (needle, wash) = match instruction.op {
                        Op::Stitch(stitch) => (stitch.needle, 0.0),
                        Op::Xfer { to: needle, .. } | Op::Drop(needle) => (needle, 0.1),
                        _ => continue,
                    };
                    let at = usize::try_from((needle.column(row.racking) - left).div_euclid(stride)).ok();
                    if let Some(patch) = at.and_then(|at| patches.get_mut(at)) {
                        let wash = if needle.bed.is_front() { wash } else { 0.55 };
                        *patch = self.colour_of(instruction.op.carriers()).mixed(paper, wash);
                    }
                }
                painted = Some(row);
            }
            line.copy_from_slice(&patches);
        }
        let corner = |column: i32, time: f64| view.to_pixels(Point::new(f64::from(column) - 0.5, time));
        let rect = Rect::between(corner(left, first.start), corner(left + columns as i32 * stride, last.end));
        self.scene.push(Shape::mosaic(Mosaic { rect, columns, colours }));
    }
}
