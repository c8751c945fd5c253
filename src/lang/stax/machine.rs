//! The evaluator: two stacks, two registers, and the frames of the loops that are running.

use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use super::array::{self, Array};
use super::builtins::{self, Random};
use super::code::{Action, Body, Compressed, Instruction, Part, Program, Template};
use super::encoding::{Table, packed};
use super::input::{self, Input};
use super::pattern::Pattern;
use super::value::Value;
use super::{parser, text};
use crate::runtime::{self, Cache, Fault, Host, Meter, Position, Result, deep, trace_step};

pub type Flow<T = ()> = std::result::Result<T, Stop>;

/// Why the next instruction does not run.
pub enum Stop {
    /// The present sequence is over, as if it had reached its end.
    Return,
    /// The present sequence is cancelled; whoever runs it decides what that means.
    Cancel,
    /// The program has run out of values, which ends it normally.
    Halt,
    /// An operand has a type that the running instruction does not accept.
    Mismatch,
    Fail(Fault),
}

impl From<Fault> for Stop {
    #[inline]
    fn from(fault: Fault) -> Self {
        Self::Fail(fault)
    }
}

/// What `i`, `|i` and `_` give inside a loop.
#[derive(Clone, Default)]
pub struct Frame {
    /// `None` outside every loop.
    pub index: Option<usize>,
    pub outer_index: usize,
    pub current: Current,
}

#[derive(Clone, Default)]
pub enum Current {
    #[default]
    AllInput,
    One(Value),
    Pair(Value, Value),
}

pub struct Machine {
    pub host: Host,
    pub stack: Vec<Value>,
    /// Until standard input is read, this holds only what the program has put on top of it.
    pub input_stack: Vec<Value>,
    /// `x` and `y`, once the program has set them.
    pub registers: [Option<Value>; 2],
    pub frame: Frame,
    /// The running program, and how many calls of `G` are active in it.
    pub program: Option<Rc<Program>>,
    pub gotos: usize,
    pub random: Random,
    pub patterns: Cache<Pattern>,
    /// The first primes, as far as they have been needed.
    pub primes: Vec<i64>,
    /// Standard input is read on first use, so that a program without any never waits for it.
    input: Option<Input>,
    raw_input: bool,
    /// Whether the latest print added a line feed, if there has been a print.
    line_ended: Option<bool>,
    halted: bool,
    table: Arc<Table>,
}

impl runtime::Machine for Machine {
    type Value = Value;

    fn host(&mut self) -> &mut Host {
        &mut self.host
    }

    fn stack(&mut self) -> &mut Vec<Value> {
        &mut self.stack
    }

    fn execute(&mut self, code: &str) -> Result<()> {
        let unpacked = packed::unpack(code, &mut self.host.meter)?;
        let source = unpacked.as_deref().unwrap_or(code);
        let program = Rc::new(parser::parse(source, &mut self.host.meter)?);
        if self.program.replace(Rc::clone(&program)).is_none() {
            self.start_up(source)?;
        }
        self.run_to_end(program.main.body())
    }

    fn finish(&mut self) -> Result<()> {
        while !self.halted
            && let Some(Value::Block(block)) = self.visible(0).cloned()
        {
            self.stack.pop().or_else(|| self.input_stack.pop());
            self.run_to_end(block.body())?;
        }
        if self.line_ended.is_none() {
            if self.stack.is_empty() && self.input_stack.is_empty() {
                self.input()?;
            }
            if let Some(top) = self.visible(0).cloned() {
                self.print_line(&top)?;
            }
        }
        match self.line_ended {
            Some(true) => Ok(()),
            _ => self.end_line(),
        }
    }
}

impl Machine {
    pub fn new(host: Host, table: Arc<Table>) -> Self {
        Self {
            host,
            stack: Vec::new(),
            input_stack: Vec::new(),
            registers: [None, None],
            frame: Frame::default(),
            program: None,
            gotos: 0,
            random: Random::default(),
            patterns: Cache::default(),
            primes: Vec::new(),
            input: None,
            raw_input: false,
            line_ended: None,
            halted: false,
            table,
        }
    }

