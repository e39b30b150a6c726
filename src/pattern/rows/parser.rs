//! Reads the row language and checks its static rules.

use super::syntax::{Block, Instruction, Number, Program, Query, Repeat, Row, Run, Stitch};
use crate::diagnostic::{Diagnostic, Span, counted, quote};
use crate::pattern::limits;
use crate::pattern::tokens::{Kind, Token, Tokens};
use crate::pattern::words::Word;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

type Parsed<T> = Result<T, Diagnostic>;
/// The parameters or variables in scope, each with its place.
type Scope = FxHashMap<String, usize>;
/// Declarations by name, each with its number of parameters.
type Declared<T> = FxHashMap<String, (Rc<T>, usize)>;

const REPEAT_HINT: &str = "Repeat rows between double stars, as in `** Work Row rib ** 4 times`.";
const INLINE_HINT: &str = "An inline row cannot be used again. Move its declaration up, before `Pattern` and any StitchPattern that works it.";
const LARGEST_NUMBER: usize = 1_000_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    StitchPattern,
    Pattern,
    Repeat,
}

struct Parser {
    tokens: Tokens,
    rows: Declared<Row>,
    stitch_patterns: Declared<Block>,
    /// The names of the rows that were written where they are worked.
    inline: FxHashSet<String>,
}

pub fn parse(tokens: Tokens) -> Parsed<Program> {
    let mut parser = Parser {
        tokens,
        rows: Declared::default(),
        stitch_patterns: Declared::default(),
        inline: FxHashSet::default(),
    };
    while !parser.tokens.eat("Pattern") {
        parser.declaration()?;
        parser.tokens.eat(";");
    }
    parser.tokens.eat(":");
    parser.tokens.expect("CO", "The pattern starts by casting on, as in `Pattern CO 20`.")?;
    let span = parser.tokens.peek().span;
    let cast_on = (parser.literal()?, span);
    parser.tokens.eat(";");
    let mut scope = Scope::default();
    let body = parser.block(Inside::Pattern, &mut scope)?;
    Ok(Program { cast_on, variables: scope.len(), body, queries: parser.queries()? })
}

fn declare<T>(declared: &mut Declared<T>, name: &Token, value: T, parameters: usize) -> Parsed<()> {
    match declared.insert(name.text.to_string(), (Rc::new(value), parameters)) {
        None => Ok(()),
        Some(_) => Err(twice(name)),
    }
}

fn twice(name: &Token) -> Diagnostic {
    let message = format!("{} is declared twice", quote(&name.text));
    Diagnostic::error("duplicate", name.span, message, "Give one of them another name.")
}

/// `other` is the hint to give if something else has the name.
fn look_up<T>(
    declared: &Declared<T>,
    name: &Token,
    keyword: &str,
    other: Option<&str>,
) -> Parsed<(Rc<T>, usize)> {
    declared.get(&*name.text).cloned().ok_or_else(|| {
        let message = format!("no {keyword} named {} is declared before this", quote(&name.text));
        let hint =
            other.unwrap_or("Check the spelling and the capitals, and declare it before it is worked.");
        Diagnostic::error("undeclared", name.span, message, hint)
    })
}

impl Parser {
    fn declaration(&mut self) -> Parsed<()> {
        if self.tokens.eat("Row") {
            let (name, parameters) = self.heading("a row")?;
            let row = self.row(&parameters)?;
            declare(&mut self.rows, &name, row, parameters.len())
        } else if self.tokens.eat("StitchPattern") {
            let (name, mut parameters) = self.heading("a stitch pattern")?;
            let body = self.block(Inside::StitchPattern, &mut parameters)?;
            declare(&mut self.stitch_patterns, &name, body, parameters.len())
        } else {
            let hint =
                "Declare rows and stitch patterns first, then write `Pattern CO 20 … BO`. Capitals matter.";
            Err(self.tokens.expected("`Row`, `StitchPattern` or `Pattern`", hint))
        }
    }

    fn heading(&mut self, of: &str) -> Parsed<(Token, Scope)> {
        let name = self.tokens.name(of)?;
        let mut parameters = Scope::default();
        for parameter in self.list(|parser| parser.tokens.name("a parameter"))? {
            if parameters.insert(parameter.text.to_string(), parameters.len()).is_some() {
                return Err(twice(&parameter));
            }
        }
        self.tokens.expect(":", "A colon follows the name and its parameters, as in `Row edge (n): k n`.")?;
        Ok((name, parameters))
    }

