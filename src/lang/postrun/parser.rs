//! Tokens to a flat list of instructions, in which blocks have become jumps.

use rustc_hash::FxHashMap;

use super::builtins::{self, Builtin};
use super::lexer::{Token, is_name, tokens};
use super::text::Text;
use super::variables::{Variable, Variables};
use crate::runtime::{Fault, Host, Position, Result};

/// All the code of a session, since a function outlives the piece that defined it.
#[derive(Default)]
pub struct Program {
    pub code: Vec<Instruction>,
    /// The place of each instruction in its source.
    pub positions: Vec<Position>,
    pub functions: Vec<Function>,
    function_numbers: FxHashMap<Box<str>, usize>,
}

pub struct Function {
    pub name: Box<str>,
    /// The first instruction of the definition that ran last.
    pub start: Option<usize>,
}

/// Jumps hold an index into [`Program::code`].
#[repr(u8)]
pub enum Instruction {
    Int(i64),
    Str(Text),
    Builtin(&'static Builtin),
    /// A shortcut for the two instructions after it, a literal name and `get`. If it cannot do
    /// their work they run as usual, and report why.
    Get(Variable),
    /// The same for `store`.
    Store(Variable),
    /// The same for `swapoutvar`.
    SwapOut(Variable),
    Jump(usize),
    /// Pops a condition for this keyword, and jumps if its truth is `when`.
    Branch {
        keyword: Conditional,
        when: bool,
        target: usize,
    },
    /// Makes the next instruction the start of a function, and jumps over its body.
    Define {
        function: usize,
        end: usize,
    },
    Call(usize),
    /// Ends a function, or the piece of code.
    Return,
}

#[derive(Clone, Copy)]
pub enum Conditional {
    If,
    IfElse,
    While,
}

impl Conditional {
    pub fn name(self) -> &'static str {
        match self {
            Self::If => "if",
            Self::IfElse => "ifelse",
            Self::While => "while",
        }
    }
}

pub fn is_keyword(name: &str) -> bool {
    matches!(name, "if" | "ifelse" | "while" | "def")
}

/// Adds `source` to `program`, and gives the index of its first instruction.
pub fn parse(
    source: &str,
    program: &mut Program,
    variables: &mut Variables,
    host: &mut Host,
) -> Result<usize> {
    let start = program.code.len();
    let tokens = tokens(source)?;
    let mut parser = Parser {
        rest: &tokens,
        open: Vec::new(),
        program,
        variables,
        host,
    };
    while let [(token, position), rest @ ..] = parser.rest {
        parser.rest = rest;
        let parsed = parser.token(token, *position);
        parsed.map_err(|fault| fault.at(*position))?;
    }
    if let Some(block) = parser.open.pop() {
        return Err(Fault::new("`{` is never closed").at(program.positions[block.head]));
    }
    program.emit(Instruction::Return, Position::START);
    Ok(start)
}

struct Parser<'a> {
    rest: &'a [(Token<'a>, Position)],
    open: Vec<OpenBlock>,
    program: &'a mut Program,
    variables: &'a mut Variables,
    host: &'a mut Host,
}

struct OpenBlock {
    /// The instruction before its body, which is filled in when its keyword is known.
    head: usize,
    /// The head of the block that stands directly before it, as the first of an `ifelse` does.
    first_head: Option<usize>,
}