    /// Obeys the directive at the start of a session's first `source`.
    fn start_up(&mut self, source: &str) -> Result<()> {
        self.random = Random::seeded_by(source);
        self.raw_input = input::stays_raw(source);
        if !self.host.is_live() {
            self.input()?;
        }
        if source.starts_with(['m', 'f', 'F'])
            && !self.input()?.evaluated
            && !self.input_stack.is_empty()
        {
            self.listify()?;
        }
        Ok(())
    }

    fn run_to_end(&mut self, body: Body<'_>) -> Result<()> {
        let ending = self.run(body);
        self.halted = matches!(ending, Err(Stop::Halt));
        match ending {
            Err(Stop::Fail(fault)) => Err(fault),
            _ => Ok(()),
        }
    }

    /// Runs `body`, and tells whether it ended without being cancelled.
    pub fn run(&mut self, body: Body<'_>) -> Flow<bool> {
        let height = self.stack.len() + self.input_stack.len();
        self.host.meter.fits::<Value>(height)?;
        let length = body.code.instructions.len() - body.start;
        self.host.meter.charge(length + 1)?;
        self.host.meter.enter()?;
        let ending = deep(|| self.steps(body));
        self.host.meter.leave();
        ending
    }

    fn steps(&mut self, Body { code, start }: Body<'_>) -> Flow<bool> {
        for (index, instruction) in code.instructions.iter().enumerate().skip(start) {
            let start = index + 1;
            let ending = match &instruction.action {
                Action::Call(opcode) => builtins::call(self, *opcode, Body { code, start }),
                Action::Push(value) if !self.host.is_tracing() => {
                    self.stack.push(value.clone());
                    continue;
                }
                _ => self.literal(instruction, &code.source),
            };
            match ending {
                Ok(()) => {}
                Err(Stop::Return) => break,
                Err(Stop::Cancel) => return Ok(false),
                Err(Stop::Fail(fault)) if !fault.is_placed() => {
                    return Err(located(fault, instruction, &code.source));
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn literal(&mut self, instruction: &Instruction, source: &str) -> Flow {
        match &instruction.action {
            Action::Push(value) => self.stack.push(value.clone()),
            Action::Template(template) => self.template(template)?,
            Action::Compressed(literal) => self.compressed(literal)?,
            Action::Fail(fault) => return Err(fault.clone().into()),
            Action::Call(_) => {}
        }
        if self.host.is_tracing() {
            trace_step(self, &source[instruction.span.clone()]);
        }
        Ok(())
    }

    fn template(&mut self, template: &Template) -> Flow {
        let mut text = String::new();
        for part in &template.parts {
            match part {
                Part::Text(plain) => text.push_str(plain),
                Part::Code(code) => {
                    self.run(code.body())?;
                    text::write_long(&self.pop()?, &mut text, self.meter())?;
                }
            }
        }
        let string = Array::of_text(&text, self.meter())?.into();
        if template.closed {
            self.stack.push(string);
        } else {
            self.print(&string)?;
        }
        Ok(())
    }

    fn compressed(&mut self, literal: &Compressed) -> Result<()> {
        let string = Value::from(match literal.decoded.get() {
            Some(string) => string.clone(),
            None => {
                let text = self.table.decode(&literal.digits, &mut self.host.meter)?;
                let string = Array::of_text(&text, self.meter())?;
                literal.decoded.get_or_init(|| string).clone()
            }
        });
        if !literal.closed {
            self.print_line(&string)?;
        }
        self.stack.push(string);
        Ok(())
    }

    /// Runs `looping` with an `i` and a `_` of its own.
    pub fn in_frame<T>(&mut self, looping: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let inner = Frame {
            index: Some(0),
            outer_index: self.frame.index.unwrap_or(0),
            current: self.frame.current.clone(),
        };
        let outer = mem::replace(&mut self.frame, inner);
        let result = looping(self);
        self.frame = outer;
        result
    }

    /// One pass of a loop: pushes `item`, which is also `_`, and runs `body` as [`run`](Self::run).
    #[inline]
    pub fn pass(&mut self, index: usize, item: &Value, body: Body<'_>) -> Flow<bool> {
        self.frame.index = Some(index);
        self.frame.current = Current::One(item.clone());
        self.stack.push(item.clone());
        self.run(body)
    }

    /// What a [`pass`](Self::pass) leaves on top, unless it is cancelled.
    #[inline]
    pub fn apply(&mut self, index: usize, item: &Value, body: Body<'_>) -> Flow<Option<Value>> {
        let finished = self.pass(index, item, body)?;
        finished.then(|| self.pop()).transpose()
    }

    /// Whether `body` gives something truthy for `item`. A cancelled pass does not.
    #[inline]
    pub fn accepts(&mut self, index: usize, item: &Value, body: Body<'_>) -> Flow<bool> {
        let verdict = self.apply(index, item, body)?;
        Ok(verdict.is_some_and(|verdict| verdict.is_truthy()))
    }

    /// Like [`apply`](Self::apply), for a loop that hands over two values at a time.
    pub fn apply_to_pair(
        &mut self,
        index: usize,
        (a, b): (&Value, &Value),
        body: Body<'_>,
    ) -> Flow<Option<Value>> {
        self.frame.index = Some(index);
        self.frame.current = Current::Pair(a.clone(), b.clone());
        self.stack.extend([a.clone(), b.clone()]);
        self.run(body)?.then(|| self.pop()).transpose()
    }

    #[inline]
    pub fn meter(&mut self) -> &mut Meter {
        &mut self.host.meter
    }

    /// The value `depth` places below the top of both stacks, without reading standard input.
    #[inline]
    pub fn visible(&self, depth: usize) -> Option<&Value> {
        let both = self.input_stack.iter().chain(&self.stack);
        both.rev().nth(depth)
    }

    #[inline]
    pub fn pop(&mut self) -> Flow<Value> {
        match self.stack.pop() {
            Some(top) => Ok(top),
            None => self.pop_input(),
        }
    }

    #[inline]
    pub fn peek(&mut self) -> Flow<Value> {
        match self.stack.last() {
            Some(top) => Ok(top.clone()),
            None => self.peek_input(),
        }
    }

    pub fn pop_input(&mut self) -> Flow<Value> {
        self.nonempty_input_stack()?.pop().ok_or(Stop::Halt)
    }

    pub fn peek_input(&mut self) -> Flow<Value> {
        let top = self.nonempty_input_stack()?.last();
        top.cloned().ok_or(Stop::Halt)
    }

    /// The input stack, which is empty only if standard input has no more to add.
    fn nonempty_input_stack(&mut self) -> Result<&mut Vec<Value>> {
        if self.input_stack.is_empty() {
            self.needed_input()?;
        }
        Ok(&mut self.input_stack)
    }

    /// Replaces both stacks by one array of all their values, the top first.
    pub fn listify(&mut self) -> Result<()> {
        self.input()?;
        let mut all = mem::take(&mut self.input_stack);
        array::extend(&mut all, &mem::take(&mut self.stack), self.meter())?;
        all.reverse();
        self.stack.push(all.into());
        Ok(())
    }

    /// [`input`](Self::input), for a program that makes no sense without any.
    pub fn needed_input(&mut self) -> Result<&Input> {
        self.host.note_input_read();
        self.input()
    }

    /// What standard input holds. The first call reads it, and fills the input stack from below.
    pub fn input(&mut self) -> Result<&Input> {
        let input = match self.input.take() {
            Some(input) => input,
            None => {
                let text = self.host.input_unnoted().rest();
                let mut input = Input::new(&text, self.raw_input, self.meter())?;
                self.input_stack.splice(..0, mem::take(&mut input.stack));
                input
            }
        };
        Ok(self.input.insert(input))
    }

    pub fn print(&mut self, value: &Value) -> Result<()> {
        let text = text::printed(value, self.meter())?;
        self.print_text(&text)
    }

    pub fn print_line(&mut self, value: &Value) -> Result<()> {
        self.print(value)?;
        self.end_line()
    }

    pub fn print_text(&mut self, text: &str) -> Result<()> {
        self.line_ended = Some(false);
        self.host.print(text)
    }

    pub fn end_line(&mut self) -> Result<()> {
        self.line_ended = Some(true);
        self.host.print("\n")
    }
}

#[cold]
fn located(mut fault: Fault, instruction: &Instruction, source: &str) -> Stop {
    if let Action::Call(_) = instruction.action {
        fault = fault.in_builtin::<Value>(&source[instruction.span.clone()], &[]);
    }
    Stop::Fail(fault.at(Position::of(source, instruction.span.start)))
}
