//! Parsed programs.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::array::Array;
use super::builtins::Opcode;
use super::value::Value;
use crate::runtime::{Fault, deep};

pub type Block = Rc<Code>;

/// A main sequence, and those that follow each unmatched `}`, which `G` calls.
pub struct Program {
    pub main: Code,
    pub targets: Vec<Code>,
}

/// A sequence of instructions.
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The whole program's text, which every span refers to.
    pub source: Rc<str>,
    /// For a block, its place with its braces; otherwise all of the source.
    pub span: Range<usize>,
}

pub struct Instruction {
    pub action: Action,
    pub span: Range<usize>,
}

pub enum Action {
    Push(Value),
    Call(Opcode),
    /// A string that runs code, or that is printed because it is not closed.
    Template(Box<Template>),
    Compressed(Box<Compressed>),
    /// A bad token, which is an error only if it is reached.
    Fail(Fault),
}

pub struct Template {
    pub parts: Vec<Part>,
    pub closed: bool,
}

pub enum Part {
    Text(String),
    /// Runs, and then one value is popped and shown.
    Code(Code),
}

pub struct Compressed {
    pub digits: String,
    pub closed: bool,
    /// Filled when the literal is first reached, because decoding needs the user's table.
    pub decoded: OnceCell<Array>,
}

/// The instructions of `code` from `start` on: a whole block, or the body of a shorthand loop.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    pub code: &'a Code,
    pub start: usize,
}

impl Code {
    pub fn body(&self) -> Body<'_> {
        Body {
            code: self,
            start: 0,
        }
    }

    pub fn own_source(&self) -> &str {
        &self.source[self.span.clone()]
    }

    /// A block's source without its braces.
    pub fn inner_source(&self) -> &str {
        let end = self.instructions.last().map_or(0, |last| last.span.end);
        &self.source[self.span.start + 1..end.max(self.span.start + 1)]
    }
}

impl<'a> Body<'a> {
    pub fn is_empty(self) -> bool {
        self.start == self.code.instructions.len()
    }

    /// The source of the instruction that this body follows.
    pub fn caller_source(self) -> &'a str {
        &self.code.source[self.caller().span.clone()]
    }

    /// All the source before the instruction that this body follows.
    pub fn source_before_caller(self) -> &'a str {
        &self.code.source[..self.caller().span.start]
    }

    fn caller(self) -> &'a Instruction {
        &self.code.instructions[self.start - 1]
    }
}

/// Dropping recurses as deeply as a program nests its braces, so it may need more native stack.
impl Drop for Code {
    fn drop(&mut self) {
        deep(|| self.instructions.clear());
    }
}
