//! A knit as rows of written stitches, which need not add up: what is composed, shifted, printed and checked.

use super::operators::Shift;
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::pattern::fabric::{Fabric, Loops, Worked, is_right_side, miscount};
use crate::pattern::limits;
use crate::pattern::words::{Cross, Work};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Step {
    pub work: Work,
    /// More than its `work` takes by itself where further eyes point up to it.
    pub takes: usize,
    pub cross: Cross,
    pub span: Span,
}

#[derive(Clone)]
pub struct Row {
    /// In the order worked; never empty.
    pub steps: Vec<Step>,
    /// The loops that the steps take, one after another, each by its place on the needle. A cable
    /// permutes them.
    pub order: Vec<usize>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Draft {
    pub rows: Vec<Row>,
    /// Whether something left unsaid had to be filled in.
    pub assumed: bool,
    /// Why the eyes do not form rows, if they do not.
    pub fault: Option<Diagnostic>,
}

fn loops(places: &[usize]) -> Loops {
    places.iter().map(|&place| place as u16).collect()
}

impl Step {
    pub fn worked(&self, taken: &[usize]) -> Worked {
        self.work.worked(loops(taken), self.cross.side, self.span)
    }
}

impl Row {
    /// A row that crosses only as its steps say. Crossings that would take a loop twice are left out.
    pub fn new(steps: Vec<Step>, span: Span) -> Row {
        let reaches: Vec<i16> =
            steps.iter().flat_map(|step| std::iter::repeat_n(step.cross.by, step.takes)).collect();
        let loops = reaches.len();
        // A shift may have carried a part of a cable round to the row's other end.
        let place = |(&by, slot): (&i16, isize)| (slot + isize::from(by)).rem_euclid(loops as isize) as usize;
        let mut order: Vec<usize> = reaches.iter().zip(0..).map(place).collect();
        let mut is_taken = vec![false; loops];
        if order.iter().any(|&place| std::mem::replace(&mut is_taken[place], true)) {
            order = (0..loops).collect();
        }
        Row { steps, order, span }
    }

    /// The steps that leave a loop on the needle.
    pub fn made(&self) -> impl DoubleEndedIterator<Item = (usize, &Step)> {
        self.steps.iter().enumerate().filter(|(_, step)| step.work != Work::Decrease)
    }

    /// Each step with the loops that it takes.
    pub fn taken(&self) -> impl Iterator<Item = (&Step, &[usize])> {
        self.steps.iter().scan(0, |slot, step| {
            *slot += step.takes;
            Some((step, &self.order[*slot - step.takes..*slot]))
        })
    }

    pub fn append(&mut self, other: &Row) {
        let before = self.order.len();
        self.steps.extend(&other.steps);
        self.order.extend(other.order.iter().map(|place| before + place));
    }

    /// For each `dec`, the step that it is worked with, and whether that is its inner neighbour.
    pub fn partners(&self) -> Vec<Option<(usize, bool)>> {
        let count = self.steps.len();
        let nearest = |way: &mut dyn Iterator<Item = usize>| {
            let (mut found, mut last) = (vec![None; count], None);
            for at in way {
                let work = self.steps[at].work;
                match work {
                    Work::Decrease => found[at] = last,
                    _ if work.takes() == 0 => {}
                    _ => last = work.pulls_through().then_some(at),
                }
            }
            found
        };
        let (before, after) = (nearest(&mut (0..count)), nearest(&mut (0..count).rev()));
        let choose = |at: usize| {
            let (inner, outer) =
                if 2 * at < count { (after[at], before[at]) } else { (before[at], after[at]) };
            inner.map(|step| (step, true)).or(outer.map(|step| (step, false)))
        };
        (0..count).map(choose).collect()
    }

    /// Moves the first `by` steps to the end, with their part in any cable.
    fn rotate(&mut self, by: usize) {
        let (slots, loops): (usize, _) =
            (self.steps[..by].iter().map(|step| step.takes).sum(), self.order.len());
        self.steps.rotate_left(by);
        self.order.rotate_left(slots);
        self.order.iter_mut().for_each(|place| *place = (*place + loops - slots) % loops);
    }

