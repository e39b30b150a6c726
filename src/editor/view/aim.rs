//! From a place among the rows to the insertion point that the user means by it.

use crate::machine::{Instruction, Op, PassKind};
use crate::scene::{Axis, Point, Row, RowKind, Timeline};
use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

/// How far into a row that cannot be joined the pointer must go, to mean its other side.
const CROSSING: f64 = 0.35;
/// How many instructions each way are searched for a transfer's partner.
const PARTNER_REACH: usize = 2000;

/// A selection that is to move in time. Where a method gives `None`, it stays as it is.
pub struct Aimer<'a> {
    timeline: &'a Timeline,
    span: Range<usize>,
    /// The selected instruction that leads the way.
    lead: usize,
}

impl<'a> Aimer<'a> {
    pub fn new(timeline: &'a Timeline, selection: &[usize], grabbed: Option<usize>) -> Option<Aimer<'a>> {
        let span = *selection.first()?..selection.last()? + 1;
        let is_work = |&at: &usize| timeline.program().get(at).is_some_and(|it| it.op.works_a_needle());
        let lead = grabbed.or_else(|| selection.iter().copied().find(is_work)).unwrap_or(span.start);
        Some(Aimer { timeline, span, lead })
    }

    /// For a drag between two times.
    pub fn dragged(&self, from: f64, to: f64) -> Option<usize> {
        let row_at = |time: f64| self.timeline.row_at(time.min(self.timeline.height() - 1e-6).max(0.0));
        let start = row_at(from)?;
        if self.timeline.axis() == Axis::Instructions {
            let end = row_at(start.middle() + to - from)?;
            return self.by(end.positions.start as isize - start.positions.start as isize);
        }
        let (row, later) = (row_at(to).filter(|row| *row != start)?, to > from);
        let depth = if later { to - row.time.start } else { row.time.end - to } / row.height();
        Some(self.onto(&row, later, depth > CROSSING)).filter(|&point| !self.is_at_home(point))
    }

    /// For one press of a key: into the next row, or past it.
    pub fn stepped(&self, later: bool) -> Option<usize> {
        if self.timeline.axis() == Axis::Instructions {
            return self.by(if later { 1 } else { -1 });
        }
        let own = self.timeline.row_of(if later { self.span.end - 1 } else { self.span.start })?;
        Some(self.onto(&self.timeline.next_row(&own, later)?, later, true))
    }

    /// A transfer has no needles of its own to change, so a drag across them means the like transfer in that
    /// column: the nearest one, within reach if any is.
    pub fn toward_partner(&self, to: Point, reach: &RangeInclusive<usize>) -> Option<usize> {
        let program = self.timeline.program();
        let look = |it: &Instruction| match it.op {
            Op::Xfer { from, to } => Some((from.bed, to.bed, it.racking)),
            _ => None,
        };
        let (lead, column) = (program.get(self.lead)?, Some(to.x.round() as i32));
        let own = look(lead).filter(|_| lead.column() != column)?;
        let near = self.lead.saturating_sub(PARTNER_REACH)..program.len().min(self.lead + PARTNER_REACH);
        let partners = program.range(near.clone()).zip(near).filter(|&(it, at)| {
            it.column() == column
                && look(it) == Some(own)
                && self.timeline.pass_at(at) != self.timeline.pass_at(self.lead)
        });
        let points = partners.map(|(_, at)| if at > self.lead { at } else { at + 1 });
        points.min_by_key(|point| (!reach.contains(point), point.abs_diff(self.lead)))
    }

    /// The point within `reach` that is nearest to `wanted`. By pass, it does not cut the row that stops it in two.
    pub fn within(&self, wanted: usize, reach: &RangeInclusive<usize>) -> Option<usize> {
        let point = wanted.min(*reach.end()).max(*reach.start());
        if point == wanted || reach.is_empty() || self.timeline.axis() == Axis::Instructions {
            return Some(point);
        }
        let later = wanted > point;
        let stop = self.timeline.row_of(if later { point } else { point - 1 })?;
        let edge = if later { stop.positions.start } else { stop.positions.end };
        let point = if self.can_join(&stop) || !reach.contains(&edge) { point } else { edge };
        Some(point).filter(|&point| !self.is_at_home(point))
    }

    fn by(&self, instructions: isize) -> Option<usize> {
        match instructions.cmp(&0) {
            Ordering::Equal => None,
            Ordering::Greater => {
                Some(self.span.end.saturating_add_signed(instructions).min(self.timeline.program().len()))
            }
            Ordering::Less => Some(self.span.start.saturating_add_signed(instructions)),
        }
    }

    fn onto(&self, row: &Row, later: bool, is_past: bool) -> usize {
        match row.kind {
            RowKind::Pass(index) if self.can_join(row) => {
                let pass = &self.timeline.passes()[index];
                // Just before a pass with no yarn, it might join the one below instead.
                if later { pass.start + usize::from(pass.kind.direction.is_none()) } else { pass.end }
            }
            _ if later == is_past => row.positions.end,
            _ => row.positions.start,
        }
    }

    /// Stitches on the front bed can take another racking as they land.
    fn can_join(&self, row: &Row) -> bool {
        let (RowKind::Pass(index), Some(own)) = (row.kind, self.timeline.pass_at(self.lead)) else {
            return false;
        };
        let [own, other] = [own, index].map(|index| self.timeline.passes()[index].kind);
        own == other || (own.direction.is_some() && PassKind { racking: own.racking, ..other } == own)
    }

    /// Whether a point is in the one pass that holds the whole selection, or at its edge.
    fn is_at_home(&self, point: usize) -> bool {
        self.timeline.row_of(self.span.start).is_some_and(|Row { kind, positions, .. }| {
            matches!(kind, RowKind::Pass(_))
                && self.span.end <= positions.end
                && (positions.start..=positions.end).contains(&point)
        })
    }
}
