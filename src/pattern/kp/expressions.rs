//! Reads KP's expressions.

use super::operators::{OPERATORS, Operator, Unary};
use super::parser::{Parsed, Parser};
use super::syntax::{BUILTINS, Expression, Form, Member};
use super::value::Value;
use crate::diagnostic::{Diagnostic, Span, counted, quote};
use crate::pattern::tokens::{Kind, Token};
use crate::pattern::words::Work;
use crate::text::decimal;

const ASSIGNMENTS: [(&str, Option<Operator>); 6] = [
    ("=", None),
    ("+=", Some(Operator::Add)),
    ("-=", Some(Operator::Subtract)),
    ("*=", Some(Operator::Multiply)),
    ("/=", Some(Operator::Divide)),
    ("%=", Some(Operator::Remainder)),
];
const COUNTING: [(&str, Operator); 2] = [("++", Operator::Add), ("--", Operator::Subtract)];
const UNARY: [(&str, Unary); 3] = [("-", Unary::Negate), ("!", Unary::Not), ("~", Unary::Complement)];

fn one(span: Span) -> Expression {
    Expression { form: Form::Constant(Value::Int(1)), span }
}

fn assign(
    target: Expression,
    operator: Option<Operator>,
    value: Expression,
    gives_old: bool,
) -> Parsed<Expression> {
    let span = target.span;
    if !matches!(target.form, Form::Variable(_) | Form::Member(..)) {
        let hint = "Assign to a variable, or to an eye's stitch, side or up. To compare, write `==`.";
        return Err(Diagnostic::error("syntax", span, "this cannot be given a value", hint));
    }
    Ok(Expression {
        form: Form::Assign { target: target.into(), operator, value: value.into(), gives_old },
        span,
    })
}

fn constant(token: &Token) -> Parsed<Option<Value>> {
    let wrong = |message, hint| Diagnostic::error("syntax", token.span, message, hint);
    let too_large = || wrong("this number is too large", "Check its digits.");
    let text = &*token.text;
    Ok(Some(match (token.kind, text) {
        (Kind::Number, _) if text.contains('.') => {
            Value::Float(decimal(text).filter(|float| float.is_finite()).ok_or_else(too_large)?)
        }
        (Kind::Number, _) => Value::Int(text.parse().map_err(|_| too_large())?),
        (Kind::Text, _) => Value::Text(text.into()),
        (Kind::Character, _) => Value::Char(
            text.parse()
                .map_err(|_| wrong("single quotes hold one character", "Put text in double quotes."))?,
        ),
        (Kind::Fixed, _) => return Ok(Work::in_kp(text).map(|work| Value::Stitch(Some(work)))),
        _ => return Ok(None),
    }))
}

