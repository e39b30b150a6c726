//! The chart beside a program that carries its pattern. A cell and its instructions light each other by way of
//! the source line, which an instruction keeps through every rewrite.

use super::chart_view::{ChartAction, ChartView};
use super::job::{PatternJob, Place, Report};
use crate::editor::document::Document;
use crate::editor::view::Focus;
use crate::machine::{Id, Instruction, Op, Program};
use crate::pattern::{Chart, Pattern, cells_of_lines};
use crate::scene::{Scene, Theme};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct LinkedChart {
    /// The number of the document that all this is about.
    document: u32,
    pattern: Option<Pattern>,
    has_run: bool,
    view: ChartView,
    /// For each line of the document.
    cells: Vec<Option<u32>>,
    /// The instruction whose cell was last brought into view.
    followed: Option<Id>,
}

impl LinkedChart {
    /// The pattern that the present program was compiled from.
    pub fn pattern(&self) -> Option<&Pattern> {
        self.pattern.as_ref()
    }

    pub fn chart(&self) -> Option<&Chart> {
        self.view.chart()
    }

    /// Starts over for another document. Gives the run that makes its chart, if it carries a pattern.
    pub fn open(&mut self, document: &Document) -> Option<PatternJob> {
        self.view.clear();
        (self.document, self.cells, self.followed) = (document.number, Vec::new(), None);
        (self.pattern, self.has_run) = (Pattern::carried_by(&document.source), false);
        let (place, version) = (Place::BesideProgram, document.number.into());
        Some(PatternJob { place, version, pattern: self.pattern.clone()?, machine: None })
    }

    pub fn ran(&mut self, version: u64, Report { chart, .. }: Report, document: &Document) {
        if version == u64::from(self.document) {
            self.cells =
                chart.as_ref().map(|chart| cells_of_lines(&document.source, chart)).unwrap_or_default();
            self.view.show(chart, false);
            (self.followed, self.has_run) = (None, true);
        }
    }

    /// Brings the cell of the keyboard's instruction into view.
    pub fn follow(&mut self, program: &Program, cursor: Option<Id>) {
        if std::mem::replace(&mut self.followed, cursor) != cursor
            && let Some(cell) = cursor.and_then(|id| self.cell_of_id(program, id))
        {
            self.view.cursor = Some(cell);
            self.view.reveal(cell);
        }
    }

    /// Gives the instructions of the cell that was picked, or that the keyboard walked to.
    pub fn act(&mut self, action: ChartAction, program: &Program, focus: &mut Focus) -> Option<Vec<Id>> {
        let was_hovered = self.view.hovered;
        let picked = self.view.act(action);
        let ids = |cell| self.instructions_of(program, cell).iter().map(|it| it.id).collect();
        match action {
            ChartAction::Hover(_) if self.view.hovered != was_hovered => {
                let own = self.instructions_of(program, self.view.hovered);
                focus.hover(
                    own.iter().find(|it| matches!(it.op, Op::Stitch(_))).or(own.last()).map(|it| it.id),
                );
                None
            }
            ChartAction::Step { .. } => Some(ids(self.view.cursor)),
            ChartAction::Pick { .. } => Some(ids(picked)),
            _ => None,
        }
    }

    pub fn scene(&self, program: &Program, focus: &Focus, theme: &Theme) -> Scene {
        let (selected, hovered) = self.lit_cells(program, focus);
        self.view.scene(theme, &|cell| selected.contains(&cell), hovered)
    }

    pub fn caption(&self, program: &Program, focus: &Focus) -> String {
        let (selected, hovered) = self.lit_cells(program, focus);
        match hovered.or(selected.iter().next().copied().filter(|_| selected.len() == 1)) {
            Some(cell) => self.view.describe(cell),
            None if !selected.is_empty() => format!("{} stitches selected", selected.len()),
            None if self.view.chart().is_some() => "Click a cell to select its instructions".to_owned(),
            None if self.has_run => "The pattern in this file's comments makes no chart".to_owned(),
            None => String::new(),
        }
    }

    /// Those selected, and the one hovered.
    fn lit_cells(&self, program: &Program, focus: &Focus) -> (FxHashSet<usize>, Option<usize>) {
        let cell_at = |&position: &usize| self.cell_of(program.get(position)?);
        let hovered = self.view.hovered.or_else(|| self.cell_of_id(program, focus.hovered()?));
        (focus.selection().positions().iter().filter_map(cell_at).collect(), hovered)
    }

    fn cell_of(&self, instruction: &Instruction) -> Option<usize> {
        Some((*self.cells.get((instruction.line as usize).checked_sub(1)?)?)? as usize)
    }

    fn cell_of_id(&self, program: &Program, id: Id) -> Option<usize> {
        self.chart().and_then(|_| self.cell_of(program.get(program.position(id)?)?))
    }

    fn instructions_of<'a>(&self, program: &'a Program, cell: Option<usize>) -> Vec<&'a Instruction> {
        let Some(cell) = cell else { return Vec::new() };
        program.iter().filter(|it| self.cell_of(it) == Some(cell)).collect()
    }
}
