//! A KP program as parsed. Chains are flat, so that only nesting makes the tree deep.

use super::operators::{Operator, Unary};
use super::value::{Type, Value};
use crate::diagnostic::Span;
use std::rc::Rc;

#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Member {
    Stitch,
    Side,
    Up,
    Front,
    Cross,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Print,
    PrintKnit,
    Save,
    Read,
    Width,
    Height,
    Count,
    Check,
    CopyKnit,
    CopyEye,
}

/// Each function's name, and the fewest and most arguments that it takes.
pub const BUILTINS: [(&str, Builtin, usize, usize); 10] = [
    ("print", Builtin::Print, 1, usize::MAX),
    ("printk", Builtin::PrintKnit, 1, 2),
    ("savek", Builtin::Save, 1, 3),
    ("readk", Builtin::Read, 0, 1),
    ("widthk", Builtin::Width, 1, 2),
    ("heightk", Builtin::Height, 1, 1),
    ("countk", Builtin::Count, 1, 2),
    ("check", Builtin::Check, 1, 2),
    ("copyk", Builtin::CopyKnit, 1, 1),
    ("copye", Builtin::CopyEye, 1, 1),
];

pub struct Expression {
    pub form: Form,
    pub span: Span,
}

pub enum Form {
    Constant(Value),
    Variable(Name),
    /// The links followed from an eye, and then the part that is meant.
    Member(Box<Expression>, Vec<Member>, Member),
    Index(Box<Expression>, Box<Expression>),
    Call(Builtin, Vec<Expression>),
    Unary(Unary, Box<Expression>),
    /// Applied from left to right.
    Chain(Box<Expression>, Vec<(Operator, Span, Expression)>),
    /// `=`, `+=` and the like, and `++` and `--`, which give the old value when they follow.
    Assign {
        target: Box<Expression>,
        operator: Option<Operator>,
        value: Box<Expression>,
        gives_old: bool,
    },
}

pub enum Statement {
    Expression(Expression),
    Declare(Type, Vec<(Name, Option<Expression>)>),
    /// `eye a.stitch = k;` declares `a` and then assigns.
    DeclareEye(Name, Expression),
    Define(Box<Definition>),
    Block(Vec<Statement>, Span),
    If(Vec<(Expression, Statement)>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    Break,
}

pub struct Loop {
    pub start: Option<Statement>,
    pub condition: Option<Expression>,
    pub step: Option<Expression>,
    pub body: Statement,
    pub span: Span,
}

pub struct Definition {
    pub name: Name,
    pub begin: Option<Statement>,
    pub body: Body,
    pub end: Option<Statement>,
}

pub enum Body {
    Lines(Vec<Line>),
    Eyes(Vec<Statement>),
}

/// Stitches and knits, side by side in the order worked.
pub struct Line {
    pub number: Option<usize>,
    pub parts: Vec<Expression>,
    pub span: Span,
}

impl Expression {
    pub fn name(&self) -> Option<&Name> {
        if let Form::Variable(name) = &self.form { Some(name) } else { None }
    }
}
