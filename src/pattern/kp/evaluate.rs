//! Evaluates KP's expressions.

use super::heap::{EyeId, KnitId};
use super::operators::Operator;
use super::scopes::undeclared;
use super::syntax::{Expression, Form, Member, Name};
use super::value::{Type, Value};
use super::{Interpreter, Ran};
use crate::diagnostic::{Diagnostic, Span, counted, quote};
use crate::pattern::fabric::Side;
use crate::pattern::limits;
use crate::pattern::words::{Cross, Word, Work};

/// Text costs a step for this many bytes, so that long strings cannot outlast the step limit.
pub const BYTES_PER_STEP: usize = 8;

impl Interpreter<'_> {
    pub fn evaluate(&mut self, expression: &Expression) -> Ran<Value> {
        let span = expression.span;
        self.steps.spend(1, span)?;
        let value = match &expression.form {
            Form::Constant(value) => Ok(value.clone()),
            Form::Variable(name) => self.variable(name),
            Form::Member(owner, path, member) => {
                self.eye(owner, path).and_then(|eye| self.member(eye, *member, span))
            }
            Form::Index(text, index) => self.index(text, index),
            Form::Call(builtin, arguments) => self.call(*builtin, arguments, span),
            Form::Unary(operator, operand) => self
                .evaluate(operand)
                .and_then(|value| value.unary(*operator, self.truth(&value), operand.span)),
            Form::Chain(first, rest) => self.chain(first, rest),
            Form::Assign { target, operator, value, gives_old } => {
                self.assign(target, *operator, value, *gives_old)
            }
        }?;
        if let Value::Text(text) = &value {
            self.steps.spend(text.len() / BYTES_PER_STEP, span)?;
        }
        Ok(value)
    }

    pub fn evaluate_as(&mut self, expression: &Expression, wanted: Type) -> Ran<Value> {
        let value = self.evaluate(expression)?;
        self.convert(value, wanted, expression.span)
    }

    pub fn convert(&mut self, value: Value, wanted: Type, span: Span) -> Ran<Value> {
        match (wanted, value) {
            (Type::Eye, Value::Knit(knit)) => self.visible_eye(Some(self.heap.first_eye(knit)), span),
            (Type::Knit, Value::Eye(eye)) => self.heap.lone(eye, span).map(Value::Knit),
            (_, value) => value.converted(wanted, span),
        }
    }

    pub fn holds(&mut self, condition: &Expression) -> Ran<bool> {
        self.evaluate(condition).map(|value| self.truth(&value))
    }

    fn truth(&self, value: &Value) -> bool {
        match value {
            Value::Null | Value::Stitch(None) => false,
            Value::Eye(eye) => !self.heap[*eye].unset,
            Value::Text(text) => !text.is_empty(),
            _ => value.float() != Some(0.0),
        }
    }

    /// The eye that `path` leads to from `start`.
    fn eye(&mut self, start: &Expression, path: &[Member]) -> Ran<EyeId> {
        let span = start.span;
        let as_eye = |value| match value {
            Value::Eye(eye) => Ok(eye),
            other => Err(other.mismatch("an eye", span)),
        };
        self.steps.spend(path.len(), span)?;
        let first = as_eye(self.evaluate_as(start, Type::Eye)?)?;
        path.iter().try_fold(first, |eye, &link| as_eye(self.member(eye, link, span)?))
    }

    /// A knit, or `None` for NULL.
    pub fn knit(&mut self, expression: &Expression) -> Ran<Option<KnitId>> {
        match self.evaluate_as(expression, Type::Knit)? {
            Value::Knit(knit) => Ok(Some(knit)),
            _ => Ok(None),
        }
    }

    pub fn variable(&mut self, name: &Name) -> Ran<Value> {
        let known = self.scopes.get(&name.text).map(|variable| variable.value.clone());
        if let Some(value) = known.or_else(|| Value::predefined(&name.text)) {
            return Ok(value);
        }
        self.steps.spend(self.scopes.count() + 20, name.span)?;
        let Some(meant) = self.scopes.knit_like(&name.text) else {
            return match Word::named(&name.text) {
                Some(Word::Run(work, 1)) => Ok(Value::Stitch(Some(work))),
                Some(_) => {
                    let message = format!("{} is several stitches, so it is not a value", quote(&name.text));
                    Err(Diagnostic::error("type", name.span, message, "Write it in a row of a knit."))
                }
                None => Err(undeclared(name)),
            };
        };
        let message = format!("{} is taken to mean the knit {}", quote(&name.text), quote(&meant));
        self.warn(Diagnostic::warning("capitals", name.span, message, "Spell it as it was declared."));
        self.variable(&Name { text: meant, span: name.span })
    }

    /// The knitter's word that this name is, unless the program has given the name a meaning of its own.
    pub fn word(&mut self, name: &Name) -> Ran<Option<Word>> {
        let Some(word) = Word::named(&name.text).filter(|_| self.scopes.get(&name.text).is_none()) else {
            return Ok(None);
        };
        self.steps.spend(self.scopes.count(), name.span)?;
        Ok(self.scopes.knit_like(&name.text).is_none().then_some(word))
    }

    fn visible_eye(&mut self, eye: Option<EyeId>, span: Span) -> Ran<Value> {
        let (eye, passed) = self.heap.past_decreases(eye);
        self.steps.spend(passed, span)?;
        Ok(eye.map_or(Value::Null, Value::Eye))
    }

    fn member(&mut self, eye: EyeId, member: Member, span: Span) -> Ran<Value> {
        let eye = self.heap[eye];
        Ok(match member {
            Member::Stitch => Value::Stitch(eye.work.map(|work| match work {
                Work::Slip => work,
                _ if work.is_purl() => Work::Purl,
                _ => Work::Knit,
            })),
            Member::Side => self.visible_eye(eye.side, span)?,
            Member::Front => {
                eye.cross.side.map_or(Value::Null, |side| Value::Int((side == Side::Near).into()))
            }
            Member::Cross => Value::Int(eye.cross.by.into()),
            Member::Up => eye.up.map_or(Value::Null, |up| Value::Eye(self.heap[up].partner.unwrap_or(up))),
        })
    }

    fn index(&mut self, text: &Expression, index: &Expression) -> Ran<Value> {
        let text = self.evaluate_as(text, Type::Text)?.to_string();
        let at = self.evaluate(index)?;
        let at = at.int().ok_or_else(|| at.mismatch("an int", index.span))?;
        usize::try_from(at).ok().and_then(|at| text.chars().nth(at)).map(Value::Char).ok_or_else(|| {
            let length = counted(text.chars().count(), "character", "characters");
            let message = format!("a string of {length} has no place {at}");
            Diagnostic::error("index", index.span, message, "Places count from 0.")
        })
    }

    fn chain(&mut self, first: &Expression, rest: &[(Operator, Span, Expression)]) -> Ran<Value> {
        let mut left = self.evaluate(first)?;
        for (operator, span, right) in rest {
            self.steps.spend(1, *span)?;
            left = match operator {
                Operator::And => Value::Int((self.truth(&left) && self.holds(right)?).into()),
                Operator::Or => Value::Int((self.truth(&left) || self.holds(right)?).into()),
                _ => self.evaluate(right).and_then(|right| self.binary(&left, *operator, &right, *span))?,
            };
        }
        Ok(left)
    }

    fn binary(&mut self, left: &Value, operator: Operator, right: &Value, span: Span) -> Ran<Value> {
        match (left, operator, right) {
            (&Value::Knit(knit), Operator::Shift(shift), &Value::Int(count)) => {
                let mut draft = self.sound_draft(knit, span)?;
                draft.shift(shift, count, span)?;
                self.heap.build(&draft, span).map(Value::Knit)
            }
            (Value::Null, Operator::Equal | Operator::NotEqual, other)
            | (other, Operator::Equal | Operator::NotEqual, Value::Null) => {
                Ok(Value::Int((self.truth(other) == (operator == Operator::NotEqual)).into()))
            }
            _ => {
                let result = left.binary(operator, right, span)?;
                if let Value::Text(text) = &result {
                    self.steps.spend(4 + text.len() / BYTES_PER_STEP, span)?;
                }
                Ok(result)
            }
        }
    }

    fn assign(
        &mut self,
        target: &Expression,
        operator: Option<Operator>,
        source: &Expression,
        gives_old: bool,
    ) -> Ran<Value> {
        let span = target.span;
        let name = match (&target.form, operator) {
            (Form::Variable(name), _) => name,
            (Form::Member(owner, path, member), None) => {
                return self.eye(owner, path).and_then(|eye| self.assign_member(eye, *member, source));
            }
            _ => {
                return Err(Diagnostic::error(
                    "type",
                    span,
                    "an eye's parts cannot be changed in this way",
                    "Set them with `=`.",
                ));
            }
        };
        let mut value = self.evaluate(source)?;
        let variable = self.scopes.get(&name.text).ok_or_else(|| undeclared(name))?;
        let (declared, old) = (variable.declared, variable.value.clone());
        if let Some(operator) = operator {
            value = self.binary(&old, operator, &value, span)?;
        }
        let value = self.convert(value, declared, source.span)?;
        if let Value::Knit(knit) = value {
            self.last_defined = Some(knit);
        }
        self.scopes.get(&name.text).ok_or_else(|| undeclared(name))?.value = value.clone();
        Ok(if gives_old { old } else { value })
    }

    fn assign_member(&mut self, eye: EyeId, member: Member, source: &Expression) -> Ran<Value> {
        if let Member::Front | Member::Cross = member {
            return self.assign_cross(eye, member, source);
        }
        let value =
            self.evaluate_as(source, if member == Member::Stitch { Type::Stitch } else { Type::Eye })?;
        let link = if let Value::Eye(other) = value { Some(other) } else { None };
        link.into_iter().chain([eye]).for_each(|joined| self.heap[joined].unset = false);
        match (member, &value) {
            (_, &Value::Stitch(work)) => self.heap[eye].work = work,
            (Member::Side, _) => self.heap[eye].side = link,
            _ => self.heap[eye].up = link,
        }
        Ok(value)
    }

    fn assign_cross(&mut self, eye: EyeId, member: Member, source: &Expression) -> Ran<Value> {
        let value = self.evaluate(source)?;
        let old = self.heap[eye].cross;
        self.heap[eye].cross = match (member, value.int()) {
            (Member::Front, None) if value == Value::Null => Cross { side: None, ..old },
            (_, None) => return Err(value.mismatch("an int", source.span)),
            (Member::Front, Some(is_near)) => {
                Cross { side: Some(if is_near == 0 { Side::Far } else { Side::Near }), ..old }
            }
            (_, Some(by)) if by.unsigned_abs() <= limits::WIDTH as u64 => Cross { by: by as i16, ..old },
            _ => {
                return Err(limits::exceeded(
                    source.span,
                    "this crossing",
                    limits::WIDTH,
                    "stitches",
                    "Check the number.",
                ));
            }
        };
        Ok(value)
    }
}
