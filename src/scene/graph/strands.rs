//! The lines that join dependent instructions: one for each loaded needle and each carrier.

use super::Painter;
use crate::machine::{Carrier, Instruction, Needle, Racking, State};
use crate::scene::{Point, Segment, Shape, Stroke};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// With fewer pixels a column, lines would run together.
const NARROWEST_COLUMN: f64 = 7.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Needle(Needle),
    Carrier(Carrier),
}

/// A line that has yet to meet its next instruction.
struct Strand {
    segments: Vec<Segment>,
    end: Point,
    stroke: Stroke,
}

impl Strand {
    /// Leaves and arrives upright.
    fn reach(&mut self, to: Point) {
        let middle = (self.end.y + to.y) / 2.0;
        self.segments.push(if to.x == self.end.x {
            Segment::Line(to)
        } else {
            Segment::Cubic(Point::new(self.end.x, middle), Point::new(to.x, middle), to)
        });
        self.end = to;
    }
}

struct Tracer<'a, 'b> {
    painter: &'a mut Painter<'b>,
    state: State,
    racking: Racking,
    /// The needles that are in view at some racking.
    needles: RangeInclusive<i32>,
    open: FxHashMap<Holder, Strand>,
}

impl Painter<'_> {
    pub(super) fn strands(&mut self) {
        let (program, timeline, view) = (self.layout.program, self.layout.timeline, self.view);
        let shown = self.stage.positions();
        let rows = shown.start.saturating_sub(1)..program.len().min(shown.end + 1);
        let instructions = program.range(rows.clone());
        let Some(first) = instructions.clone().next().filter(|_| view.scale_x >= NARROWEST_COLUMN) else {
            return;
        };
        let sway = instructions.clone().map(|i| i.racking.floor().abs()).max().unwrap_or(0);
        let needles = view.columns().start().saturating_sub(sway)..=view.columns().end().saturating_add(sway);
        let state = program.state_at(rows.start);
        let loaded = state.stacks().map(|(needle, _)| Holder::Needle(needle));
        let holders: Vec<Holder> =
            loaded.chain(state.carriers().iter().map(|active| Holder::Carrier(active.carrier))).collect();
        let mut tracer =
            Tracer { painter: self, state, racking: first.racking, needles, open: Default::default() };
        for holder in holders {
            tracer.start(holder, 0.0, view.y(timeline.span(0..rows.start).end));
        }
        for (instruction, position) in instructions.zip(rows.clone()) {
            tracer.follow(instruction, position);
        }
        let top = view.y(timeline.span(rows).end + 0.25);
        for (_, mut strand) in tracer.open {
            strand.reach(Point::new(strand.end.x, top));
            self.scene.push(Shape::path(strand.segments).stroked(strand.stroke));
        }
    }
}

impl Tracer<'_, '_> {
    fn follow(&mut self, instruction: &Instruction, position: usize) {
        let stage = self.painter.stage;
        let (middle, half) = (stage.y(position), self.painter.layout.node_height() / 2.0);
        if instruction.racking.floor() != self.racking.floor() {
            self.rack(instruction.racking, stage.y(position - 1) - half, middle + half);
        }
        let shift = self.painter.shift(instruction);
        let (from, to) = instruction.op.needles();
        let needles = [from, to].into_iter().flatten().map(Holder::Needle);
        let holders = needles.chain(instruction.op.carriers().iter().copied().map(Holder::Carrier));
        for holder in holders.clone() {
            if let (Some(mut strand), Some(x)) = (self.open.remove(&holder), self.x(holder)) {
                strand.reach(Point::new(x + shift.x, middle + half + shift.y));
                self.painter.scene.push(Shape::path(strand.segments).stroked(strand.stroke));
            }
        }
        self.state.advance(instruction);
        holders.for_each(|holder| self.start(holder, shift.x, middle - half + shift.y));
    }

    /// The back bed's loops slant to their new columns between two heights.
    fn rack(&mut self, racking: Racking, from: f64, to: f64) {
        self.racking = racking;
        let Painter { view, layout: graph, .. } = *self.painter;
        for (holder, strand) in &mut self.open {
            if let Holder::Needle(needle) = *holder
                && !needle.bed.is_front()
            {
                if strand.end.y > from {
                    strand.reach(Point::new(strand.end.x, from));
                }
                strand.reach(Point::new(view.x(graph.lanes.needle(needle, racking)), to));
            }
        }
    }

    /// `None` if it holds nothing, or never comes into view.
    fn x(&self, holder: Holder) -> Option<f64> {
        let lanes = &self.painter.layout.lanes;
        let x = match holder {
            Holder::Needle(needle)
                if self.state.is_empty(needle) || !self.needles.contains(&needle.index) =>
            {
                return None;
            }
            Holder::Needle(needle) => lanes.needle(needle, self.racking),
            Holder::Carrier(carrier) => lanes.carrier(carrier, self.state.carrier(carrier)?.gap),
        };
        Some(self.painter.view.x(x))
    }

    fn start(&mut self, holder: Holder, shift: f64, y: f64) {
        let Some(x) = self.x(holder) else { return };
        let Painter { view, theme, .. } = *self.painter;
        let width = (view.scale_x / 45.0).max(0.8);
        let stroke = match holder {
            Holder::Needle(needle) if self.state.loops(needle).len() > 1 => {
                Stroke::new(theme.loop_line, 2.0 * width)
            }
            Holder::Needle(_) => Stroke::new(theme.loop_line, width),
            Holder::Carrier(carrier) => Stroke::new(self.painter.yarn(carrier), width),
        };
        let end = Point::new(x + shift, y);
        self.open.insert(holder, Strand { segments: vec![Segment::Move(end)], end, stroke });
    }
}
