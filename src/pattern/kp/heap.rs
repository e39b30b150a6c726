//! Eyes joined by `side` and `up`. They are the truth about a knit, since a program may change any of them.

use super::draft::{Draft, Row, Step};
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::pattern::limits;
use crate::pattern::words::{Cross, Work};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EyeId(u32);

#[derive(Clone, Copy, PartialEq)]
pub struct KnitId(u32);

#[derive(Clone, Copy)]
pub struct Eye {
    pub work: Option<Work>,
    /// Its part in a cable. Where the row below has `up` pointers, they say which loop it takes.
    pub cross: Cross,
    pub side: Option<EyeId>,
    pub up: Option<EyeId>,
    /// For a `dec`, which is no eye to the program, the neighbour that stands in for it.
    pub partner: Option<EyeId>,
    /// Declared, but not yet given or joined to anything, so it counts as NULL.
    pub unset: bool,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Knit {
    /// Each row's first eye, and where the row is written.
    rows: Vec<(EyeId, Span)>,
    /// Made from one eye, whose neighbours are no part of it.
    lone: bool,
    assumed: bool,
}

#[derive(Default)]
pub struct Heap {
    eyes: Vec<Eye>,
    knits: Vec<Knit>,
}

impl Index<EyeId> for Heap {
    type Output = Eye;
    fn index(&self, id: EyeId) -> &Eye {
        &self.eyes[id.0 as usize]
    }
}

impl IndexMut<EyeId> for Heap {
    fn index_mut(&mut self, id: EyeId) -> &mut Eye {
        &mut self.eyes[id.0 as usize]
    }
}

impl Eye {
    pub fn new(work: Option<Work>, span: Span) -> Eye {
        Eye {
            work,
            cross: Cross::default(),
            side: None,
            up: None,
            partner: None,
            unset: work.is_none(),
            span,
        }
    }
}

fn tangled(span: Span, message: impl Into<String>) -> Diagnostic {
    let hint = "`side` leads to the next eye of the row, and `up` to an eye of the row above.";
    Diagnostic::error("tangled", span, message, hint)
}

impl Heap {
    fn check_room(&self, span: Span) -> Result<(), Diagnostic> {
        if self.eyes.len().max(self.knits.len()) < limits::EYES {
            return Ok(());
        }
        let hint = "Every definition, copy and shift makes new eyes. Shift by a count instead of in a loop.";
        Err(limits::exceeded(span, "the program", limits::EYES, "eyes", hint))
    }

    pub fn add_eye(&mut self, eye: Eye, span: Span) -> Result<EyeId, Diagnostic> {
        self.check_room(span)?;
        self.eyes.push(eye);
        Ok(EyeId(self.eyes.len() as u32 - 1))
    }

    fn add_knit(&mut self, knit: Knit, span: Span) -> Result<KnitId, Diagnostic> {
        self.check_room(span)?;
        self.knits.push(knit);
        Ok(KnitId(self.knits.len() as u32 - 1))
    }

    pub fn lone(&mut self, eye: EyeId, span: Span) -> Result<KnitId, Diagnostic> {
        self.add_knit(Knit { rows: vec![(eye, span)], lone: true, assumed: false }, span)
    }

    /// Makes every reference to `knit` see what `with` holds.
    pub fn replace(&mut self, knit: KnitId, with: KnitId) {
        self.knits[knit.0 as usize] = self.knits[with.0 as usize].clone();
    }

    pub fn first_eye(&self, knit: KnitId) -> EyeId {
        self.knits[knit.0 as usize].rows[0].0
    }

    /// Follows `side` past any `dec`, and says how many there were.
    pub fn past_decreases(&self, eye: Option<EyeId>) -> (Option<EyeId>, usize) {
        let mut along = std::iter::successors(eye, |&eye| self[eye].side).take(limits::WIDTH);
        let passed = along.clone().take_while(|&eye| self[eye].work == Some(Work::Decrease)).count();
        (along.nth(passed), passed)
    }

