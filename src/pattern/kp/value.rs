//! KP's types and values, and the operators that need no knit.

use super::heap::{EyeId, KnitId};
use super::operators::{OPERATORS, Operator, Shift, Unary};
use crate::diagnostic::{Diagnostic, Span};
use crate::pattern::limits;
use crate::pattern::words::Work;
use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Float,
    Char,
    Text,
    Stitch,
    Eye,
    Knit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Picture,
    Instruction,
}

#[derive(Clone, PartialEq)]
pub enum Value {
    Null,
    Int(i64),
    Float(f64),
    Char(char),
    Text(Rc<str>),
    Stitch(Option<Work>),
    Eye(EyeId),
    Knit(KnitId),
    Format(Format),
}

impl Type {
    pub const ALL: [Type; 7] =
        [Type::Int, Type::Float, Type::Char, Type::Text, Type::Stitch, Type::Eye, Type::Knit];

    pub fn described(self) -> &'static str {
        ["an int", "a float", "a char", "a string", "a stitch", "an eye", "a knit"][self as usize]
    }

    pub fn keyword(self) -> &'static str {
        self.described().split_once(' ').map_or("", |(_, keyword)| keyword)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Null | Value::Stitch(None) => f.write_str("NULL"),
            Value::Int(int) => int.fmt(f),
            Value::Float(float) => float.fmt(f),
            Value::Char(c) => c.fmt(f),
            Value::Text(text) => text.fmt(f),
            Value::Stitch(Some(work)) => f.write_str(work.word()),
            Value::Eye(_) => f.write_str("eye"),
            Value::Knit(_) => f.write_str("knit"),
            Value::Format(Format::Picture) => f.write_str("PIC"),
            Value::Format(Format::Instruction) => f.write_str("INSTRUCTION"),
        }
    }
}

fn out_of_range(span: Span) -> Diagnostic {
    Diagnostic::error(
        "overflow",
        span,
        "the result is too large a number",
        "Check the arithmetic that leads here.",
    )
}

impl Value {
    /// The names that need no declaration. A variable may hide them.
    pub fn predefined(name: &str) -> Option<Value> {
        Some(match name {
            "s" => Value::Stitch(Some(Work::Slip)),
            "NULL" => Value::Null,
            "PIC" => Value::Format(Format::Picture),
            // The second is how KP's own manual spells it.
            "INSTRUCTION" | "INSTRUCRION" => Value::Format(Format::Instruction),
            _ => return None,
        })
    }