impl Parser<'_> {
    fn token(&mut self, token: &Token<'_>, position: Position) -> Result<()> {
        let instruction = match *token {
            Token::Word("{") => return self.open_block(None, position),
            Token::Word("}") => return self.close_block(),
            Token::Word(keyword) if is_keyword(keyword) => {
                return Err(Fault::new(format!("`{keyword}` lacks its block")));
            }
            Token::Word(name) => match builtins::find(name) {
                Some(builtin) => Instruction::Builtin(builtin),
                None => Instruction::Call(self.program.function(name)),
            },
            Token::Int(number) => Instruction::Int(number),
            Token::Str(ref string) => {
                self.variable_shortcut(string, position)?;
                Instruction::Str(string.clone())
            }
        };
        self.program.emit(instruction, position);
        Ok(())
    }

    fn variable_shortcut(&mut self, name: &Text, position: Position) -> Result<()> {
        let shortcut = match self.rest {
            _ if self.host.is_watching() => return Ok(()),
            [(Token::Word("get"), _), ..] => Instruction::Get,
            [(Token::Word("store"), _), ..] => Instruction::Store,
            [(Token::Word("swapoutvar"), _), ..] => Instruction::SwapOut,
            _ => return Ok(()),
        };
        let variable = self.variables.named(name, &mut self.host.meter)?;
        self.program.emit(shortcut(variable), position);
        Ok(())
    }

    fn open_block(&mut self, first_head: Option<usize>, position: Position) -> Result<()> {
        self.host.meter.allow_depth(self.open.len() + 1)?;
        let head = self.program.emit(Instruction::Return, position);
        self.open.push(OpenBlock { head, first_head });
        Ok(())
    }

    /// Reads what follows a `}`, and gives the block its meaning.
    fn close_block(&mut self) -> Result<()> {
        let unmatched = || Fault::new("`}` closes no block");
        let OpenBlock { head, first_head } = self.open.pop().ok_or_else(unmatched)?;
        let end = self.program.code.len();
        let branch = |keyword, when, target| Instruction::Branch {
            keyword,
            when,
            target,
        };
        self.rest = match (first_head, self.rest) {
            (None, [(Token::Word("if"), at), rest @ ..]) => {
                let skip = branch(Conditional::If, false, end);
                self.program.patch(head, skip, *at);
                rest
            }
            (None, [(Token::Word("{"), at), rest @ ..]) => {
                self.open_block(Some(head), *at)?;
                rest
            }
            (Some(first_head), [(Token::Word("ifelse"), at), rest @ ..]) => {
                let skip_first = branch(Conditional::IfElse, false, head + 1);
                self.program.patch(first_head, skip_first, *at);
                self.program.patch(head, Instruction::Jump(end), *at);
                rest
            }
            (None, [(Token::Word("while"), at), rest @ ..]) => {
                let skip = branch(Conditional::While, false, end + 1);
                let repeat = branch(Conditional::While, true, head + 1);
                self.program.patch(head, skip, *at);
                self.program.emit(repeat, *at);
                rest
            }
            (None, [(Token::Str(name), at), (Token::Word("def"), _), rest @ ..]) => {
                self.define(head, &String::from_iter(name.iter()), *at)?;
                rest
            }
            (None, _) => {
                let forms = "`if`, `while`, a name in quotes and `def`, or a block and `ifelse`";
                return Err(Fault::new(format!("a block must be followed by {forms}")));
            }
            (Some(_), _) => return Err(Fault::new("two blocks must be followed by `ifelse`")),
        };
        Ok(())
    }

    fn define(&mut self, head: usize, name: &str, position: Position) -> Result<()> {
        if !is_name(name) || is_keyword(name) || builtins::find(name).is_some() {
            let rule = "a function needs a name that is no builtin or keyword";
            return Err(Fault::new(format!("cannot define {name:?}: {rule}")).at(position));
        }
        let function = self.program.function(name);
        let end = self.program.emit(Instruction::Return, position) + 1;
        let definition = Instruction::Define { function, end };
        self.program.patch(head, definition, position);
        Ok(())
    }
}

impl Program {
    /// Adds an instruction, and gives its index.
    fn emit(&mut self, instruction: Instruction, position: Position) -> usize {
        self.code.push(instruction);
        self.positions.push(position);
        self.code.len() - 1
    }

    fn patch(&mut self, index: usize, instruction: Instruction, position: Position) {
        self.code[index] = instruction;
        self.positions[index] = position;
    }

    /// The index of the function of this name, which need not be defined yet.
    fn function(&mut self, name: &str) -> usize {
        *self.function_numbers.entry(name.into()).or_insert_with(|| {
            self.functions.push(Function {
                name: name.into(),
                start: None,
            });
            self.functions.len() - 1
        })
    }
}