    pub fn build(&mut self, draft: &Draft, span: Span) -> Result<KnitId, Diagnostic> {
        let mut knit = Knit { assumed: draft.assumed, ..Knit::default() };
        let mut needle: Vec<EyeId> = Vec::new();
        for row in &draft.rows {
            let first = self.eyes.len();
            let id = |at: usize| EyeId((first + at) as u32);
            // Where the counts differ `up` stays NULL, and reading the knit finds the same difference.
            let fits = row.order.len() == needle.len();
            for (at, ((step, taken), partner)) in row.taken().zip(row.partners()).enumerate() {
                let side = (at + 1 < row.steps.len()).then(|| id(at + 1));
                let partner = partner.map(|(partner, _)| id(partner));
                self.add_eye(
                    Eye { cross: step.cross, side, partner, ..Eye::new(Some(step.work), step.span) },
                    span,
                )?;
                for &place in taken.iter().filter(|_| fits) {
                    self[needle[place]].up = Some(id(at));
                }
            }
            needle = row.made().rev().map(|(at, _)| id(at)).collect();
            knit.rows.push((id(0), row.span));
        }
        self.add_knit(knit, span)
    }

    /// A copy with eyes of its own, joined as the original's are, even where that cannot be knitted.
    pub fn copy(&mut self, knit: KnitId, span: Span) -> Result<KnitId, Diagnostic> {
        let mut copy = self.knits[knit.0 as usize].clone();
        let originals = self.rows(&copy, span)?.0.concat();
        let copies: FxHashMap<EyeId, EyeId> =
            originals.iter().zip(self.eyes.len() as u32..).map(|(&eye, id)| (eye, EyeId(id))).collect();
        let copied = |link: Option<EyeId>| link.and_then(|eye| copies.get(&eye).copied());
        for eye in originals {
            let eye = self[eye];
            self.add_eye(
                Eye { side: copied(eye.side), up: copied(eye.up), partner: copied(eye.partner), ..eye },
                span,
            )?;
        }
        copy.rows.iter_mut().for_each(|(first, _)| *first = copies[first]);
        self.add_knit(copy, span)
    }

    /// The knit that `eyes` form. Its rows follow `up`, and otherwise the order in which they were named.
    pub fn gather(&mut self, eyes: &[EyeId], span: Span) -> Result<KnitId, Diagnostic> {
        let followers: FxHashSet<EyeId> = eyes.iter().filter_map(|&eye| self[eye].side).collect();
        let mut named = FxHashSet::default();
        let firsts = eyes.iter().filter(|eye| !followers.contains(eye) && named.insert(**eye));
        let mut knit = Knit { rows: firsts.map(|&eye| (eye, self[eye].span)).collect(), ..Knit::default() };
        let (rows, fault) = self.rows(&knit, span)?;
        let row_of: FxHashMap<EyeId, usize> = rows
            .iter()
            .enumerate()
            .flat_map(|(index, row)| row.iter().map(move |&eye| (eye, index)))
            .collect();
        if let Some(&eye) = eyes.iter().find(|eye| !row_of.contains_key(eye)) {
            return Err(fault.unwrap_or_else(|| tangled(self[eye].span, "this eye's row runs in a circle")));
        }
        let above = |index: usize| {
            rows[index]
                .iter()
                .find_map(|&eye| row_of.get(&self[eye].up?).copied().filter(|&other| other != index))
        };
        let supported: FxHashSet<usize> = (0..rows.len()).filter_map(above).collect();
        let mut unplaced: Vec<_> = knit.rows.drain(..).map(Some).collect();
        for bottom in (0..rows.len()).filter(|index| !supported.contains(index)).chain(0..rows.len()) {
            let upwards = std::iter::successors(Some(bottom), |&index| above(index));
            knit.rows.extend(upwards.map_while(|index| unplaced[index].take()));
        }
        eyes.iter().for_each(|&eye| self[eye].unset = false);
        self.add_knit(knit, span)
    }

