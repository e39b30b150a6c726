//! A row for each pass: a cell for each needle that it works, with the back bed above and the front bed below.

use super::{Graph, Painter};
use crate::machine::{Instruction, Op};
use crate::scene::glyphs::{cell_mark, yarn_end_mark};
use crate::scene::highlights::Emphasis;
use crate::scene::shapes::text_width;
use crate::scene::{Anchor, Point, Rect, Row, RowKind, Shape, Stroke, Text};

impl Graph<'_> {
    /// The pixels that stand for an instruction. At a fractional racking a pass may work both beds in one column,
    /// so each has its half. An implied miss has only the yarn's line.
    pub(super) fn cell(&self, instruction: &Instruction, position: usize, row: &Row) -> Option<Rect> {
        let whole = self.whole_cell(instruction, position, row)?;
        let middle = whole.centre().y;
        Some(match instruction.op {
            op if op.is_implied() => whole.grown(0.0, -0.38 * whole.height()),
            Op::Stitch(stitch) if !row.racking.is_whole() && stitch.needle.bed.is_front() => {
                Rect { top: middle, ..whole }
            }
            Op::Stitch(_) if !row.racking.is_whole() => Rect { bottom: middle, ..whole },
            _ => whole,
        })
    }

    fn whole_cell(&self, instruction: &Instruction, position: usize, row: &Row) -> Option<Rect> {
        let x = match (instruction.op, instruction.column()) {
            (Op::In { direction, carrier, .. } | Op::Out { direction, carrier, .. }, Some(column)) => {
                self.lanes.carrier(carrier, direction.gap_after(column))
            }
            (_, Some(column)) => f64::from(column),
            (_, None) => self.lanes.span(self.program, position).map(|(left, right)| (left + right) / 2.0)?,
        };
        let centre = self.view.to_pixels(Point::new(x, row.middle()));
        Some(Rect::around(centre, self.view.scale_x, row.height() * self.view.scale_y))
    }

    /// Work comes before the implied misses and marks that share its cell.
    pub(super) fn cell_at(&self, row: &Row, pixel: Point) -> Option<usize> {
        let spot = Rect::between(pixel, pixel);
        let hits = self.work_of(row).filter(|&(instruction, position)| {
            self.cell(instruction, position, row).is_some_and(|cell| cell.meets(spot))
        });
        hits.min_by_key(|(instruction, _)| (instruction.op.is_implied(), !instruction.op.works_a_needle()))
            .map(|(_, position)| position)
    }
}

