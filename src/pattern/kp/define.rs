//! Makes a knit from its definition: by rows, from other knits, or eye by eye.

use super::draft::{Draft, Row, Step};
use super::heap::KnitId;
use super::syntax::{Body, Definition, Expression, Form, Line, Statement};
use super::value::{Type, Value};
use super::{Interpreter, Ran, STEPS_PER_EYE};
use crate::diagnostic::{Diagnostic, Span, counted};
use crate::pattern::fabric::is_right_side;
use crate::pattern::limits;
use crate::pattern::words::{Word, Work};

impl Interpreter<'_> {
    pub fn define(&mut self, Definition { name, begin, body, end }: &Definition) -> Ran<()> {
        let knit = self.scoped(|this| {
            _ = this.statements(begin.as_slice())?;
            let knit = match body {
                Body::Lines(lines) => {
                    this.stack(lines).and_then(|draft| this.heap.build(&draft, name.span))?
                }
                Body::Eyes(statements) => this.join_eyes(statements, name.span)?,
            };
            this.scoped(|this| {
                this.scopes.declare(name, Type::Knit, Value::Knit(knit))?;
                this.scoped(|this| this.statements(end.as_slice()).map(|_| knit))
            })
        })?;
        self.last_defined = Some(knit);
        self.scopes.declare(name, Type::Knit, Value::Knit(knit))
    }

    /// The rows of a knit whose eyes do form rows.
    pub fn sound_draft(&mut self, knit: KnitId, span: Span) -> Ran<Draft> {
        let mut draft = self.draft(knit, span)?;
        draft.fault.take().map_or(Ok(draft), Err)
    }

    fn join_eyes(&mut self, statements: &[Statement], span: Span) -> Ran<KnitId> {
        let mut eyes = Vec::new();
        for statement in statements {
            let names = match statement {
                Statement::Declare(_, names) => names.iter().map(|(name, _)| name).collect(),
                Statement::DeclareEye(name, _) => vec![name],
                Statement::Expression(Expression { form: Form::Assign { target, .. }, .. }) => {
                    match &target.form {
                        Form::Member(owner, ..) => owner.name().into_iter().collect(),
                        _ => Vec::new(),
                    }
                }
                _ => Vec::new(),
            };
            // Here the word `eye` may be left out.
            if let (Statement::Expression(_), [name]) = (statement, &names[..])
                && self.scopes.get(&name.text).is_none()
            {
                self.declare(Type::Eye, name, None)?;
            }
            _ = self.statement(statement)?;
            for name in names {
                if let Value::Eye(eye) = self.variable(name)? {
                    eyes.push(eye);
                }
            }
        }
        if eyes.is_empty() {
            return Err(Diagnostic::error(
                "empty",
                span,
                "this knit has no eyes",
                "Add one, as in `eye a.stitch = k;`.",
            ));
        }
        let knit = self.heap.gather(&eyes, span)?;
        self.draft(knit, span).map(|_| knit)
    }

    fn stack(&mut self, lines: &[Line]) -> Ran<Draft> {
        let mut draft = Draft::default();
        let (mut size, mut last_number) = (0, None);
        for (index, line) in lines.iter().enumerate() {
            if let Some(number) = line.number {
                if let Some(last) = last_number.replace(number).filter(|&last| last >= number) {
                    let message = format!("row {number} comes after row {last}");
                    return Err(Diagnostic::error(
                        "row-number",
                        line.span,
                        message,
                        "Number the rows upwards from 1.",
                    ));
                }
                // A line of knits may be numbered as a line or by its first row.
                let row = draft.rows.len() + 1;
                if number != index + 1 && number != row && !std::mem::replace(&mut draft.assumed, true) {
                    let message = format!("row {number} is worked as row {row}");
                    self.warn(Diagnostic::warning(
                        "row-number",
                        line.span,
                        message,
                        "Is a row missing before it?",
                    ));
                }
            }
            let band = self.side_by_side(line)?;
            size += band.size();
            draft.assumed |= band.assumed;
            draft.rows.extend(band.rows);
            limits::check_size(0, draft.rows.len(), size, line.span)?;
        }
        Ok(draft)
    }

    fn side_by_side(&mut self, line: &Line) -> Ran<Draft> {
        let mut parts: Vec<Draft> = Vec::new();
        let mut size = 0;
        for part in &line.parts {
            let draft = self.part(part)?;
            let (height, wanted) = (draft.rows.len(), parts.first().unwrap_or(&draft).rows.len());
            if height != wanted {
                let message = format!(
                    "this is {} high, but what comes before it is {wanted}",
                    counted(height, "row", "rows")
                );
                let hint = "Knits side by side need the same height. `</` adds rows to a knit.";
                return Err(Diagnostic::error("height", part.span, message, hint));
            }
            size += draft.size();
            limits::check_size(parts.len() + 1, height, size, line.span)?;
            parts.push(draft);
        }
        let mut band = Draft { assumed: parts.iter().any(|part| part.assumed), ..Draft::default() };
        for index in 0..parts[0].rows.len() {
            let mut row = Row::new(Vec::new(), line.span);
            // After a turn, the row meets the same parts from the other end.
            match is_right_side(index) {
                true => parts.iter().for_each(|part| row.append(&part.rows[index])),
                false => parts.iter().rev().for_each(|part| row.append(&part.rows[index])),
            }
            limits::check_size(row.steps.len(), 0, 0, line.span)?;
            band.rows.push(row);
        }
        Ok(band)
    }

    fn part(&mut self, part: &Expression) -> Ran<Draft> {
        let span = part.span;
        self.steps.spend(2 * STEPS_PER_EYE, span)?;
        if let Some(name) = part.name()
            && let Some(word) = self.word(name)?
        {
            return self.one_row(word, span);
        }
        let work = match self.evaluate(part)? {
            Value::Knit(knit) => return self.sound_draft(knit, span),
            Value::Eye(eye) => return self.heap.lone(eye, span).and_then(|knit| self.draft(knit, span)),
            Value::Stitch(Some(work)) => work,
            Value::Stitch(None) => return Err(Value::Null.mismatch("a stitch or a knit", span)),
            other => return Err(other.mismatch("a stitch or a knit", span)),
        };
        self.one_row(Word::Run(work, 1), span)
    }

    fn one_row(&mut self, word: Word, span: Span) -> Ran<Draft> {
        let step = |(work, cross): (Work, _)| Step { work, takes: work.takes(), cross, span };
        let steps: Vec<Step> = word.stitches().into_iter().map(step).collect();
        self.steps.spend(steps.len() - 1, span)?;
        Ok(Draft { rows: vec![Row::new(steps, span)], ..Draft::default() })
    }
}
