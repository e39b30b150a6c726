//! The variables in scope.

use super::syntax::Name;
use super::value::{Type, Value};
use crate::diagnostic::{Diagnostic, quote};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Variable {
    name: Rc<str>,
    pub declared: Type,
    pub value: Value,
    /// The variable of the same name that this one hides.
    hides: Option<usize>,
}

#[derive(Default)]
pub struct Scopes {
    variables: Vec<Variable>,
    visible: FxHashMap<Rc<str>, usize>,
    /// Where the innermost block's variables start.
    block: usize,
}

impl Scopes {
    /// Opens a block, and returns what `close` needs.
    pub fn open(&mut self) -> usize {
        std::mem::replace(&mut self.block, self.variables.len())
    }

    pub fn close(&mut self, outer: usize) {
        for variable in self.variables.drain(self.block..) {
            match variable.hides {
                Some(hidden) => self.visible.insert(variable.name, hidden),
                None => self.visible.remove(&variable.name),
            };
        }
        self.block = outer;
    }

    pub fn declare(&mut self, name: &Name, declared: Type, value: Value) -> Result<(), Diagnostic> {
        let hides = self.visible.insert(name.text.clone(), self.variables.len());
        if hides.is_some_and(|hidden| hidden >= self.block) {
            let message = format!("{} is declared twice in one block", quote(&name.text));
            let hint = "Choose another name, or leave out the type to assign to the first.";
            return Err(Diagnostic::error("duplicate", name.span, message, hint));
        }
        self.variables.push(Variable { name: name.text.clone(), declared, value, hides });
        Ok(())
    }

    pub fn get(&mut self, name: &str) -> Option<&mut Variable> {
        self.visible.get(name).map(|&at| &mut self.variables[at])
    }

    pub fn count(&self) -> usize {
        self.variables.len()
    }

    /// The one knit whose name differs from this only in its capitals.
    pub fn knit_like(&self, name: &str) -> Option<Rc<str>> {
        let knits = self.variables.iter().filter(|variable| variable.declared == Type::Knit);
        let mut alike = knits.filter(|variable| variable.name.eq_ignore_ascii_case(name));
        alike.next().filter(|_| alike.next().is_none()).map(|variable| variable.name.clone())
    }
}

pub fn undeclared(name: &Name) -> Diagnostic {
    let message = format!("{} is not declared here", quote(&name.text));
    let hint = "Check the spelling. A name lasts from its declaration to the end of its block.";
    Diagnostic::error("undeclared", name.span, message, hint)
}
