//! Nodes, with their labels and ports.

use super::{Graph, Painter};
use crate::diagnostic::quote;
use crate::machine::{Instruction, Loop, Mark, Op, State};
use crate::scene::glyphs::FRONT_TINT;
use crate::scene::highlights::Emphasis;
use crate::scene::shapes::text_width;
use crate::scene::{Colour, Point, Rect, Row, Shape, Stroke, Text};

/// From this many pixels a row there is room for ports.
const ROW_WITH_PORTS: f64 = 24.0;
const SMALLEST_LABEL: f64 = 8.5;
const SMALLEST_PORT_LABEL: f64 = 6.5;

impl Graph<'_> {
    pub(super) fn node_height(&self) -> f64 {
        let row = self.view.scale_y;
        if row >= ROW_WITH_PORTS { 0.54 * row } else { (0.82 * row).min(0.54 * ROW_WITH_PORTS) }
    }

    pub(super) fn box_of(&self, position: usize, row: &Row) -> Option<Rect> {
        let (left, right) = self.lanes.span(self.program, position)?;
        let centre = self.view.to_pixels(Point::new((left + right) / 2.0, row.middle()));
        Some(Rect::around(centre, ((right - left) * self.view.scale_x).max(2.0), self.node_height()))
    }
}

impl Painter<'_> {
    pub(super) fn nodes(&mut self) {
        let (program, rows) = (self.layout.program, self.stage.positions());
        let mut state = (self.view.scale_y >= ROW_WITH_PORTS).then(|| program.state_at(rows.start));
        for (instruction, position) in program.range(rows.clone()).zip(rows) {
            let shift = self.shift(instruction);
            let node = self.layout.node(position).map(|node| node.moved(shift.x, shift.y));
            let node = node.filter(|node| node.grown(12.0, 12.0).meets(self.view.bounds()));
            if let Some(node) = node {
                self.body(instruction, position, node);
                self.label(instruction, node);
            }
            if let Some(state) = &mut state {
                node.inspect(|node| {
                    self.ports(instruction, state, instruction.gap_before(), node.bottom + 1.0)
                });
                state.advance(instruction);
                node.inspect(|node| self.ports(instruction, state, instruction.gap_after(), node.top - 1.0));
            }
            if let Some(node) = node {
                self.badges(position, node);
            }
        }
    }

    /// How far an animation has an instruction from its place, in pixels.
    pub(super) fn shift(&self, instruction: &Instruction) -> Point {
        let offset = self.highlights.offset(instruction.id);
        Point::new(offset.x * self.view.scale_x, -offset.y * self.view.scale_y)
    }

    fn body(&mut self, instruction: &Instruction, position: usize, node: Rect) {
        let (theme, op) = (self.theme, &instruction.op);
        let colour = self.colour_of(op.carriers());
        let radius = if op.needles().1.is_some() { 1.5 } else { 0.28 * node.height() };
        let weight = (node.height() / 16.0).clamp(0.7, 2.0);
        // As in every picture, work that leaves its loops on the front is the darker.
        let (own, target) = op.needles();
        let landing = if let Op::Xfer { .. } = op { target } else { own };
        let is_on_back = landing.is_some_and(|needle| !needle.bed.is_front());
        let shape = Shape::rect(node, radius).of(instruction.id);
        self.scene.push(match (node.height() < 5.0, op.is_implied()) {
            (true, true) => shape.filled(colour.with_opacity(0.28)),
            (true, false) => {
                shape.filled(if is_on_back { colour.mixed(theme.background, 0.55) } else { colour })
            }
            (false, true) => shape
                .filled(theme.background.with_opacity(0.75))
                .stroked(Stroke::new(colour.with_opacity(0.55), 0.7 * weight).dashed(2.5 * weight)),
            (false, false) => {
                let tint = match op {
                    Op::Stitch(_) | Op::Xfer { .. } if !is_on_back => FRONT_TINT,
                    _ => 0.0,
                };
                shape.filled(theme.node.mixed(colour, tint)).stroked(Stroke::new(colour, weight))
            }
        });
        let Some(emphasis) = self.highlights.emphasis(position) else { return };
        let ring = match emphasis {
            Emphasis::Refused => Stroke::new(theme.refusal, 1.7 * weight).dashed(4.0 * weight),
            Emphasis::Selected => Stroke::new(theme.selection, 2.0 * weight),
            Emphasis::Hovered => Stroke::new(theme.ink, weight),
        };
        let room = 2.0 * weight;
        self.scene.push(Shape::rect(node.grown(room, room), radius + room).stroked(ring).of(instruction.id));
    }

    fn label(&mut self, instruction: &Instruction, node: Rect) {
        let size = (0.53 * node.height()).max((0.82 * node.height()).min(10.0));
        if size < SMALLEST_LABEL {
            return;
        }
        let name = match instruction.op {
            Op::Mark(Mark::Extension(text)) => {
                quote(self.layout.program.source().text(text).0).trim_matches('`').to_owned()
            }
            op => op.word().to_owned(),
        };
        let fitted = |text: String| {
            let size = size.min((node.width() - 3.0) / text_width(&text, 1.0));
            (size >= SMALLEST_LABEL).then(|| Text::centred(node.centre(), text, size))
        };
        let numbered = format!("{}:{name}", instruction.id.number());
        let Some(text) = fitted(numbered).or_else(|| fitted(name)) else { return };
        let ink = if instruction.op.is_implied() { self.theme.faint_ink } else { self.theme.ink };
        self.scene.push(Shape::text(text, ink).of(instruction.id));
    }

    /// The ports along one edge of a node, given the state and the carriers' gap on that side of it.
    fn ports(&mut self, instruction: &Instruction, state: &State, gap: Option<i32>, y: f64) {
        let (graph, theme) = (self.layout, self.theme);
        let (view, shift) = (self.view, self.shift(instruction).x);
        let at = |x: f64| Point::new(view.x(x) + shift, y);
        let (from, to) = instruction.op.needles();
        for needle in [from, to].into_iter().flatten() {
            let centre = at(graph.lanes.needle(needle, instruction.racking));
            match state.loops(needle) {
                [] => self.empty_port(instruction, centre),
                loops => self.port(instruction, centre, loop_ids(loops), theme.loop_port, theme.loop_line),
            }
        }
        for &carrier in instruction.op.carriers() {
            let Some(either) = gap.or(instruction.gap_before()).or(instruction.gap_after()) else { continue };
            let centre = at(graph.lanes.carrier(carrier, either));
            if gap.is_none() {
                self.empty_port(instruction, centre);
            } else {
                let name = graph.program.source().carrier_name(carrier).chars().take(4).collect();
                self.port(instruction, centre, name, theme.yarn_port, self.yarn(carrier));
            }
        }
    }

    fn port(&mut self, instruction: &Instruction, centre: Point, id: String, fill: Colour, rim: Colour) {
        let height = 0.28 * self.view.scale_y;
        let size = 0.76 * height;
        let text = (size >= SMALLEST_PORT_LABEL).then(|| Text::centred(centre, id, size));
        let width =
            text.as_ref().map_or(height, |text| height.max(text_width(&text.text, size) + 0.45 * height));
        let fade = if instruction.op.is_implied() { 0.5 } else { 0.0 };
        let faded = |colour: Colour| colour.mixed(self.theme.background, fade);
        let pill = Shape::rect(Rect::around(centre, width, height), height / 2.0).filled(faded(fill));
        self.scene.push(pill.stroked(Stroke::new(faded(rim), height / 14.0)).of(instruction.id));
        if let Some(text) = text {
            self.scene.push(Shape::text(text, self.theme.ink.mixed(fill, fade / 2.0)).of(instruction.id));
        }
    }

    fn empty_port(&mut self, instruction: &Instruction, centre: Point) {
        let port = Shape::circle(centre, 0.085 * self.view.scale_y);
        self.scene.push(port.filled(self.theme.empty_port).of(instruction.id));
    }
}

/// A loop is known by the number of the stitch that made it.
fn loop_ids(loops: &[Loop]) -> String {
    let id = |at: usize| loops[at].stitch.number();
    match loops.len() {
        1 => id(0).to_string(),
        2 if id(0).max(id(1)) < 1000 => format!("{},{}", id(0), id(1)),
        count => format!("×{count}"),
    }
}
