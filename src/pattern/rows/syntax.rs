//! A row-language program, with every name resolved.

use crate::diagnostic::Span;
use crate::pattern::words::Word;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Number {
    Literal(u64),
    /// A parameter or variable, by its place among those in scope.
    Named(usize, Span),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stitch {
    Word(Word),
    /// `inc`, which works one stitch into two.
    Increase,
}

pub struct Run {
    pub stitch: Stitch,
    pub count: Number,
    pub span: Span,
}

pub enum Repeat {
    Times(Number),
    /// `until n remain` for stitches, `until n total` for instructions.
    Until(Number, Span),
}

pub struct Row {
    /// Where its stitches start.
    pub line: u32,
    pub beginning: Vec<Run>,
    pub repeated: Option<(Vec<Run>, Repeat)>,
    pub ending: Vec<Run>,
}

pub enum Instruction {
    Assign(usize, u64),
    AssignCount(usize),
    /// With no arguments, the row sees the numbers of the pattern around it.
    Row(Rc<Row>, Option<Vec<Number>>),
    StitchPattern(Rc<Block>, Vec<Number>),
    Repeat(Block, Repeat),
}

pub type Block = Vec<(Instruction, Span)>;

pub enum Query {
    Rows,
    Stitches(u64),
    Chart,
}

pub struct Program {
    pub cast_on: (u64, Span),
    pub variables: usize,
    pub body: Block,
    pub queries: Vec<(Query, Span)>,
}