    fn worked(&self, number: usize, assumed: &mut bool) -> Result<Vec<Worked>, Diagnostic> {
        let mut over = vec![Loops::new(); self.steps.len()];
        for (at, ((step, taken), partner)) in self.taken().zip(self.partners()).enumerate() {
            if step.work != Work::Decrease {
                continue;
            }
            let (partner, inner) = partner.ok_or_else(|| {
                let message = format!("this `dec` in row {number} has no neighbour to be worked with");
                Diagnostic::error("lone-decrease", step.span, message, "Put k, p or tg beside it.")
            })?;
            *assumed |= !inner;
            // The outermost loop lies in front.
            let depth = if at < partner { over[partner].len() } else { 0 };
            over[partner].insert_many(depth, loops(taken));
        }
        let made = self.taken().zip(over).filter(|((step, _), _)| step.work != Work::Decrease);
        Ok(made.map(|((step, taken), over)| Worked { over, ..step.worked(taken) }).collect())
    }
}

impl Draft {
    pub fn size(&self) -> usize {
        self.rows.iter().map(|row| row.steps.len()).sum()
    }

    /// The fabric, and whether anything had to be assumed to get it.
    pub fn fabric(&self) -> Result<(Fabric, bool), Diagnostic> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let mut assumed = self.assumed;
        let mut fabric = Fabric::cast_on(self.rows[0].order.len(), self.rows[0].span)?;
        for (index, row) in self.rows.iter().enumerate() {
            if row.order.len() != fabric.on_needle() {
                return Err(miscount(index, row.order.len() as u64, fabric.on_needle(), row.span, None));
            }
            fabric.work(row.worked(index + 1, &mut assumed)?, row.span)?;
        }
        Ok((fabric, assumed))
    }

    /// The place of a `dec` that is written once, and leans left in one place and right in another.
    pub fn flipping_decrease(&self, is_written: impl Fn(Span) -> bool) -> Option<Span> {
        let mut leans_left = FxHashMap::default();
        self.rows.iter().enumerate().find_map(|(index, row)| {
            row.steps.iter().zip(row.partners()).enumerate().find_map(|(at, (step, partner))| {
                let lean = (partner?.0 > at) == is_right_side(index);
                let first = *leans_left.entry((step.span.line, step.span.column)).or_insert(lean);
                (first != lean && is_written(step.span)).then_some(step.span)
            })
        })
    }

    pub fn shift(&mut self, shift: Shift, count: i64, span: Span) -> Result<(), Diagnostic> {
        let height = self.rows.len();
        if let Shift::Right | Shift::Left = shift {
            for (index, row) in self.rows.iter_mut().enumerate() {
                let width = row.steps.len();
                let by = count.rem_euclid(width as i64) as usize;
                // Right and left are those of `printk`, which mirrors every other row.
                row.rotate(if (shift == Shift::Left) == is_right_side(index) { by } else { width - by });
            }
            return Ok(());
        }
        if count < 0 {
            let hint = "Use the opposite shift with a positive count.";
            return Err(Diagnostic::error(
                "count",
                span,
                format!("a knit cannot change by {count} rows"),
                hint,
            ));
        }
        let rows = count.min(limits::ROWS as i64) as usize;
        let edge = if matches!(shift, Shift::AddBottom | Shift::RemoveBottom) { 0 } else { height - 1 };
        if let Shift::AddBottom | Shift::AddTop = shift {
            let row = self.rows[edge].clone();
            limits::check_size(0, height + rows, self.size() + rows * row.steps.len(), span)?;
            self.rows.splice(edge..edge, std::iter::repeat_n(row, rows));
        } else if rows >= height {
            let message = format!("this takes {count} from a knit of {}", counted(height, "row", "rows"));
            return Err(Diagnostic::error("empty", span, message, "Leave it at least one row."));
        } else {
            self.rows.drain(if shift == Shift::RemoveBottom { 0..rows } else { height - rows..height });
        }
        Ok(())
    }
}
