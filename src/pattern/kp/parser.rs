//! Reads KP's statements and knit definitions.

use super::syntax::{BUILTINS, Body, Definition, Expression, Form, Line, Loop, Name, Statement};
use super::value::{Type, Value};
use crate::diagnostic::{Diagnostic, quote};
use crate::pattern::limits;
use crate::pattern::tokens::{Kind, Tokens};
use crate::pattern::words::Work;

pub type Parsed<T> = Result<T, Diagnostic>;

pub struct Parser {
    pub tokens: Tokens,
    depth: usize,
    in_loop: bool,
}

pub fn parse(text: &str) -> Parsed<Vec<Statement>> {
    let mut parser = Parser { tokens: super::lexer::tokens(text)?, depth: 0, in_loop: false };
    let mut program = Vec::new();
    while parser.tokens.peek().kind != Kind::End {
        program.push(parser.statement()?);
    }
    Ok(program)
}

impl Parser {
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::DEPTH {
            let (span, hint) = (self.tokens.peek().span, "Give some of the parts names of their own.");
            return Err(limits::exceeded(span, "the nesting here", limits::DEPTH, "levels", hint));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn name(&mut self, of: &str) -> Parsed<Name> {
        self.tokens.name(of).map(|token| Name { text: token.text.into(), span: token.span })
    }

    fn statement(&mut self) -> Parsed<Statement> {
        self.nested(|parser| {
            let token = parser.tokens.peek();
            match if token.kind == Kind::Fixed { &*token.text } else { "" } {
                "{" => parser.block(),
                "if" => parser.conditional(),
                "for" | "loop" => parser.repetition(),
                "knit" if parser.tokens.ahead(2).is("=") && parser.tokens.ahead(3).is("{") => {
                    parser.definition()
                }
                _ => parser.simple(),
            }
        })
    }

    fn block(&mut self) -> Parsed<Statement> {
        let opened = self.tokens.bump().span;
        let mut statements = Vec::new();
        while !self.tokens.eat("}") {
            if self.tokens.peek().kind == Kind::End {
                return Err(Diagnostic::error("syntax", opened, "this `{` is never closed", "Add its `}`."));
            }
            statements.push(self.statement()?);
        }
        Ok(Statement::Block(statements, opened))
    }

    /// A statement that ends with a semicolon.
    fn simple(&mut self) -> Parsed<Statement> {
        let span = self.tokens.peek().span;
        let statement = if self.tokens.peek().is(";") {
            Statement::Block(Vec::new(), span)
        } else if self.tokens.eat("break") {
            if !self.in_loop {
                let hint = "Use it inside `for` or `loop`.";
                return Err(Diagnostic::error("syntax", span, "this `break` has no loop to leave", hint));
            }
            Statement::Break
        } else if self.tokens.eat("func") {
            let hint = "Use the built-in functions, and a loop for what recurs.";
            return Err(Diagnostic::error("reserved", span, "KP has no functions of your own", hint));
        } else if let Some(declared) = Type::ALL.into_iter().find(|it| self.tokens.eat(it.keyword())) {
            self.declaration(declared)?
        } else {
            Statement::Expression(self.expression()?)
        };
        let hint = match (&statement, self.tokens.peek()) {
            (Statement::Declare(Type::Knit, _), next) if next.is("{") => {
                "Put `=` between a knit's name and its `{`."
            }
            (Statement::Expression(Expression { form: Form::Variable(name), .. }), _)
                if BUILTINS.iter().any(|(known, ..)| **known == *name.text) =>
            {
                "Put what a function takes in parentheses, as in `printk(swatch);`."
            }
            _ => "End each statement with a semicolon.",
        };
        self.tokens.expect(";", hint)?;
        Ok(statement)
    }

    fn declaration(&mut self, declared: Type) -> Parsed<Statement> {
        let next = self.tokens.peek();
        if declared == Type::Eye && next.kind == Kind::Name && self.tokens.ahead(1).is(".") {
            let name = Name { text: (*next.text).into(), span: next.span };
            return Ok(Statement::DeclareEye(name, self.expression()?));
        }
        let mut names = Vec::new();
        loop {
            let name = self.name(declared.described())?;
            names.push((name, if self.tokens.eat("=") { Some(self.expression()?) } else { None }));
            if !self.tokens.eat(",") {
                return Ok(Statement::Declare(declared, names));
            }
        }
    }

    fn condition(&mut self) -> Parsed<Expression> {
        self.tokens.expect("(", "Put the condition in parentheses.")?;
        let condition = self.expression()?;
        self.tokens.expect(")", "Close the condition's parenthesis.")?;
        Ok(condition)
    }

    fn conditional(&mut self) -> Parsed<Statement> {
        let mut branches = Vec::new();
        self.tokens.bump();
        loop {
            branches.push((self.condition()?, self.statement()?));
            if self.tokens.eat("elseif") {
                continue;
            } else if !self.tokens.eat("else") {
                return Ok(Statement::If(branches, None));
            } else if !self.tokens.eat("if") {
                return Ok(Statement::If(branches, Some(Box::new(self.statement()?))));
            }
        }
    }

    fn repetition(&mut self) -> Parsed<Statement> {
        let keyword = self.tokens.bump();
        let (start, condition, step) = if keyword.is("loop") {
            (None, Some(self.condition()?), None)
        } else {
            let hint = "Write it as in `for (int i = 0; i < 4; i++)`.";
            self.tokens.expect("(", hint)?;
            let start = self.with_loop(false, Parser::simple)?;
            (Some(start), self.optional_until(";", hint)?, self.optional_until(")", hint)?)
        };
        let body = self.with_loop(true, Parser::statement)?;
        Ok(Statement::Loop(Box::new(Loop { start, condition, step, body, span: keyword.span })))
    }

    fn optional_until(&mut self, end: &str, hint: &str) -> Parsed<Option<Expression>> {
        let expression = if self.tokens.peek().is(end) { None } else { Some(self.expression()?) };
        self.tokens.expect(end, hint)?;
        Ok(expression)
    }

    fn with_loop(&mut self, in_loop: bool, parse: fn(&mut Parser) -> Parsed<Statement>) -> Parsed<Statement> {
        let outer = std::mem::replace(&mut self.in_loop, in_loop);
        let statement = parse(self);
        self.in_loop = outer;
        statement
    }

    fn procedure(&mut self, keyword: &str) -> Parsed<Option<Statement>> {
        if !self.tokens.eat(keyword) {
            return Ok(None);
        }
        self.tokens.expect(":", &format!("Write `{keyword}: {{ … }}`."))?;
        let statement = self.with_loop(false, Parser::statement)?;
        self.tokens.eat(";");
        Ok(Some(statement))
    }

    fn definition(&mut self) -> Parsed<Statement> {
        self.tokens.bump();
        let name = self.name("a knit")?;
        self.tokens.bump();
        self.tokens.bump();
        let begin = self.procedure("begin")?;
        let body = self.nested(|parser| parser.body(&name))?;
        let end = self.procedure("end")?;
        self.tokens.expect("}", "A knit is `begin:` if any, its rows, `end:` if any, and `}`.")?;
        self.tokens.eat(";");
        Ok(Statement::Define(Box::new(Definition { name, begin, body, end })))
    }

    fn body(&mut self, name: &Name) -> Parsed<Body> {
        let (mut lines, mut eyes) = (Vec::new(), Vec::new());
        while !(self.tokens.peek().is("}")
            || self.tokens.peek().is("end")
            || self.tokens.peek().kind == Kind::End)
        {
            let span = self.tokens.peek().span;
            if self.tokens.peek().is("eye") || self.tokens.ahead(1).is(".") {
                eyes.push(self.simple()?);
            } else if self.tokens.ahead(1).is("(") {
                let hint =
                    "Close the knit with `}` first, or put `end:` before a statement that belongs in it.";
                return Err(self.tokens.expected("a row", hint));
            } else {
                lines.push(self.line()?);
            }
            if !lines.is_empty() && !eyes.is_empty() {
                let hint = "Define the eyes as a knit of their own, and name it in a row.";
                return Err(Diagnostic::error(
                    "mixed",
                    span,
                    "a knit is made of rows or of eyes, not both",
                    hint,
                ));
            }
        }
        if lines.is_empty() && eyes.is_empty() {
            let message = format!("the knit {} has no stitches", quote(&name.text));
            return Err(Diagnostic::error("empty", name.span, message, "Give it a row, such as `row1: k;`."));
        }
        Ok(if eyes.is_empty() { Body::Lines(lines) } else { Body::Eyes(eyes) })
    }

    fn row_number(&mut self) -> Parsed<Option<usize>> {
        let hint = "Start a row as in `row1:`, in small letters.";
        let first = self.tokens.peek();
        if first.kind == Kind::Name
            && self.tokens.ahead(1).kind == Kind::Number
            && self.tokens.ahead(2).is(":")
        {
            return Err(self.tokens.expected("a row and its number", hint));
        }
        let spaced = self.tokens.eat("row");
        if !spaced && !self.tokens.ahead(1).is(":") {
            return Ok(None);
        }
        let text = &self.tokens.peek().text;
        let digits = if spaced { Some(&**text) } else { text.strip_prefix("row") };
        let number = digits.and_then(|digits| digits.parse::<u32>().ok());
        let number = number.ok_or_else(|| self.tokens.expected("a row and its number", hint))?;
        self.tokens.bump();
        self.tokens.expect(":", hint)?;
        Ok(Some(number as usize))
    }

    fn line(&mut self) -> Parsed<Line> {
        let span = self.tokens.peek().span;
        let number = self.row_number()?;
        let mut parts = Vec::new();
        loop {
            let token = self.tokens.peek();
            let at = token.span;
            // `s` is no keyword, so outside a numbered row it may name a knit.
            let work = Work::in_kp(&token.text).filter(|&work| work != Work::Slip || number.is_some());
            let form = match (work, token.kind) {
                (Some(work), Kind::Name | Kind::Fixed) => {
                    self.tokens.bump();
                    Form::Constant(Value::Stitch(Some(work)))
                }
                (_, Kind::Name) => Form::Variable(self.name("a knit")?),
                _ => {
                    let hint =
                        "A row lists knits by name, and stitches such as k, p3, yo, k2tog, ssk or c4f.";
                    return Err(self.tokens.expected("a stitch", hint));
                }
            };
            parts.push(Expression { form, span: at });
            if !self.tokens.eat(",") {
                let hint = match self.tokens.peek().kind {
                    Kind::Number => {
                        "Write a count against its stitch, as in `k18`. Only k, p, sl and yo take one."
                    }
                    _ => "Put commas between stitches, and a semicolon after the row.",
                };
                self.tokens.expect(";", hint)?;
                return Ok(Line { number, parts, span });
            }
        }
    }
}
