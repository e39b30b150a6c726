//! The chart beside a program that carries its pattern. A cell and its instructions light each other by way of
//! the source line, which an instruction keeps through every rewrite.

use super::chart_view::{ChartAction, ChartView};
use super::{PatternEffect, PatternJob, Place};
use crate::editor::{Combine, Editor, Query};
use crate::machine::{Id, Instruction, Op};
use crate::pattern::{Chart, Pattern, cells_of_lines};
use crate::scene::{Scene, Theme};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Linked {
    /// The number of the document that all this is about.
    document: u32,
    pattern: Option<Pattern>,
    has_run: bool,
    pub view: ChartView,
    /// For each line of the document.
    cells: Vec<Option<u32>>,
    /// The instruction whose cell was last brought into view.
    followed: Option<Id>,
}

impl Linked {
    fn cell_of(&self, instruction: &Instruction) -> Option<usize> {
        Some((*self.cells.get((instruction.line as usize).checked_sub(1)?)?)? as usize)
    }
}

impl Editor {
    /// The pattern that the present program was compiled from.
    pub fn carried_pattern(&self) -> Option<&Pattern> {
        self.patterns.linked.pattern.as_ref()
    }

    /// Runs after every action.
    pub(in crate::editor) fn keep_chart_in_step(&mut self) {
        let document = self.history.document().clone();
        let is_new = self.patterns.linked.document != document.number;
        if is_new || self.bad_file.is_some() {
            self.patterns.shown_since = None;
        }
        if is_new {
            let linked = &mut self.patterns.linked;
            linked.view.clear();
            (linked.document, linked.cells, linked.followed) = (document.number, Vec::new(), None);
            (linked.pattern, linked.has_run) = (Pattern::carried_by(&document.source), false);
            if let Some(pattern) = linked.pattern.clone() {
                let (place, version) = (Place::BesideProgram, document.number.into());
                self.ask(PatternEffect::Run(PatternJob { place, version, pattern, machine: None }));
            }
        }
        if std::mem::replace(&mut self.patterns.linked.followed, self.cursor) != self.cursor
            && let Some(cell) = self.cursor.and_then(|id| self.cell_of(id))
        {
            self.patterns.linked.view.cursor = Some(cell);
            self.patterns.linked.view.reveal(cell);
        }
    }

    pub(super) fn link_chart(&mut self, document: u64, chart: Option<Chart>) {
        let linked = &mut self.patterns.linked;
        if document == u64::from(linked.document) {
            let source = &self.history.document().source;
            linked.cells = chart.as_ref().map(|chart| cells_of_lines(source, chart)).unwrap_or_default();
            linked.view.show(chart, false);
            (linked.followed, linked.has_run) = (None, true);
        }
    }

    pub(super) fn open_carried(&mut self) {
        let Some(pattern) = self.carried_pattern().cloned() else { return };
        pattern.files.iter().for_each(|(name, text)| _ = self.shelve(name, text));
        self.open_pattern(&pattern.name, &pattern.text, None);
        self.act_on_patterns(super::PatternAction::SetLanguage(pattern.language));
    }

    /// Walking through the chart by keyboard selects, as it does in the graph.
    pub(super) fn act_on_linked_chart(&mut self, action: ChartAction) {
        let view = &mut self.patterns.linked.view;
        let was_hovered = view.hovered;
        let picked = view.act(action);
        match (action, view.hovered, view.cursor) {
            (ChartAction::Hover(_), hovered, _) if hovered != was_hovered => {
                let stitch = |it: &&Instruction| matches!(it.op, Op::Stitch(_));
                let own = hovered.map(|cell| self.instructions_of(cell)).unwrap_or_default();
                self.hovered = own.iter().copied().find(stitch).or(own.last().copied()).map(|it| it.id);
            }
            (ChartAction::Step { .. }, _, cursor) => self.select_cell(cursor, false),
            (ChartAction::Pick { adds, .. }, ..) => self.select_cell(picked, adds),
            _ => {}
        }
    }

    fn select_cell(&mut self, cell: Option<usize>, adds: bool) {
        let own = cell.map(|cell| self.instructions_of(cell)).unwrap_or_default();
        let ids = own.iter().map(|instruction| instruction.id).collect();
        if adds { self.select(&Query::Ids(ids), Combine::Toggle) } else { self.visit(ids) }
    }

    pub(super) fn linked_scene(&self, theme: &Theme) -> (Scene, String) {
        let linked = &self.patterns.linked;
        let cell_at = |&position: &usize| linked.cell_of(self.program().get(position)?);
        let selected: FxHashSet<usize> = self.selection.positions().iter().filter_map(cell_at).collect();
        let hovered = linked.view.hovered.or_else(|| self.cell_of(self.hovered?));
        let words = match hovered.or(selected.iter().next().copied().filter(|_| selected.len() == 1)) {
            Some(cell) => linked.view.describe(cell),
            None if !selected.is_empty() => format!("{} stitches selected", selected.len()),
            None if linked.view.chart().is_some() => "Click a cell to select its instructions".to_owned(),
            None if linked.has_run => "The pattern in this file's comments makes no chart".to_owned(),
            None => String::new(),
        };
        (linked.view.scene(theme, &|cell| selected.contains(&cell), hovered), words)
    }

    fn cell_of(&self, id: Id) -> Option<usize> {
        let linked = Some(&self.patterns.linked).filter(|linked| !linked.cells.is_empty())?;
        linked.cell_of(self.program().get(self.program().position(id)?)?)
    }

    fn instructions_of(&self, cell: usize) -> Vec<&Instruction> {
        self.program().iter().filter(|it| self.patterns.linked.cell_of(it) == Some(cell)).collect()
    }
}