impl Parser {
    fn eat_from<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(symbol, _)| self.tokens.eat(symbol)).map(|&(_, meaning)| meaning)
    }

    pub fn expression(&mut self) -> Parsed<Expression> {
        let left = self.chain(0)?;
        match self.eat_from(&ASSIGNMENTS) {
            Some(operator) => assign(left, operator, self.nested(Parser::expression)?, false),
            None => Ok(left),
        }
    }

    fn next_operator(&self) -> Option<(Operator, u8)> {
        let token = self.tokens.peek();
        OPERATORS.iter().find(|(symbol, ..)| token.is(symbol)).map(|&(_, operator, binds)| (operator, binds))
    }

    /// Operands joined by operators that bind more tightly than `floor`.
    fn chain(&mut self, floor: u8) -> Parsed<Expression> {
        let first = self.unary()?;
        let mut rest = Vec::new();
        while let Some((operator, binds)) = self.next_operator().filter(|&(_, binds)| binds > floor) {
            let span = self.tokens.bump().span;
            let next = self.tokens.peek();
            let ends = [";", ")", ",", "]"].iter().any(|end| next.is(end))
                || self.next_operator().is_some_and(|(after, _)| after != Operator::Subtract);
            let count_left_out = ends && matches!(operator, Operator::Shift(_));
            let operand = if count_left_out { one(span) } else { self.nested(|parser| parser.chain(binds))? };
            rest.push((operator, span, operand));
        }
        let span = first.span;
        Ok(if rest.is_empty() { first } else { Expression { form: Form::Chain(first.into(), rest), span } })
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let span = self.tokens.peek().span;
        if let Some(operator) = self.eat_from(&COUNTING) {
            assign(self.nested(Parser::unary)?, Some(operator), one(span), false)
        } else if let Some(operator) = self.eat_from(&UNARY) {
            Ok(Expression { form: Form::Unary(operator, self.nested(Parser::unary)?.into()), span })
        } else {
            self.nested(Parser::postfix)
        }
    }

    fn postfix(&mut self) -> Parsed<Expression> {
        let mut expression = self.primary()?;
        let span = expression.span;
        let mut path = Vec::new();
        while self.tokens.eat(".") {
            path.push(self.member()?);
        }
        if let Some(last) = path.pop() {
            expression = Expression { form: Form::Member(expression.into(), path, last), span };
        }
        if self.tokens.eat("[") {
            let index = self.expression()?;
            self.tokens.expect("]", "Close the bracket.")?;
            expression = Expression { form: Form::Index(expression.into(), index.into()), span };
        }
        match self.eat_from(&COUNTING) {
            Some(operator) => assign(expression, Some(operator), one(span), true),
            None => Ok(expression),
        }
    }

    fn member(&mut self) -> Parsed<Member> {
        let member = match &*self.tokens.peek().text {
            "stitch" | "sts" => Member::Stitch,
            "side" => Member::Side,
            "up" => Member::Up,
            "front" => Member::Front,
            "cross" => Member::Cross,
            _ => {
                return Err(self.tokens.expected(
                    "`stitch`, `side` or `up`",
                    "An eye has these parts, and for cables `front` and `cross`.",
                ));
            }
        };
        self.tokens.bump();
        Ok(member)
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let span = self.tokens.peek().span;
        let form = if let Some(value) = constant(self.tokens.peek())? {
            self.tokens.bump();
            Form::Constant(value)
        } else if self.tokens.eat("(") {
            let inner = self.expression()?;
            self.tokens.expect(")", "Close the parenthesis.")?;
            return Ok(inner);
        } else if self.tokens.peek().kind != Kind::Name {
            return Err(self.tokens.expected("a value", "Write a number, a text, a stitch or a name here."));
        } else if self.tokens.ahead(1).is("(") {
            self.call()?
        } else {
            Form::Variable(self.name("a variable")?)
        };
        Ok(Expression { form, span })
    }

    fn call(&mut self) -> Parsed<Form> {
        let name = self.tokens.bump();
        let Some(&(_, builtin, fewest, most)) = BUILTINS.iter().find(|(known, ..)| *known == name.text)
        else {
            let message = format!("there is no function {}", quote(&name.text));
            let hint = format!("The functions are {}.", BUILTINS.map(|(known, ..)| known).join(", "));
            return Err(Diagnostic::error("undeclared", name.span, message, hint));
        };
        self.tokens.bump();
        let mut arguments = Vec::new();
        while !self.tokens.eat(")") {
            if !arguments.is_empty() && !self.tokens.eat(",") {
                return Err(self
                    .tokens
                    .expected("`,` or `)`", "Put commas between the values, and close the list."));
            }
            arguments.push(self.expression()?);
        }
        let given = arguments.len();
        if (fewest..=most).contains(&given) {
            return Ok(Form::Call(builtin, arguments));
        }
        let (bound, wanted, hint) = if given < fewest {
            ("least", fewest, "Say what it should work on.")
        } else {
            ("most", most, "Leave out the rest.")
        };
        let message = format!(
            "`{}` takes at {bound} {}, but is given {given}",
            name.text,
            counted(wanted, "value", "values")
        );
        Err(Diagnostic::error("arguments", name.span, message, hint))
    }
}
