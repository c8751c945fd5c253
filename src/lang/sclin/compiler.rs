//! Functions, and the instructions that their tokens are turned into when they first run.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::machine::Machine;
use super::parser::{Command, Meaning, tokenise, unescape};
use super::scope::{Level, Symbol};
use super::shortcut::{self, Shortcut};
use super::value::Value;
use crate::runtime::{Fault, Nested, Result, StackValue};

/// What a FN holds: tokens, and the line that they belong to.
pub struct Function {
    pub line: usize,
    /// Shared with the functions in its parentheses, so that nesting copies nothing.
    source: Rc<Source>,
    range: Range<usize>,
    ops: OnceCell<Nested<Vec<Op>>>,
}

struct Source {
    tokens: Nested<Vec<Value>>,
    /// For each token that opens a parenthesis, the index of the one that closes it.
    closers: OnceCell<Vec<usize>>,
}

pub enum Op {
    Push(Value),
    Command(Rc<Command>),
    /// Tries to do the work of the next few instructions, and skips that many if it can.
    Shortcut(Shortcut, u8),
    /// The next instruction is a builtin whose result goes straight into this variable. If the
    /// stack passes the test, the variable lets go of its value now, so that an update such as
    /// `$list 4+> =$list` finds the list unshared and need not copy it.
    Release(Level, Symbol, fn(&[Value]) -> bool),
    /// A dot and the command after it, which is to be joined with the top of the stack.
    Curry(Rc<Command>),
    /// A TASK, FUT, TRY or ERR among the tokens.
    Resolve(Value),
    /// A mistake that counts only if it is reached.
    Fail(Fault),
    /// Shows the tracer the literal that was just pushed.
    Trace(Rc<String>),
}

impl Function {
    pub fn new(tokens: Vec<Value>, line: usize) -> Rc<Self> {
        Rc::new(Self {
            line,
            range: 0..tokens.len(),
            source: Rc::new(Source {
                tokens: Nested::new(tokens),
                closers: OnceCell::new(),
            }),
            ops: OnceCell::new(),
        })
    }

    pub fn tokens(&self) -> &[Value] {
        &self.source.tokens[self.range.clone()]
    }

    #[inline]
    pub fn ops(&self, machine: &mut Machine) -> Result<&[Op]> {
        match self.ops.get() {
            Some(ops) => Ok(ops),
            None => self.compile(machine),
        }
    }

    #[inline(never)]
    fn compile(&self, machine: &mut Machine) -> Result<&[Op]> {
        machine.meter().allocate::<Op>(2 * self.range.len())?;
        let mut ops = Vec::with_capacity(self.range.len());
        let mut unread = self.range.clone();
        while let Some(index) = unread.next() {
            let op = match &self.source.tokens[index] {
                Value::Cmd(command) => match command.meaning {
                    // A comment at the end stays, since it keeps a call from being a tail call.
                    Meaning::Nothing if !unread.is_empty() || &*command.name == ")" => continue,
                    Meaning::OpenFunction => {
                        let body = index + 1..self.source.closer(index).min(unread.end);
                        unread.start = body.end;
                        Op::Push(Value::Fn(self.part(body)))
                    }
                    Meaning::Quote => Op::Push(self.quoted(command, machine)?),
                    Meaning::Dot => match unread.next() {
                        Some(next) => {
                            let token = &self.source.tokens[next];
                            if let Value::Str(text) = token {
                                machine.meter().allocate::<char>(text.len())?;
                            }
                            self.dotted(command, token, &mut ops)
                        }
                        None => Op::Command(Rc::clone(command)),
                    },
                    _ => Op::Command(Rc::clone(command)),
                },
                value @ (Value::Task(_) | Value::Fut(_) | Value::Try(_) | Value::Err(_)) => {
                    Op::Resolve(value.clone())
                }
                value => Op::Push(value.clone()),
            };
            ops.push(op);
            if !machine.host.is_watching() {
                shortcut::add(&mut ops);
            } else if machine.host.is_tracing()
                && let Some(Op::Push(literal)) = ops.last()
            {
                let mut word = String::new();
                literal.write(&mut word, machine.meter())?;
                ops.push(Op::Trace(Rc::new(word)));
            }
        }
        Ok(self.ops.get_or_init(|| Nested::new(ops)))
    }

    fn part(&self, range: Range<usize>) -> Rc<Self> {
        Rc::new(Self {
            line: self.line,
            source: Rc::clone(&self.source),
            range,
            ops: OnceCell::new(),
        })
    }

    /// The FN that `\k` pushes.
    fn quoted(&self, command: &Command, machine: &mut Machine) -> Result<Value> {
        let (symbols, meter) = (&mut machine.symbols, &mut machine.host.meter);
        let mut tokens = tokenise(&command.name[1..], None, symbols, meter)?;
        for token in &mut tokens {
            if let Value::Cmd(inner) = token
                && let Some(inner) = Rc::get_mut(inner)
            {
                inner.position = command.position;
            }
        }
        Ok(Value::Fn(Self::new(tokens, self.line)))
    }

    /// The instruction for `dot` and the token after it. It may absorb the last of `ops`.
    fn dotted(&self, dot: &Command, token: &Value, ops: &mut Vec<Op>) -> Op {
        match token {
            Value::Cmd(command) => match ops.pop_if(|last| matches!(last, Op::Push(_))) {
                Some(Op::Push(literal)) => Op::Push(Value::Fn(Self::new(
                    vec![literal, token.clone()],
                    self.line,
                ))),
                _ => Op::Curry(Rc::clone(command)),
            },
            Value::Str(text) => match unescape(text) {
                Ok(text) => Op::Push(text.into()),
                Err(fault) => Op::Fail(dot.locate(fault)),
            },
            other => Op::Push(other.clone()),
        }
    }
}

impl Source {
    /// The index of the token that closes the one at `opener`, or one past the last token.
    fn closer(&self, opener: usize) -> usize {
        let closers = self.closers.get_or_init(|| {
            let mut closers = vec![self.tokens.len(); self.tokens.len()];
            let mut open = Vec::new();
            for (index, token) in self.tokens.iter().enumerate() {
                let Value::Cmd(command) = token else { continue };
                if command.name.contains('(') {
                    open.push(index);
                } else if command.name.contains(')')
                    && let Some(opener) = open.pop()
                {
                    closers[opener] = index;
                }
            }
            closers
        });
        closers[opener]
    }
}
