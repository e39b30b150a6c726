//! What the user is doing with a program, as both views show it.

use super::stage::Stage;
use super::{Colour, Point, Rect, Scene, Shape, Stroke, Theme};
use crate::machine::Id;
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// Instructions are given by position, and every list is sorted.
#[derive(Clone, Debug, Default)]
pub struct Highlights<'a> {
    pub selected: &'a [usize],
    pub hovered: Option<usize>,
    /// What a refusal, or a difference between two programs, is about.
    pub refused: &'a [usize],
    pub refused_column: Option<i32>,
    pub warned: &'a [usize],
    /// An instruction of each pass that could join others, or vanish.
    pub savings: &'a [usize],
    /// A move that is on offer: instructions, each with one of the pass that it would join.
    pub offered: &'a [(usize, usize)],
    /// The insertion points that a drag can reach.
    pub lit: Option<RangeInclusive<usize>>,
    /// For animation: how far from its place each instruction is drawn, in columns and rows.
    pub offsets: Option<&'a FxHashMap<Id, Point>>,
}

/// The strongest highlight that an instruction has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Emphasis {
    Refused,
    Selected,
    Hovered,
}

impl Emphasis {
    pub(super) fn colour(self, theme: &Theme) -> Colour {
        match self {
            Emphasis::Refused => theme.refusal,
            Emphasis::Selected => theme.selection,
            Emphasis::Hovered => theme.ink,
        }
    }
}

impl Highlights<'_> {
    pub(super) fn emphasis(&self, position: usize) -> Option<Emphasis> {
        if self.refused.binary_search(&position).is_ok() {
            Some(Emphasis::Refused)
        } else if self.is_selected(position) {
            Some(Emphasis::Selected)
        } else {
            (self.hovered == Some(position)).then_some(Emphasis::Hovered)
        }
    }

    pub(super) fn is_selected(&self, position: usize) -> bool {
        self.selected.binary_search(&position).is_ok()
    }

    /// What a drag cannot reach is veiled, and the rest lies between two dashed lines.
    pub(super) fn paint_reach(&self, Stage { timeline, view }: Stage, theme: &Theme, scene: &mut Scene) {
        let Some(lit) = &self.lit else { return };
        let all = view.bounds().grown(0.0, 8.0);
        // What stops a drag may share its row with what is dragged.
        let held = self.selected.first().zip(self.selected.last()).filter(|_| !lit.is_empty());
        let held = held.map_or(f64::MAX..0.0, |(&first, &last)| timeline.span(first..last + 1));
        let from = lit.start().checked_sub(1).map_or(0.0, |blocker| timeline.time_of(blocker).end);
        let [bottom, top] = [from.min(held.start), timeline.time_of(*lit.end()).start.max(held.end)]
            .map(|time| view.y(time).clamp(all.top, all.bottom));
        scene.push(Shape::rect(Rect { top, bottom, ..all }, 0.0).filled(theme.allowed.with_opacity(0.1)));
        for (y, edge) in [(top, all.top), (bottom, all.bottom)] {
            let (from, to) = (Point::new(all.left, y), Point::new(all.right, y));
            let beyond = Rect::between(from, Point::new(all.right, edge));
            scene.push(Shape::rect(beyond, 0.0).filled(theme.background.with_opacity(0.5)));
            scene.push(Shape::line(from, to, Stroke::new(theme.allowed, 2.0).dashed(6.0)));
        }
    }

    pub(super) fn offset(&self, id: Id) -> Point {
        self.offsets.and_then(|offsets| offsets.get(&id)).copied().unwrap_or_default()
    }
}