    /// The eyes of each row. A row stops short, with a fault, where it would take in an eye a second time.
    fn rows(&self, knit: &Knit, span: Span) -> Result<(Vec<Vec<EyeId>>, Option<Diagnostic>), Diagnostic> {
        let mut seen: FxHashSet<EyeId> = knit.rows.iter().map(|&(first, _)| first).collect();
        let (mut rows, mut fault) = (Vec::new(), None);
        for &(first, _) in &knit.rows {
            let (mut row, mut last) = (vec![first], first);
            while let Some(next) = self[last].side.filter(|_| !knit.lone) {
                if !seen.insert(next) {
                    fault.get_or_insert_with(|| {
                        tangled(self[last].span, "this eye's `side` is already in a row")
                    });
                    break;
                }
                row.push(next);
                last = next;
            }
            limits::check_size(row.len(), knit.rows.len(), seen.len(), span)?;
            rows.push(row);
        }
        Ok((rows, fault))
    }

    pub fn read(&self, knit: KnitId, span: Span) -> Result<Draft, Diagnostic> {
        let knit = &self.knits[knit.0 as usize];
        let (rows, fault) = self.rows(knit, span)?;
        let mut draft = Draft { rows: Vec::new(), assumed: knit.assumed, fault };
        let mut needle = Vec::new();
        for (eyes, &(_, span)) in rows.iter().zip(&knit.rows) {
            let row = self.read_row(eyes, &needle, span, &mut draft);
            needle = row.made().rev().map(|(at, _)| eyes[at]).collect();
            draft.rows.push(row);
        }
        if let Some(&eye) = needle.iter().find(|&&eye| !knit.lone && self[eye].up.is_some()) {
            draft.fault.get_or_insert_with(|| tangled(self[eye].span, "this eye of the top row has an `up`"));
        }
        Ok(draft)
    }

    fn read_row(&self, eyes: &[EyeId], needle: &[EyeId], span: Span, draft: &mut Draft) -> Row {
        let step_of: FxHashMap<EyeId, usize> = eyes.iter().copied().zip(0..).collect();
        let mut taken = vec![SmallVec::<[usize; 2]>::new(); eyes.len()];
        let mut loose = Vec::new();
        for (place, &below) in needle.iter().enumerate() {
            match self[below].up.map(|up| step_of.get(&up)) {
                Some(Some(&at)) => taken[at].push(place),
                Some(None) => {
                    draft.fault.get_or_insert_with(|| {
                        tangled(self[below].span, "this eye's `up` is not in the next row")
                    });
                }
                None => loose.push(place),
            }
        }
        let is_joined = loose.len() < needle.len();
        let all_joined = !needle.is_empty() && loose.is_empty();
        draft.assumed |= !loose.is_empty();
        let mut loose = loose.into_iter();
        let mut steps = Vec::new();
        for (&eye, taken) in eyes.iter().zip(&mut taken) {
            let Eye { work, cross, span, .. } = self[eye];
            draft.assumed |= work.is_none();
            let work = match work.unwrap_or(Work::Knit) {
                Work::Knit | Work::Purl if all_joined && taken.is_empty() => Work::MakeOne,
                Work::Knit if taken.len() == 2 => Work::Together,
                work => work,
            };
            if taken.len() > work.takes() && !matches!(work, Work::Knit | Work::Purl | Work::Together) {
                let below = counted(taken.len(), "eye points", "eyes point");
                let message = format!("{below} up to this `{}`, which takes {}", work.word(), work.takes());
                draft.fault.get_or_insert_with(|| tangled(span, message));
            }
            let takes = work.takes().max(taken.len());
            taken.extend(loose.by_ref().take(takes - taken.len()));
            steps.push(Step { work, takes, cross, span });
        }
        let mut row = Row::new(steps, span);
        let order: Vec<usize> = taken.into_iter().flatten().collect();
        if is_joined && row.order.len() == needle.len() && order.len() == needle.len() {
            row.order = order;
        }
        row
    }
}
