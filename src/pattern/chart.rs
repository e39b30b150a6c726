//! The knitting chart: a symbol for each stitch as it shows on the right side.

use super::fabric::{Fabric, Face, Kind, Layer, Stitch, is_right_side};
use crate::diagnostic::Span;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Symbol {
    Plain,
    Slip,
    YarnOver,
    MakeOne,
    MakeLeft,
    MakeRight,
    Increase,
    DecreaseRight,
    DecreaseLeft,
    /// Three or more stitches worked together, with an inner one on top.
    Gather,
    GatherRight,
    GatherLeft,
    /// The front strand of a cable, by the way it travels.
    CrossRight,
    CrossLeft,
    CrossBehind,
}

/// A stitch's part in a cable.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Crossing {
    /// The column that the strand comes from.
    pub from: u32,
    /// Whether no other strand covers it.
    pub front: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// From 1 at the bottom, as a knitter counts.
    pub row: u32,
    /// From 0 at the left.
    pub column: u32,
    pub symbol: Symbol,
    pub face: Face,
    pub crossing: Option<Crossing>,
    /// Where the pattern asks for this stitch.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LegendEntry {
    pub symbol: Symbol,
    pub face: Face,
    /// What the text chart prints.
    pub glyph: char,
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub rows: u32,
    pub columns: u32,
    /// Row by row from the bottom, each from the left. A cell is known by its index here.
    pub cells: Vec<Cell>,
    pub legend: Vec<LegendEntry>,
}

impl Symbol {
    pub(super) fn glyph(self, face: Face) -> char {
        let [knit, purl] = match self {
            Symbol::Plain => ['|', '-'],
            Symbol::Slip => ['V', 'V'],
            Symbol::YarnOver => ['O', 'O'],
            Symbol::MakeOne => ['M', 'M'],
            Symbol::MakeLeft => ['L', 'L'],
            Symbol::MakeRight => ['R', 'R'],
            Symbol::Increase => ['Y', 'y'],
            Symbol::DecreaseRight => ['/', '%'],
            Symbol::DecreaseLeft => ['\\', '&'],
            Symbol::Gather => ['A', 'a'],
            Symbol::GatherRight => [']', ')'],
            Symbol::GatherLeft => ['[', '('],
            Symbol::CrossRight => ['>', '}'],
            Symbol::CrossLeft => ['<', '{'],
            Symbol::CrossBehind => ['x', '='],
        };
        if face == Face::Knit { knit } else { purl }
    }

    pub(super) fn meaning(self, face: Face) -> String {
        let meaning = match self {
            Symbol::Plain => return if face == Face::Knit { "knit" } else { "purl" }.to_owned(),
            Symbol::Slip => "slip",
            Symbol::YarnOver => "yarn over",
            Symbol::MakeOne => "make one",
            Symbol::MakeLeft => "make one, leaning left",
            Symbol::MakeRight => "make one, leaning right",
            Symbol::Increase => "one stitch into two",
            Symbol::DecreaseRight => "decrease leaning right",
            Symbol::DecreaseLeft => "decrease leaning left",
            Symbol::Gather => "centred decrease",
            Symbol::GatherRight => "3 or more together, leaning right",
            Symbol::GatherLeft => "3 or more together, leaning left",
            Symbol::CrossRight => "cable, in front to the right",
            Symbol::CrossLeft => "cable, in front to the left",
            Symbol::CrossBehind => "cable, behind",
        };
        format!("{meaning}{}", if face == Face::Purl { ", purled" } else { "" })
    }

    /// The symbol that leans or travels the other way. Letters stay as they are.
    pub(super) fn mirrored(self) -> Symbol {
        use Symbol::*;
        let pairs = [[DecreaseRight, DecreaseLeft], [GatherRight, GatherLeft], [CrossRight, CrossLeft]];
        let pair = pairs.into_iter().find(|pair| pair.contains(&self));
        pair.map_or(self, |[right, left]| if self == right { left } else { right })
    }

    /// A plain stitch in a cable shows as its strand; any other keeps its own symbol.
    pub(super) fn crossed(self, crossing: Option<Crossing>, column: u32) -> Symbol {
        match crossing {
            Some(Crossing { front: false, .. }) if self == Symbol::Plain => Symbol::CrossBehind,
            Some(Crossing { from, .. }) if self == Symbol::Plain && from < column => Symbol::CrossRight,
            Some(_) if self == Symbol::Plain => Symbol::CrossLeft,
            _ => self,
        }
    }

    pub(super) fn of(stitch: &Stitch) -> Symbol {
        match stitch.kind {
            Kind::Slip => Symbol::Slip,
            Kind::YarnOver => Symbol::YarnOver,
            Kind::MakeOne => Symbol::MakeOne,
            Kind::MakeLeft => Symbol::MakeLeft,
            Kind::MakeRight => Symbol::MakeRight,
            Kind::Increase => Symbol::Increase,
            Kind::Plain => Symbol::of_stack(&stitch.parents, stitch.face),
        }
    }

    /// A decrease is named by the loop on top of its knit face, and leans away from where that loop comes from.
    fn of_stack(parents: &[u16], face: Face) -> Symbol {
        let (leftmost, rightmost) = (parents.iter().min(), parents.iter().max());
        // A purl's knit face is seen from behind, where left and right change places.
        let (top, left, right) = if face == Face::Knit {
            (parents.first(), leftmost, rightmost)
        } else {
            (parents.last(), rightmost, leftmost)
        };
        match parents.len() {
            ..=1 => Symbol::Plain,
            2 if top == left => Symbol::DecreaseRight,
            2 => Symbol::DecreaseLeft,
            _ if top == left => Symbol::GatherRight,
            _ if top == right => Symbol::GatherLeft,
            _ => Symbol::Gather,
        }
    }
}