impl Painter<'_> {
    /// As in the other pictures, grey ground is the back bed's.
    pub(super) fn row_grounds(&mut self) {
        let (theme, graph) = (self.theme, self.layout);
        for row in self.stage.rows() {
            let strip = self.view.strip(row.time.clone());
            let is_work =
                |row: &Row| graph.work_of(row).any(|(instruction, _)| instruction.op.works_a_needle());
            match row.kind {
                RowKind::Pass(_) | RowKind::Instruction if is_work(&row) => {
                    let back = theme.background.mixed(theme.back_column, 0.6);
                    self.fill(Rect { bottom: self.view.y(row.middle()), ..strip }, back);
                }
                _ => {}
            }
            self.fill(Rect { top: strip.bottom - 0.5, ..strip }.moved(0.0, 0.25), theme.rule);
        }
    }

    pub(super) fn cells(&mut self) {
        let (graph, shown) = (self.layout, self.view.bounds().grown(self.view.scale_x, self.view.scale_y));
        let mut rings: Vec<(Emphasis, Rect)> = Vec::new();
        for row in self.stage.rows() {
            for (instruction, position) in graph.work_of(&row) {
                let shift = self.shift(instruction);
                let cell = graph.whole_cell(instruction, position, &row).map(|it| it.moved(shift.x, shift.y));
                let Some(cell) = cell.filter(|cell| cell.meets(shown)) else { continue };
                self.mark(instruction, cell, &row);
                let Some(own) = graph.cell(instruction, position, &row) else { continue };
                let own = own.moved(shift.x, shift.y);
                if self.highlights.warned.binary_search(&position).is_ok() {
                    self.scene.push(Shape::rect(own, 2.0).stroked(Stroke::new(self.theme.warning, 1.6)));
                }
                // Among a selected pass's stitches, the rings of its implied misses would only be noise.
                let is_amid_work = instruction.op.is_implied() && self.highlights.is_selected(position + 1);
                match (self.highlights.emphasis(position), rings.last_mut()) {
                    (None, _) => {}
                    (Some(Emphasis::Selected), _) if is_amid_work && row.kind != RowKind::Instruction => {}
                    (Some(Emphasis::Selected), Some((Emphasis::Selected, ring))) if adjoin(*ring, own) => {
                        (ring.left, ring.right) = (ring.left.min(own.left), ring.right.max(own.right));
                    }
                    (Some(emphasis), _) => rings.push((emphasis, own)),
                }
            }
        }
        for (emphasis, ring) in rings {
            let stroke = Stroke::new(
                emphasis.colour(self.theme),
                if emphasis == Emphasis::Hovered { 1.2 } else { 2.0 },
            );
            let stroke = if emphasis == Emphasis::Refused { stroke.dashed(3.0) } else { stroke };
            self.scene.push(Shape::rect(ring, 2.5).stroked(stroke));
        }
        self.row_notes();
        self.stage.rows().for_each(|row| self.point_to_work(&row));
    }

    /// A pass whose work is all out of view says how much lies to either side.
    fn point_to_work(&mut self, row: &Row) {
        let (RowKind::Pass(_), field) = (row.kind, self.layout.field()) else { return };
        let mut sides = [0, 0];
        for (instruction, _) in self.layout.work_of(row).filter(|(it, _)| it.op.works_a_needle()) {
            match self.view.x(f64::from(instruction.column().unwrap_or_default())) {
                x if (field.left..field.right).contains(&x) => return,
                x => sides[usize::from(x >= field.right)] += 1,
            }
        }
        let (y, size) = (self.view.y(row.middle()), (0.8 * self.view.scale_y).min(10.0));
        let texts = [
            (format!("‹ {}", sides[0]), field.left + 5.0, Anchor::Start),
            (format!("{} ›", sides[1]), field.right - 7.0, Anchor::End),
        ];
        for ((text, x, anchor), _) in texts.into_iter().zip(sides).filter(|&(_, count)| count > 0) {
            let width = text_width(&text, size) * if anchor == Anchor::Start { 1.0 } else { -1.0 };
            let tag = Rect::between(Point::new(x, y), Point::new(x + width, y)).grown(2.0, 0.55 * size);
            self.scene.push(Shape::rect(tag, 3.0).filled(self.theme.margin));
            self.write(Text::centred(Point::new(x, y), text, size).anchored(anchor), self.theme.faint_ink);
        }
    }

    fn mark(&mut self, instruction: &Instruction, cell: Rect, row: &Row) {
        let (op, inks) = (&instruction.op, self.inks(instruction.op.carriers()));
        let (centre, radius) = (cell.centre(), (0.3 * cell.height()).min(7.0));
        let mut out = |shape: Shape| self.scene.push(shape.of(instruction.id));
        match op {
            Op::In { .. } => yarn_end_mark(true, centre, radius, inks, &mut out),
            Op::Out { .. } => yarn_end_mark(false, centre, radius, inks, &mut out),
            // A mark within a pass stands at the foot of its cell, clear of the work there.
            Op::Mark(_) => {
                let foot = if let RowKind::Pass(_) = row.kind { cell.bottom } else { centre.y };
                let pill = Rect::around(Point::new(centre.x, foot), 0.9 * cell.width().min(20.0), 4.0);
                out(Shape::rect(pill, 2.0).filled(inks.colour));
            }
            _ => cell_mark(op, cell, inks, &mut out),
        }
    }
}

/// Whether two cells lie side by side in one row.
fn adjoin(a: Rect, b: Rect) -> bool {
    a.top == b.top && a.bottom == b.bottom && a.grown(0.5, 0.0).meets(b)
}
