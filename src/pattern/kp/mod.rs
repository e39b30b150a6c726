//! KP: runs a program's statements.

mod builtins;
mod define;
mod draft;
mod evaluate;
mod expressions;
mod heap;
mod lexer;
mod notation;
mod operators;
mod parser;
mod printf;
mod scopes;
mod syntax;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod value;

use super::files::Files;
use super::limits::Steps;
use super::outcome::{Outcome, UNKNITTABLE};
use crate::diagnostic::{Diagnostic, Span};
use draft::Draft;
use heap::{Eye, Heap, KnitId};
use operators::Operator;
use scopes::Scopes;
use std::collections::BTreeSet;
use std::ops::ControlFlow;
use syntax::{BUILTINS, Expression, Form, Loop, Name, Statement};
use value::{Type, Value};

const MOST_WARNINGS: usize = 20;
/// What reading or making an eye costs, so that a step takes about the same time in any program.
const STEPS_PER_EYE: usize = 4;

type Ran<T> = Result<T, Diagnostic>;

struct Interpreter<'a> {
    files: &'a mut dyn Files,
    outcome: &'a mut Outcome,
    heap: Heap,
    scopes: Scopes,
    steps: Steps,
    saved: builtins::Saved,
    last_defined: Option<KnitId>,
    last_shown: Option<Draft>,
    /// Set while `readk` runs a file, which may not print or use files itself.
    reading: bool,
    /// The calls of `readk`, which stand for all the stitches that they read.
    read_at: BTreeSet<Span>,
}

pub fn starts_statement(word: &str) -> bool {
    Type::ALL.iter().any(|it| it.keyword() == word)
        || BUILTINS.iter().any(|(name, ..)| *name == word)
        || ["if", "for", "loop"].contains(&word)
}

pub fn run(text: &str, files: &mut dyn Files, outcome: &mut Outcome) -> Ran<()> {
    let program = parser::parse(text)?;
    let mut interpreter = Interpreter {
        files,
        outcome,
        heap: Heap::default(),
        scopes: Scopes::default(),
        steps: Steps::default(),
        saved: builtins::Saved::default(),
        last_defined: None,
        last_shown: None,
        reading: false,
        read_at: BTreeSet::new(),
    };
    _ = interpreter.statements(&program)?;
    let draft = match (interpreter.last_shown, interpreter.last_defined) {
        (Some(draft), _) => draft,
        (None, Some(knit)) => interpreter.heap.read(knit, Span::line(1))?,
        (None, None) => return Ok(()),
    };
    if let Some(span) = draft.flipping_decrease(|span| !interpreter.read_at.contains(&span)) {
        let message = "this `dec` leans left in one place and right in another, because it leans toward the middle of its row";
        let hint =
            "Write `ssk` to lean left, or `k2tog` to lean right, in place of the `dec` and its neighbour.";
        outcome.diagnostics.push(Diagnostic::warning("dec-flips", span, message, hint));
    }
    // A program may well define a knit that cannot be knitted, if only to `check` it.
    match draft.fabric() {
        Ok((fabric, _)) => outcome.fabric = Some(fabric),
        Err(why) => {
            outcome.diagnostics.push(Diagnostic::warning(UNKNITTABLE, why.span, why.message, why.hint))
        }
    }
    Ok(())
}

impl Interpreter<'_> {
    fn warn(&mut self, warning: Diagnostic) {
        let warnings = &mut self.outcome.diagnostics;
        if !self.reading && warnings.len() < MOST_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    fn draft(&mut self, knit: KnitId, span: Span) -> Ran<Draft> {
        let draft = self.heap.read(knit, span)?;
        self.steps.spend(STEPS_PER_EYE * (draft.size() + 4 * draft.rows.len()), span)?;
        Ok(draft)
    }

    fn scoped<T>(&mut self, run: impl FnOnce(&mut Self) -> Ran<T>) -> Ran<T> {
        let outer = self.scopes.open();
        let result = run(self)?;
        self.scopes.close(outer);
        Ok(result)
    }

    fn statements(&mut self, statements: &[Statement]) -> Ran<ControlFlow<()>> {
        for statement in statements {
            if self.statement(statement)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn statement(&mut self, statement: &Statement) -> Ran<ControlFlow<()>> {
        match statement {
            Statement::Expression(expression) => self.perform(expression)?,
            Statement::Declare(declared, names) => {
                names.iter().try_for_each(|(name, value)| self.declare(*declared, name, value.as_ref()))?;
            }
            Statement::DeclareEye(name, assignment) => {
                self.declare(Type::Eye, name, None)?;
                self.evaluate(assignment)?;
            }
            Statement::Define(definition) => self.define(definition)?,
            Statement::Block(statements, span) => {
                self.steps.spend(1, *span)?;
                return self.scoped(|this| this.statements(statements));
            }
            Statement::If(branches, otherwise) => {
                let mut chosen = otherwise.as_deref();
                for (condition, branch) in branches {
                    if self.holds(condition)? {
                        chosen = Some(branch);
                        break;
                    }
                }
                if let Some(branch) = chosen {
                    return self.scoped(|this| this.statement(branch));
                }
            }
            Statement::Loop(repeated) => self.scoped(|this| this.repeat(repeated))?,
            Statement::Break => return Ok(ControlFlow::Break(())),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// An expression as a statement. There, shifting a named knit changes the knit itself.
    fn perform(&mut self, expression: &Expression) -> Ran<()> {
        let result = self.evaluate(expression)?;
        if let (Form::Chain(first, rest), Value::Knit(shifted)) = (&expression.form, result)
            && let (Form::Variable(name), Operator::Shift(_)) = (&first.form, rest[0].0)
            && let Value::Knit(knit) = self.variable(name)?
        {
            self.heap.replace(knit, shifted);
        }
        Ok(())
    }

    fn declare(&mut self, declared: Type, name: &Name, initial: Option<&Expression>) -> Ran<()> {
        self.steps.spend(2, name.span)?;
        let value = match (initial, declared) {
            (Some(initial), _) => self.evaluate_as(initial, declared)?,
            (None, Type::Int | Type::Float) => Value::Int(0).converted(declared, name.span)?,
            (None, Type::Char) => Value::Char(' '),
            (None, Type::Text) => Value::Text("".into()),
            (None, Type::Stitch) => Value::Stitch(None),
            (None, Type::Eye) => Value::Eye(self.heap.add_eye(Eye::new(None, name.span), name.span)?),
            (None, Type::Knit) => Value::Null,
        };
        if let Value::Knit(knit) = value {
            self.last_defined = Some(knit);
        }
        self.scopes.declare(name, declared, value)
    }

    fn repeat(&mut self, Loop { start, condition, step, body, span }: &Loop) -> Ran<()> {
        if let Some(start) = start {
            _ = self.statement(start)?;
        }
        while condition.as_ref().map_or(Ok(true), |condition| self.holds(condition))? {
            self.steps.spend(1, *span)?;
            if self.scoped(|this| this.statement(body))?.is_break() {
                break;
            }
            if let Some(step) = step {
                self.perform(step)?;
            }
        }
        Ok(())
    }
}