/// Finds the cables of a row, which is given from left to right.
pub(super) fn crossings(row: &[Stitch], worked_from_left: bool) -> Vec<Option<Crossing>> {
    const LAYERS: [Layer; 3] = [Layer::Front, Layer::Middle, Layer::Back];
    // Each strand's source, and its place in the row.
    let taking: Vec<(i32, usize)> = row
        .iter()
        .zip(0..)
        .filter_map(|(stitch, at)| Some((i32::from(*stitch.parents.iter().min()?), at)))
        .collect();
    let mut uncrossed = taking.clone();
    uncrossed.sort_unstable();
    let mut lowest_to_right = vec![[i32::MAX; LAYERS.len()]; taking.len() + 1];
    for (rank, &(source, at)) in taking.iter().enumerate().rev() {
        let (mut lowest, layer) = (lowest_to_right[rank + 1], row[at].layer as usize);
        lowest[layer] = lowest[layer].min(source);
        lowest_to_right[rank] = lowest;
    }
    let mut found = vec![None; row.len()];
    let mut highest_to_left = [i32::MIN; LAYERS.len()];
    for (rank, &(source, at)) in taking.iter().enumerate() {
        let crosses_left = |layer: Layer| highest_to_left[layer as usize] > source;
        let crosses_right = |layer: Layer| lowest_to_right[rank + 1][layer as usize] < source;
        let own = row[at].layer;
        if let Some(frontmost) = LAYERS.into_iter().find(|&layer| crosses_left(layer) || crosses_right(layer))
        {
            let from = taking[uncrossed.partition_point(|&other| other < (source, at))].1 as u32;
            let crosses_earlier = if worked_from_left { crosses_left(own) } else { crosses_right(own) };
            found[at] = Some(Crossing { from, front: frontmost >= own && !crosses_earlier });
        }
        highest_to_left[own as usize] = highest_to_left[own as usize].max(source);
    }
    found
}

pub(super) fn legend_text(entries: impl IntoIterator<Item = (char, String)>) -> String {
    entries.into_iter().map(|(glyph, meaning)| format!("{glyph}  {meaning}\n")).collect()
}

impl Chart {
    pub fn new(fabric: &Fabric) -> Chart {
        let starts = &fabric.starts(2 * fabric.widest())[1..];
        let left = starts.iter().copied().min().unwrap_or(0);
        let mut cells = Vec::new();
        for (index, (row, start)) in fabric.rows.iter().zip(starts).enumerate() {
            let start = (start - left) as u32;
            for ((stitch, crossing), column) in
                row.iter().zip(crossings(row, !is_right_side(index))).zip(start..)
            {
                let crossing = crossing.map(|crossing| Crossing { from: crossing.from + start, ..crossing });
                let symbol = Symbol::of(stitch).crossed(crossing, column);
                cells.push(Cell {
                    row: index as u32 + 1,
                    column,
                    symbol,
                    face: stitch.face,
                    crossing,
                    span: stitch.span,
                });
            }
        }
        let used = BTreeSet::from_iter(cells.iter().map(|cell| (cell.symbol, cell.face)));
        let entry = |(symbol, face): (Symbol, Face)| LegendEntry {
            symbol,
            face,
            glyph: symbol.glyph(face),
            meaning: symbol.meaning(face),
        };
        Chart {
            rows: fabric.rows.len() as u32,
            columns: cells.iter().map(|cell| cell.column + 1).max().unwrap_or(0),
            legend: used.into_iter().map(entry).collect(),
            cells,
        }
    }

    /// The indices of a row's cells.
    fn row(&self, row: u32) -> Range<usize> {
        self.cells.partition_point(|cell| cell.row < row)..self.cells.partition_point(|cell| cell.row <= row)
    }

    /// A cell's row, and its stitch as counted from the right. Both start at 1.
    pub(super) fn place_of(&self, index: usize) -> (u32, usize) {
        let row = self.cells[index].row;
        (row, self.row(row).end - index)
    }

    pub(super) fn index_of(&self, row: u32, stitch: usize) -> Option<usize> {
        self.row(row).nth_back(stitch.checked_sub(1)?)
    }

    pub fn describe(&self, index: usize) -> String {
        let ((row, stitch), cell) = (self.place_of(index), &self.cells[index]);
        format!("Row {row}, stitch {stitch}: {}", cell.symbol.meaning(cell.face))
    }

    /// The cell nearest to a place so far up and to the right of another. With no other, the first one worked.
    pub fn neighbour(&self, of: Option<usize>, rows: i32, columns: i32) -> usize {
        let Some(from) = of.map(|index| &self.cells[index]) else { return self.row(1).end - 1 };
        let row = self.row(from.row.saturating_add_signed(rows).clamp(1, self.rows));
        let place = from.column.saturating_add_signed(columns).saturating_sub(self.cells[row.start].column);
        row.start + (place as usize).min(row.len() - 1)
    }

    /// One line a row, top row first, and then the legend.
    pub fn text(&self) -> String {
        let digits = self.rows.to_string().len();
        let mut text = String::new();
        for row in self.cells.chunk_by(|a, b| a.row == b.row).rev() {
            text += &format!("{:digits$} {}", row[0].row, "  ".repeat(row[0].column as usize));
            text.extend(row.iter().flat_map(|cell| [' ', cell.symbol.glyph(cell.face)]));
            text.push('\n');
        }
        text += "\nAs seen from the right side. Odd rows are worked from right to left.\n";
        text + &legend_text(self.legend.iter().map(|entry| (entry.glyph, entry.meaning.clone())))
    }
}