    /// A list in parentheses, which may be left out.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        if self.tokens.eat("(") && !self.tokens.eat(")") {
            items.push(item(self)?);
            while self.tokens.eat(",") {
                items.push(item(self)?);
            }
            self.tokens.expect(")", "Put commas between the values, and close the parenthesis.")?;
        }
        Ok(items)
    }

    fn row(&mut self, scope: &Scope) -> Parsed<Row> {
        let line = self.tokens.peek().span.line;
        let beginning = self.stitches(scope)?;
        if !self.tokens.eat("*") {
            if beginning.is_empty() {
                return Err(self.no_stitch());
            }
            return Ok(Row { line, beginning, repeated: None, ending: Vec::new() });
        }
        let repeated = self.stitches(scope)?;
        if repeated.is_empty() {
            return Err(self.no_stitch());
        }
        self.tokens.expect("*", "Close the repeat, as in `*k1, p1* 4 times`.")?;
        let repeat = self.repeat("remain", scope)?;
        self.tokens.eat(",");
        let ending = self.stitches(scope)?;
        if self.tokens.peek().is("*") {
            let (span, hint) = (self.tokens.peek().span, "Write out the stitches of the other one.");
            return Err(Diagnostic::error("syntax", span, "a row has only one `*…*` repeat", hint));
        }
        Ok(Row { line, beginning, repeated: Some((repeated, repeat)), ending })
    }

    fn no_stitch(&self) -> Diagnostic {
        let hint = "Write k, p, inc or dec, or a word such as yo, sl, k2tog, ssk, cdd, m1l or c4f.";
        self.tokens.expected("a stitch", hint)
    }

    /// Knitters' words are not reserved: they are stitches only where a stitch may stand, and no name may.
    fn next_stitch(&self) -> Option<Stitch> {
        let token = self.tokens.peek();
        match &*token.text {
            "inc" => Some(Stitch::Increase),
            "dec" => Word::named("k2tog").map(Stitch::Word),
            word => Word::named(word).map(Stitch::Word),
        }
    }

    fn stitches(&mut self, scope: &Scope) -> Parsed<Vec<Run>> {
        let mut runs = Vec::new();
        while let Some(stitch) = self.next_stitch() {
            let Token { text, span, .. } = self.tokens.bump();
            let next = self.tokens.peek();
            let count = match (&*text, next.kind) {
                (_, Kind::Name) if self.next_stitch().is_some() && !scope.contains_key(&*next.text) => {
                    Number::Literal(1)
                }
                ("k" | "p" | "sl" | "yo", Kind::Number | Kind::Name) => self.number(scope)?,
                (_, Kind::Number) => {
                    let hint = "Only k, p, sl and yo take a count. Repeat the others, as in `*inc* 3 times`.";
                    return Err(self.tokens.expected("`,`", hint));
                }
                _ => Number::Literal(1),
            };
            runs.push(Run { stitch, count, span });
            let comma = self.tokens.eat(",");
            match (comma, self.next_stitch()) {
                (false, Some(_)) => return Err(self.tokens.expected("`,`", "Put commas between stitches.")),
                (true, None) if !self.tokens.peek().is("*") => {
                    return Err(self.no_stitch());
                }
                _ => {}
            }
        }
        Ok(runs)
    }

    fn repeat(&mut self, goal: &str, scope: &Scope) -> Parsed<Repeat> {
        let hint = format!("This kind of repeat ends with `4 times` or `until 4 {goal}`.");
        let span = self.tokens.peek().span;
        let until = self.tokens.eat("until");
        if !matches!(self.tokens.peek().kind, Kind::Number | Kind::Name) {
            return Err(self.tokens.expected("a number", &hint));
        }
        let number = self.number(scope)?;
        self.tokens.expect(if until { goal } else { "times" }, &hint)?;
        Ok(if until { Repeat::Until(number, span) } else { Repeat::Times(number) })
    }

    fn literal(&mut self) -> Parsed<u64> {
        if self.tokens.peek().kind != Kind::Number {
            return Err(self.tokens.expected("a number", "Write it in digits."));
        }
        let token = self.tokens.bump();
        token.text.parse().ok().filter(|&number| number <= LARGEST_NUMBER as u64).ok_or_else(|| {
            limits::exceeded(
                token.span,
                "this number",
                LARGEST_NUMBER,
                "stitches or times",
                "Check its digits.",
            )
        })
    }

    fn number(&mut self, scope: &Scope) -> Parsed<Number> {
        if self.tokens.peek().kind != Kind::Name {
            return self.literal().map(Number::Literal);
        }
        let name = self.tokens.bump();
        scope.get(&*name.text).map(|&place| Number::Named(place, name.span)).ok_or_else(|| {
            let hint = "List it among the parameters, or in the main pattern give it a number first.";
            Diagnostic::error(
                "undeclared",
                name.span,
                format!("{} has no value here", quote(&name.text)),
                hint,
            )
        })
    }

    fn arguments(&mut self, name: &Token, wanted: usize, scope: &Scope) -> Parsed<Vec<Number>> {
        let given = self.list(|parser| parser.number(scope))?;
        if given.len() == wanted {
            return Ok(given);
        }
        let (shown, wanted) = (quote(&name.text), counted(wanted, "value", "values"));
        let message = format!("{shown} takes {wanted}, but is given {}", given.len());
        Err(Diagnostic::error(
            "arguments",
            name.span,
            message,
            "Give one value in parentheses for each parameter.",
        ))
    }

    fn block(&mut self, inside: Inside, scope: &mut Scope) -> Parsed<Block> {
        let (end, what) = match inside {
            Inside::StitchPattern => ("EndStitchPattern", "the stitch pattern"),
            Inside::Pattern => ("BO", "the pattern"),
            Inside::Repeat => ("**", "the repeat"),
        };
        let hint = format!("Put `;` between instructions, and end {what} with `{end}`.");
        let mut block = Block::new();
        // Only the main pattern may be empty: a cast-on, bound off at once.
        while !((inside == Inside::Pattern || !block.is_empty()) && self.tokens.eat(end)) {
            let span = self.tokens.peek().span;
            block.push((self.instruction(inside, scope, &hint)?, span));
            if self.tokens.peek().kind == Kind::End {
                return Err(self.tokens.expected(&format!("`{end}`"), &hint));
            } else if !self.tokens.peek().is(end) {
                self.tokens
                    .expect(";", if self.tokens.ahead(1).is("times") { REPEAT_HINT } else { &hint })?;
            }
        }
        if inside == Inside::Repeat && (self.tokens.peek().is("Work") || self.tokens.peek().is("Row")) {
            let (span, hint) =
                (self.tokens.peek().span, "Put the inner rows in a StitchPattern, or write them out.");
            return Err(Diagnostic::error("nested-repeat", span, "a `**` repeat cannot hold another", hint));
        }
        Ok(block)
    }

    fn instruction(&mut self, inside: Inside, scope: &mut Scope, hint: &str) -> Parsed<Instruction> {
        if self.tokens.eat("Row") {
            return self.inline_row(scope);
        }
        if self.tokens.eat("Work") {
            if inside != Inside::StitchPattern && self.tokens.eat("StitchPattern") {
                let name = self.tokens.name("a stitch pattern")?;
                let other =
                    self.rows.contains_key(&*name.text).then_some("It is a Row, so write `Work Row`.");
                let (block, wanted) = look_up(&self.stitch_patterns, &name, "StitchPattern", other)?;
                return Ok(Instruction::StitchPattern(block, self.arguments(&name, wanted, scope)?));
            }
            self.tokens
                .expect("Row", "Write `Work Row name`, or in the main pattern `Work StitchPattern name`.")?;
            let name = self.tokens.name("a row")?;
            let other = self
                .stitch_patterns
                .contains_key(&*name.text)
                .then_some("It is a StitchPattern, so write `Work StitchPattern`.");
            let other = other.or(self.inline.contains(&*name.text).then_some(INLINE_HINT));
            let (row, wanted) = look_up(&self.rows, &name, "Row", other)?;
            return Ok(Instruction::Row(row, Some(self.arguments(&name, wanted, scope)?)));
        }
        if inside == Inside::StitchPattern {
            let hint = "A stitch pattern holds only rows, and ends with `EndStitchPattern`.";
            return Err(self.tokens.expected("`Row` or `Work Row`", hint));
        }
        if inside == Inside::Pattern && self.tokens.eat("**") {
            let block = self.block(Inside::Repeat, scope)?;
            return Ok(Instruction::Repeat(block, self.repeat("total", scope)?));
        }
        if !self.tokens.ahead(1).is("=") {
            return Err(self
                .tokens
                .expected("an instruction", if self.tokens.peek().is("*") { REPEAT_HINT } else { hint }));
        }
        let name = self.tokens.name("a number")?;
        self.tokens.bump();
        let next = scope.len();
        let place = *scope.entry(name.text.to_string()).or_insert(next);
        if self.tokens.eat("count") {
            return Ok(Instruction::AssignCount(place));
        }
        Ok(Instruction::Assign(place, self.literal()?))
    }

    fn inline_row(&mut self, scope: &Scope) -> Parsed<Instruction> {
        let (name, parameters) = self.heading("a row")?;
        self.inline.insert(name.text.to_string());
        let borrows = parameters.is_empty();
        let row = Rc::new(self.row(if borrows { scope } else { &parameters })?);
        let arguments = self.arguments(&name, parameters.len(), scope)?;
        Ok(Instruction::Row(row, (!borrows).then_some(arguments)))
    }

    fn queries(&mut self) -> Parsed<Vec<(Query, Span)>> {
        let mut queries = Vec::new();
        loop {
            _ = self.tokens.eat(";") || self.tokens.eat(",");
            let span = self.tokens.peek().span;
            let query = if self.tokens.peek().kind == Kind::End {
                return Ok(queries);
            } else if self.tokens.eat("chart") {
                Query::Chart
            } else if !self.tokens.eat("count") {
                return Err(self
                    .tokens
                    .expected("a query", "Only `count`, `count(3)` and `chart` follow `BO`."));
            } else if self.tokens.eat("(") {
                let row = self.literal()?;
                self.tokens.expect(")", "Ask for one row, as in `count(3)`.")?;
                Query::Stitches(row)
            } else {
                Query::Rows
            };
            queries.push((query, span));
        }
    }
}
