//! What runs through the rows of passes: a line for each loaded needle, and each carrier's way.

use super::Painter;
use crate::machine::{Bed, Carrier, Loop, Needle, Racking};
use crate::scene::{Colour, Point, Rect, RowKind, Segment, Shape, Stroke};
use std::collections::BTreeMap;

/// For each loaded needle: the height that its line has been drawn to, and whether it holds several stitches' loops.
type Open = BTreeMap<Needle, (f64, bool)>;

impl Painter<'_> {
    pub(super) fn lines(&mut self) {
        let (graph, view) = (self.layout, self.view);
        let Some(first) = self.stage.rows().next() else { return };
        let mut state = graph.program.state_at(first.positions.start);
        let mut racking = first.racking_below();
        let mut top = view.y(first.time.start);
        let mut open: Open = state.stacks().map(|(needle, loops)| (needle, (top, is_stack(loops)))).collect();
        let gap_x = |carrier: Carrier, gap: i32| view.x(graph.lanes.carrier(carrier, gap));
        let start = |carrier: Carrier, gap: i32, y: f64| (carrier, vec![Point::new(gap_x(carrier, gap), y)]);
        let mut ways: Vec<(Carrier, Vec<Point>)> =
            state.carriers().iter().map(|active| start(active.carrier, active.gap, top)).collect();
        let mut ended = Vec::new();
        for row in self.stage.rows() {
            let y = view.y(row.middle());
            if let RowKind::Rack(_) = row.kind {
                self.slants(&mut open, [row.racking_below(), row.racking], [top, view.y(row.time.end)]);
            }
            (racking, top) = (row.racking, view.y(row.time.end));
            for (instruction, _) in graph.work_of(&row) {
                state.advance(instruction);
                for needle in <[_; 2]>::from(instruction.op.needles()).into_iter().flatten() {
                    let now = Some(state.loops(needle)).filter(|loops| !loops.is_empty()).map(is_stack);
                    if now != open.get(&needle).map(|&(_, is_stack)| is_stack) {
                        if let Some(line) = open.remove(&needle) {
                            self.loop_line(needle, racking, line, y);
                        }
                        open.extend(now.map(|is_stack| (needle, (y, is_stack))));
                    }
                }
                let carriers = instruction.op.carriers();
                for (&carrier, rank) in carriers.iter().zip(0..) {
                    // Plated yarns run side by side.
                    let y = y + 1.6 * (f64::from(rank) - (carriers.len() - 1) as f64 / 2.0);
                    match (ways.iter().position(|(own, _)| *own == carrier), instruction.gap_after()) {
                        (Some(at), Some(gap)) => travel(&mut ways[at].1, Point::new(gap_x(carrier, gap), y)),
                        (None, Some(gap)) => ways.push(start(carrier, gap, y)),
                        (Some(at), None) => ended.push((ways.remove(at), y)),
                        (None, None) => {}
                    }
                }
            }
        }
        open.into_iter().for_each(|(needle, line)| self.loop_line(needle, racking, line, top));
        for ((carrier, mut way), y) in ended.into_iter().chain(ways.into_iter().map(|way| (way, top))) {
            way.push(Point::new(way[way.len() - 1].x, y));
            for pair in way.windows(2) {
                let line = Rect::between(pair[0], pair[1]).grown(0.6, 0.6);
                if line.meets(view.bounds()) {
                    let (left, right) = (line.left.max(0.0), line.right.min(view.width));
                    self.fill(Rect { left, right, ..line }, self.yarn(carrier));
                }
            }
        }
    }

    /// The back bed's loops slant to their new columns between two heights.
    fn slants(&mut self, open: &mut Open, [from, to]: [Racking; 2], [bottom, top]: [f64; 2]) {
        let mut segments = Vec::new();
        for (&needle, line) in open.iter_mut().filter(|(needle, _)| !needle.bed.is_front()) {
            self.loop_line(needle, from, *line, bottom);
            line.0 = top;
            let ends =
                [Point::new(self.loop_x(needle, from), bottom), Point::new(self.loop_x(needle, to), top)];
            if Rect::between(ends[0], ends[1]).meets(self.view.bounds()) {
                segments.extend([Segment::Move(ends[0]), Segment::Line(ends[1])]);
            }
        }
        let stroke = Stroke::new(self.loop_colour(Bed::Back), 1.2 * self.loop_width());
        self.scene.push(Shape::path(segments).stroked(stroke));
    }

    fn loop_line(&mut self, needle: Needle, racking: Racking, (bottom, is_stack): (f64, bool), top: f64) {
        let (x, width) = (self.loop_x(needle, racking), self.loop_width() * if is_stack { 2.6 } else { 1.0 });
        let line = Rect { left: x, right: x, top, bottom }.grown(width / 2.0, 0.0);
        if line.meets(self.view.bounds()) {
            self.fill(line, self.loop_colour(needle.bed));
        }
    }

    /// On the middle of a pixel, where a thin line is sharp.
    fn loop_x(&self, needle: Needle, racking: Racking) -> f64 {
        self.view.x(self.layout.lanes.needle(needle, racking)).floor() + 0.5
    }

    fn loop_width(&self) -> f64 {
        (self.view.scale_x / 45.0).max(1.0)
    }

    fn loop_colour(&self, bed: Bed) -> Colour {
        self.theme.loop_line.mixed(self.theme.background, if bed.is_front() { 0.1 } else { 0.45 })
    }
}

/// The loops of one plated stitch are not.
fn is_stack(loops: &[Loop]) -> bool {
    loops.iter().any(|held| held.stitch != loops[0].stitch)
}

/// A carrier waits in its gap until its row, and then goes along it.
fn travel(way: &mut Vec<Point>, to: Point) {
    match way[..] {
        [.., before, last]
            if before.y == to.y && last.y == to.y && (last.x - before.x) * (to.x - last.x) > 0.0 =>
        {
            way.pop();
        }
        [.., last] if last.y != to.y => way.push(Point::new(last.x, to.y)),
        _ => {}
    }
    way.push(to);
}