    pub fn described(&self) -> &'static str {
        match self {
            Value::Null => "NULL",
            Value::Int(_) => Type::Int.described(),
            Value::Float(_) => Type::Float.described(),
            Value::Char(_) => Type::Char.described(),
            Value::Text(_) => Type::Text.described(),
            Value::Stitch(_) => Type::Stitch.described(),
            Value::Eye(_) => Type::Eye.described(),
            Value::Knit(_) => Type::Knit.described(),
            Value::Format(_) => "a format",
        }
    }

    pub fn mismatch(&self, wanted: &str, span: Span) -> Diagnostic {
        let hint = match self {
            Value::Null => {
                "Test it with `if` first: the `side` of a row's last eye is NULL, as is a failed `readk`."
            }
            _ => "Check the order of the values, and how each was declared.",
        };
        Diagnostic::error(
            "type",
            span,
            format!("{wanted} is needed here, but this is {}", self.described()),
            hint,
        )
    }

    pub fn int(&self) -> Option<i64> {
        match *self {
            Value::Int(int) => Some(int),
            Value::Char(c) => Some(u32::from(c).into()),
            _ => None,
        }
    }

    pub fn float(&self) -> Option<f64> {
        match *self {
            Value::Float(float) => Some(float),
            _ => self.int().map(|int| int as f64),
        }
    }

    /// The value as a variable of this type holds it. Eyes and knits stand for each other elsewhere.
    pub fn converted(self, to: Type, span: Span) -> Result<Value, Diagnostic> {
        let converted = match (to, &self) {
            (Type::Int, &Value::Float(float)) if float.abs() >= i64::MAX as f64 => {
                return Err(out_of_range(span));
            }
            (Type::Int, &Value::Float(float)) => Some(Value::Int(float as i64)),
            (Type::Int, _) => self.int().map(Value::Int),
            (Type::Float, _) => self.float().map(Value::Float),
            (Type::Char, Value::Stitch(Some(work))) => work.word().parse().ok().map(Value::Char),
            (Type::Char, _) => {
                self.int().and_then(|int| char::from_u32(int.try_into().ok()?)).map(Value::Char)
            }
            (Type::Text, Value::Char(_) | Value::Stitch(_)) => Some(Value::Text(self.to_string().into())),
            (Type::Stitch, Value::Char(c)) => {
                Work::in_kp(&c.to_string()).map(|work| Value::Stitch(Some(work)))
            }
            (Type::Stitch, Value::Null) => Some(Value::Stitch(None)),
            (Type::Text, Value::Text(_))
            | (Type::Stitch, Value::Stitch(_))
            | (Type::Eye, Value::Eye(_) | Value::Null)
            | (Type::Knit, Value::Knit(_) | Value::Null) => return Ok(self),
            _ => None,
        };
        converted.ok_or_else(|| self.mismatch(to.described(), span))
    }

    pub fn unary(&self, operator: Unary, truth: bool, span: Span) -> Result<Value, Diagnostic> {
        let int = || self.int().ok_or_else(|| self.mismatch("an int", span));
        Ok(match (operator, self) {
            (Unary::Not, _) => Value::Int((!truth).into()),
            (Unary::Negate, Value::Float(float)) => Value::Float(-float),
            (Unary::Negate, _) => Value::Int(int()?.checked_neg().ok_or_else(|| out_of_range(span))?),
            (Unary::Complement, _) => Value::Int(!int()?),
        })
    }

    fn order(&self, other: &Value) -> Option<Ordering> {
        match (self, other, self.int().zip(other.int())) {
            (Value::Text(a), Value::Text(b), _) => Some(a.cmp(b)),
            (_, _, Some((a, b))) => Some(a.cmp(&b)),
            _ => self.float()?.partial_cmp(&other.float()?),
        }
    }

    fn equals(&self, other: &Value) -> Option<bool> {
        match (self, other) {
            (Value::Stitch(work), Value::Char(c)) | (Value::Char(c), Value::Stitch(work)) => {
                Some(work.is_some_and(|work| work.word().chars().eq([*c])))
            }
            _ if std::mem::discriminant(self) == std::mem::discriminant(other) => Some(self == other),
            _ => self.order(other).map(Ordering::is_eq),
        }
    }

    pub fn binary(&self, operator: Operator, other: &Value, span: Span) -> Result<Value, Diagnostic> {
        let truth = |holds: Option<bool>| holds.map(|holds| Value::Int(holds.into()));
        let result = match operator {
            Operator::Equal => truth(self.equals(other)),
            Operator::NotEqual => truth(self.equals(other).map(|equal| !equal)),
            Operator::Less => truth(self.order(other).map(Ordering::is_lt)),
            Operator::Greater => truth(self.order(other).map(Ordering::is_gt)),
            Operator::AtMost => truth(self.order(other).map(Ordering::is_le)),
            Operator::AtLeast => truth(self.order(other).map(Ordering::is_ge)),
            Operator::Add if matches!((self, other), (Value::Text(_), _) | (_, Value::Text(_))) => {
                let joined = format!("{self}{other}");
                if joined.len() > limits::PRINTED_BYTES {
                    return Err(limits::too_much_text(span));
                }
                Some(Value::Text(joined.into()))
            }
            Operator::Divide | Operator::Remainder if other.float() == Some(0.0) => {
                return Err(Diagnostic::error(
                    "zero",
                    span,
                    "this divides by zero",
                    "Test the divisor first.",
                ));
            }
            _ => match (self.int().zip(other.int()), self.float().zip(other.float())) {
                (Some((a, b)), _) => whole(a, operator, b)
                    .map(|int| int.ok_or_else(|| out_of_range(span)))
                    .transpose()?
                    .map(Value::Int),
                (_, Some((a, b))) => match fractional(a, operator, b) {
                    Some(float) if !float.is_finite() => return Err(out_of_range(span)),
                    float => float.map(Value::Float),
                },
                _ => None,
            },
        };
        result.ok_or_else(|| {
            let symbol = OPERATORS.iter().find(|known| known.1 == operator).map_or("", |known| known.0);
            let message =
                format!("`{symbol}` does not work on {} and {}", self.described(), other.described());
            Diagnostic::error(
                "type",
                span,
                message,
                "Arithmetic takes numbers; a shift takes a knit and a count.",
            )
        })
    }
}

/// `None` if ints lack the operator, and `Some(None)` if the result does not fit.
fn whole(a: i64, operator: Operator, b: i64) -> Option<Option<i64>> {
    let places = u32::try_from(b).ok();
    Some(match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b),
        Operator::Remainder => a.checked_rem(b),
        Operator::BitAnd => Some(a & b),
        Operator::BitOr => Some(a | b),
        Operator::Shift(Shift::Left) => places.and_then(|places| a.checked_mul(2i64.checked_pow(places)?)),
        Operator::Shift(Shift::Right) => places.map(|places| a >> places.min(63)),
        _ => return None,
    })
}

fn fractional(a: f64, operator: Operator, b: f64) -> Option<f64> {
    Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Remainder => a % b,
        _ => return None,
    })
}
